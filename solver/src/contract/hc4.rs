//! HC4 (Benhamou, Goualard, Granvilliers and Puget, 1999): forward-backward propagation.
//!
//! The backward pass only proposes. A slab that it would remove is cut once forward evaluation on
//! that slab refutes it, which is all that the checker will do.

use super::{
    contractor::{Contractor, Gain},
    slabs::{Slab, Slabs},
    state::{Excluded, State},
    system::System,
};
use crate::{
    arithmetic::{Interval, Real, vector::LANES},
    expression::{operation::Op, tape::Expression},
    proof::sink::Sink,
    tuning,
};
use miranda_traces::{Binary, Function, NodeId, Reason};
use std::collections::VecDeque;

pub struct Propagator<R> {
    queue: VecDeque<u32>,
    queued: Vec<bool>,
    /// What the backward pass wants of each node that it has reached.
    wanted: Vec<Interval<R>>,
    reached: Vec<bool>,
    /// The slabs that it proposes to cut.
    proposed: Vec<Slab<R>>,
    slabs: Slabs,
}

impl<R: Real> Contractor<R> for Propagator<R> {
    /// Revises the constraints that have been woken, and those that their cuts concern.
    fn contract(
        &mut self,
        system: &System<R>,
        state: &mut State<R>,
        sink: &mut Sink,
    ) -> Result<Gain, Excluded> {
        // Slow convergence, as towards a double root, is better left to the other contractors.
        let revisions = tuning::REVISIONS_PER_CONSTRAINT * system.constraints.len();
        self.run(system, state, sink, revisions)?;
        Ok(Gain::FINISHED)
    }

    /// Empties the queue.
    fn reset(&mut self) {
        for constraint in self.queue.drain(..) {
            self.queued[constraint as usize] = false;
        }
    }
}

impl<R: Real> Propagator<R> {
    pub fn new(system: &System<R>) -> Self {
        Propagator {
            queue: VecDeque::new(),
            queued: vec![false; system.constraints.len()],
            wanted: system.tape.blank_values(),
            reached: vec![false; system.tape.code.len()],
            proposed: Vec::new(),
            slabs: Slabs::new(system),
        }
    }

    /// Queues the constraints that a change to this node concerns.
    #[inline]
    pub fn wake(&mut self, system: &System<R>, node: NodeId) {
        let Some(uses) = system.uses.get(node) else {
            return self.wake_all(system);
        };
        for &constraint in uses {
            if !std::mem::replace(&mut self.queued[constraint as usize], true) {
                self.queue.push_back(constraint);
            }
        }
    }

    pub fn wake_all(&mut self, system: &System<R>) {
        (0..system.tape.variables).for_each(|variable| self.wake(system, variable));
    }

    /// As `contract`, but gives up once the changes have spread beyond a neighbourhood.
    pub fn probe(
        &mut self,
        system: &System<R>,
        state: &mut State<R>,
        sink: &mut Sink,
    ) -> Result<(), Excluded> {
        let revisions = tuning::PROBE_REVISIONS * (self.queue.len() + 1);
        self.run(system, state, sink, revisions)
    }

    fn run(
        &mut self,
        system: &System<R>,
        state: &mut State<R>,
        sink: &mut Sink,
        revisions: usize,
    ) -> Result<(), Excluded> {
        for _ in 0..revisions {
            let Some(number) = self.queue.pop_front() else {
                break;
            };
            self.queued[number as usize] = false;
            let revised = self.revise(system, &system.constraints[number as usize], state, sink);
            revised.inspect_err(|_| self.reset())?;
        }
        self.reset();
        Ok(())
    }

    fn revise(
        &mut self,
        system: &System<R>,
        constraint: &Expression,
        state: &mut State<R>,
        sink: &mut Sink,
    ) -> Result<(), Excluded> {
        state.require(system, &constraint.inner, sink)?;
        if constraint.inner.is_empty() {
            return Ok(());
        }
        self.wanted[constraint.node] = state.value[constraint.node].clone();
        self.reached[constraint.node] = true;
        self.propose(system, constraint, state);
        if !self.proposed.is_empty() {
            self.cut(system, constraint, state, sink);
        }
        Ok(())
    }

    /// The backward pass, from what is wanted of the constraint's node to slabs of its unknowns.
    #[inline(always)]
    fn propose(&mut self, system: &System<R>, constraint: &Expression, state: &State<R>) {
        let has_edges = !system.partial.is_empty();
        for &id in constraint.inner.iter().rev() {
            let id = id as usize;
            if std::mem::take(&mut self.reached[id]) {
                self.project(system, state, id, &self.wanted[id].clamp(&state.value[id]));
            } else if has_edges && !system.tape.is_continuous(id, &state.value) {
                self.project(system, state, id, &state.value[id]);
            }
        }
        self.proposed.clear();
        for &variable in &constraint.variables {
            let variable = variable as usize;
            if std::mem::take(&mut self.reached[variable])
                && variable < system.tape.unknowns
                && let Some(kept) = state.proposal(system, variable, &self.wanted[variable])
            {
                let now = &state.value[variable];
                if kept.lo > now.lo {
                    self.proposed
                        .push((variable, Interval::new(now.lo.clone(), kept.lo)));
                }
                if kept.hi < now.hi {
                    self.proposed
                        .push((variable, Interval::new(kept.hi, now.hi.clone())));
                }
            }
        }
    }

    /// Cuts the proposed slabs that forward evaluation refutes.
    fn cut(
        &mut self,
        system: &System<R>,
        constraint: &Expression,
        state: &mut State<R>,
        sink: &mut Sink,
    ) {
        let proposed = std::mem::take(&mut self.proposed);
        for batch in proposed.chunks(LANES) {
            let mut refuted = self.slabs.refute(system, constraint, state, batch);
            for ends in batch.chunk_by(|a, b| a.0 == b.0) {
                let variable = ends[0].0;
                let before = state.value[variable].clone();
                let mut kept = before.clone();
                for (_, slab) in ends {
                    if refuted & 1 == 1 || state.refutes(system, &constraint.inner, variable, slab)
                    {
                        match slab.lo == before.lo {
                            true => kept.lo = slab.hi.clone(),
                            false => kept.hi = slab.lo.clone(),
                        }
                    }
                    refuted >>= 1;
                }
                if kept != before {
                    sink.cut(variable, &before, &kept, Reason::Range(constraint.node));
                    state.narrow(system, variable, &kept);
                    self.wake(system, variable);
                }
            }
        }
        self.proposed = proposed;
    }

    #[inline(always)]
    fn want(&mut self, state: &State<R>, id: u32, range: Interval<R>) {
        let id = id as usize;
        // Comparisons with NaN are false, so a failed guess changes nothing.
        let known = if self.reached[id] {
            &self.wanted[id]
        } else {
            &state.value[id]
        };
        if range.lo > known.lo || range.hi < known.hi {
            self.wanted[id] =
                Interval::new(range.lo.greatest(&known.lo), range.hi.least(&known.hi));
            self.reached[id] = true;
        }
    }

    /// Passes what is wanted of a node on to its operands.
    #[inline(always)]
    fn project(&mut self, system: &System<R>, state: &State<R>, id: NodeId, wanted: &Interval<R>) {
        let instruction = &system.tape.code[id];
        if instruction.op == Op::Sum {
            return self.project_sum(system, state, id, wanted);
        }
        let (first, last) = (instruction.first, instruction.last);
        let (u, v) = (&state.value[first as usize], &state.value[last as usize]);
        // An operand that alone decides a minimum must reach down to it.
        let below = |own: &Interval<R>, other: &Interval<R>, wanted: &Interval<R>| match other.lo
            > wanted.hi
        {
            true => wanted.clone(),
            false => Interval::new(wanted.lo.clone(), own.hi.clone()),
        };
        let above = |own: &Interval<R>, other: &Interval<R>| {
            below(&own.neg(), &other.neg(), &wanted.neg()).neg()
        };
        let (of_first, of_last) = match instruction.op {
            Op::Product => (u.cofactor(wanted, v), Some(v.cofactor(wanted, u))),
            Op::Square => (u.base(wanted, 2), None),
            Op::Power(exponent) => (u.base(wanted, exponent), None),
            Op::Unary(function) => (
                u.preimage(function, wanted)
                    .clamp(&Interval::domain(function)),
                None,
            ),
            Op::Binary(Binary::Min) => (below(u, v, wanted), Some(below(v, u, wanted))),
            Op::Binary(Binary::Max) => (above(u, v), Some(above(v, u))),
            Op::Binary(Binary::Pow) => {
                let base = v
                    .reciprocal()
                    .and_then(|inverse| wanted.real_power(&inverse));
                (base.unwrap_or(Interval::domain(Function::Ln)), None)
            }
            Op::Binary(Binary::Atan2) | Op::Variable | Op::Constant | Op::Sum => return,
        };
        self.want(state, first, of_first);
        if let Some(of_last) = of_last {
            self.want(state, last, of_last);
        }
    }

    /// A term can rise above its least value by no more than the sum can rise above its own.
    #[inline(always)]
    fn project_sum(
        &mut self,
        system: &System<R>,
        state: &State<R>,
        id: NodeId,
        wanted: &Interval<R>,
    ) {
        let whole = if state.bounded[id] {
            &state.extension[id]
        } else {
            &state.value[id]
        };
        if !whole.is_bounded() {
            return self.project_unbounded_sum(system, state, id, wanted);
        }
        let (rise, fall) = (wanted.hi.sub(&whole.lo), whole.hi.sub(&wanted.lo));
        let room = rise.least(&fall);
        for (operand, coefficient) in system.tape.terms_of(&system.tape.code[id]) {
            let (value, size) = (&state.value[*operand as usize], coefficient.abs());
            if value.width().mul(&size) > room {
                let (up, down) = if coefficient.is_positive() {
                    (&rise, &fall)
                } else {
                    (&fall, &rise)
                };
                let range =
                    Interval::new(value.hi.sub(&down.div(&size)), value.lo.add(&up.div(&size)));
                self.want(state, *operand, range);
            }
        }
    }

    fn project_unbounded_sum(
        &mut self,
        system: &System<R>,
        state: &State<R>,
        id: NodeId,
        wanted: &Interval<R>,
    ) {
        let terms = system.tape.terms_of(&system.tape.code[id]);
        let term =
            |(operand, coefficient): &(u32, R)| state.value[*operand as usize].scale(coefficient);
        // What is left for each term once those after it, and then those before it, are taken off.
        let mut left = vec![wanted.sub(&Interval::point(system.tape.offsets[id].clone()))];
        for entry in terms.iter().skip(1).rev() {
            left.push(left[left.len() - 1].sub(&term(entry)));
        }
        let mut before = Interval::of(0.0);
        for (entry, left) in terms.iter().zip(left.iter().rev()) {
            self.want(
                state,
                entry.0,
                left.sub(&before).scale(&R::of(1.0).div(&entry.1)),
            );
            before = before.add(&term(entry));
        }
    }
}
