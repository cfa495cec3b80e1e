//! The search of one piece: depth first through its region, until its share of work is done.
//!
//! The steps are written as they are found, in the order in which the checker reads them. What the
//! piece cannot or should not finish, it defers to later pieces, and says why.

use super::{
    search::{Finding, Search},
    subdivide::{Decision, Fate, Strategy, box_in_words, subdivide},
    tiling::{grain::Grain, tile::Tiler, treat::treat},
};
use crate::{
    arithmetic::{Interval, Real, Work},
    contract::state::Excluded,
    fault::{Fault, injected},
    proof::{
        census::{Cover, Isolated, isolated, note_cover},
        piece::{OpenRegion, WrittenPiece, checker_precision},
    },
    tuning,
};
use miranda_traces::{NodeId, Place, Region, Root, Step};
use std::convert::Infallible;

/// With its region and the formulation, this determines a piece: any thread makes the same bytes.
#[derive(Clone, Copy, Debug)]
pub struct PieceLimits {
    /// Boxes narrower than 2^-`zoom` of their size, and tails beyond 2^`zoom`, are parked.
    pub zoom: i32,
    /// After this much, the piece defers what is left.
    pub work: Work,
    /// Whether a root that cannot be placed is deferred, rather than written as it is.
    pub defers_unplaced: bool,
}

/// A piece, with what the schedule needs to know of it.
pub struct Searched {
    pub piece: WrittenPiece,
    /// One for each of its `defer` steps.
    pub deferred: Vec<Deferred>,
    pub work: Work,
}

pub struct Deferred {
    pub region: Region,
    pub depth: u32,
    pub fate: Fate,
}

pub fn search_piece<R: Real>(
    search: &mut Search<R>,
    open: &OpenRegion,
    limits: PieceLimits,
) -> Searched {
    walk_piece(search, None, open, limits)
}

/// With a tiler, the piece is part of a cover.
pub fn walk_piece<'a, R: Real>(
    search: &mut Search<'a, R>,
    tiling: Option<(&mut Tiler<'a>, &Grain)>,
    open: &OpenRegion,
    limits: PieceLimits,
) -> Searched {
    // An atlas may have nodes that the first version lacks, used or not.
    let version = if tiling.is_some() { 2 } else { 1 };
    search.begin(open);
    // Each piece costs the checker a pass over all nodes, which a large graph must earn back.
    let least_work = tuning::PIECE_WORK_PER_NODE * search.system.tape.code.len() as Work;
    let mut walk = Walk {
        search,
        tiling,
        open,
        zoom: limits.zoom,
        defers_unplaced: limits.defers_unplaced,
        allowed: limits.work.max(least_work),
        entered: Some(open.depth),
        siblings: Vec::new(),
        roots: Vec::new(),
        cover: Cover::default(),
        deferred: Vec::new(),
        parked: 0,
    };
    let Ok(()) = subdivide(&mut walk);
    let Walk {
        search,
        roots,
        cover,
        deferred,
        ..
    } = walk;
    let (bytes, steps) = std::mem::take(&mut search.sink).finish();
    let stats = std::mem::take(&mut search.stats);
    Searched {
        piece: WrittenPiece {
            version,
            bytes,
            steps,
            roots,
            cover,
            stats,
        },
        deferred,
        work: search.work(),
    }
}

struct Walk<'s, 'a, R> {
    search: &'s mut Search<'a, R>,
    tiling: Option<(&'s mut Tiler<'a>, &'s Grain)>,
    open: &'s OpenRegion,
    zoom: i32,
    defers_unplaced: bool,
    allowed: Work,
    /// The depth of the box that the search has entered, unless that has been treated.
    entered: Option<u32>,
    siblings: Vec<Sibling<R>>,
    roots: Vec<Isolated>,
    cover: Cover,
    deferred: Vec<Deferred>,
    parked: usize,
}

/// The second child of a split whose first child is under way.
struct Sibling<R> {
    /// The state's mark at the split.
    mark: usize,
    node: NodeId,
    bound: Interval<R>,
    depth: u32,
}

impl<R: Real> Walk<'_, '_, R> {
    /// Whether the current box is left to a later piece without a look.
    fn is_full(&self) -> bool {
        self.parked >= tuning::PARKED_PER_PIECE
            || self.is_out_of_work()
            || self.search.sink.size() > tuning::PIECE_BYTES
            || self.search.assignment.is_stopped()
    }

    /// Past its share of work, a piece defers the boxes near its top, but still finishes the deep
    /// ones, which are too small to be pieces. The further it overruns, the deeper they must be.
    fn is_out_of_work(&self) -> bool {
        let overrun = self.search.work().saturating_sub(self.allowed);
        if overrun == 0 {
            return false;
        }
        let doublings = overrun * tuning::DOUBLINGS_PER_OVERRUN / self.allowed;
        let deep = tuning::FINISHED_DEPTH << doublings.min(tuning::MOST_DOUBLINGS);
        self.siblings.len() < deep
    }

    fn cover(&mut self, root: Box<Root>) {
        let number = self.roots.len();
        self.roots.push(isolated(self.open.case, &root));
        self.search.sink.push(&Step::Root(root));
        self.search.sink.push(&Step::Covered(number));
    }
}

impl<R: Real> Strategy for Walk<'_, '_, R> {
    /// Only its depth: the box itself is the search's state.
    type Box = u32;
    type Split = (NodeId, R);
    type Stop = Infallible;

    fn take(&mut self) -> Result<Option<u32>, Infallible> {
        if let Some(depth) = self.entered.take() {
            return Ok(Some(depth));
        }
        if injected(Fault::DroppedBox) {
            self.siblings.pop();
        }
        let Some(sibling) = self.siblings.pop() else {
            return Ok(None);
        };
        self.search.back_up(sibling.mark);
        self.search.descend(sibling.node, &sibling.bound);
        Ok(Some(sibling.depth))
    }

    fn treat(&mut self, depth: &mut u32) -> Result<Decision<(NodeId, R)>, Infallible> {
        if self.is_full() {
            return Ok(Decision::Defer(Fate::Continue));
        }
        // A region that has been given more bits is most often a root that needs them.
        let converging = !R::FAST && *depth == self.open.depth;
        let finding = match &mut self.tiling {
            Some((tiler, grain)) => treat(self.search, tiler, grain, *depth),
            None => self.search.treat(*depth, self.zoom, converging),
        };
        Ok(match finding {
            Ok(Finding::Leaf(step)) => {
                note_cover(&mut self.cover, &step, checker_precision(R::bits()));
                self.search.sink.push(&step);
                Decision::Settled
            }
            Err(Excluded) => Decision::Excluded,
            Ok(Finding::Split(node, at)) => Decision::Split((node, at)),
            Ok(Finding::Defer(fate)) => Decision::Defer(fate),
            Ok(Finding::Root(root)) if self.defers_unplaced && root.place == Place::Boundary => {
                Decision::Defer(Fate::Unplaced)
            }
            Ok(Finding::Root(root)) => {
                self.cover(root);
                Decision::Covered
            }
        })
    }

    fn split(&mut self, depth: u32, (node, at): (NodeId, R)) {
        self.search.sink.split(node, &at, false);
        self.siblings.push(Sibling {
            mark: self.search.state.mark(),
            node,
            bound: Interval::at_least(at.clone()),
            depth: depth + 1,
        });
        self.search.descend(node, &Interval::at_most(at));
        self.entered = Some(depth + 1);
    }

    fn defer(&mut self, depth: u32, fate: Fate) {
        self.parked += usize::from(fate == Fate::Park);
        let region = self.search.state.region(&self.search.system);
        self.search.sink.push(&Step::Defer(region.clone()));
        self.deferred.push(Deferred {
            region,
            depth,
            fate,
        });
    }

    fn describe(&self, depth: &u32) -> String {
        box_in_words(*depth, self.search.ranges())
    }
}
