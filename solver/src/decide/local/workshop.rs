//! What all tactics share: the nodes made so far, and the budget.

use super::knowledge::{Knowledge, below, is_constant};
use crate::{
    algebra::ideal::{Budget, Halt, Outcome},
    assignment::Assignment,
    proof::script::Script,
    tuning,
};
use miranda_traces::{Node, NodeId, Ratio, Statement};
use rug::Rational;

/// When the tactics for inequalities are tried.
#[derive(Clone, Copy, PartialEq)]
pub enum Turn {
    Never,
    /// In a square system, most hard places are hard for its equations.
    Last,
    First,
}

impl Turn {
    fn of(statement: &Statement) -> Turn {
        if !statement.expressions().is_empty() {
            Turn::Never
        } else if statement.equations().len() < statement.unknowns {
            Turn::First
        } else if statement.inequalities().is_empty() {
            Turn::Never
        } else {
            Turn::Last
        }
    }
}

pub struct Workshop<'a, 'b> {
    pub assignment: &'a Assignment<'a>,
    pub case: usize,
    /// Only its nodes are used. They are never taken back: those that no step names are left out of
    /// the piece in the end.
    pub pool: Script<'a>,
    /// With so many bits a root's box keeps apart from those of other clusters.
    pub least_bits: u32,
    /// The most bits that a root has taken.
    pub bits: u32,
    pub budget: &'a mut Budget<'b>,
    pub inequalities: Turn,
    /// The nodes of the statement whose kinks, jumps and edges matter, in order.
    pub nodes: Vec<NodeId>,
    /// Whether a root that is a solution may end a subtree.
    pub may_find_solutions: bool,
    /// Whether a search was cut short that a greater budget would have let go on.
    pub was_hurried: bool,
}

impl<'a, 'b> Workshop<'a, 'b> {
    /// For all of the statement.
    pub fn new(
        assignment: &'a Assignment<'a>,
        case: usize,
        pool: Script<'a>,
        bits: u32,
        budget: &'a mut Budget<'b>,
    ) -> Self {
        let statement = assignment.statement();
        Workshop {
            assignment,
            case,
            pool,
            least_bits: assignment.first_precision(),
            bits,
            budget,
            inequalities: Turn::of(statement),
            nodes: Vec::from_iter(0..statement.nodes.len()),
            may_find_solutions: true,
            was_hurried: false,
        }
    }

    pub fn statement(&self) -> &'a Statement {
        self.assignment.statement()
    }

    pub fn sum(&mut self, constant: impl Into<Rational>, terms: &[(Rational, NodeId)]) -> NodeId {
        let constant = constant.into();
        if let [(by, node)] = terms
            && *by == 1
            && constant == 0
        {
            return *node;
        }
        let terms = terms.iter().map(|(by, node)| (Ratio(by.clone()), *node));
        self.pool.node(Node::Sum(Ratio(constant), terms.collect()))
    }

    pub fn difference(&mut self, first: NodeId, second: NodeId) -> NodeId {
        self.sum(0, &[(1.into(), first), ((-1).into(), second)])
    }

    /// The exponent is positive. A first power would be a symbol to `identity`.
    pub fn power(&mut self, base: NodeId, exponent: i32) -> NodeId {
        match exponent {
            1 => base,
            _ => self.pool.node(Node::Power(base, exponent)),
        }
    }

    /// The nodes so far, with π in place of all that are neither variables nor at or below the `tops`.
    /// Those would only cost time and bits.
    pub fn only(&self, tops: &[NodeId]) -> Vec<Node> {
        let mut nodes = vec![Node::Variable; self.statement().variables.len()];
        for id in below(&self.pool, tops, |_| true).split_off(&nodes.len()) {
            nodes.resize(id, Node::Pi);
            nodes.push(self.pool.node_at(id).clone());
        }
        nodes
    }

    /// The nodes that the problem or the proof has confined, apart from unknowns and constants.
    pub fn constraints(&self, known: &Knowledge) -> Vec<NodeId> {
        let mut nodes = known.zeros();
        nodes.extend(&known.sides);
        nodes.retain(|&id| id >= self.statement().unknowns && !is_constant(&self.pool, id));
        nodes.extend(self.expression());
        nodes
    }

    /// Whether a node matters to the proof, as all of its own do.
    pub fn is_in_sight(&self, node: NodeId) -> bool {
        node >= self.statement().nodes.len() || self.nodes.binary_search(&node).is_ok()
    }

    /// In a range, the expression of this case.
    pub fn expression(&self) -> Option<NodeId> {
        self.statement().expressions().get(self.case / 2).copied()
    }

    /// Runs exact algebra on a part of the budget, so that the other tactics get their turn. `None`
    /// if it has come to nothing.
    pub fn with_algebra<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Outcome<Option<T>>,
    ) -> Outcome<Option<T>> {
        self.with_work(tuning::LOCAL_ALGEBRA_WORK, work)
    }

    /// The same, on a part of this size.
    pub fn with_work<T>(
        &mut self,
        most: u64,
        work: impl FnOnce(&mut Self) -> Outcome<Option<T>>,
    ) -> Outcome<Option<T>> {
        let limit = self.budget.limit();
        self.budget.set_limit(limit.min(self.budget.spent() + most));
        let outcome = work(self);
        self.budget.set_limit(limit);
        self.budget.spend(0)?;
        match outcome {
            Err(Halt::Spent | Halt::Beyond) => Ok(None),
            other => other,
        }
    }
}
