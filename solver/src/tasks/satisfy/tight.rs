//! Hands what splitting cannot end to the exact prover of `decide::local`.

use super::{inquiry::Inquiry, signs::Literals};
use crate::{
    algebra::ideal::Outcome,
    arithmetic::Work,
    decide::{
        entry::bounds_around,
        local::{Conjunction, Effort, refute},
    },
    proof::{
        piece::{OpenRegion, WrittenPiece},
        script::{Chapter, Script},
    },
    tuning,
};
use miranda_traces::{Piece, Region, Step};

/// The pieces for some regions of a conjunction, and for the one branch that they all enter. `None`
/// if no refutation is found, though the `allowed` work was enough to seek it.
pub fn refute_exactly(
    inquiry: &Inquiry,
    literals: &Literals,
    regions: &[OpenRegion],
    effort: Effort,
    allowed: Work,
) -> Outcome<Option<Vec<Chapter>>> {
    let assignment = inquiry.assignment;
    let statement = assignment.statement();
    let mut bounds = bounds_around(regions, statement.unknowns);
    // Such as the tread of a staircase, or the side of a pole.
    let is_inner = |id: usize| (statement.unknowns..statement.nodes.len()).contains(&id);
    let is_shared = |bound: &&_| regions.iter().all(|open| open.region.contains(bound));
    let inner = regions[0].region.iter().filter(|bound| is_inner(bound.0));
    bounds.extend(inner.filter(is_shared).cloned());
    bounds.extend(literals.bounds());
    let nonzero = literals.nonzero();
    let searched = regions.iter().map(|open| open.bits);
    let conjunction = Conjunction {
        case: 0,
        bounds: &bounds,
        nonzero: &nonzero,
        bits: searched.fold(tuning::LEAST_REFUTING_BITS, u32::max),
    };
    let mut outer = Script::new(statement, 0, Region::new());
    let (mut script, _) = outer.enter(bounds.clone(), nonzero.clone());
    inquiry.spend(tuning::SETUP_WORK_PER_NODE * statement.nodes.len() as Work);
    let before = inquiry.work();
    let outcome = inquiry.within(allowed, |budget| {
        refute(assignment, conjunction, effort, &mut script, budget)
    });
    log::debug!(
        "an exact refutation of {} regions ({effort:?}) gives {outcome:?} after {} units of work",
        regions.len(),
        inquiry.work() - before
    );
    if !outcome? {
        return Ok(None);
    }

    let mut branches = outer.finish().branches;
    let mut chapters = Vec::new();
    for open in regions {
        let mut piece = WrittenPiece::start(Piece {
            case: open.case,
            region: open.region.clone(),
            ..Piece::default()
        });
        piece.push(&Step::Enter {
            branch: script.owner(),
            images: Vec::new(),
        });
        let branches = std::mem::take(&mut branches);
        chapters.push(Chapter { branches, piece });
    }
    chapters.push(script.finish());
    Ok(Some(chapters))
}
