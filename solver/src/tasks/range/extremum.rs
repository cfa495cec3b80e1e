//! Decides what to claim of one extremum, and by which search to prove it.
//!
//! Branch and bound proves some bound whenever it is stopped. The default search must be told the
//! bound, but has contractors, and passes poles and tails. Each gets a limited amount of work, so
//! that along a curve of extrema, where the cost grows without end, the answer is merely wider.

use super::{
    bound::branch_and_bound,
    bound_tree::BoundTree,
    critical::{self, Reach},
    polish, squares,
    witness::Best,
};
use crate::{
    Error,
    arithmetic::{Real, Wide, Work},
    assignment::Assignment,
    engine::{budget::Budget, undecided::leave_open},
    proof::ledger::{Ledger, Progress},
    tasks::trial::Trial,
    tuning,
};
use miranda_traces::{Dyadic, Extremum, Header, Ratio};
use rug::Float;
use std::io::Write;

pub struct ExtremumSearch<'a> {
    /// Its header claims nothing yet.
    assignment: &'a Assignment<'a>,
    case: usize,
    best: Best<'a>,
    bounds: BoundTree,
    /// A bound that the default search has proved.
    proved: Option<(Float, Trial)>,
    /// Whether the values have kept falling towards a point or along a tail.
    falling: bool,
}

impl<'a> ExtremumSearch<'a> {
    /// Does the little work that most extrema need.
    pub fn new(assignment: &'a Assignment<'a>, case: usize) -> Self {
        let mut best = Best::new(assignment.statement(), case, assignment.options);
        ExtremumSearch {
            bounds: branch_and_bound(assignment, &mut best, tuning::QUICK_TURN),
            best,
            assignment,
            case,
            proved: None,
            falling: false,
        }
    }

    /// Lets the two searches take turns until the bound is tight: a short one for the default
    /// search, then a long one for each. Failing that, settles for ever looser bounds.
    pub fn persist(&mut self, watch: &mut dyn FnMut(Progress)) -> Result<(), Error> {
        self.improve()?;
        if self.is_done() || self.attempt(0, tuning::SHORT_TURN)? || self.attempt_exactly()? {
            return Ok(());
        }
        watch(Progress::searching(self.bounds.boxes, 1));
        let before = self.best.threshold();
        let longer = branch_and_bound(self.assignment, &mut self.best, tuning::LONG_TURN);
        self.consider(longer);
        watch(Progress::searching(self.bounds.boxes, 1));
        self.improve()?;
        if self.is_done() {
            return Ok(());
        }
        // With few variables the default search is no faster than branch and bound, and is worth
        // another turn only for a new witness.
        let many = self.assignment.statement().unknowns > tuning::FEW_VARIABLES;
        let work = if many {
            tuning::LONG_TURN
        } else {
            tuning::SHORT_TURN
        };
        if (many || self.best.value() < before) && self.attempt(0, work)? {
            return Ok(());
        }
        for looser in tuning::LOOSER_BOUNDS {
            if self.attempt(looser, tuning::SHORT_TURN)? {
                break;
            }
        }
        Ok(())
    }

    fn consider(&mut self, bounds: BoundTree) {
        if bounds.least >= self.bounds.least {
            self.bounds = bounds;
        }
    }

    /// Polishes the witness, and tries the bound by squares, which depends on its face.
    fn improve(&mut self) -> Result<(), Error> {
        self.falling |= polish::descend(&mut self.best, &self.assignment.clock);
        if !self.runs_away() {
            if !self.is_done() {
                critical::refine(&mut self.best, Reach::Face, self.assignment)?;
            }
            critical::refine(&mut self.best, Reach::Near, self.assignment)?;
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
        self.bounds.least >= self.best.threshold()
            || self.runs_away()
            || self.assignment.is_stopped()
    }

    /// Whether there seems to be no bound.
    pub fn runs_away(&self) -> bool {
        self.falling && self.bounds.least == f64::NEG_INFINITY && self.proved.is_none()
    }

    /// Tries the default search on the bound that is 2^`looser` times too far from the witness,
    /// if that would be a good deal better than the tree's.
    fn attempt(&mut self, looser: i32, work: Work) -> Result<bool, Error> {
        let allowed = self.best.allowance() << looser;
        let gap = Float::with_val(tuning::ROUGH_BITS, self.best.value() - &self.bounds.least);
        let worthwhile = self.best.value().is_finite()
            && (looser == 0 || gap > allowed.clone() * tuning::LOOSER_BOUND_GAIN);
        if !worthwhile || self.assignment.is_stopped() {
            return Ok(false);
        }
        let bound = self.below(&self.best.value(), allowed >> 1);
        let header = self.header_with(&bound);
        let trial = Trial::run(
            &self.assignment.with_header(&header),
            self.case,
            Budget::new(work),
        )?;
        log::debug!(
            "extremum {}: the bound {:?} is proved: {}",
            self.case,
            bound.to_f64(),
            trial.is_complete()
        );
        self.proved = trial.is_complete().then_some((bound, trial));
        Ok(self.proved.is_some())
    }

    /// Where the expression is constant, or all its terms cancel, no search ends but an identity may.
    /// The witness's value is then likely a short number, and is tried as the bound itself.
    fn attempt_exactly(&mut self) -> Result<bool, Error> {
        let value = self.best.value();
        if !value.is_finite() {
            return Ok(false);
        }
        let margin = self.best.allowance() >> 1u32;
        let rounded =
            (value.clone() << tuning::SHORT_BOUND_BITS).round() >> tuning::SHORT_BOUND_BITS;
        let is_near = (rounded.clone() - &value).abs() < margin;
        let bounds = is_near.then_some(rounded).into_iter();
        for bound in bounds.chain([self.below(&value, margin)]) {
            let header = self.header_with(&bound);
            if let Some(trial) = Trial::exact(&self.assignment.with_header(&header), self.case)? {
                self.proved = Some((bound, trial));
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// For a trial of this case, which looks at no other claim.
    fn header_with(&self, bound: &Float) -> Header {
        let cases = 2 * self.assignment.statement().expressions().len();
        Header {
            extrema: vec![self.claim_of(Some(bound)); cases],
            ..self.assignment.header.clone()
        }
    }

    /// A short number about `margin` below `value`.
    fn below(&self, value: &Float, margin: Float) -> Float {
        Wide::with_bits(self.best.bits, || {
            let [value, margin] =
                [value, &margin].map(|x| Wide::from_float(x, rug::float::Round::Down));
            let margin =
                margin.greatest(&value.abs().mul(&Wide::epsilon()).times(tuning::RESOLUTION));
            value
                .sub(&margin)
                .floor_to(margin.exponent() - tuning::CLAIM_BITS)
                .to_float()
        })
    }

    /// Just below all that the tree shows. If that is nothing, the bound that would be tight, so
    /// that only the places where it is not proved are left undecided.
    fn bound(&self) -> Option<Float> {
        let (least, value) = (&self.bounds.least, self.best.value());
        match &self.proved {
            Some((bound, _)) => Some(bound.clone()),
            None if least.is_finite() => {
                Some(self.below(least, self.best.allowance() >> tuning::CLAIM_MARGIN_BITS))
            }
            None if *least < 0 && value.is_finite() => {
                Some(self.below(&value, self.best.allowance()))
            }
            None => None,
        }
    }

    pub fn claim(&self) -> Extremum {
        self.claim_of(self.bound().as_ref())
    }

    fn claim_of(&self, bound: Option<&Float>) -> Extremum {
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
        Extremum {
            bound: bound.map(dyadic),
            witness: witness.map(|found| found.point.iter().cloned().map(Ratio).collect()),
            precision: self.best.bits.max(witness.map_or(0, |found| found.bits))
                + tuning::CHECKER_BITS,
        }
    }

    /// The assignment's header has this extremum's claim.
    pub fn write<W: Write>(
        self,
        assignment: &Assignment,
        ledger: &mut Ledger<W>,
    ) -> Result<(), Error> {
        let bound = self.bound();
        match self.proved {
            Some((_, trial)) => trial.adopt(assignment, ledger),
            None => {
                let open = self.bounds.write(bound.as_ref(), ledger)?;
                Ok(leave_open(
                    assignment,
                    open,
                    assignment.is_stopped(),
                    ledger,
                )?)
            }
        }
    }
}
