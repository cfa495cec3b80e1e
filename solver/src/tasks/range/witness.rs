//! The best point found so far: rational, proved to lie in the domain, and evaluated precisely.

use crate::{
    Options,
    arithmetic::{Interval, Ladder, Real, Wide, cost},
    engine::budget::Budget,
    expression::{exact::simplest, tape::Tape},
    isolate::place::Site,
    options::MOST_BITS,
    tuning,
};
use miranda_traces::{Node, NodeId, Place, Statement};
use rug::{Float, Rational, float::Round};

pub struct Witness {
    pub point: Vec<Rational>,
    /// The value there is at most this.
    pub value: Float,
    /// The precision that shows it.
    pub bits: u32,
}

/// A variable's range, with each irrational end moved inward to a rational one.
pub struct Ends {
    pub lower: Option<Rational>,
    pub upper: Option<Rational>,
}

pub struct Best<'a> {
    pub statement: &'a Statement,
    pub case: usize,
    pub expression: NodeId,
    pub is_maximum: bool,
    pub ends: Vec<Ends>,
    pub witness: Option<Witness>,
    /// The precision of evaluations, which climbs the ladder where they cancel.
    pub bits: u32,
    pub ladder: Ladder,
    /// Whether the tolerance is too small for doubles.
    pub is_fine: bool,
    /// Counts the evaluations. Each use of them renews it.
    pub budget: Budget,
    tolerance: Float,
    tape: Tape<Wide>,
}

impl Ends {
    pub fn clamp(&self, mut at: Rational) -> Rational {
        if let Some(upper) = self.upper.as_ref().filter(|&upper| at > *upper) {
            at = upper.clone();
        }
        self.lower
            .iter()
            .fold(at, |at, lower| at.max(lower.clone()))
    }

    pub fn is_end(&self, at: &Rational) -> bool {
        [&self.lower, &self.upper]
            .iter()
            .any(|end| end.as_ref() == Some(at))
    }

    /// The scale on which a variable moves near a point.
    pub fn scale(&self, at: &Rational) -> Rational {
        let size = at.clone().abs().max(1.into());
        let width = self
            .upper
            .as_ref()
            .zip(self.lower.as_ref())
            .map(|(b, a)| Rational::from(b - a).abs());
        let scale = Float::with_val(2, width.into_iter().fold(size, Rational::min));
        scale.to_rational().unwrap_or_default()
    }
}

/// The number exactly, unless it is infinite or would be too long as a fraction.
pub fn rational(number: &Float) -> Option<Rational> {
    let short = number
        .get_exp()
        .is_none_or(|exponent| exponent.abs() < tuning::RATIONAL_EXPONENT);
    short.then(|| number.to_rational())?
}

impl<'a> Best<'a> {
    pub fn new(statement: &'a Statement, case: usize, options: &Options) -> Self {
        let tolerance = options.tolerance.0.clone().min(&Float::with_val(2, 1));
        let needed = tolerance.get_exp().unwrap_or(0).unsigned_abs();
        // At the edge of a square root's domain, a point needs twice the digits of its value.
        let bits = (tuning::FIRST_WIDE_BITS + 2 * needed).min(MOST_BITS);
        let is_fine = needed > tuning::TOLERANCE_BITS_IN_DOUBLES;
        let tape = Wide::with_bits(bits, || Tape::<Wide>::new(statement, &[]));
        let end = |end: Option<NodeId>, inner: fn(&Interval<Wide>) -> &Wide| {
            let end = end?;
            match &statement.nodes[end] {
                Node::Sum(value, terms) if terms.is_empty() => Some(value.0.clone()),
                _ => rational(&inner(tape.constants[end].as_ref()?).to_float()),
            }
        };
        let ends = statement.variables.iter().map(|variable| Ends {
            lower: end(variable.lower, |end| &end.hi),
            upper: end(variable.upper, |end| &end.lo),
        });
        Best {
            statement,
            case,
            expression: statement.expressions()[case / 2],
            is_maximum: case % 2 == 1,
            ends: ends.collect(),
            witness: None,
            bits,
            // A tolerance is a demand of its own, so it may take more bits than a stall is allowed.
            ladder: Ladder::up_to(options.max_precision.max(if is_fine { bits } else { 0 })),
            is_fine,
            budget: Budget::unlimited(),
            tolerance,
            tape,
        }
    }

    /// Values of the expression as values of what is minimised.
    pub fn oriented<R: Real>(&self, values: Interval<R>) -> Interval<R> {
        if self.is_maximum {
            values.neg()
        } else {
            values
        }
    }

    /// The least value known to be reached; +∞ without a witness.
    pub fn value(&self) -> Float {
        self.witness
            .as_ref()
            .map_or(f64::INFINITY.to_float(), |found| found.value.clone())
    }

    /// The width that the extremum's enclosure may have.
    pub fn allowance(&self) -> Float {
        self.allowance_at(
            &self
                .witness
                .as_ref()
                .map_or(Float::new(2), |found| found.value.clone()),
        )
    }

    fn allowance_at(&self, value: &Float) -> Float {
        Float::with_val(tuning::ROUGH_BITS, &*value.as_abs()).max(&Float::with_val(2, 1))
            * &self.tolerance
    }

    /// A bound this high is tight, with room for the rounding of the claim and of its digits.
    pub fn threshold(&self) -> Float {
        let threshold = self.value() - (self.allowance() >> 1u32);
        Float::with_val_round(self.bits, threshold, Round::Up).0
    }

    pub fn clamp(&self, point: Vec<Rational>) -> Vec<Rational> {
        point
            .into_iter()
            .zip(&self.ends)
            .map(|(at, ends)| ends.clamp(at))
            .collect()
    }

    pub fn site(&mut self, point: &[Rational]) -> Site {
        Wide::with_bits(self.bits, || {
            let operations = tuning::WITNESS_WORK.given(self.statement.nodes.len() as u64);
            self.budget.spend(cost::operations::<Wide>(operations));
            Site::at(self.statement, &self.tape, point, &[])
        })
    }

    /// The witness at the point of the region nearest to this one, if that is in the domain.
    pub fn evaluate(&mut self, point: Vec<Rational>) -> Option<Witness> {
        let point = self.clamp(point);
        loop {
            let site = self.site(&point);
            let inside = Wide::with_bits(self.bits, || site.place(self.statement)) == Place::Inside;
            let values = self.oriented(site.values[self.expression].clone().filter(|_| inside)?);
            let [least, value] = [&values.lo, &values.hi].map(Wide::to_float);
            let width = Float::with_val(tuning::ROUGH_BITS, &value - &least);
            let blurred = width > self.allowance_at(&value) >> tuning::WITNESS_SHARPNESS_BITS;
            let may_be_better = least < self.value();
            if !blurred || !may_be_better || values.overflows() || self.ladder.ends_at(self.bits) {
                let bits = self.bits.max(site.bits());
                return value.is_finite().then_some(Witness { point, value, bits });
            }
            self.bits = self.ladder.above(self.bits);
            self.tape = Wide::with_bits(self.bits, || Tape::new(self.statement, &[]));
        }
    }

    /// Takes the point as the witness, unless it is worse.
    pub fn offer(&mut self, point: Vec<Rational>) {
        if let Some(found) = self
            .evaluate(point)
            .filter(|found| found.value <= self.value())
        {
            self.witness = Some(found);
        }
    }

    /// Where an expression is defined at single points only, those are mostly simple ones.
    pub fn offer_simplest<R: Real>(&mut self, ranges: &[Interval<R>]) {
        self.offer(
            ranges
                .iter()
                .map(|range| simplest_in(&range.lo.to_float(), &range.hi.to_float()))
                .collect(),
        );
    }
}

/// The simplest fraction between two ends, which may be infinite.
pub fn simplest_in(lo: &Float, hi: &Float) -> Rational {
    match (rational(lo), rational(hi)) {
        (Some(lo), Some(hi)) => simplest(lo, hi),
        (Some(lo), None) => lo.ceil().max(Rational::new()),
        (None, Some(hi)) => hi.floor().min(Rational::new()),
        (None, None) => Rational::new(),
    }
}
