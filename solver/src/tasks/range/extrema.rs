//! What a search for a range has found.

use super::{domain::Domain, naive};
use crate::{
    arithmetic::{Interval, Tight},
    proof::census::{Outcome, Side, has_both_ends, least_size, side_of, width_of},
    tuning,
};
use rug::Float;

/// The range of an expression: what its certificate proves, and what the solver adds to that.
#[derive(Debug)]
pub struct Extrema {
    pub outcome: Outcome,
    /// For each extremum.
    pub qualities: Vec<Quality>,
    /// For each expression, its plain interval evaluation; `None` if it is defined nowhere.
    pub naive: Vec<Option<Side>>,
    pub domain: Domain,
}

/// How well an extremum is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quality {
    /// Within the tolerance, or proved not to exist.
    Tight,
    Wide,
    /// No bound is proved, and the values found suggest that there is none.
    Unbounded,
    Undecided,
}

impl Extrema {
    /// `runaway` says for each extremum whether the values have kept growing.
    pub(super) fn new(
        outcome: Outcome,
        tolerance: &Float,
        domain: Domain,
        runaway: &[bool],
    ) -> Self {
        let statement = &outcome.header.statement;
        let whole = naive::whole_box(statement);
        let compact = domain == Domain::Everywhere && whole.iter().all(Interval::is_bounded);
        let quality = |(enclosure, &runaway): (&Option<Side>, &bool)| match enclosure {
            None => Quality::Tight,
            Some(range) if has_both_ends(range) => {
                let allowed = least_size(range).max(&Float::with_val(2, 1)) * tolerance;
                match width_of(range, 2 * tuning::ROUGH_BITS) <= allowed {
                    true => Quality::Tight,
                    false => Quality::Wide,
                }
            }
            Some(_) if runaway && !compact => Quality::Unbounded,
            Some(_) => Quality::Undecided,
        };
        let all = naive::enclose(statement, &whole);
        let as_side = |range: &Interval<Tight>| side_of(&range.to_span(), tuning::NAIVE_BITS);
        let expressions = statement.expressions().iter();
        Extrema {
            qualities: outcome.extrema.iter().zip(runaway).map(quality).collect(),
            naive: expressions
                .map(|&id| all[id].value.as_ref().map(as_side))
                .collect(),
            domain,
            outcome,
        }
    }
}
