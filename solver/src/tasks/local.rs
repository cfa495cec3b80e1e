//! Proofs around the claims, which stand even if the search of the whole region does not finish.
//!
//! They become the start of the certificate: pieces that isolate a root near each claim, and then
//! defer the whole region. The search resumes from there.

use super::region::{ExactBox, enclosing};
use crate::{
    Options, Problem,
    algebra::formulation::Formulation,
    arithmetic::{DOUBLE_BITS, Interval, Real, Wide},
    assignment::{Assignment, Clock},
    isolate::isolator::{Attempt, Isolator},
    proof::{
        census::{Cuboid, Isolated, isolated},
        ledger::plain_header,
        piece::{WrittenPiece, checker_precision},
        stats::Stats,
    },
    tuning,
};
use miranda_traces::{Cause, Piece, Record, Region, Span, Step, Writer, encode};
use std::{collections::BTreeMap, io};

/// Where a claim says that there is a root.
pub struct Guess {
    /// Near enough to put the claims in order.
    pub point: Vec<f64>,
    /// All that is within the claim's tolerance.
    pub neighbourhood: ExactBox,
}

impl Guess {
    fn lies_in(&self, other: &Cuboid) -> bool {
        let mut pairs = self.neighbourhood.iter().zip(other);
        pairs.all(|([lower, upper], other)| *lower >= other.lo && *upper <= other.hi)
    }
}

/// The roots that are proved around the claims.
#[derive(Default)]
pub struct Local {
    roots: Vec<Isolated>,
    /// For each claim, the root that was isolated from it.
    near: Vec<Option<usize>>,
    /// The precision and the steps of each piece.
    pieces: Vec<(u32, Vec<u8>)>,
}

impl Local {
    /// `around` is `None` for a claim that needs no proof.
    pub fn prove(problem: &Problem, around: &[Option<Guess>], options: &Options) -> Local {
        let header = plain_header(problem.statement.clone());
        let mut options = options.clone();
        options.timeout = options
            .timeout
            .map(|timeout| timeout.max(tuning::CLAIMS_GRACE));
        let assignment = Assignment::new(&header, &options, &Clock::start(&options));
        let mut local = Local {
            near: vec![None; around.len()],
            ..Local::default()
        };
        // With parameters, a root's box is wide, and could merge those of the search.
        if problem.statement.variables.len() > problem.statement.unknowns {
            return local;
        }
        // Along a skew line, duplicates come together and can share a proof.
        let along = |guess: &Guess| -> f64 {
            let terms = (2..).zip(&guess.point);
            terms.map(|(k, at)| f64::from(k).ln() * at).sum()
        };
        let places: Vec<f64> = around
            .iter()
            .map(|guess| guess.as_ref().map_or(0.0, along))
            .collect();
        let mut order: Vec<_> = (around.iter().enumerate())
            .filter_map(|(claim, around)| Some((claim, around.as_ref()?)))
            .collect();
        order.sort_by(|a, b| places[a.0].total_cmp(&places[b.0]));
        let mut rounds = BTreeMap::from([(assignment.first_precision(), order)]);
        while let Some((bits, waiting)) = rounds.pop_first() {
            let again = match bits <= DOUBLE_BITS {
                true => local.round::<f64>(&assignment, waiting),
                false => Wide::with_bits(bits, || local.round::<Wide>(&assignment, waiting)),
            };
            for (least, claim) in again {
                // Claims that need about the same precision share a round.
                let bits = assignment
                    .ladder
                    .reaching(bits, least.next_multiple_of(u64::BITS));
                rounds.entry(bits).or_default().push(claim);
            }
        }
        local
    }

    /// Returns the claims whose roots need more bits.
    fn round<'a, R: Real>(
        &mut self,
        assignment: &Assignment,
        claims: Vec<(usize, &'a Guess)>,
    ) -> Vec<(u32, (usize, &'a Guess))> {
        let statement = assignment.statement();
        let system = assignment.set_up::<R>(0, &Formulation::default()).system;
        let (mut isolator, mut stats) = (Isolator::new(statement, &system), Stats::default());
        let demands = assignment.demands();
        let mut again = Vec::new();
        for (claim, around) in claims.into_iter().take_while(|_| !assignment.is_stopped()) {
            let mut recent = (0..self.roots.len()).rev().take(tuning::RECENT_CLAIMS);
            self.near[claim] = recent.find(|&root| around.lies_in(&self.roots[root].uniqueness));
            if self.near[claim].is_some() {
                continue;
            }
            let attempt = |scale| {
                let cuboid = scaled::<R>(around, scale);
                isolator.attempt(&system, &cuboid, &demands, &mut stats)
            };
            let mut attempts = tuning::CLAIM_SCALES.into_iter().map(attempt);
            match attempts.find(|attempt| !matches!(attempt, Attempt::Failed)) {
                Some(Attempt::Isolated(root)) => {
                    self.near[claim] = Some(self.roots.len());
                    self.roots.push(isolated(0, &root));
                    self.record(checker_precision(R::bits()), &Step::Root(root));
                }
                Some(Attempt::NeedsBits(bits)) => again.push((bits, (claim, around))),
                _ => {}
            }
        }
        again
    }

    fn record(&mut self, precision: u32, step: &Step) {
        match self.pieces.last_mut() {
            Some((bits, steps)) if *bits == precision && steps.len() < tuning::PIECE_BYTES => {
                encode(step, steps)
            }
            _ => {
                self.pieces.push((precision, Vec::new()));
                self.record(precision, step);
            }
        }
    }

    pub fn root_near(&self, claim: usize) -> Option<&Isolated> {
        Some(&self.roots[self.near[claim]?])
    }

    /// What the search can resume from: the proofs, and then all of the region as undecided.
    pub fn beginning(&self, problem: &Problem) -> io::Result<Option<Vec<u8>>> {
        if self.pieces.is_empty() {
            return Ok(None);
        }
        let mut writer = Writer::new(Vec::new())?;
        writer.record(&Record::Header(plain_header(problem.statement.clone())))?;
        let mut write = |precision, steps: &[u8], last: Step| {
            let mut piece = WrittenPiece::start(Piece {
                precision,
                ..Piece::default()
            });
            piece.bytes.extend(steps);
            piece.push(&last);
            writer.frame(&piece.bytes)
        };
        for (precision, steps) in &self.pieces {
            write(*precision, steps, Step::Defer(Region::new()))?;
        }
        let region = vec![Span::default(); problem.statement.unknowns];
        let cause = Cause::Budget;
        write(0, &[], Step::Undecided { region, cause })?;
        writer.record(&Record::Listing(Vec::new()))?;
        Ok(Some(writer.finish()?.0))
    }
}

fn scaled<R: Real>(around: &Guess, scale: f64) -> Vec<Interval<R>> {
    let scale =
        |range: Interval<R>| Interval::ball(&range.mid(), &range.width().times(scale / 2.0));
    enclosing(&around.neighbourhood)
        .into_iter()
        .map(scale)
        .collect()
}
