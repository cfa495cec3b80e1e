//! Where the search puts its steps: the bytes of one piece.

use crate::arithmetic::{Interval, Real};
use miranda_traces::{Dyadic, Int, NodeId, Reason, Span, Step, Term, encode};

#[derive(Default)]
pub struct Sink {
    bytes: Vec<u8>,
    /// The length of what stands before the steps.
    preamble: usize,
    steps: usize,
    /// The terms of the next linear reason. Its buffer is used again and again.
    pub terms: Vec<Term>,
}

/// A point to which the sink can be rolled back.
#[derive(Clone, Copy)]
pub struct SinkMark {
    bytes: usize,
    steps: usize,
}

impl Sink {
    pub fn start(bytes: Vec<u8>) -> Sink {
        Sink {
            preamble: bytes.len(),
            bytes,
            ..Sink::default()
        }
    }

    /// The bytes, and the number of steps among them.
    pub fn finish(self) -> (Vec<u8>, usize) {
        (self.bytes, self.steps)
    }

    /// The length of the steps.
    pub fn size(&self) -> usize {
        self.bytes.len() - self.preamble
    }

    pub fn mark(&self) -> SinkMark {
        SinkMark {
            bytes: self.bytes.len(),
            steps: self.steps,
        }
    }

    pub fn roll_back(&mut self, mark: SinkMark) {
        self.bytes.truncate(mark.bytes);
        self.steps = mark.steps;
    }

    pub fn push(&mut self, step: &Step) {
        encode(step, &mut self.bytes);
        self.steps += 1;
    }

    /// The reason that `terms` have been gathered for.
    pub fn linear(&mut self) -> Reason {
        Reason::Linear(std::mem::take(&mut self.terms))
    }

    fn push_reasoned(&mut self, step: Step) {
        self.push(&step);
        if let Step::Cut { reason, .. } | Step::Exclude { reason, .. } = step
            && let Reason::Linear(mut terms) = reason
        {
            terms.clear();
            self.terms = terms;
        }
    }

    pub fn split<R: Real>(&mut self, node: NodeId, at: &R, upper_first: bool) {
        let at = at.to_dyadic();
        self.push(&Step::Split {
            node,
            at,
            upper_first,
        });
    }

    /// Records the ends of `kept` that differ from those of `before`.
    pub fn cut<R: Real>(
        &mut self,
        node: NodeId,
        before: &Interval<R>,
        kept: &Interval<R>,
        reason: Reason,
    ) {
        let keep = Span {
            lower: (kept.lo > before.lo).then(|| kept.lo.to_dyadic()),
            upper: (kept.hi < before.hi).then(|| kept.hi.to_dyadic()),
        };
        self.push_reasoned(Step::Cut { node, keep, reason });
    }

    /// `enclosure` misses zero, or is `None` where the reason's enclosure is empty.
    pub fn exclude<R: Real>(&mut self, reason: Reason, enclosure: Option<&Interval<R>>) {
        let evidence = enclosure.map_or_else(|| evidence(&Interval::point(1.0)), evidence::<R>);
        self.push_reasoned(Step::Exclude { reason, evidence });
    }
}

/// A number of three bits strictly between zero and `value`.
pub fn short_of<R: Real>(value: &R) -> Dyadic {
    const JUST_UNDER_ONE: f64 = 0.99;
    let size = value.abs().least(&R::huge());
    let exponent = size.exponent() - 2;
    let mantissa = (size.mul(&R::two_to(-exponent)).to_f64() * JUST_UNDER_ONE) as i64;
    Dyadic {
        mantissa: Int::Small(if value.is_negative() {
            -mantissa
        } else {
            mantissa
        }),
        exponent: exponent.into(),
    }
}

/// A half line with a short end that holds an enclosure, and misses zero as it does.
pub fn evidence<R: Real>(enclosure: &Interval<R>) -> Span {
    Span {
        lower: enclosure.lo.is_positive().then(|| short_of(&enclosure.lo)),
        upper: enclosure.hi.is_negative().then(|| short_of(&enclosure.hi)),
    }
}
