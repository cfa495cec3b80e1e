//! Gathers several open regions in one branch, so that one proof serves them all.

use crate::{
    arithmetic::{Interval, Wide},
    assignment::Assignment,
    proof::{
        census::{cuboid_of, hull},
        piece::{OpenRegion, WrittenPiece},
        script::{Chapter, Script},
    },
};
use miranda_traces::{Piece, Region, Span, Step};

/// The checker's least precision holds the bounds of a region exactly.
const BOUND_BITS: u32 = 48;

/// Bounds on the unknowns that hold all the regions.
pub fn bounds_around(regions: &[OpenRegion], unknowns: usize) -> Region {
    let cuboid = |open: &OpenRegion| {
        let mut spans = vec![Span::default(); unknowns];
        for (node, span) in open.region.iter().filter(|bound| bound.0 < unknowns) {
            spans[*node] = span.clone();
        }
        cuboid_of(&spans, BOUND_BITS)
    };
    let sides = hull(Vec::from_iter(regions.iter().map(cuboid)).iter());
    let spans = Wide::with_bits(BOUND_BITS, || {
        let ranges = sides
            .iter()
            .map(|side| Interval::<Wide>::from_floats(&side.lo, &side.hi));
        Vec::from_iter(ranges.map(|range| range.to_span()))
    });
    let bounds = spans.into_iter().enumerate();
    bounds.filter(|bound| bound.1 != Span::default()).collect()
}

/// A piece for each region that enters one common branch, and the start of that branch's piece.
pub fn enter_all<'a>(
    assignment: &Assignment<'a>,
    regions: &[OpenRegion],
    bounds: &Region,
) -> (Vec<Chapter>, Script<'a>) {
    let first = &regions[0];
    let mut script = Script::new(assignment.statement(), first.case, first.region.clone());
    let (branch, _) = script.enter(bounds.clone(), Vec::new());
    let mut chapters = vec![script.finish()];
    for open in &regions[1..] {
        let mut piece = WrittenPiece::start(Piece {
            case: open.case,
            region: open.region.clone(),
            ..Piece::default()
        });
        piece.push(&Step::Enter {
            branch: branch.owner(),
            images: Vec::new(),
        });
        let branches = Vec::new();
        chapters.push(Chapter { branches, piece });
    }
    (chapters, branch)
}
