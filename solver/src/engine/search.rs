//! What the default search does with one box: it contracts the box for as long as that pays, and
//! then proves a root in it, splits it, or leaves it to a later piece.
//!
//! It is written once, for doubles and for MPFR numbers.

use super::{branch, influence::Influence, subdivide::Fate};
use crate::{
    algebra::formulation::Formulation,
    arithmetic::{Interval, Real, Wide, Work, cost, special},
    assignment::{Assignment, Setup},
    contract::{
        contractor::{Contractor, Gain},
        contradiction::Contradiction,
        growth::Growth,
        hc4::Propagator,
        linear::LinearContractor,
        relax::Row,
        shave::Shaver,
        state::{Excluded, State},
        system::System,
    },
    isolate::isolator::{Attempt, Isolator},
    proof::{
        piece::{OpenRegion, WrittenPiece, checker_precision},
        sink::Sink,
        stats::{Stats, Test},
    },
    tuning,
};
use miranda_traces::{NodeId, Piece, Root, Step};
use std::sync::Arc;

/// All that is set up for one case, formulation and arithmetic. It serves many pieces.
pub struct Search<'a, R> {
    pub assignment: &'a Assignment<'a>,
    pub system: System<R>,
    pub state: State<R>,
    pub sink: Sink,
    pub stats: Stats,
    formulation: Arc<Formulation>,
    parameters: Vec<Interval<R>>,
    contradiction: Contradiction<R>,
    propagator: Propagator<R>,
    growth: Growth<'a>,
    linear: LinearContractor<R>,
    shaver: Shaver<R>,
    isolator: Isolator<'a, R>,
    influence: Influence<R>,
    /// MPFR's count of function values when the piece began.
    calls: u64,
    /// Likewise the work of the special functions.
    special_work: Work,
}

/// How the work on a box ends, unless it is excluded.
pub enum Finding<R> {
    Split(NodeId, R),
    Root(Box<Root>),
    /// The step with which a cover ends it.
    Leaf(Step),
    Defer(Fate),
}

impl<'a, R: Real> Search<'a, R> {
    pub fn new(
        assignment: &'a Assignment<'a>,
        formulation: &Arc<Formulation>,
        case: usize,
    ) -> Self {
        let statement = assignment.statement();
        let Setup {
            system,
            state,
            parameters,
            contradiction,
        } = assignment.set_up(case, formulation);
        Search {
            assignment,
            state,
            sink: Sink::default(),
            stats: Stats::default(),
            formulation: Arc::clone(formulation),
            parameters,
            contradiction,
            propagator: Propagator::new(&system),
            growth: Growth::new(statement, &formulation.nodes, &system),
            linear: LinearContractor::new(&system),
            shaver: Shaver::new(&system),
            isolator: Isolator::new(statement, &system),
            influence: Influence::new(&system),
            calls: 0,
            special_work: special::work(),
            system,
        }
    }

    /// Starts the piece for a region. Nothing is kept of earlier pieces, which other threads may not
    /// have seen.
    pub fn begin(&mut self, open: &OpenRegion) {
        let piece = WrittenPiece::start(Piece {
            case: open.case,
            region: open.region.clone(),
            precision: checker_precision(R::bits()),
            nodes: self.formulation.nodes.clone(),
            lemmas: self.formulation.lemmas.clone(),
            anchored: self.system.anchored.clone(),
            relaxed: self.system.relaxed.clone(),
        });
        self.sink = Sink::start(piece.bytes);
        self.state.enter(&self.system, &open.region);
        self.calls = Wide::calls();
        self.special_work = special::work();
        self.stats.precision = R::bits();
        self.isolator.reset();
        self.contradiction.reset();
        self.propagator.reset();
        Contractor::<R>::reset(&mut self.growth);
        self.linear.reset();
        self.shaver.reset();
        self.propagator.wake_all(&self.system);
    }

    /// Goes on to the part of the current box in which a node has this bound.
    pub fn descend(&mut self, node: NodeId, bound: &Interval<R>) {
        self.state.narrow(&self.system, node, bound);
        self.propagator.wake(&self.system, node);
    }

    /// Goes back to the box that had this mark.
    pub fn back_up(&mut self, mark: usize) {
        self.propagator.reset();
        self.state.undo(&self.system, mark);
    }

    /// Since the piece began.
    pub fn work(&self) -> Work {
        let operations = self.state.work + self.isolator.jacobian.work;
        let functions = cost::function_values::<R>(Wide::calls() - self.calls);
        cost::operations::<R>(operations) + functions + (special::work() - self.special_work)
    }

    /// The ranges of the unknowns in the current box.
    pub fn ranges(&self) -> &[Interval<R>] {
        &self.state.value[..self.system.tape.unknowns]
    }

    /// Those of the unknowns, and then those of the parameters over the whole case.
    pub fn variables(&self) -> Vec<Interval<R>> {
        [self.ranges(), &self.parameters].concat()
    }

    /// For a cover: contracts the current box for as long as that pays, and proves its root if it
    /// shrinks to a simple one.
    pub fn tighten(&mut self, depth: u32) -> Result<Option<Finding<R>>, Excluded> {
        self.begin_box(depth)?;
        for _ in 0..tuning::COVER_ROUNDS {
            self.propagate()?;
            let gain = self.contract_linearly()?;
            if gain.kept < tuning::CONVERGING_SHARE
                && let Some(root @ Finding::Root(_)) = self.try_root()
            {
                return Ok(Some(root));
            }
            if self.must_break_off() {
                return Ok(Some(Finding::Defer(Fate::Continue)));
            }
            if !gain.again {
                break;
            }
        }
        self.propagate()?;
        Ok(None)
    }

    /// Contracts the current box in rounds, the cheapest contractor first.
    ///
    /// A root is tried once the box shrinks fast, or is tiny for this `zoom`. With `converging` it
    /// is tried at once. A tiny box that does not shrink fast is parked, and so is one far out. When
    /// no contractor gains any more, the box is split.
    pub fn treat(
        &mut self,
        depth: u32,
        zoom: i32,
        mut converging: bool,
    ) -> Result<Finding<R>, Excluded> {
        self.begin_box(depth)?;
        loop {
            self.propagate()?;
            let tiny = self.is_tiny(zoom);
            if (converging || tiny)
                && let Some(finding) = self.try_root()
            {
                return Ok(finding);
            }
            let gain = self.contract_linearly()?;
            converging = gain.kept < tuning::CONVERGING_SHARE;
            if !gain.again && self.is_stalled() {
                return Ok(self.root_or_more_bits());
            }
            let lingers = tiny && gain.kept > tuning::LINGERING_SHARE;
            if lingers || self.is_far_out(zoom) {
                return Ok(Finding::Defer(Fate::Park));
            }
            if self.must_break_off() {
                return Ok(Finding::Defer(Fate::Continue));
            }
            if gain.again {
                continue;
            }
            // Both children of a split need the latest cuts propagated.
            self.propagator
                .contract(&self.system, &mut self.state, &mut self.sink)?;
            let shaved = self
                .shaver
                .contract(&self.system, &mut self.state, &mut self.sink)?;
            if !shaved.again {
                return self.branch(depth);
            }
        }
    }

    fn begin_box(&mut self, depth: u32) -> Result<Gain, Excluded> {
        self.stats
            .note_box(depth, &self.state.value[..self.system.tape.unknowns]);
        self.contradiction
            .contract(&self.system, &mut self.state, &mut self.sink)
    }

    fn propagate(&mut self) -> Result<Gain, Excluded> {
        let propagated = self
            .propagator
            .contract(&self.system, &mut self.state, &mut self.sink);
        self.stats.count(Test::Range, propagated.is_err());
        propagated?;
        self.growth
            .contract(&self.system, &mut self.state, &mut self.sink)
    }

    fn contract_linearly(&mut self) -> Result<Gain, Excluded> {
        let mark = self.state.mark();
        let gain = self
            .linear
            .contract(&self.system, &mut self.state, &mut self.sink);
        self.stats
            .count(Test::Linear, gain.is_err() || self.state.mark() > mark);
        if gain.is_ok() {
            for node in self.state.narrowed_since(mark) {
                self.propagator.wake(&self.system, node);
            }
        }
        gain
    }

    /// The rounds on one box of a large system can take long, and write much.
    fn must_break_off(&self) -> bool {
        self.sink.size() > tuning::PIECE_BYTES_WITHIN_BOX
            || self.system.banded && self.assignment.is_stopped()
    }

    fn branch(&mut self, depth: u32) -> Result<Finding<R>, Excluded> {
        // With parameters, a box around a root never shrinks far enough to look convergent.
        if !self.parameters.is_empty()
            && let Some(finding) = self.try_root()
        {
            return Ok(finding);
        }
        Ok(match self.split_by_blame(depth)? {
            Some((node, at)) => Finding::Split(node, at),
            None => self.root_or_more_bits(),
        })
    }

    /// `None` if this arithmetic can split nothing.
    pub fn split_by_blame(&mut self, depth: u32) -> Result<Option<(NodeId, R)>, Excluded> {
        self.state
            .require(&self.system, &self.system.below_rows, &mut self.sink)?;
        self.influence
            .estimate(&self.system, &self.state, &self.linear.relaxer);
        let scores = &self.influence.scores;
        Ok(branch::by_blame(&self.system, &self.state, scores, depth))
    }

    fn root_or_more_bits(&mut self) -> Finding<R> {
        self.try_root().unwrap_or(Finding::Defer(Fate::Escalate))
    }

    fn try_root(&mut self) -> Option<Finding<R>> {
        if self.system.equations < self.system.tape.unknowns.max(1) {
            return None;
        }
        let cuboid = self.variables();
        let demands = self.assignment.demands();
        match self
            .isolator
            .attempt(&self.system, &cuboid, &demands, &mut self.stats)
        {
            Attempt::Isolated(root) => Some(Finding::Root(root)),
            Attempt::NeedsBits(bits) => Some(Finding::Defer(Fate::Refine(bits))),
            Attempt::Failed => None,
        }
    }

    /// Whether every unknown is narrower than 2^-`zoom` of its size.
    fn is_tiny(&self, zoom: i32) -> bool {
        let mut ranges = self.ranges().iter().enumerate();
        ranges.all(|(id, range)| self.system.is_narrow(id, range, zoom))
    }

    /// Whether an unbounded unknown starts beyond ±2^`zoom`.
    fn is_far_out(&self, zoom: i32) -> bool {
        let far = zoom.max(tuning::NEAREST_PARKED_TAIL);
        let mut ranges = self.ranges().iter();
        ranges.any(|range| !range.is_bounded() && range.abs().lo.exponent() >= far)
    }

    /// Whether rounding, overflow or underflow, rather than the size of the box, limits every row.
    fn is_stalled(&self) -> bool {
        let is_limited = |(row, &number): (&Row<R>, &usize)| {
            if !row.is_finite() {
                let mut inner = self.system.constraints[number].inner.iter();
                return inner.any(|&id| self.state.value[id as usize].overflows());
            }
            row.total_error() <= row.noise.times(tuning::STALL_NOISE) || self.is_slack(number)
        };
        let mut rows = self.linear.relaxer.rows.iter().zip(&self.system.rows);
        rows.all(is_limited) && self.ranges().iter().all(Interval::is_bounded)
    }

    /// Whether a constraint is an inequality that holds on all of the box.
    fn is_slack(&self, number: usize) -> bool {
        let node = self.system.constraints[number].node;
        self.state.extension[node].within(&self.state.bound[node])
    }
}
