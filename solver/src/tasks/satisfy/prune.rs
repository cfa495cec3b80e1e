//! Branch and prune on one conjunction, with the contractors of the default search.

use super::{
    inquiry::Inquiry,
    side::{Choice, choose},
    signs::{Literals, Signs},
};
use crate::{
    arithmetic::{Interval, Real, Wide, Work, cost, special},
    contract::{
        contractor::Contractor,
        contradiction::Contradiction,
        growth::Growth,
        hc4::Propagator,
        linear::LinearContractor,
        state::{Excluded, State},
        system::System,
    },
    expression::tape::Tape,
    proof::{
        piece::{OpenRegion, WrittenPiece, checker_precision},
        sink::Sink,
    },
    tuning,
};
use miranda_traces::{Goal, Inequality, NodeId, Piece, Statement, Step};
use std::collections::BTreeSet;

/// A conjunction as the contractors read it.
pub struct Constraints<'a> {
    literals: &'a Literals,
    /// The statement, with the nodes that are not zero for its strict inequalities. The contractors
    /// take all bounds from their state, and read no more than that from the inequalities.
    statement: Statement,
    /// The statement's equations come first.
    nodes: Vec<NodeId>,
}

/// A piece, and the regions that it defers.
pub struct Pruned {
    pub piece: WrittenPiece,
    /// Those worth splitting further, perhaps with more bits.
    pub open: Vec<OpenRegion>,
    /// Those on which intervals can do no more.
    pub stuck: Vec<OpenRegion>,
}

pub struct Pruner<'a, R> {
    inquiry: &'a Inquiry<'a>,
    literals: &'a Literals,
    system: System<R>,
    state: State<R>,
    sink: Sink,
    contradiction: Contradiction<R>,
    propagator: Propagator<R>,
    growth: Growth<'a>,
    linear: LinearContractor<R>,
    /// The inner nodes at and below the atoms, unless the literals make all formulas true.
    below_atoms: Option<Vec<u32>>,
    /// The work of all functions on this thread, when the piece began.
    function_work: Work,
}

impl<'a> Constraints<'a> {
    pub fn new(inquiry: &Inquiry, literals: &'a Literals) -> Self {
        let mut statement = inquiry.assignment.statement().clone();
        let equations = statement.equations().to_vec();
        let mut others = BTreeSet::from_iter(literals.iter().map(|literal| literal.0));
        others.extend(&inquiry.terrain.partial);
        for equation in &equations {
            others.remove(equation);
        }
        let nodes = equations.iter().copied().chain(others).collect();
        let strict = |node| Inequality { node, strict: true };
        statement.goal = Goal::Roots {
            equations,
            inequalities: literals.nonzero().into_iter().map(strict).collect(),
        };
        Constraints {
            literals,
            statement,
            nodes,
        }
    }
}

impl<'a, R: Real> Pruner<'a, R> {
    pub fn new(inquiry: &'a Inquiry<'a>, constraints: &'a Constraints<'a>) -> Self {
        let (statement, literals) = (&constraints.statement, constraints.literals);
        let formulation = &inquiry.formulation;
        let system = System::new(statement, &constraints.nodes, formulation);
        inquiry.spend(tuning::SETUP_WORK_PER_NODE * system.tape.code.len() as Work);

        let lemmas = formulation.lemmas.iter().map(|lemma| lemma.node);
        let signs = literals.iter().chain(lemmas.map(|id| (id, Signs::ZERO)));
        let targets = Vec::from_iter(signs.map(|(node, signs)| (node, signs.hull())));
        let ranges = system.tape.ranges(statement);
        let contradiction = Contradiction::find(&system, &ranges, &targets);
        let bounds = Vec::from_iter(ranges.into_iter().enumerate().chain(targets));

        let truths = inquiry.formulas.evaluate(|atom| literals.of(atom));
        let is_open = truths.overall() != Some(true);
        Pruner {
            inquiry,
            literals,
            state: State::new(&system, &bounds),
            sink: Sink::default(),
            contradiction,
            propagator: Propagator::new(&system),
            growth: Growth::new(statement, &formulation.nodes, &system),
            linear: LinearContractor::new(&system),
            below_atoms: is_open.then(|| inner_nodes(&system.tape, inquiry.formulas.atoms())),
            function_work: 0,
            system,
        }
    }

    /// Contracts a region without splitting it. The error is the piece that excludes it.
    pub fn survey(&mut self, open: &OpenRegion) -> Result<(), Box<WrittenPiece>> {
        self.begin(open);
        let outcome = self.contract();
        let piece = self.finish();
        outcome.map_err(|Excluded| Box::new(piece))
    }

    /// Those that an atom may have in the current box, once that is contracted.
    pub fn signs(&self, atom: NodeId) -> Signs {
        signs_in(&self.state, self.literals, atom)
    }

    /// The ranges of the unknowns in the current box.
    pub fn ranges(&self) -> Vec<Interval<f64>> {
        Interval::convert_all(&self.state.value[..self.system.tape.unknowns])
    }

    /// The piece for a region, which is split a few times along these `unknowns`.
    pub fn prune(&mut self, open: &OpenRegion, unknowns: &[NodeId]) -> Pruned {
        self.begin(open);
        let mut pruned = Pruned {
            piece: WrittenPiece::default(),
            open: Vec::new(),
            stuck: Vec::new(),
        };
        self.walk(open, open.depth, unknowns, &mut pruned);
        pruned.piece = self.finish();
        pruned
    }

    fn walk(&mut self, top: &OpenRegion, depth: u32, unknowns: &[NodeId], pruned: &mut Pruned) {
        if self.contract().is_err() {
            return;
        }
        let rows = &self.linear.relaxer.rows;
        let ladder = self.inquiry.assignment.ladder;
        let (list, bits) = match choose(&self.system, &mut self.state, rows, unknowns) {
            Choice::Split(node, at) if depth < top.depth + tuning::SPLITS_PER_PIECE => {
                self.sink.split(node, &at, false);
                for side in [Interval::at_most(at.clone()), Interval::at_least(at)] {
                    let mark = self.state.mark();
                    self.state.narrow(&self.system, node, &side);
                    self.propagator.wake(&self.system, node);
                    self.walk(top, depth + 1, unknowns, pruned);
                    self.propagator.reset();
                    self.state.undo(&self.system, mark);
                }
                return;
            }
            Choice::Split(..) => (&mut pruned.open, top.bits),
            Choice::MoreBits if !ladder.ends_at(top.bits) => {
                (&mut pruned.open, ladder.above(top.bits))
            }
            Choice::MoreBits | Choice::Nothing => (&mut pruned.stuck, top.bits),
        };
        let region = self.state.region(&self.system);
        self.sink.push(&Step::Defer(region.clone()));
        list.push(OpenRegion {
            case: top.case,
            region,
            bits,
            depth,
        });
    }

    fn begin(&mut self, open: &OpenRegion) {
        let formulation = &self.inquiry.formulation;
        let piece = WrittenPiece::start(Piece {
            case: open.case,
            region: open.region.clone(),
            precision: checker_precision(R::bits()),
            nodes: formulation.nodes.clone(),
            lemmas: formulation.lemmas.clone(),
            anchored: self.system.anchored.clone(),
            relaxed: self.system.relaxed.clone(),
        });
        self.sink = Sink::start(piece.bytes);
        self.state.enter(&self.system, &open.region);
        self.function_work = function_work::<R>();
        self.linear.reset();
        self.propagator.reset();
        self.propagator.wake_all(&self.system);
    }

    fn finish(&mut self) -> WrittenPiece {
        let overhead = tuning::DECIDING_PIECE_WORK.given(self.system.tape.code.len() as u64);
        let functions = function_work::<R>() - self.function_work;
        let operations = cost::operations::<R>(self.state.work);
        self.inquiry.spend(overhead + operations + functions);
        let (bytes, steps) = std::mem::take(&mut self.sink).finish();
        self.inquiry.count_bytes(bytes.len());
        WrittenPiece {
            version: 2,
            bytes,
            steps,
            ..WrittenPiece::default()
        }
    }

    /// Leaves the values of all constraints fresh, and those of the atoms that matter.
    fn contract(&mut self) -> Result<(), Excluded> {
        self.inquiry.count_box();
        let (system, state, sink) = (&self.system, &mut self.state, &mut self.sink);
        self.contradiction.contract(system, state, sink)?;
        for _ in 0..tuning::DECIDING_ROUNDS {
            self.propagator.contract(system, state, sink)?;
            self.growth.contract(system, state, sink)?;
            let mark = state.mark();
            let gain = self.linear.contract(system, state, sink)?;
            for node in state.narrowed_since(mark) {
                self.propagator.wake(system, node);
            }
            if !gain.again {
                break;
            }
        }
        self.propagator.contract(system, state, sink)?;
        state.require(system, &system.below_rows, sink)?;

        let Some(below_atoms) = &self.below_atoms else {
            return Ok(());
        };
        let formulas = &self.inquiry.formulas;
        state.require(system, below_atoms, sink)?;
        state.work += tuning::GATE_WORK * formulas.size() as u64;
        let signs = |atom| signs_in(state, self.literals, atom);
        match formulas.exclude(self.literals, signs, sink) {
            true => Err(Excluded),
            false => Ok(()),
        }
    }
}

/// Never none: an atom that is confined to a zero which it may not have is for `growth` to exclude.
fn signs_in<R: Real>(state: &State<R>, literals: &Literals, atom: NodeId) -> Signs {
    match Signs::of(&state.value[atom]).and(literals.of(atom)) {
        Signs::NONE => literals.of(atom),
        signs => signs,
    }
}

/// Operands first.
fn inner_nodes<R: Real>(tape: &Tape<R>, tops: BTreeSet<NodeId>) -> Vec<u32> {
    let expressions = tape.expressions(&Vec::from_iter(tops));
    let inner = expressions.into_iter().flat_map(|below| below.inner);
    Vec::from_iter(BTreeSet::from_iter(inner))
}

fn function_work<R: Real>() -> Work {
    cost::function_values::<R>(Wide::calls()) + special::work()
}
