//! The methods of the two papers. Each runs in doubles, and then with more and more bits on the
//! boxes on which it has stalled.

mod miranda;
mod newton;
mod predicates;
mod queue;
mod run;
mod strict;

use crate::{
    Method, Options,
    arithmetic::{Interval, Real, Wide},
    engine::{
        goal::Goal,
        subdivision::{Part, abandon, precisions},
    },
    proof::{ledger::Ledger, tree::Tree},
};
use miranda_traces::{Piece, Region};
use predicates::Predicates;
use run::{Ending, Run};
use std::{
    collections::BTreeMap,
    io::{self, Write},
};

/// Writes pieces for these open regions of their cases, by the method that the options name.
/// Returns the work that it took.
pub fn prove<W: Write>(
    goal: &Goal,
    open: Vec<(usize, Region)>,
    options: &Options,
    ledger: &mut Ledger<W>,
) -> io::Result<u64> {
    let mut cases: BTreeMap<usize, Vec<Region>> = BTreeMap::new();
    for (case, region) in open {
        cases.entry(case).or_default().push(region);
    }
    let mut work = 0;
    for (case, regions) in cases {
        let mut search = Search {
            goal,
            options,
            case,
            regions,
            tree: Tree::default(),
            model: Piece::default(),
            stalled: Vec::new(),
            work,
        };
        let ending = search.run(ledger);
        work = search.work;
        let open = search.tree.write(&search.model, ledger)?;
        abandon(goal, open, ending == Ending::Stopped, ledger)?;
    }
    Ok(work)
}

/// The search of one case, through all precisions.
struct Search<'a> {
    goal: &'a Goal<'a>,
    options: &'a Options,
    case: usize,
    /// Those that have no tree yet.
    regions: Vec<Region>,
    tree: Tree,
    model: Piece,
    stalled: Vec<Part<Wide>>,
    work: u64,
}

impl Search<'_> {
    fn run<W: Write>(&mut self, ledger: &mut Ledger<W>) -> Ending {
        let goal = self.goal;
        for bits in precisions(first_precision(goal), goal.max_precision) {
            let ending = match bits > f64::bits() {
                true => Wide::with_bits(bits, || self.pass::<Wide, W>(ledger)),
                false => self.pass::<f64, W>(ledger),
            };
            // What has exhausted MPFR once would only do so again, more slowly.
            let hopeless = ending == Ending::Exhausted && bits > f64::bits();
            if ending == Ending::Stopped || hopeless || self.stalled.is_empty() {
                return ending;
            }
        }
        Ending::Exhausted
    }

    fn pass<R: Real, W: Write>(&mut self, ledger: &mut Ledger<W>) -> Ending {
        let tests = Predicates::<R>::new(self.goal, self.case, self.options.strict_jacobian);
        self.model = tests.probe.piece(self.case);
        let mut parts: Vec<Part<R>> = self.stalled.iter().map(Part::convert).collect();
        for region in self.regions.drain(..) {
            let mut ranges = tests.region.clone();
            for (id, span) in region.iter().filter(|bound| bound.0 < tests.region.len()) {
                ranges[*id] = Interval::from_span(span).clamp(&ranges[*id]);
            }
            parts.push(self.tree.plant(region, ranges));
        }
        let mut run = Run::new(tests, &mut self.tree, self.work);
        let ending = match self.options.method {
            Method::Newton => newton::search(&mut run, parts),
            _ => miranda::search(&mut run, parts),
        };
        self.work = run.work();
        ledger.stats.merge(&run.tests.stats);
        self.stalled = Wide::with_bits(R::bits(), || {
            run.stalled.iter().map(Part::convert).collect()
        });
        ending
    }
}

/// Doubles, unless they cannot hold a constant or the end of a range.
fn first_precision(goal: &Goal) -> u32 {
    let is_lost = |span: &miranda_traces::Span| {
        let range = Interval::<f64>::from_span(span);
        span.lower.is_some() != range.lo.is_finite() || span.upper.is_some() != range.hi.is_finite()
    };
    match goal.ranges.iter().any(is_lost) {
        true => 128,
        false => goal.first_precision(),
    }
}
