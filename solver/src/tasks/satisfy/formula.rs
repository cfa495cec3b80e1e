//! The Boolean structure of a statement.
//!
//! A formula is an inequality t ≥ 0, in which `Min` is "and", `Max` is "or", and each leaf is a
//! function of one `Sign` node. The operand of that node is an **atom**.

use super::signs::{Literals, Signs};
use crate::{
    arithmetic::{Interval, Real},
    proof::sink::Sink,
};
use miranda_traces::{Binary, Function, Node, NodeId, Reason, Stair, Statement};
use rug::Rational;
use std::collections::{BTreeMap, BTreeSet};

/// An atom, and the signs for which a leaf of a formula holds.
pub type Literal = (NodeId, Signs);

/// What it means that a node is at least zero.
#[derive(Clone, Copy)]
enum Gate {
    Constant(bool),
    Literal(Literal),
    And([NodeId; 2]),
    Or([NodeId; 2]),
}

/// All formulas of a statement, each of which must hold.
pub struct Formulas {
    tops: Vec<NodeId>,
    /// Those at and below the tops.
    gates: BTreeMap<NodeId, Gate>,
    /// The `Sign` nodes of the leaves, and their squares, each with its `Sign` node and its atom.
    stairs: BTreeMap<NodeId, (NodeId, NodeId)>,
    /// The equations, and the inequalities that are no formulas.
    pub comparisons: Literals,
}

/// The truth of each gate, as far as it is known.
pub struct Truths<'a> {
    formulas: &'a Formulas,
    of_gate: BTreeMap<NodeId, Option<bool>>,
}

impl Formulas {
    pub fn of(statement: &Statement) -> Formulas {
        let mut all: Vec<Option<Gate>> = Vec::new();
        for id in 0..statement.nodes.len() {
            all.push(gate(&statement.nodes, id, &all));
        }
        let mut formulas = Formulas {
            tops: Vec::new(),
            gates: BTreeMap::new(),
            stairs: BTreeMap::new(),
            comparisons: Literals::default(),
        };
        for &equation in statement.equations() {
            formulas.comparisons.confine(equation, Signs::ZERO);
        }
        for side in statement.inequalities() {
            if all[side.node].is_some() && !side.strict {
                formulas.tops.push(side.node);
            } else {
                let signs = Signs::above_zero(side.strict);
                formulas.comparisons.confine(side.node, signs);
            }
        }

        let mut waiting = formulas.tops.clone();
        while let Some(id) = waiting.pop() {
            let gate = all[id].expect("the operands of a gate are gates");
            if formulas.gates.insert(id, gate).is_some() {
                continue;
            }
            match gate {
                Gate::And(operands) | Gate::Or(operands) => waiting.extend(operands),
                Gate::Literal(_) => formulas.note_stairs(&statement.nodes, id),
                Gate::Constant(_) => {}
            }
        }
        formulas
    }

    fn note_stairs(&mut self, nodes: &[Node], leaf: NodeId) {
        let (_, _, term) = affine(nodes, leaf);
        if let Some((stair, atom)) = sign_below(nodes, term) {
            self.stairs.insert(stair, (stair, atom));
            self.stairs.insert(term, (stair, atom));
        }
    }

    pub fn atoms(&self) -> BTreeSet<NodeId> {
        self.stairs.values().map(|below| below.1).collect()
    }

    /// The number of gates.
    pub fn size(&self) -> usize {
        self.gates.len()
    }

    /// `signs` gives those that each atom may have.
    pub fn evaluate(&self, signs: impl Fn(NodeId) -> Signs) -> Truths<'_> {
        let mut of_gate = BTreeMap::new();
        for (&id, gate) in &self.gates {
            let truth = match *gate {
                Gate::Constant(truth) => Some(truth),
                Gate::Literal((atom, wanted)) => signs(atom).satisfy(wanted),
                Gate::And(operands) => combined(operands.map(|u| of_gate[&u]), false),
                Gate::Or(operands) => combined(operands.map(|u| of_gate[&u]), true),
            };
            of_gate.insert(id, truth);
        }
        Truths {
            formulas: self,
            of_gate,
        }
    }

    /// Ends the current box if a formula is false in it, and says whether one is. The checker must
    /// know the `signs` from the atoms' values and from the `literals`.
    pub fn exclude(
        &self,
        literals: &Literals,
        signs: impl Fn(NodeId) -> Signs,
        sink: &mut Sink,
    ) -> bool {
        let truths = self.evaluate(&signs);
        let Some(&top) = self.tops.iter().find(|&&top| truths.is(top, false)) else {
            return false;
        };
        // A closed bound on an atom leaves its `Sign` the value 0, which takes a step to remove.
        let (whole, half) = (Interval::whole(), 0.5);
        for (&node, &(stair, atom)) in &self.stairs {
            if literals.of(atom).meets(Signs::ZERO) {
                continue;
            }
            let nonzero = Reason::Nonzero(stair);
            match (signs(atom), node == stair) {
                (Signs::POSITIVE, true) => {
                    sink.cut(stair, &whole, &Interval::at_least(half), nonzero)
                }
                (Signs::NEGATIVE, true) => {
                    sink.cut(stair, &whole, &Interval::at_most(-half), nonzero)
                }
                (Signs::NONZERO, false) => {
                    sink.split(node, &half, false);
                    let small = Interval::around_zero(half);
                    sink.cut(stair, &whole, &small, Reason::Range(node));
                    sink.exclude::<f64>(nonzero, None);
                }
                _ => {}
            }
        }
        sink.exclude(Reason::Range(top), Some(&Interval::at_most(half.neg())));
        true
    }
}

impl Truths<'_> {
    fn is(&self, gate: NodeId, truth: bool) -> bool {
        self.of_gate[&gate] == Some(truth)
    }

    /// Of all formulas together.
    pub fn overall(&self) -> Option<bool> {
        let tops = self.formulas.tops.iter();
        combined(tops.map(|top| self.of_gate[top]), false)
    }

    /// A literal that is open, though the formulas cannot hold without it.
    pub fn forced(&self) -> Option<Literal> {
        let mut needed = BTreeSet::from_iter(self.formulas.tops.iter().copied());
        while let Some(id) = needed.pop_last() {
            if self.of_gate[&id].is_some() {
                continue;
            }
            match self.formulas.gates[&id] {
                Gate::Literal(literal) => return Some(literal),
                Gate::And(operands) => needed.extend(operands),
                Gate::Or([u, v]) if self.is(u, false) => needed.extend([v]),
                Gate::Or([u, v]) if self.is(v, false) => needed.extend([u]),
                Gate::Or(_) | Gate::Constant(_) => {}
            }
        }
        None
    }

    /// The open literals that could mend what fails at a point, in one list for each formula that does.
    pub fn mending(&self, at_point: &Truths) -> Vec<Vec<Literal>> {
        let is_open = |id: &NodeId| self.of_gate[id].is_none() && !at_point.is(*id, true);
        let below = |top: NodeId| {
            let (mut waiting, mut literals) = (BTreeSet::from([top]), Vec::new());
            while let Some(id) = waiting.pop_last() {
                match self.formulas.gates[&id] {
                    Gate::Literal(literal) => literals.push(literal),
                    Gate::And(operands) | Gate::Or(operands) => {
                        waiting.extend(operands.into_iter().filter(is_open))
                    }
                    Gate::Constant(_) => {}
                }
            }
            literals
        };
        let tops = self.formulas.tops.iter().copied().filter(is_open);
        tops.map(below).filter(|list| !list.is_empty()).collect()
    }
}

/// The truth of "or" if `decisive` is true, and of "and" otherwise.
fn combined(truths: impl IntoIterator<Item = Option<bool>>, decisive: bool) -> Option<bool> {
    let mut result = Some(!decisive);
    for truth in truths {
        match truth {
            Some(truth) if truth == decisive => return Some(decisive),
            Some(_) => {}
            None => result = None,
        }
    }
    result
}

/// `None` if the node is no formula. Its operands have their entries in `earlier`.
fn gate(nodes: &[Node], id: NodeId, earlier: &[Option<Gate>]) -> Option<Gate> {
    match nodes[id] {
        Node::Binary(Binary::Min, u, v) => earlier[u].and(earlier[v]).and(Some(Gate::And([u, v]))),
        Node::Binary(Binary::Max, u, v) => earlier[u].and(earlier[v]).and(Some(Gate::Or([u, v]))),
        Node::Sum(ref constant, ref terms) if terms.is_empty() => {
            let is_whole = constant.0.is_integer();
            is_whole.then_some(Gate::Constant(constant.0 >= 0))
        }
        _ => leaf(nodes, id).map(Gate::Literal),
    }
}

/// The literal of a node c ± s or c ± s², where c is an integer and s a `Sign`. So a formula that
/// fails is well below zero.
fn leaf(nodes: &[Node], id: NodeId) -> Option<Literal> {
    let (constant, factor, term) = affine(nodes, id);
    let (stair, atom) = sign_below(nodes, term)?;
    (constant.is_integer() && factor.clone().abs() == 1).then_some(())?;
    let mut wanted = Signs::NONE;
    for sign in [-1i32, 0, 1] {
        let value = if term == stair { sign } else { sign * sign };
        if factor.clone() * value + &constant >= 0 {
            wanted = wanted.or(Signs::exactly(sign.cmp(&0)));
        }
    }
    // Intervals would not see that one which never holds is false.
    (wanted != Signs::NONE).then_some((atom, wanted))
}

/// The node as a constant plus a multiple of one term.
fn affine(nodes: &[Node], id: NodeId) -> (Rational, Rational, NodeId) {
    if let Node::Sum(constant, terms) = &nodes[id]
        && let [(factor, term)] = &terms[..]
    {
        return (constant.0.clone(), factor.0.clone(), *term);
    }
    (Rational::new(), 1.into(), id)
}

/// The `Sign` node that a term is, or is the square of, and its atom.
fn sign_below(nodes: &[Node], term: NodeId) -> Option<(NodeId, NodeId)> {
    let stair = match nodes[term] {
        Node::Power(base, 2) => base,
        _ => term,
    };
    match nodes[stair] {
        Node::Unary(Function::Stair(Stair::Sign), atom) => Some((stair, atom)),
        _ => None,
    }
}
