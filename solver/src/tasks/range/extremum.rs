//! Decides what to claim of one extremum, and by which search to prove it.
//!
//! Branch and bound proves some bound whenever it is stopped. The default search must be told the
//! bound, but has contractors, and passes poles and tails. Each gets a limited amount of work, so
//! that along a curve of extrema, where the cost grows without end, the answer is merely wider.

use super::{
    bound::{Bounds, bound},
    critical::{self, Reach},
    polish, squares,
    witness::Best,
};
use crate::{
    Error, Options,
    arithmetic::{Real, Wide},
    engine::{goal::Goal, subdivision::abandon},
    isolate::isolator::CHECKER_BITS,
    proof::ledger::{Ledger, Progress},
    tasks::trial::Trial,
};
use miranda_traces::{self as traces, Dyadic, Header, Ratio};
use rug::Float;
use std::{io::Write, time::Instant};

/// Amounts of work, in units of about ten nanoseconds.
const QUICK: u64 = 2_000_000;
const SHORT: u64 = 10_000_000;
const LONG: u64 = 80_000_000;

pub struct Extremum<'a> {
    clock: &'a Goal<'a>,
    options: &'a Options,
    start: Instant,
    case: usize,
    best: Best<'a>,
    bounds: Bounds,
    /// A bound that the default search has proved.
    proved: Option<(Float, Trial)>,
    /// Whether the values have kept falling towards a point or along a tail.
    falling: bool,
}

impl<'a> Extremum<'a> {
    /// Does the little work that most extrema need.
    pub fn new(clock: &'a Goal<'a>, options: &'a Options, start: Instant, case: usize) -> Self {
        let mut best = Best::new(clock.statement(), case, options);
        Extremum {
            bounds: bound(clock, &mut best, QUICK),
            best,
            clock,
            options,
            start,
            case,
            proved: None,
            falling: false,
        }
    }

    pub fn persist(&mut self, watch: &mut dyn FnMut(Progress)) -> Result<(), Error> {
        self.improve()?;
        if self.is_done() || self.attempt(0, SHORT)? {
            return Ok(());
        }
        watch(Progress::searching(self.bounds.boxes, 1));
        let (before, longer) = (
            self.best.threshold(),
            bound(self.clock, &mut self.best, LONG),
        );
        self.consider(longer);
        watch(Progress::searching(self.bounds.boxes, 1));
        self.improve()?;
        // With few variables the default search is no faster than branch and bound.
        let many = self.clock.statement().unknowns > 2;
        let work = if many { LONG } else { SHORT };
        if self.is_done() || (many || self.best.value() < before) && self.attempt(0, work)? {
            return Ok(());
        }
        for looser in [12, 24, 36] {
            if self.attempt(looser, SHORT)? {
                break;
            }
        }
        Ok(())
    }

    fn consider(&mut self, bounds: Bounds) {
        if bounds.least >= self.bounds.least {
            self.bounds = bounds;
        }
    }

    /// Polishes the witness, and tries the bound by squares, which depends on its face.
    fn improve(&mut self) -> Result<(), Error> {
        self.falling |= polish::descend(&mut self.best, self.clock);
        if !self.runs_away() {
            if !self.is_done() {
                critical::refine(&mut self.best, Reach::Face, self.options, self.start)?;
            }
            critical::refine(&mut self.best, Reach::Near, self.options, self.start)?;
            polish::simplify(&mut self.best);
        }
        if !self.is_done()
            && let Some(bounds) = squares::bound(&self.best)
        {
            self.consider(bounds);
        }
        Ok(())
    }

    fn is_done(&self) -> bool {
        self.bounds.least >= self.best.threshold() || self.runs_away() || self.clock.is_stopped()
    }

    /// Whether there seems to be no bound.
    pub fn runs_away(&self) -> bool {
        self.falling && self.bounds.least == f64::NEG_INFINITY && self.proved.is_none()
    }

    /// Tries the default search on the bound that is 2^`looser` times too far from the witness,
    /// if that would be a good deal better than the tree's.
    fn attempt(&mut self, looser: i32, work: u64) -> Result<bool, Error> {
        let allowed = self.best.allowance() << looser;
        let gap = Float::with_val(32, self.best.value() - &self.bounds.least);
        let worthwhile =
            self.best.value().is_finite() && (looser == 0 || gap > allowed.clone() * 16);
        if !worthwhile || self.clock.is_stopped() {
            return Ok(false);
        }
        let bound = self.below(&self.best.value(), allowed >> 1);
        let header = Header {
            extrema: vec![
                self.claim_of(Some(&bound));
                2 * self.clock.statement().expressions().len()
            ],
            ..self.clock.header.clone()
        };
        let trial = Trial::run(&header, self.case, self.options, self.start, work)?;
        self.proved = trial.is_complete().then_some((bound, trial));
        Ok(self.proved.is_some())
    }

    /// A short number about `margin` below `value`.
    fn below(&self, value: &Float, margin: Float) -> Float {
        Wide::with_bits(self.best.bits, || {
            let [value, margin] =
                [value, &margin].map(|x| Wide::from_float(x, rug::float::Round::Down));
            let margin = margin.greatest(&value.abs().mul(&Wide::epsilon()).times(64.0));
            value
                .sub(&margin)
                .floor_to(margin.exponent() - 3)
                .to_float()
        })
    }

    /// Just below all that the tree shows. If that is nothing, the bound that would be tight, so
    /// that only the places where it is not proved are left undecided.
    fn bound(&self) -> Option<Float> {
        let (least, value) = (&self.bounds.least, self.best.value());
        match &self.proved {
            Some((bound, _)) => Some(bound.clone()),
            None if least.is_finite() => Some(self.below(least, self.best.allowance() >> 6)),
            None if *least < 0 && value.is_finite() => {
                Some(self.below(&value, self.best.allowance()))
            }
            None => None,
        }
    }

    pub fn claim(&self) -> traces::Extremum {
        self.claim_of(self.bound().as_ref())
    }

    fn claim_of(&self, bound: Option<&Float>) -> traces::Extremum {
        let witness = self.best.witness.as_ref();
        let dyadic = |bound: &Float| -> Dyadic {
            let bound = if self.best.is_maximum {
                -bound.clone()
            } else {
                bound.clone()
            };
            Wide::with_bits(bound.prec(), || {
                Wide::from_float(&bound, rug::float::Round::Down).to_dyadic()
            })
        };
        traces::Extremum {
            bound: bound.map(dyadic),
            witness: witness.map(|found| found.point.iter().cloned().map(Ratio).collect()),
            precision: self.best.bits.max(witness.map_or(0, |found| found.bits)) + CHECKER_BITS,
        }
    }

    /// The goal's header has this extremum's claim.
    pub fn write<W: Write>(self, goal: &Goal, ledger: &mut Ledger<W>) -> Result<(), Error> {
        let bound = self.bound();
        match self.proved {
            Some((_, trial)) => trial.adopt(goal, ledger),
            None => {
                let open = self.bounds.write(bound.as_ref(), ledger)?;
                Ok(abandon(goal, open, goal.is_stopped(), ledger)?)
            }
        }
    }
}
