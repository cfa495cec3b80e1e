//! Puts the roots found so far in order, and parts the wanted ones from the rest.

use crate::{
    proof::census::{Cover, Isolated, Side, census, listing_of},
    tuning,
};
use miranda_traces::Place;
use rug::{Float, float::Round};

/// The distinct roots that are placed inside, by their first unknown.
pub struct Ranking {
    missing: usize,
    /// The upper end of the last wanted root, and of those that tie with it, if there are so many.
    last: Option<Float>,
    /// The lower end of the root after those.
    next: Option<Float>,
    greatest: f64,
}

impl Ranking {
    pub fn of(steps: &[Isolated], wanted: usize) -> Ranking {
        let census = census(steps, &listing_of(steps), Vec::new(), Cover::default(), 1);
        let roots = census.expect("the listing meets the rule").roots;
        let inside = roots.iter().filter(|root| root.place == Place::Inside);
        let mut sides: Vec<&Side> = inside.map(|root| &root.cuboid[0]).collect();
        sides.sort_by(|a, b| a.lo.total_cmp(&b.lo));

        let mut last: Option<&Float> = None;
        let mut next = None;
        for (rank, side) in sides.iter().enumerate() {
            let is_beyond = last.is_none_or(|last| side.lo > *last);
            if rank >= wanted && is_beyond {
                next = Some(side.lo.clone());
                break;
            }
            last = last.filter(|last| **last > side.hi).or(Some(&side.hi));
        }
        Ranking {
            missing: wanted.saturating_sub(sides.len()),
            last: last.filter(|_| sides.len() >= wanted).cloned(),
            next,
            greatest: sides.last().map_or(f64::INFINITY, |side| side.hi.to_f64()),
        }
    }

    /// How many of the wanted roots have no candidate yet.
    pub fn missing(&self) -> usize {
        self.missing
    }

    /// About the greatest first unknown of any root. Infinite if there is none.
    pub fn greatest(&self) -> f64 {
        self.greatest
    }

    /// Whether a root at or above `start` could be among the wanted ones.
    pub fn may_change_from(&self, start: &Float) -> bool {
        self.last.as_ref().is_none_or(|last| start <= last)
    }

    /// A short number strictly between the wanted roots and the next, if there is a next.
    pub fn parting(&self) -> Option<Float> {
        let (last, next) = self.last.as_ref().zip(self.next.as_ref())?;
        let gap = Float::with_val(tuning::ROUGH_BITS, next - last);
        let size = last.get_exp().max(next.get_exp())?;
        let bits = (size - gap.get_exp()?).max(0) as u32 + tuning::PARTING_BITS;
        Some(Float::with_val(bits, last + &(gap * tuning::ODD_SHARE)))
    }

    /// No wanted root lies beyond this. Infinite unless a surplus root shows that.
    pub fn limit(&self) -> f64 {
        let parting = self.parting();
        parting.map_or(f64::INFINITY, |parting| parting.to_f64_round(Round::Up))
    }
}
