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
const MOST_FACTORS: i32 = 16;

/// A power of s, and its coefficient.
pub type Term<N> = (Rational, Value<N>);
/// Powers ascend, no coefficient is zero, and only the last may be inexact. Zero has no term.
pub type Expansion<N> = Vec<Term<N>>;
/// A number times an expansion.
pub type Multiple<'a, N> = (Value<N>, &'a Expansion<N>);

fn whole(power: &Rational) -> Option<i32> {
    power.numer().to_i32().filter(|_| power.is_integer())
}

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

    pub fn constant(&self, value: impl Into<Rational>) -> Expansion<N> {
        self.term(0, self.number(value))
    }

    /// Adds up any terms. Each is paid for as it comes.
    pub fn collect(&self, terms: impl IntoIterator<Item = Term<N>>) -> Option<Expansion<N>> {
        let mut by_power: BTreeMap<Rational, Value<N>> = BTreeMap::new();
        for (power, mut coefficient) in terms {
            self.graph.work_on_terms(1).ok()?;
            is_short(&power).then_some(())?;
            // Zero times an interval must not make an exact coefficient inexact.
            if coefficient.range.is_zero() {
                continue;
            }
            if let Some(earlier) = by_power.get(&power) {
                coefficient = earlier.add(&coefficient);
            }
            by_power.insert(power, coefficient);
        }
        by_power.retain(|_, coefficient| !coefficient.range.is_zero());

        let mut kept = Vec::from_iter(by_power);
        let exact = kept.iter().take_while(|term| term.1.exact.is_some());
        let rest = kept.split_off(exact.take(self.order.into()).count());
        if let Some((power, factor)) = self.fold(&rest) {
            kept.push((power, Value::within(factor)));
        }
        kept.shrink_to_fit();
        Some(kept)
    }

    /// The terms as one: the first power, times an interval. `None` if there is no term.
    fn fold(&self, terms: &[Term<N>]) -> Option<(Rational, Interval<N>)> {
        let first = &terms.first()?.0;
        let mut factor = self.graph.integer(0);
        for (power, coefficient) in terms {
            let scale = self.small_to(&Rational::from(power - first));
            factor = factor.add(&coefficient.range.mul(&scale));
        }
        Some((first.clone(), factor))
    }

    fn small_to(&self, power: &Rational) -> Interval<N> {
        let small = &self.small;
        let range = match whole(power) {
            Some(whole) => {
                _ = self.graph.work(cost::squarings(whole));
                small.power(whole)
            }
            None => small.real_power(&Interval::rational(power, small.bits())),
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

    /// The sum of so many times each expansion.
    pub fn sum(&self, multiples: &[Multiple<N>]) -> Option<Expansion<N>> {
        self.collect(multiples.iter().flat_map(|(by, u)| {
            let scale = |(power, term): &Term<N>| (power.clone(), term.mul(by));
            u.iter().map(scale)
        }))
    }

    pub fn mul(&self, u: &Expansion<N>, v: &Expansion<N>) -> Option<Expansion<N>> {
        self.collect(u.iter().flat_map(|(p, a)| {
            let product = move |(q, b): &Term<N>| (Rational::from(p + q), a.mul(b));
            v.iter().map(product)
        }))
    }

    pub fn plus(&self, u: Expansion<N>, constant: Value<N>) -> Option<Expansion<N>> {
        self.collect(u.into_iter().chain(self.term(0, constant)))
    }

    /// u^`exponent`, where that is defined. Unless the exponent is an integer, u ≥ 0 there.
    pub fn power(&self, u: &Expansion<N>, exponent: &Rational) -> Option<Expansion<N>> {
        let expanded = self.exact_power(u, exponent);
        expanded.or_else(|| match whole(exponent) {
            Some(whole) => self.of_form(self.form(u).integer_power(whole)?),
            None => self.of_form(self.form(u).size_to(exponent.clone())?),
        })
    }

    /// As `power`, if u starts with an exact term.
    fn exact_power(&self, u: &Expansion<N>, exponent: &Rational) -> Option<Expansion<N>> {
        let (first, _) = u.first().filter(|term| term.1.exact.is_some())?;
        if let Some(factors @ 0..=MOST_FACTORS) = whole(exponent) {
            return (0..factors).try_fold(self.constant(1), |lower, _| self.mul(&lower, u));
        }
        // u = s^first · unit, and the unit starts with a constant.
        let unit = self.mul(u, &self.term(-first.clone(), self.number(1)))?;
        let scale = self.term(first * exponent, self.number(1));
        self.mul(&self.taylor(Smooth::Power(exponent), &unit)?, &scale)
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
        let sign = if form.factor.is_positive() { 1 } else { -1 };
        let expanded = if function == Function::Sqrt {
            self.power(u, &(1, 2).into())
        } else if function == Function::Abs && form.factor.misses_zero() {
            self.mul(u, &self.constant(sign))
        } else if function == Function::Atan && is_large && form.factor.misses_zero() {
            self.far_angle(u, sign)
        } else {
            self.taylor(Smooth::Function(function), u)
        };
        if expanded.is_some() || form.power == 0 {
            return expanded;
        }
        self.of_form(form.apply(function, value, self.order)?)
    }

    /// atan u = ±π/2 + atan(-1/u), where u has that sign.
    fn far_angle(&self, u: &Expansion<N>, sign: i32) -> Option<Expansion<N>> {
        let inverse = self.power(u, &Rational::from(-1))?;
        let tangent = self.mul(&inverse, &self.constant(-1))?;
        let angle = self.taylor(Smooth::Function(Function::Atan), &tangent)?;
        let right_angle = Exact::new((sign, 2), 1);
        self.plus(angle, Value::exactly(right_angle, self.graph.bits))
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
        self.graph.work_on_terms((last + 2).pow(2)).ok()?;
        let at_centre = coefficients(f, &centre, last)?;
        centre.exact.as_ref().and(at_centre[0].exact.as_ref())?;
        let between = centre.range.add(&self.range(&change)).hull(&centre.range);
        let remainder = coefficients(f, &Value::within(between), last)?.pop()?;

        let mut sum = self.term(0, remainder);
        for coefficient in at_centre[..last].iter().rev() {
            sum = self.plus(self.mul(&sum, &change)?, coefficient.clone())?;
        }
        Some(sum)
    }
}
