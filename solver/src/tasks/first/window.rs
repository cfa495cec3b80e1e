//! The part of the first unknown's range that is searched next, and the steps that split it off.

use crate::{
    arithmetic::Real,
    assignment::Assignment,
    proof::{
        ledger::Ledger,
        piece::{OpenRegion, WrittenPiece, precision_to_defer},
    },
    tuning,
};
use miranda_traces::{Piece, Span, Step};
use rug::{Float, float::Round};
use std::io::{self, Write};

/// It holds all that is open up to its end. At first that is everything, since a search with few
/// roots is best left whole.
pub struct Window {
    width: f64,
    /// No wanted root lies beyond this.
    limit: f64,
    /// Where it was last placed: the least finite end of an open region, and how far it reached.
    base: f64,
    reach: f64,
}

impl Window {
    pub fn new() -> Window {
        Window {
            width: f64::INFINITY,
            limit: f64::INFINITY,
            base: 0.0,
            reach: f64::INFINITY,
        }
    }

    /// Puts it at the low end of the open regions, and returns its end.
    pub fn place(&mut self, assignment: &Assignment, open: &[OpenRegion]) -> f64 {
        let sides = Vec::from_iter(open.iter().map(|open| side_of(assignment, open)));
        let start = sides
            .iter()
            .map(|side| side[0])
            .fold(f64::INFINITY, f64::min);
        let finish = sides.iter().map(|side| side[1]).fold(start, f64::max);
        // A limit came from a try that was dropped, and the search has not borne it out.
        if self.limit <= start {
            self.limit = f64::INFINITY;
        }
        let finite_ends = sides.iter().flatten().filter(|end| end.is_finite());
        self.base = finite_ends.copied().reduce(f64::min).unwrap_or(0.0);
        let end = (self.base + self.width).max(self.base.next_up());
        let end = end.min(self.limit);
        self.reach = end.min(finish) - self.base;
        end
    }

    /// Whether it has no upper end.
    pub fn is_tail(&self) -> bool {
        self.reach == f64::INFINITY
    }

    pub fn stop_at(&mut self, limit: f64) {
        self.limit = self.limit.min(limit);
    }

    /// For a window with too many hard places, of which there are `enough` up to this point.
    pub fn narrow(&mut self, enough: f64) {
        let reach = match self.is_tail() {
            true => self.base.abs().max(tuning::FIRST_WINDOW),
            false => self.reach.max(0.0),
        };
        self.width = reach * tuning::ODD_SHARE;
        if enough > self.base && enough.is_finite() {
            let distance = (enough - self.base) * (1.0 + tuning::ODD_SHARE);
            self.width = distance.min(self.reach * (1.0 - tuning::ODD_SHARE));
        }
    }

    /// Ends the window some way beyond this point.
    pub fn reach_past(&mut self, point: f64) {
        let distance = (point - self.base).max(tuning::FIRST_WINDOW);
        self.width = self.width.min(distance / tuning::ODD_SHARE);
    }

    /// Windows grow while they yield roots. After one that has none, all the rest is tried.
    pub fn move_on(&mut self, has_roots: bool) {
        self.width = match has_roots {
            true => self.width / tuning::ODD_SHARE,
            false => f64::INFINITY,
        };
    }
}

/// The least value of the first unknown in a region.
pub fn start_of(assignment: &Assignment, open: &OpenRegion) -> Float {
    assignment.box_of(open).swap_remove(0).lo
}

/// The range of the first unknown in a region, rounded outward.
fn side_of(assignment: &Assignment, open: &OpenRegion) -> [f64; 2] {
    let side = assignment.box_of(open).swap_remove(0);
    [
        side.lo.to_f64_round(Round::Down),
        side.hi.to_f64_round(Round::Up),
    ]
}

/// The regions up to `end`, the lowest first, and those beyond. Any that lies on both sides is split.
pub fn divide<W: Write>(
    assignment: &Assignment,
    open: &[OpenRegion],
    end: f64,
    ledger: &mut Ledger<W>,
) -> io::Result<(Vec<OpenRegion>, Vec<OpenRegion>)> {
    let (mut within, mut beyond) = (Vec::new(), Vec::new());
    for open in open {
        let [lower, upper] = side_of(assignment, open);
        if upper <= end {
            within.push((lower, open.clone()));
        } else if lower >= end {
            beyond.push(open.clone());
        } else {
            let [below, above] = split(open, end, ledger)?;
            within.push((lower, below));
            beyond.push(above);
        }
    }
    within.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok((within.into_iter().map(|entry| entry.1).collect(), beyond))
}

/// Writes the piece that defers both parts of a region.
fn split<W: Write>(
    open: &OpenRegion,
    at: f64,
    ledger: &mut Ledger<W>,
) -> io::Result<[OpenRegion; 2]> {
    let at = at.to_dyadic();
    let part = |narrow: &dyn Fn(&mut Span)| {
        let mut region = open.region.clone();
        if region.first().is_none_or(|bound| bound.0 != 0) {
            region.insert(0, (0, Span::default()));
        }
        narrow(&mut region[0].1);
        OpenRegion::new(open.case, region)
    };
    let parts = [
        part(&|span| span.upper = Some(at.clone())),
        part(&|span| span.lower = Some(at.clone())),
    ];

    let mut piece = WrittenPiece::start(Piece {
        case: open.case,
        region: open.region.clone(),
        precision: precision_to_defer(&open.region),
        ..Piece::default()
    });
    piece.push(&Step::Split {
        node: 0,
        at: at.clone(),
        upper_first: false,
    });
    for part in &parts {
        piece.push(&Step::Defer(part.region.clone()));
    }
    ledger.add(piece, 0)?;
    Ok(parts)
}
