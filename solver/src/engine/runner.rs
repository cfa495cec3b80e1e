//! Turns an open region into a piece, in the arithmetic and the formulation that suit it.

use super::{
    search::Search,
    subdivide::Fate,
    tiling::{grain::Grain, tile::Tiler},
    walk::{Deferred, PieceLimits, Searched, search_piece, walk_piece},
};
use crate::{
    algebra::formulation::Formulation,
    arithmetic::{DOUBLE_BITS, Interval, Real, Wide},
    assignment::Assignment,
    decide::local::chart::Atlas,
    proof::piece::OpenRegion,
    tuning,
};
use std::sync::Arc;

/// What a piece of a cover needs beyond any other.
pub type Tiling = (Arc<Atlas>, Grain);

/// Each thread has one. It keeps the last search of each arithmetic, which costs more to set up than
/// a small piece.
pub struct Runner<'a> {
    assignment: &'a Assignment<'a>,
    fast: Option<Kept<'a, f64>>,
    wide: Option<Kept<'a, Wide>>,
}

struct Kept<'a, R> {
    case: usize,
    bits: u32,
    formulation: Arc<Formulation>,
    search: Search<'a, R>,
    /// For the atlas that goes with the formulation.
    tiler: Option<Tiler<'a>>,
}

impl<'a> Runner<'a> {
    pub fn new(assignment: &'a Assignment<'a>) -> Self {
        Runner {
            assignment,
            fast: None,
            wide: None,
        }
    }

    pub fn run(
        &mut self,
        formulation: &Arc<Formulation>,
        open: &OpenRegion,
        limits: PieceLimits,
    ) -> Searched {
        let assignment = self.assignment;
        if open.bits <= DOUBLE_BITS {
            return Kept::suiting(&mut self.fast, assignment, formulation, open).run(open, limits);
        }
        Wide::with_bits(open.bits, || {
            Kept::suiting(&mut self.wide, assignment, formulation, open).run(open, limits)
        })
    }

    /// As `run`, for a piece of a cover.
    pub fn tile(
        &mut self,
        formulation: &Arc<Formulation>,
        tiling: &Tiling,
        open: &OpenRegion,
        limits: PieceLimits,
    ) -> Searched {
        let assignment = self.assignment;
        if open.bits <= DOUBLE_BITS {
            let kept = Kept::suiting(&mut self.fast, assignment, formulation, open);
            return kept.tile(tiling, open, limits);
        }
        Wide::with_bits(open.bits, || {
            let kept = Kept::suiting(&mut self.wide, assignment, formulation, open);
            kept.tile(tiling, open, limits)
        })
    }
}

impl<'a, R: Real> Kept<'a, R> {
    fn suiting<'k>(
        slot: &'k mut Option<Self>,
        assignment: &'a Assignment<'a>,
        formulation: &Arc<Formulation>,
        open: &OpenRegion,
    ) -> &'k mut Self {
        slot.take_if(|kept| {
            kept.case != open.case
                || kept.bits != R::bits()
                || !Arc::ptr_eq(&kept.formulation, formulation)
        });
        slot.get_or_insert_with(|| Kept {
            case: open.case,
            bits: R::bits(),
            formulation: Arc::clone(formulation),
            search: Search::new(assignment, formulation, open.case),
            tiler: None,
        })
    }

    fn tile(&mut self, tiling: &Tiling, open: &OpenRegion, limits: PieceLimits) -> Searched {
        let (assignment, (atlas, grain)) = (self.search.assignment, tiling);
        let tiler = (self.tiler).get_or_insert_with(|| Tiler::new(assignment, atlas));
        walk_piece(&mut self.search, Some((tiler, grain)), open, limits)
    }

    /// Where the terms of an equation cancel, a region that turns out to be long work is worth a
    /// formulation of its own. So it first gets a short try without one.
    fn run(&mut self, open: &OpenRegion, limits: PieceLimits) -> Searched {
        let assignment = self.search.assignment;
        let statement = assignment.statement();
        let of_unknowns = open.region.iter().take(statement.unknowns);
        let ranges: Vec<Interval<R>> = of_unknowns
            .map(|(_, span)| Interval::from_span(span))
            .collect();
        let price = match open.depth {
            0 => None,
            _ => self.formulation.recentring_work(statement, &ranges),
        };
        let Some(price) = price else {
            return search_piece(&mut self.search, open, limits);
        };
        let work = limits.work.min(tuning::TRY_BEFORE_RECENTRING * price);
        let short = search_piece(&mut self.search, open, PieceLimits { work, ..limits });
        let only_lacks_bits = |deferred: &Deferred| matches!(deferred.fate, Fate::Refine(_));
        if short.deferred.iter().all(only_lacks_bits) || assignment.is_stopped() {
            return short;
        }
        let recentred = Wide::with_bits(open.bits + tuning::RECENTRING_SPARE_BITS, || {
            self.formulation
                .recentred(statement, &Interval::convert_all(&ranges))
        });
        let Some(recentred) = recentred else {
            return search_piece(&mut self.search, open, limits);
        };
        log::trace!("the equations are expanded about the middle of the region");
        let mut search = Search::<R>::new(assignment, &Arc::new(recentred), open.case);
        let work = limits.work.max(tuning::WORK_AFTER_RECENTRING * price);
        search_piece(&mut search, open, PieceLimits { work, ..limits })
    }
}
