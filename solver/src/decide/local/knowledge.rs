//! What the checker knows at one place of a proof: bounds on nodes, and nodes that are not zero.
//!
//! These proofs turn on values that are exactly 0 or 1, so the arithmetic rounds outward only where
//! it must. It has fewer bits than the checker's, and so still encloses what that finds.

use crate::{
    arithmetic::{
        Interval, Real, Tight,
        functions::{Zeros, facts},
    },
    expression::operation::Op,
    proof::script::Script,
};
use miranda_traces::{Binary, Node, NodeId, Statement};
use std::collections::{BTreeMap, BTreeSet, HashMap};

pub type Range = Interval<Tight>;

#[derive(Clone)]
pub struct Knowledge {
    /// The ranges of the variables.
    ranges: Vec<Range>,
    bounds: BTreeMap<NodeId, Range>,
    nonzero: BTreeSet<NodeId>,
    /// `None` for a node that has no value in the box.
    values: HashMap<NodeId, Option<Range>>,
    /// Whether a bound has been narrowed to nothing.
    pub is_empty: bool,
    /// The nodes whose bounds are the inequalities that the tactics work on.
    pub sides: Vec<NodeId>,
}

/// The operation of a node that has a first and a last operand.
pub fn operation(node: &Node) -> Option<(Op, [NodeId; 2])> {
    match *node {
        Node::Variable | Node::Pi | Node::Sum(..) => None,
        Node::Product(u, v) => Some((Op::Product, [u, v])),
        Node::Power(u, exponent) => Some((Op::Power(exponent), [u, u])),
        Node::Unary(function, u) => Some((Op::Unary(function), [u, u])),
        Node::Binary(operation, u, v) => Some((Op::Binary(operation), [u, v])),
    }
}

/// In order, the `tops` and the nodes below them, not looking into those that `opens` refuses.
pub fn below(pool: &Script, tops: &[NodeId], opens: impl Fn(NodeId) -> bool) -> BTreeSet<NodeId> {
    let mut found = BTreeSet::new();
    let mut waiting = tops.to_vec();
    while let Some(id) = waiting.pop() {
        if found.insert(id) && opens(id) {
            waiting.extend(pool.node_at(id).operands());
        }
    }
    found
}

pub fn sides_of(statement: &Statement) -> Vec<NodeId> {
    Vec::from_iter(statement.inequalities().iter().map(|side| side.node))
}

pub fn is_constant(pool: &Script, node: NodeId) -> bool {
    let first = below(pool, &[node], |_| true).first().copied();
    first.is_none_or(|id| id >= pool.statement.variables.len())
}

/// The operands of which one must be zero for the node to be, as the reason `nonzero` sees it. `None`
/// if the node's shape says nothing about its zeros.
fn direct_factors(node: &Node) -> Option<Vec<NodeId>> {
    match node {
        Node::Unary(function, u) => match facts(*function).zeros {
            Zeros::None => Some(vec![]),
            Zeros::WithOperand => Some(vec![*u]),
            Zeros::NoneAboveZero | Zeros::Unknown => None,
        },
        Node::Power(_, ..=0) => Some(vec![]),
        Node::Power(u, _) | Node::Binary(Binary::Pow, u, _) => Some(vec![*u]),
        Node::Product(u, v) => Some(vec![*u, *v]),
        Node::Sum(constant, terms) => match &terms[..] {
            [(by, u)] if constant.0 == 0 && by.0 != 0 => Some(vec![*u]),
            _ => None,
        },
        Node::Variable | Node::Pi | Node::Binary(Binary::Min | Binary::Max | Binary::Atan2, ..) => {
            None
        }
    }
}

impl Knowledge {
    pub fn new(ranges: Vec<Range>) -> Knowledge {
        Knowledge {
            ranges,
            bounds: BTreeMap::new(),
            nonzero: BTreeSet::new(),
            values: HashMap::new(),
            is_empty: false,
            sides: Vec::new(),
        }
    }

    pub fn bound(&self, id: NodeId) -> Range {
        self.bounds.get(&id).cloned().unwrap_or_else(Range::whole)
    }

    /// The nodes that have a bound, in order.
    pub fn bounded(&self) -> Vec<NodeId> {
        self.bounds.keys().copied().collect()
    }

    /// The nodes whose bound is [0, 0], in order.
    pub fn zeros(&self) -> Vec<NodeId> {
        let zeros = self.bounds.iter().filter(|bound| bound.1.is_zero());
        zeros.map(|bound| *bound.0).collect()
    }

    pub fn taken_nonzero(&self) -> Vec<NodeId> {
        self.nonzero.iter().copied().collect()
    }

    pub fn narrow(&mut self, id: NodeId, to: &Range) {
        let bound = self.bound(id);
        self.is_empty |= bound.intersect(to).is_none();
        self.bounds.insert(id, bound.clamp(to));
        self.values.retain(|&other, _| other < id);
    }

    pub fn pin(&mut self, id: NodeId) {
        self.narrow(id, &Range::of(0.0));
    }

    pub fn take_nonzero(&mut self, id: NodeId) {
        self.nonzero.insert(id);
    }

    /// The part of the box in which a node is within a range.
    pub fn within(&self, id: NodeId, range: &Range) -> Knowledge {
        let mut part = self.clone();
        part.narrow(id, range);
        part
    }

    /// The two children of a `sign` step.
    pub fn by_sign(&self, id: NodeId) -> [Knowledge; 2] {
        let mut nonzero = self.clone();
        nonzero.take_nonzero(id);
        [self.within(id, &Range::of(0.0)), nonzero]
    }

    /// The two children of a `split` step.
    pub fn split(&self, id: NodeId, at: &Tight) -> [Knowledge; 2] {
        [Range::at_most(at.clone()), Range::at_least(at.clone())].map(|side| self.within(id, &side))
    }

    pub fn value(&mut self, pool: &Script, id: NodeId) -> Option<Range> {
        if !self.values.contains_key(&id) {
            for node in below(pool, &[id], |node| !self.values.contains_key(&node)) {
                if !self.values.contains_key(&node) {
                    let extension = self.evaluate(pool, node);
                    let value = extension.and_then(|range| range.intersect(&self.bound(node)));
                    self.values.insert(node, value);
                }
            }
        }
        self.values[&id].clone()
    }

    /// The value, or the whole line if there is none.
    pub fn range(&mut self, pool: &Script, id: NodeId) -> Range {
        self.value(pool, id).unwrap_or_else(Range::whole)
    }

    /// As `value`, before the node's own bound narrows it.
    pub fn extension(&mut self, pool: &Script, id: NodeId) -> Option<Range> {
        self.value(pool, id);
        self.evaluate(pool, id)
    }

    /// The operands have their values.
    fn evaluate(&self, pool: &Script, id: NodeId) -> Option<Range> {
        let of = |operand: &NodeId| self.values[operand].as_ref();
        let node = pool.node_at(id);
        match (node, operation(node)) {
            (_, Some((operation, [u, v]))) => operation.range(of(&u)?, of(&v)?, &self.bound(id)),
            (Node::Sum(constant, terms), _) => {
                let mut sum = Range::rational(&constant.0);
                for (by, operand) in terms {
                    sum = sum.add(&of(operand)?.mul(&Range::rational(&by.0)));
                }
                Some(sum)
            }
            (Node::Pi, _) => Some(Range::pi()),
            _ => Some(self.ranges[id].clone()),
        }
    }

    pub fn is_zero(&mut self, pool: &Script, id: NodeId) -> bool {
        self.value(pool, id).is_some_and(|value| value.is_zero())
    }

    /// Whether the node's value has 0 and other numbers.
    pub fn may_be_zero(&mut self, pool: &Script, id: NodeId) -> bool {
        let value = self.value(pool, id);
        value.is_some_and(|value| !value.misses_zero() && !value.is_zero())
    }

    /// The node's value, if that is one number.
    pub fn number(&mut self, pool: &Script, id: NodeId) -> Option<rug::Rational> {
        let value = self.value(pool, id).filter(|value| value.lo == value.hi)?;
        let is_modest = value.lo.is_zero() || value.lo.exponent().abs() < Tight::bits() as i32;
        is_modest.then(|| value.lo.to_float().to_rational())?
    }

    pub fn is_never_zero(&mut self, pool: &Script, node: NodeId) -> bool {
        self.open_factors(pool, node).is_empty()
    }

    /// The factors of a node that may be what makes it zero.
    pub fn open_factors(&mut self, pool: &Script, node: NodeId) -> Vec<NodeId> {
        let mut open = Vec::new();
        let mut seen = BTreeSet::new();
        let mut waiting = vec![node];
        while let Some(id) = waiting.pop() {
            if !seen.insert(id) || self.nonzero.contains(&id) || self.range(pool, id).misses_zero()
            {
                continue;
            }
            match direct_factors(pool.node_at(id)) {
                Some(factors) => waiting.extend(factors),
                None => open.push(id),
            }
        }
        open.sort_unstable();
        open
    }

    /// Whether the nodes and all below them are defined and continuous on all of the box.
    pub fn defines(&mut self, pool: &Script, nodes: &[NodeId]) -> bool {
        below(pool, nodes, |_| true).into_iter().all(|id| {
            let has_value = self.value(pool, id).is_some();
            has_value
                && operation(pool.node_at(id)).is_none_or(|(operation, [u, v])| {
                    operation.is_continuous(&self.range(pool, u), &self.range(pool, v))
                })
        })
    }
}
