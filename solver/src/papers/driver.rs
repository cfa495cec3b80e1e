//! Runs a paper's method in doubles, and then with more and more bits on the boxes on which it has
//! stalled.

use super::{
    levels::{Levels, Queue},
    miranda, newton,
    predicates::Predicates,
    run::{Ending, Run},
};
use crate::{
    Method,
    arithmetic::{Interval, Real, Wide, ladder::Passes},
    assignment::Assignment,
    engine::{budget::Budget, subdivide::subdivide, undecided::leave_open},
    proof::{
        ledger::Ledger,
        piece::OpenRegion,
        stats::Stats,
        tree::{Leaf, Tree},
    },
    tuning,
};
use miranda_traces::{Piece, Region, Span};
use std::{
    collections::BTreeMap,
    io::{self, Write},
    ops::ControlFlow,
};

/// Writes pieces for these open regions, by the paper's method that the options name.
pub fn prove_by_paper<W: Write>(
    assignment: &Assignment,
    open: Vec<OpenRegion>,
    budget: &mut Budget,
    ledger: &mut Ledger<W>,
) -> io::Result<()> {
    let mut cases: BTreeMap<usize, Vec<Region>> = BTreeMap::new();
    for OpenRegion { case, region, .. } in open {
        cases.entry(case).or_default().push(region);
    }
    for (case, regions) in cases {
        let mut search = CaseSearch {
            assignment,
            budget,
            stats: &mut ledger.stats,
            case,
            regions,
            tree: Tree::default(),
            model: Piece::default(),
            stalled: Vec::new(),
            stopped: false,
        };
        assignment
            .ladder
            .climb(first_precision(assignment), &mut search);
        let CaseSearch {
            tree,
            model,
            stopped,
            ..
        } = search;
        let open = tree.write(&model, ledger)?;
        leave_open(assignment, open, stopped, ledger)?;
    }
    Ok(())
}

/// The search of one case, through all precisions.
struct CaseSearch<'a> {
    assignment: &'a Assignment<'a>,
    budget: &'a mut Budget,
    stats: &'a mut Stats,
    case: usize,
    /// Those that have no tree yet.
    regions: Vec<Region>,
    tree: Tree,
    model: Piece,
    stalled: Vec<Leaf<Wide>>,
    stopped: bool,
}

impl Passes for CaseSearch<'_> {
    fn pass<R: Real>(&mut self) -> ControlFlow<()> {
        let tests = Predicates::<R>::new(self.assignment, self.case);
        self.model = tests.probe.piece(self.case);
        let mut leaves: Vec<Leaf<R>> = self.stalled.iter().map(Leaf::convert).collect();
        for region in self.regions.drain(..) {
            let mut ranges = tests.whole.clone();
            for (id, span) in region.iter().filter(|bound| bound.0 < tests.whole.len()) {
                ranges[*id] = Interval::from_span(span).clamp(&ranges[*id]);
            }
            leaves.push(self.tree.plant(region, ranges));
        }
        let treat = match self.assignment.options.method {
            Method::Newton => newton::treat,
            Method::Miranda | Method::Auto => miranda::treat,
        };
        let mut run = Run::new(tests, &mut self.tree, self.budget);
        let mut levels = Levels::new(&mut run, Queue::new(leaves), treat);
        let ending = subdivide(&mut levels).err();
        let stalled = levels.stalled;
        run.account();
        self.stats.merge(&run.tests.stats);
        self.stalled = Wide::with_bits(R::bits(), || stalled.iter().map(Leaf::convert).collect());
        self.stopped = ending == Some(Ending::Stopped);
        // What has exhausted MPFR once would only do so again, more slowly.
        let hopeless = ending == Some(Ending::Exhausted) && !R::FAST;
        if self.stopped || hopeless || self.stalled.is_empty() {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }
}

/// Doubles, unless they cannot hold a constant or the end of a range.
fn first_precision(assignment: &Assignment) -> u32 {
    let loses_an_end = |span: &Span| {
        let range = Interval::<f64>::from_span(span);
        span.lower.is_some() != range.lo.is_finite() || span.upper.is_some() != range.hi.is_finite()
    };
    match assignment.ranges.iter().any(loses_an_end) {
        true => tuning::FIRST_WIDE_BITS,
        false => assignment.first_precision(),
    }
}
