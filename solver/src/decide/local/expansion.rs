//! The expansions of the reason `series`: sums of powers of a small number s, whose first
//! coefficients are exact.

use super::{knowledge::Range, taylor::Number};
use crate::{
    arithmetic::{
        Real, Tight,
        functions::{Asymptote, facts},
    },
    contract::growth::Form,
};
use miranda_traces::Function;
use rug::Rational;
use std::{cell::Cell, collections::BTreeMap};

/// The checker multiplies natural powers up to this one out.
const MOST_FACTORS: u32 = 16;

/// Powers of s, ascending, with their coefficients. Only the last may be inexact.
pub type Expansion = Vec<(Rational, Number)>;

pub fn term(power: impl Into<Rational>, coefficient: Number) -> Expansion {
    Vec::from_iter((!coefficient.range.is_zero()).then(|| (power.into(), coefficient)))
}

/// An operation that gives `None` leaves a node its plain value.
pub struct Expander {
    /// The subject's size is s to this power.
    pub direction: i32,
    small: Range,
    order: u8,
    /// Operations on coefficients so far.
    pub operations: Cell<u64>,
}

impl Expander {
    /// For a subject whose absolute value is in `size`.
    pub fn new(size: &Range, order: u8) -> Option<Expander> {
        let direction = if size.lo >= Tight::of(1.0) { -1 } else { 1 };
        Some(Expander {
            direction,
            small: size.power(direction)?,
            order,
            operations: Cell::new(0),
        })
    }

    fn count(&self, operations: usize) {
        self.operations.update(|count| count + operations as u64);
    }

    pub fn collect(&self, terms: Expansion) -> Option<Expansion> {
        self.count(terms.len() + 1);
        let mut sums: BTreeMap<Rational, Number> = BTreeMap::new();
        for (power, coefficient) in terms {
            power.numer().to_i32().and(power.denom().to_i32())?;
            let sum = sums.get(&power).map(|sum| sum.add(&coefficient));
            sums.insert(power, sum.unwrap_or(coefficient));
        }
        let mut kept = Vec::from_iter(sums.into_iter().filter(|term| !term.1.range.is_zero()));
        let exact = kept
            .iter()
            .take_while(|term| term.1.exact.is_some())
            .count();
        let rest = kept.split_off(exact.min(self.order.into()));
        if !rest.is_empty() {
            let (power, factor) = self.fold(&rest);
            kept.push((power, Number::within(factor)));
        }
        Some(kept)
    }

    /// The terms as their first power, times a number in the range.
    pub fn fold(&self, terms: &Expansion) -> (Rational, Range) {
        self.count(3 * terms.len());
        let first = terms.first().map_or(Rational::new(), |term| term.0.clone());
        let add = |sum: Range, (power, coefficient): &(Rational, Number)| {
            sum.add(
                &coefficient
                    .range
                    .mul(&self.small_to(&(power - &first).into())),
            )
        };
        let factor = terms.iter().fold(Range::of(0.0), add);
        (first, factor)
    }

    fn small_to(&self, power: &Rational) -> Range {
        let range = match power.numer().to_i32().filter(|_| power.is_integer()) {
            Some(whole) => self.small.power(whole),
            None => self.small.real_power(&Range::rational(power)),
        };
        range.unwrap_or_else(Range::whole)
    }

    fn range(&self, u: &Expansion) -> Range {
        let (power, factor) = self.fold(u);
        factor.mul(&self.small_to(&power))
    }

    fn form(&self, u: &Expansion) -> Form<Tight> {
        let (power, factor) = self.fold(u);
        Form::new(power * self.direction, factor)
    }

    fn of_form(&self, form: Form<Tight>) -> Option<Expansion> {
        self.collect(term(
            form.power * self.direction,
            Number::within(form.factor),
        ))
    }

    pub fn mul(&self, u: &Expansion, v: &Expansion) -> Option<Expansion> {
        self.count(u.len() * v.len());
        let mut terms = Vec::new();
        for (p, a) in u {
            terms.extend(v.iter().map(|(q, b)| ((p + q).into(), a.mul(b))));
        }
        self.collect(terms)
    }

    pub fn power(&self, u: &Expansion, exponent: &Rational) -> Option<Expansion> {
        let whole = exponent.numer().to_i32().filter(|_| exponent.is_integer());
        let expanded = || {
            let (first, _) = u.first().filter(|term| term.1.exact.is_some())?;
            if let Some(factors @ 0..=MOST_FACTORS) = whole.and_then(|k| u32::try_from(k).ok()) {
                return (0..factors).try_fold(term(0, Number::of(1)), |w, _| self.mul(&w, u));
            }
            let unit = self.mul(u, &term(-first.clone(), Number::of(1)))?;
            let raised = self.taylor(&unit, |at, last| at.power_coefficients(exponent, last))?;
            self.mul(&raised, &term(first * exponent, Number::of(1)))
        };
        expanded().or_else(|| {
            let form = self.form(u);
            self.of_form(match whole {
                Some(whole) => Form::new(form.power * whole, form.factor.power(whole)?),
                None => form.raised(exponent.clone())?,
            })
        })
    }

    /// A function of u, which lies in `value`.
    pub fn apply(&self, function: Function, u: &Expansion, value: &Range) -> Option<Expansion> {
        let form = self.form(u);
        let sign = form
            .factor
            .misses_zero()
            .then(|| if form.factor.lo.is_positive() { 1 } else { -1 });
        let is_large = u.first().is_some_and(|term| term.0 < 0);
        let expanded = match facts(function).growth {
            Asymptote::SquareRoot => self.power(u, &(1, 2).into()),
            Asymptote::Size => sign.and_then(|sign| self.mul(u, &term(0, Number::of(sign)))),
            _ if function == Function::Atan && is_large => {
                sign.and_then(|sign| self.far_angle(u, sign))
            }
            _ => self.taylor(u, |at, last| at.coefficients(function, last)),
        };
        if expanded.is_some() || form.power == 0 {
            return expanded;
        }
        self.of_form(form.through(function, value, self.order.into())??)
    }

    /// atan u = ±π/2 - atan(1/u)
    fn far_angle(&self, u: &Expansion, sign: i32) -> Option<Expansion> {
        let inverse = self.mul(&self.power(u, &(-1).into())?, &term(0, Number::of(-1)))?;
        let mut terms = self.taylor(&inverse, |at, last| at.coefficients(Function::Atan, last))?;
        terms.extend(term(0, Number::exactly(((sign, 2).into(), 1))));
        self.collect(terms)
    }

    /// u^v, where u lies in `value`.
    pub fn real_power(&self, u: &Expansion, value: &Range, v: &Expansion) -> Option<Expansion> {
        self.fold(u).1.lo.is_positive().then_some(())?;
        let exponent = self.mul(v, &self.apply(Function::Ln, u, value)?)?;
        self.apply(Function::Exp, &exponent, &self.range(&exponent))
    }

    /// Taylor's formula about u's constant term, if the function's value there is exact.
    fn taylor(
        &self,
        u: &Expansion,
        coefficients: impl Fn(&Number, usize) -> Option<Vec<Number>>,
    ) -> Option<Expansion> {
        let (centre, change) = match u.split_first() {
            Some(((power, _), _)) if *power < 0 => return None,
            Some(((power, constant), rest)) if *power == 0 => (constant.clone(), rest.to_vec()),
            _ => (Number::of(0), u.clone()),
        };
        centre.exact.as_ref()?;
        let last = usize::from(self.order);
        self.count(10 * (last + 2));
        let at_centre = coefficients(&centre, last).filter(|all| all[0].exact.is_some())?;
        let between = centre.range.add(&self.range(&change)).hull(&centre.range);
        let mut sum = term(0, coefficients(&Number::within(between), last)?.pop()?);
        for coefficient in at_centre[..last].iter().rev() {
            let mut terms = self.mul(&sum, &change)?;
            terms.extend(term(0, coefficient.clone()));
            sum = self.collect(terms)?;
        }
        Some(sum)
    }
}
