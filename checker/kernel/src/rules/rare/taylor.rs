//! Taylor coefficients of the functions, at a point that is known exactly or over an interval.

use crate::arithmetic::{Interval, Number, effort};
use crate::exact::{Exact, size};
use crate::limits::cost;
use miranda_traces::Bessel::{self, I, J};
use miranda_traces::Function::{self, *};
use miranda_traces::Special::Cylinder;
use rug::Rational;

/// A longer value is only enclosed.
const EXACT_BITS: u32 = 1024;

/// A real number in `range`, which may be known exactly.
#[derive(Clone)]
pub struct Value<N> {
    pub exact: Option<Exact>,
    pub range: Interval<N>,
}

impl<N: Number> Value<N> {
    pub fn exactly(value: Exact, bits: u32) -> Self {
        let mut range = Interval::rational(&value.factor, bits);
        if value.degree != 0 {
            effort::note_products(cost::squarings(value.degree), bits);
            let power = Interval::pi(bits).power(value.degree);
            range = range.mul(&power.unwrap_or_else(|| Interval::whole(bits)));
        }
        let exact = (size(&value.factor) <= EXACT_BITS as usize).then_some(value);
        Value { exact, range }
    }

    pub fn rational(value: impl Into<Rational>, bits: u32) -> Self {
        Value::exactly(Exact::new(value, 0), bits)
    }

    pub fn within(range: Interval<N>) -> Self {
        Value { exact: None, range }
    }

    /// The exact result of an operation if there is one, and otherwise its enclosure.
    fn either(exact: Option<Exact>, range: Interval<N>) -> Self {
        match exact {
            Some(exact) => Value::exactly(exact, range.bits()),
            None => Value::within(range),
        }
    }

    pub fn add(&self, other: &Self) -> Self {
        let both = self.exact.as_ref().zip(other.exact.as_ref());
        let exact = both.and_then(|(a, b)| a.add(b));
        Value::either(exact, self.range.add(&other.range))
    }

    pub fn mul(&self, other: &Self) -> Self {
        let both = self.exact.as_ref().zip(other.exact.as_ref());
        let exact = both.and_then(|(a, b)| a.mul(b));
        Value::either(exact, self.range.mul(&other.range))
    }

    pub fn times(&self, by: impl Into<Rational>) -> Self {
        self.mul(&Value::rational(by, self.range.bits()))
    }

    /// `None` unless w ↦ w^`exponent` is smooth on all of the range.
    fn power(&self, exponent: &Rational) -> Option<Self> {
        let base = &self.range;
        let range = match exponent.is_integer() {
            true if base.misses_zero() => base.power(exponent.numer().to_i32()?)?,
            false if base.is_positive() => {
                base.real_power(&Interval::rational(exponent, base.bits()))?
            }
            _ => return None,
        };
        let exact = self.exact.as_ref();
        let exact = exact.and_then(|base| base.power(exponent, EXACT_BITS));
        Some(Value::either(exact, range))
    }

    /// `None` unless the function is defined on all of the range.
    fn apply(&self, function: Function) -> Option<Self> {
        self.range.is_in_domain(function).then_some(())?;
        let exact = self.exact.as_ref();
        let exact = exact.and_then(|at| at.apply(function, EXACT_BITS));
        Some(Value::either(exact, self.range.apply(function)?))
    }
}

#[derive(Clone, Copy)]
pub enum Smooth<'a> {
    Function(Function),
    Power(&'a Rational),
}

/// The coefficients f⁽ᵏ⁾(`at`)/k! from k = 0 to `last`. `None` unless f is smooth on all of `at`.
pub fn coefficients<N: Number>(f: Smooth, at: &Value<N>, last: usize) -> Option<Vec<Value<N>>> {
    let number = |value: i32| Value::rational(value, at.range.bits());
    let linear = [at.clone(), number(1), number(0)];
    let function = match f {
        Smooth::Power(exponent) => return of_power(&linear, exponent, last),
        Smooth::Function(function) => function,
    };
    // The coefficients of 1 + sign·w².
    let quadratic = |sign: i32| {
        let square = Value::either(at.mul(at).exact, at.range.square());
        let value = number(1).add(&square.times(sign));
        [value, at.times(2 * sign), number(sign)]
    };
    let value = at.apply(function)?;
    match function {
        Exp => Some(of_wave(value.clone(), value, 1, last)),
        Sin => Some(of_wave(value, at.apply(Cos)?, -1, last)),
        Cos => Some(of_wave(value, at.apply(Sin)?.times(-1), -1, last)),
        Sinh => Some(of_wave(value, at.apply(Cosh)?, 1, last)),
        Cosh => Some(of_wave(value, at.apply(Sinh)?, 1, last)),
        Tanh => Some(of_tanh(value, last)),
        Ln => of_integral(value, &linear, (-1, 1), last),
        Atan => of_integral(value, &quadratic(1), (-1, 1), last),
        Atanh => of_integral(value, &quadratic(-1), (-1, 1), last),
        Asinh => of_integral(value, &quadratic(1), (-1, 2), last),
        Asin => of_integral(value, &quadratic(-1), (-1, 2), last),
        Sqrt => of_power(&linear, &(1, 2).into(), last),
        // These are not smooth where their value is exact.
        Acos | Acosh | Abs => None,
        // For a higher order, no term would be exact, and `growth` knows more.
        Special(Cylinder(kind @ (J | I), order)) if usize::from(order) < last => {
            of_bessel(kind, order.into(), at, last)
        }
        Special(_) | Stair(_) => None,
    }
}

/// For f″ = sign·f.
fn of_wave<N: Number>(value: Value<N>, slope: Value<N>, sign: i32, last: usize) -> Vec<Value<N>> {
    let mut all = vec![value, slope];
    for k in 2..=last {
        all.push(all[k - 2].times((sign, (k * (k - 1)) as u32)));
    }
    all.truncate(last + 1);
    all
}

/// For Jₙ′ = (Jₙ₋₁ - Jₙ₊₁)/2 and Iₙ′ = (Iₙ₋₁ + Iₙ₊₁)/2, where J₋ₙ = (-1)ⁿ·Jₙ and I₋ₙ = Iₙ.
fn of_bessel<N: Number>(
    kind: Bessel,
    order: usize,
    at: &Value<N>,
    last: usize,
) -> Option<Vec<Value<N>>> {
    let sign = if kind == J { -1 } else { 1 };
    let of_order = |n: usize| at.apply(Special(Cylinder(kind, n.try_into().ok()?)));
    // The k-th coefficients of the orders from 0 on.
    let mut row: Vec<_> = (0..=order + last).map(of_order).collect::<Option<_>>()?;
    let mut all = vec![row[order].clone()];
    for k in 1..=last as u32 {
        let below_zero = row[1].times(sign);
        let lower = [&below_zero].into_iter().chain(&row);
        let next = |(lower, higher): (&Value<N>, &Value<N>)| {
            lower.add(&higher.times(sign)).times((1, 2 * k))
        };
        row = lower.zip(&row[1..]).map(next).collect();
        all.push(row[order].clone());
    }
    Some(all)
}

/// For f′ = 1 - f².
fn of_tanh<N: Number>(value: Value<N>, last: usize) -> Vec<Value<N>> {
    let bits = value.range.bits();
    let mut all = vec![value];
    for k in 0..last {
        let mut slope = Value::rational(i32::from(k == 0), bits);
        for j in 0..=k {
            slope = slope.add(&all[j].mul(&all[k - j]).times(-1));
        }
        all.push(slope.times((1, k as u32 + 1)));
    }
    all
}

/// For f′ = qʳ, where q has the coefficients `base`.
fn of_integral<N: Number>(
    value: Value<N>,
    base: &[Value<N>; 3],
    r: (i32, i32),
    last: usize,
) -> Option<Vec<Value<N>>> {
    let slopes = of_power(base, &r.into(), last)?;
    let numbered = slopes.iter().zip(1..=last as u32);
    let integrated = numbered.map(|(slope, k)| slope.times((1, k)));
    Some([value].into_iter().chain(integrated).collect())
}

/// For g = qʳ, where q has the coefficients `base`. From q·g′ = r·q′·g, it follows that
/// k·q₀·gₖ = Σ ((r + 1)·j - k)·qⱼ·gₖ₋ⱼ over j ≥ 1.
fn of_power<N: Number>(base: &[Value<N>; 3], r: &Rational, last: usize) -> Option<Vec<Value<N>>> {
    let inverse = base[0].power(&Rational::from(-1))?;
    let mut all = vec![base[0].power(r)?];
    for k in 1..=last {
        let mut sum = Value::rational(0, inverse.range.bits());
        for j in 1..=k.min(2) {
            let weight = (Rational::from(r + 1u32) * j as u32 - k as u32) / k as u32;
            sum = sum.add(&base[j].mul(&all[k - j]).times(weight));
        }
        all.push(sum.mul(&inverse));
    }
    Some(all)
}
