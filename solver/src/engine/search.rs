//! The search of one piece: depth first, contracting each box and then splitting it.
//!
//! It is written once, for doubles and for MPFR numbers. What it cannot or should not finish, it
//! defers to later pieces, and says why.

use super::{goal::Goal, influence::Influence, split};
use crate::{
    algebra::formulation::Formulation,
    arithmetic::{Interval, Real, Wide},
    contract::{
        cell::{Cell, Excluded},
        growth::Growth,
        hc4::Propagator,
        newton::Newton,
        shave::Shaver,
        system::System,
    },
    fault::{Fault, injected},
    isolate::isolator::{Attempt, CHECKER_BITS, Isolator},
    proof::{
        piece::{Deferred, Fate, Output, Task, isolated},
        sink::Sink,
        stats::{Stats, Test},
    },
};
use miranda_traces::{NodeId, Piece, Reason, Record, Root, Step, encode};

/// A piece stops growing at about this size, whatever its budget.
const PIECE_BYTES: usize = 1 << 20;

/// So many parked boxes say that the rest needs another formulation or a coarser floor.
const MOST_PARKED: usize = 16;

pub struct Search<'a, R> {
    goal: &'a Goal<'a>,
    formulation: &'a Formulation,
    system: System<R>,
    cell: Cell<R>,
    parameters: Vec<Interval<R>>,
    conflict: Option<(NodeId, Interval<R>)>,
    sink: Sink,
    propagator: Propagator<R>,
    growth: Growth<'a>,
    newton: Newton<R>,
    shaver: Shaver<R>,
    isolator: Isolator<'a, R>,
    influence: Influence<R>,
    /// MPFR's count of calls when the piece began.
    calls: u64,
    stats: Stats,
}

/// How the work on a box ends, unless it is excluded.
enum End<R> {
    Split(NodeId, R),
    Root(Box<Root>),
    Defer(Fate),
}

impl<'a, R: Real> Search<'a, R> {
    pub fn new(goal: &'a Goal<'a>, formulation: &'a Formulation, case: usize) -> Self {
        let (statement, mut targets) = (goal.statement(), goal.targets::<R>(case));
        let system = System::new(statement, &goal.constraints(case), formulation);
        targets.extend(
            formulation
                .lemmas
                .iter()
                .map(|lemma| (lemma.node, Interval::of(0.0))),
        );
        let mut ranges = goal.cell::<R>(case);
        // A constraint on a bare variable or a constant is settled before any box is.
        let conflict = targets.iter().find_map(|(node, target)| {
            let range = ranges
                .get(*node)
                .or(system.tape.constants[*node].as_ref())?;
            let gap = Interval::new(range.lo.sub(&target.hi), range.hi.sub(&target.lo));
            gap.misses_zero().then_some((*node, gap))
        });
        let bounds: Vec<_> = ranges.iter().cloned().enumerate().chain(targets).collect();
        Search {
            cell: Cell::new(&system, &bounds),
            parameters: ranges.split_off(system.tape.unknowns),
            conflict,
            sink: Sink::default(),
            propagator: Propagator::new(&system),
            growth: Growth::new(statement, &formulation.nodes, &system),
            newton: Newton::new(&system),
            shaver: Shaver::new(&system),
            isolator: Isolator::new(statement, &system),
            influence: Influence::new(&system),
            calls: 0,
            stats: Stats::default(),
            goal,
            formulation,
            system,
        }
    }

    pub fn run(&mut self, task: &Task) -> Output {
        self.begin(task);
        let (mut roots, mut deferred) = (Vec::new(), Vec::new());
        // The second child of each split whose first child is under way.
        let mut waiting: Vec<(usize, NodeId, Interval<R>, u32)> = Vec::new();
        let (mut depth, mut parked) = (task.depth, 0);
        loop {
            let end = match parked >= MOST_PARKED || self.is_spent(task, waiting.len()) {
                true => Ok(End::Defer(Fate::Continue)),
                false => self.treat(task, depth),
            };
            match end {
                Ok(End::Split(node, at)) => {
                    depth += 1;
                    self.sink.split(node, &at, false);
                    waiting.push((
                        self.cell.mark(),
                        node,
                        Interval::at_least(at.clone()),
                        depth,
                    ));
                    self.descend(node, &Interval::at_most(at));
                    continue;
                }
                Ok(End::Root(root)) => {
                    let found = isolated(task.case, &root);
                    self.sink.push(&Step::Root(root));
                    self.sink.push(&Step::Covered(roots.len()));
                    roots.push(found);
                }
                Ok(End::Defer(fate)) => {
                    parked += usize::from(fate == Fate::Park);
                    let region = self.cell.region(&self.system);
                    self.sink.push(&Step::Defer(region.clone()));
                    deferred.push(Deferred {
                        region,
                        depth,
                        fate,
                    });
                }
                Err(Excluded) => {}
            }
            self.propagator.clear();
            if injected(Fault::DroppedBox) {
                waiting.pop();
            }
            let Some((mark, node, part, level)) = waiting.pop() else {
                break;
            };
            self.cell.undo(&self.system, mark);
            self.descend(node, &part);
            depth = level;
        }
        let (bytes, steps) = std::mem::take(&mut self.sink).finish();
        let (work, stats) = (self.work(), std::mem::take(&mut self.stats));
        Output {
            bytes,
            steps,
            roots,
            deferred,
            work,
            stats,
        }
    }

    fn begin(&mut self, task: &Task) {
        let mut bytes = Vec::new();
        let piece = Piece {
            case: task.case,
            region: task.region.clone(),
            precision: if R::FAST { 0 } else { R::bits() + CHECKER_BITS },
            nodes: self.formulation.nodes.clone(),
            lemmas: self.formulation.lemmas.clone(),
            anchored: self.system.anchored.clone(),
            relaxed: self.system.relaxed.clone(),
        };
        encode(&Record::Piece(piece), &mut bytes);
        self.sink = Sink::start(bytes);
        self.cell.enter(&self.system, &task.region);
        self.propagator.wake_all(&self.system);
        (self.calls, self.stats.precision) = (Wide::calls(), R::bits());
        self.isolator.reset();
        self.newton.reset();
        self.shaver.reset();
    }

    fn descend(&mut self, node: NodeId, part: &Interval<R>) {
        self.cell.narrow(&self.system, node, part);
        self.propagator.wake(&self.system, node);
    }

    /// In units of about ten nanoseconds.
    fn work(&self) -> u64 {
        let (operations, bits) = (
            self.cell.work + self.isolator.jacobian.work,
            u64::from(R::bits()),
        );
        if R::FAST {
            return operations;
        }
        let product = bits * bits / 40_000;
        operations * (60 + bits / 8 + product)
            + (Wide::calls() - self.calls) * (100 + bits + 12 * product)
    }

    /// Past its budget, a piece still finishes its deepest boxes, which are too small to be pieces.
    fn is_spent(&self, task: &Task, waiting: usize) -> bool {
        // Each piece costs the checker a pass over all nodes, which a large graph must earn back.
        let budget = task.budget.max(100 * self.system.tape.code.len() as u64);
        let overrun = self.work().saturating_sub(budget) * 4 / budget;
        let over_budget = self.work() > budget && waiting >> overrun.min(20) < 4;
        over_budget || self.sink.size() > PIECE_BYTES || self.goal.is_stopped()
    }

    fn treat(&mut self, task: &Task, depth: u32) -> Result<End<R>, Excluded> {
        let unknowns = self.system.tape.unknowns;
        let widest = self.cell.value[..unknowns]
            .iter()
            .map(|range| range.width().exponent())
            .max();
        self.stats.note_box(depth, widest.unwrap_or(0));
        if let Some((node, gap)) = &self.conflict {
            self.sink.exclude(Reason::Range(*node), Some(gap));
            return Err(Excluded);
        }
        let mut converging = !R::FAST && depth == task.depth;
        loop {
            let propagated =
                self.propagator
                    .propagate(&self.system, &mut self.cell, &mut self.sink);
            self.stats.count(Test::Range, propagated.is_err());
            propagated?;
            self.growth
                .exclude(&self.system, &mut self.cell, &mut self.sink)?;
            let fine = self.is_finer_than(task.floor);
            if (converging || fine)
                && let Some(end) = self.try_root()
            {
                return Ok(end);
            }
            let mark = self.cell.mark();
            let gain = self
                .newton
                .round(&self.system, &mut self.cell, &mut self.sink);
            self.stats
                .count(Test::Linear, gain.is_err() || self.cell.mark() > mark);
            let gain = gain?;
            for node in self.cell.narrowed_since(mark) {
                self.propagator.wake(&self.system, node);
            }
            converging = gain.kept < 0.4;
            if !gain.again && self.is_stalled() {
                return Ok(self.try_root().unwrap_or(End::Defer(Fate::Escalate)));
            }
            if fine && gain.kept > 0.1 || self.is_far_out(task.floor) {
                return Ok(End::Defer(Fate::Park));
            }
            if self.sink.size() > 2 * PIECE_BYTES || self.system.banded && self.goal.is_stopped() {
                return Ok(End::Defer(Fate::Continue));
            }
            if !gain.again {
                // Both children need the latest cuts propagated.
                let (system, cell, sink) = (&self.system, &mut self.cell, &mut self.sink);
                self.propagator.propagate(system, cell, sink)?;
                if !self
                    .shaver
                    .sweep(system, &mut self.propagator, cell, sink)?
                {
                    return self.branch(depth);
                }
            }
        }
    }

    fn branch(&mut self, depth: u32) -> Result<End<R>, Excluded> {
        // With parameters, a box around a root never shrinks far enough to look convergent.
        if !self.parameters.is_empty()
            && let Some(end) = self.try_root()
        {
            return Ok(end);
        }
        self.cell
            .require(&self.system, &self.system.below_rows, &mut self.sink)?;
        self.influence
            .estimate(&self.system, &self.cell, &self.newton.relaxer);
        Ok(
            match split::choose(&self.system, &self.cell, &self.influence.scores, depth) {
                Some((node, at)) => End::Split(node, at),
                None => self.try_root().unwrap_or(End::Defer(Fate::Escalate)),
            },
        )
    }

    fn try_root(&mut self) -> Option<End<R>> {
        if self.system.equations == 0 {
            return None;
        }
        let cell = &[
            &self.cell.value[..self.system.tape.unknowns],
            &self.parameters,
        ]
        .concat();
        match self
            .isolator
            .attempt(&self.system, cell, &self.goal.demands(), &mut self.stats)
        {
            Attempt::Isolated(root) => Some(End::Root(root)),
            Attempt::NeedsBits(bits) => Some(End::Defer(Fate::Refine(bits))),
            Attempt::Failed => None,
        }
    }

    /// Whether every unknown is narrower than 2^-`floor` of its size.
    fn is_finer_than(&self, floor: i32) -> bool {
        (0..self.system.tape.unknowns)
            .all(|id| self.system.is_narrow(id, &self.cell.value[id], floor))
    }

    /// Whether an unbounded unknown starts beyond ±2^`floor`.
    fn is_far_out(&self, floor: i32) -> bool {
        let mut ranges = self.cell.value[..self.system.tape.unknowns].iter();
        ranges.any(|range| !range.is_bounded() && range.abs().lo.exponent() >= floor.max(4))
    }

    /// Whether rounding, overflow or underflow, rather than the size of the box, limits every row.
    fn is_stalled(&self) -> bool {
        let out_of_range =
            |&id: &u32| self.cell.value[id as usize].abs().lo >= R::huge().times(0.25);
        self.newton
            .relaxer
            .rows
            .iter()
            .zip(&self.system.rows)
            .all(|(row, &number)| {
                let constraint = &self.system.constraints[number];
                match row.is_finite() {
                    true => row.total_error() <= row.noise.times(4.0) || self.is_slack(number),
                    false => constraint.inner.iter().any(out_of_range),
                }
            })
            && self.cell.value[..self.system.tape.unknowns]
                .iter()
                .all(Interval::is_bounded)
    }

    /// Whether a constraint is an inequality that holds on all of the box.
    fn is_slack(&self, number: usize) -> bool {
        let node = self.system.constraints[number].node;
        self.cell.extension[node].within(&self.cell.bound[node])
    }
}
