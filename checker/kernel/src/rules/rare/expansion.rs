//! Sums of powers of one small positive number s, of which the first have exact coefficients.
//!
//! At each solution, a node equals its expansion for some choice of a real number in each
//! coefficient. So sums and products of expansions are those of polynomials.

use super::growth::{Form, Subject, is_short};
use super::taylor::{Smooth, Value, coefficients};
use crate::arithmetic::{Interval, Number};
use crate::exact::Exact;
use crate::graph::Graph;
use crate::limits::cost;
use miranda_traces::Function;
use rug::Rational;
use std::collections::BTreeMap;

/// Natural powers up to this one are multiplied out.
const MOST_FACTORS: u32 = 16;

/// A power of s, and its coefficient.
pub type Term<N> = (Rational, Value<N>);
/// Powers ascend, no coefficient is zero, and only the last may be inexact. Zero has no term.
pub type Expansion<N> = Vec<Term<N>>;

/// The arithmetic of expansions. An operation may always give `None`.
pub struct Ring<'a, N> {
    graph: &'a Graph<'a, N>,
    /// The subject's size t is s to this power: 1 near a point, and -1 in a tail.
    pub direction: i32,
    /// The range of s.
    small: Interval<N>,
    /// The most exact terms that are kept.
    order: u8,
}

impl<'a, N: Number> Ring<'a, N> {
    pub fn new(graph: &'a Graph<'a, N>, t: &Subject<N>, order: u8) -> Option<Self> {
        let direction = if t.is_large() { -1 } else { 1 };
        Some(Ring {
            graph,
            direction,
            small: t.size.power(direction)?,
            order,
        })
    }

    pub fn number(&self, value: impl Into<Rational>) -> Value<N> {
        Value::rational(value, self.graph.bits)
    }

    pub fn term(&self, power: impl Into<Rational>, coefficient: Value<N>) -> Expansion<N> {
        Vec::from_iter((!coefficient.range.is_zero()).then(|| (power.into(), coefficient)))
    }

    /// Adds up any terms.
    pub fn collect(&self, terms: Vec<Term<N>>) -> Option<Expansion<N>> {
        self.graph.work(cost::TERM * (terms.len() + 1)).ok()?;
        let mut by_power: BTreeMap<Rational, Value<N>> = BTreeMap::new();
        for (power, coefficient) in terms {
            is_short(&power).then_some(())?;
            let earlier = by_power.remove(&power);
            by_power.insert(
                power,
                earlier.map_or(coefficient.clone(), |sum| sum.add(&coefficient)),
            );
        }
        let mut kept = Vec::from_iter(by_power.into_iter().filter(|term| !term.1.range.is_zero()));
        let exact = kept
            .iter()
            .take_while(|term| term.1.exact.is_some())
            .count();
        let rest = kept.split_off(exact.min(self.order.into()));
        if let Some((power, factor)) = self.fold(&rest) {
            kept.push((power, Value::within(factor)));
        }
        Some(kept)
    }

    /// The terms as one: the first power, times an interval. `None` if there is no term.
    fn fold(&self, terms: &[Term<N>]) -> Option<(Rational, Interval<N>)> {
        let first = &terms.first()?.0;
        let mut factor = self.graph.integer(0);
        for (power, coefficient) in terms {
            factor = factor.add(
                &coefficient
                    .range
                    .mul(&self.small_to(&Rational::from(power - first))),
            );
        }
        Some((first.clone(), factor))
    }

    fn small_to(&self, power: &Rational) -> Interval<N> {
        let range = match power.numer().to_i32().filter(|_| power.is_integer()) {
            Some(whole) => self.small.power(whole),
            None => self
                .small
                .real_power(&Interval::rational(power, self.graph.bits)),
        };
        range.unwrap_or_else(|| self.graph.whole())
    }

    /// The expansion as a form of `growth`, in powers of t.
    pub fn form(&self, u: &Expansion<N>) -> Form<N> {
        match self.fold(u) {
            Some((power, factor)) => Form::new(power * self.direction, factor),
            None => Form::new(0, self.graph.integer(0)),
        }
    }

    fn of_form(&self, form: Form<N>) -> Option<Expansion<N>> {
        self.collect(self.term(form.power * self.direction, Value::within(form.factor)))
    }

    fn range(&self, u: &Expansion<N>) -> Interval<N> {
        let range = |(power, factor): (Rational, Interval<N>)| factor.mul(&self.small_to(&power));
        self.fold(u).map_or(self.graph.integer(0), range)
    }

    pub fn mul(&self, u: &Expansion<N>, v: &Expansion<N>) -> Option<Expansion<N>> {
        self.graph.work(cost::TERM * u.len() * v.len()).ok()?;
        let mut terms = Vec::new();
        for (p, a) in u {
            terms.extend(v.iter().map(|(q, b)| (Rational::from(p + q), a.mul(b))));
        }
        self.collect(terms)
    }

    /// u^`exponent`, where that is defined. Unless the exponent is an integer, u ≥ 0 there.
    pub fn power(&self, u: &Expansion<N>, exponent: &Rational) -> Option<Expansion<N>> {
        let whole = exponent.numer().to_i32().filter(|_| exponent.is_integer());
        let expanded = || {
            let (first, leading) = u.first()?;
            leading.exact.as_ref()?;
            if let Some(factors @ 0..=MOST_FACTORS) = whole.and_then(|k| u32::try_from(k).ok()) {
                return (0..factors).try_fold(self.term(0, self.number(1)), |w, _| self.mul(&w, u));
            }
            // u = s^first · unit, and the unit starts with a constant.
            let unit = self.mul(u, &self.term(-first.clone(), self.number(1)))?;
            let scale = self.term(first * exponent, self.number(1));
            self.mul(&self.taylor(Smooth::Power(exponent), &unit)?, &scale)
        };
        expanded().or_else(|| match whole {
            Some(whole) => self.of_form(self.form(u).integer_power(whole)?),
            None => self.of_form(self.form(u).size_to(exponent.clone())?),
        })
    }

    /// f(u), where that is defined and u lies in `value`.
    pub fn apply(
        &self,
        function: Function,
        u: &Expansion<N>,
        value: &Interval<N>,
    ) -> Option<Expansion<N>> {
        let form = self.form(u);
        let is_large = u.first().is_some_and(|term| term.0 < 0);
        let sign = [
            (1, form.factor.is_positive()),
            (-1, form.factor.is_negative()),
        ];
        let sign = sign.into_iter().find(|sign| sign.1).map(|sign| sign.0);
        let expanded = if function == Function::Sqrt {
            self.power(u, &(1, 2).into())
        } else if function == Function::Abs {
            sign.and_then(|sign| self.mul(u, &self.term(0, self.number(sign))))
        } else if function == Function::Atan && is_large {
            sign.and_then(|sign| self.far_angle(u, sign))
        } else {
            self.taylor(Smooth::Function(function), u)
        };
        let by_growth = || self.of_form(form.apply(function, value, self.order)?);
        expanded.or_else(|| (form.power != 0).then(by_growth)?)
    }

    /// atan u = ±π/2 - atan(1/u), where u has that sign.
    fn far_angle(&self, u: &Expansion<N>, sign: i32) -> Option<Expansion<N>> {
        let inverse = self.mul(
            &self.power(u, &Rational::from(-1))?,
            &self.term(0, self.number(-1)),
        )?;
        let mut terms = self.taylor(Smooth::Function(Function::Atan), &inverse)?;
        terms.push((
            Rational::new(),
            Value::exactly(Exact::new((sign, 2), 1), self.graph.bits),
        ));
        self.collect(terms)
    }

    /// u^v = exp(v·ln u), if u is positive. It lies in `value`.
    pub fn real_power(
        &self,
        u: &Expansion<N>,
        value: &Interval<N>,
        v: &Expansion<N>,
    ) -> Option<Expansion<N>> {
        self.form(u).factor.is_positive().then_some(())?;
        let exponent = self.mul(v, &self.apply(Function::Ln, u, value)?)?;
        self.apply(Function::Exp, &exponent, &self.range(&exponent))
    }

    /// f(c + d) = Σ aₖ·dᵏ by Taylor's theorem, if c and f(c) are exact and d has positive powers.
    /// The last coefficient is taken over all that lies between c and c + d.
    fn taylor(&self, f: Smooth, u: &Expansion<N>) -> Option<Expansion<N>> {
        let (centre, change) = match u.split_first() {
            Some(((power, constant), rest)) if *power == 0 => (constant.clone(), rest.to_vec()),
            Some(((power, _), _)) if *power < 0 => return None,
            _ => (self.number(0), u.clone()),
        };
        let last = usize::from(self.order);
        self.graph.work(cost::TERM * (last + 2) * (last + 2)).ok()?;
        let at_centre = coefficients(f, &centre, last)?;
        centre.exact.as_ref().and(at_centre[0].exact.as_ref())?;
        let between = centre.range.add(&self.range(&change)).hull(&centre.range);
        let remainder = coefficients(f, &Value::within(between), last)?.pop()?;

        let mut sum = self.term(0, remainder);
        for coefficient in at_centre[..last].iter().rev() {
            let mut terms = self.mul(&sum, &change)?;
            terms.push((Rational::new(), coefficient.clone()));
            sum = self.collect(terms)?;
        }
        Some(sum)
    }
}
