//! A problem's region, for the crates that have no interval arithmetic of their own.

use crate::{
    arithmetic::{Interval, Real, Wide},
    expression::tape::Tape,
    tuning,
};
use miranda_traces::Statement;
use rug::Rational;

/// The lower and the upper end of each unknown.
pub type ExactBox = Vec<[Rational; 2]>;

pub(crate) fn enclosing<R: Real>(exact: &ExactBox) -> Vec<Interval<R>> {
    let range =
        |[lower, upper]: &[Rational; 2]| Interval::rational(lower).hull(&Interval::rational(upper));
    exact.iter().map(range).collect()
}

/// The ends of each variable's range, rounded outward.
pub fn approximate_ranges(statement: &Statement) -> Vec<[f64; 2]> {
    let ranges = Tape::<f64>::ranges_of(statement);
    ranges.iter().map(|range| [range.lo, range.hi]).collect()
}

/// The ranges and the inequalities of the problem.
pub struct Feasibility<'a> {
    statement: &'a Statement,
    tape: Tape<Wide>,
    ranges: Vec<Interval<Wide>>,
}

impl<'a> Feasibility<'a> {
    pub fn new(statement: &'a Statement) -> Feasibility<'a> {
        Wide::with_bits(tuning::FEASIBILITY_BITS, || {
            let tape = Tape::new(statement, &[]);
            Feasibility {
                statement,
                ranges: tape.ranges(statement),
                tape,
            }
        })
    }

    /// Whether a range or an inequality fails on all of the box.
    pub fn misses(&self, exact: &ExactBox) -> bool {
        Wide::with_bits(tuning::FEASIBILITY_BITS, || {
            self.misses_enclosure(enclosing(exact))
        })
    }

    fn misses_enclosure(&self, cuboid: Vec<Interval<Wide>>) -> bool {
        let mut pairs = cuboid.iter().zip(&self.ranges);
        if pairs.any(|(own, range)| own.intersect(range).is_none()) {
            return true;
        }
        let sides = self.statement.inequalities();
        if sides.is_empty() {
            return false;
        }
        let variables = [&cuboid, &self.ranges[cuboid.len()..]].concat();
        let (values, total) = self.tape.enclose_over(&variables);
        sides.iter().any(|side| {
            let most = &values[side.node].hi;
            total[side.node] && (most.is_negative() || side.strict && most.is_zero())
        })
    }
}
