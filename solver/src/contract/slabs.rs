//! Evaluates a polynomial constraint on up to eight slabs of the box at once, one in each lane.

use super::{state::State, system::System};
use crate::{
    arithmetic::{
        Interval, Real,
        vector::{LANES, LEVEL, Lanes},
    },
    expression::{operation::Op, tape::Expression},
};
use fearless_simd::{Simd, dispatch, f64x8, prelude::*};

/// The box with one variable confined to a part of its range.
pub type Slab<R> = (usize, Interval<R>);

pub struct Slabs {
    /// The lower and the upper ends of each node.
    values: Vec<[Lanes; 2]>,
}

type LaneEnds<S> = (f64x8<S>, f64x8<S>);

impl Slabs {
    pub fn new<R: Real>(system: &System<R>) -> Slabs {
        let spread =
            |value: &Interval<R>| [&value.lo, &value.hi].map(|end| Lanes([end.to_f64(); LANES]));
        let values = system.tape.blank_values();
        Slabs {
            values: if R::FAST {
                values.iter().map(spread).collect()
            } else {
                Vec::new()
            },
        }
    }

    /// A bit for each of the first eight slabs on which the constraint is seen to fail. One that
    /// is not set says nothing.
    pub fn refute<R: Real>(
        &mut self,
        system: &System<R>,
        constraint: &Expression,
        state: &State<R>,
        slabs: &[Slab<R>],
    ) -> u64 {
        if !(R::FAST && constraint.polynomial) {
            return 0;
        }
        dispatch!(*LEVEL, simd => self.evaluate(simd, system, constraint, state, slabs))
    }

    #[inline(always)]
    fn evaluate<S: Simd, R: Real>(
        &mut self,
        simd: S,
        system: &System<R>,
        constraint: &Expression,
        state: &State<R>,
        slabs: &[Slab<R>],
    ) -> u64 {
        let splat = |value: &R| f64x8::splat(simd, value.to_f64());
        for &id in &constraint.variables {
            let ([lo, hi], range) = (&mut self.values[id as usize], &state.value[id as usize]);
            lo.store(splat(&range.lo));
            hi.store(splat(&range.hi));
        }
        for (lane, (variable, part)) in slabs.iter().take(LANES).enumerate() {
            let [lo, hi] = &mut self.values[*variable];
            (lo.0[lane], hi.0[lane]) = (part.lo.to_f64(), part.hi.to_f64());
        }
        // Adds up all that is computed. If it stays finite, no lane has met an infinity or a NaN.
        let mut total = f64x8::splat(simd, 0.0);
        for &id in &constraint.inner {
            let (id, instruction) = (id as usize, &system.tape.code[id as usize]);
            let ends = |operand: u32| {
                self.values[operand as usize]
                    .each_ref()
                    .map(|end| end.load(simd))
                    .into()
            };
            let ((lo, hi), (lo_size, hi_size), roundings): (LaneEnds<S>, LaneEnds<S>, usize) =
                if instruction.op == Op::Sum {
                    let (offset, terms) = (
                        splat(&system.tape.offsets[id]),
                        system.tape.terms_of(instruction),
                    );
                    let (mut sum, mut size) = ((offset, offset), (offset.abs(), offset.abs()));
                    for (operand, by) in terms {
                        let [lo, hi] = &self.values[*operand as usize];
                        let (a, b) = (lo.load(simd) * splat(by), hi.load(simd) * splat(by));
                        total += a.abs() + b.abs();
                        sum = (sum.0 + a.min(b), sum.1 + a.max(b));
                        size = (size.0 + a.min(b).abs(), size.1 + a.max(b).abs());
                    }
                    // One for each addition, and a few for a term's coefficient and product.
                    (sum, size, terms.len() + 4)
                } else {
                    let (u, v): (LaneEnds<S>, LaneEnds<S>) =
                        (ends(instruction.first), ends(instruction.last));
                    total += u.0.abs() + u.1.abs() + v.0.abs() + v.1.abs();
                    let (range, roundings) = match instruction.op {
                        Op::Product => (product(u, v), 2),
                        Op::Power(exponent) => (power(u, exponent as u32), 2 * exponent as usize),
                        _ => (power(u, 2), 2),
                    };
                    (range, (range.0.abs(), range.1.abs()), roundings)
                };
            let (error, tiny) = (0.5 * f64::EPSILON * roundings as f64, f64::tiny());
            total += lo_size + hi_size;
            let [lower, upper] = &mut self.values[id];
            lower.store(lo - (lo_size * error + tiny));
            upper.store(hi + (hi_size * error + tiny));
        }
        let ([lo, hi], bound) = (&self.values[constraint.node], &state.bound[constraint.node]);
        let misses =
            lo.load(simd).simd_gt(splat(&bound.hi)) | hi.load(simd).simd_lt(splat(&bound.lo));
        (misses & total.simd_lt(f64::huge())).to_bitmask()
    }
}

#[inline(always)]
fn product<S: Simd>(u: LaneEnds<S>, v: LaneEnds<S>) -> LaneEnds<S> {
    let (a, b, c, d) = (u.0 * v.0, u.0 * v.1, u.1 * v.0, u.1 * v.1);
    (a.min(b).min(c.min(d)), a.max(b).max(c.max(d)))
}

/// For an exponent of at least 1.
#[inline(always)]
fn power<S: Simd>((lo, hi): LaneEnds<S>, exponent: u32) -> LaneEnds<S> {
    let base = match exponent.is_multiple_of(2) {
        true => (lo.max(-hi).max(0.0), hi.max(-lo)),
        false => (lo, hi),
    };
    let mut power = base;
    for bit in (0..exponent.ilog2()).rev() {
        power = (power.0 * power.0, power.1 * power.1);
        if exponent >> bit & 1 == 1 {
            power = (power.0 * base.0, power.1 * base.1);
        }
    }
    power
}
