//! Derivatives as nodes, by reverse mode, so that they can be the equations of a problem.

use crate::arithmetic::{
    functions::{Then, facts},
    special::neighbours,
};
use miranda_traces::{Binary, Function, Node, NodeId, Ratio, Special};
use rug::Rational;

/// The node with each operand replaced by its copy.
pub fn renumbered(node: &Node, copy: &[NodeId]) -> Node {
    let mut node = node.clone();
    match &mut node {
        Node::Variable | Node::Pi => {}
        Node::Sum(_, terms) => terms.iter_mut().for_each(|term| term.1 = copy[term.1]),
        Node::Power(u, _) | Node::Unary(_, u) => *u = copy[*u],
        Node::Product(u, v) | Node::Binary(_, u, v) => (*u, *v) = (copy[*u], copy[*v]),
    }
    node
}

/// Whether nodes can express the node's derivative.
pub fn has_gradient(node: &Node) -> bool {
    use Special::{Cylinder, Digamma};
    !matches!(
        node,
        Node::Unary(Function::Special(Digamma | Cylinder(_, u16::MAX)), _)
    )
}

/// Nodes, with the variables first and operands before their users.
pub struct Graph(pub Vec<Node>);

impl Graph {
    /// Adds the derivatives of `expression` in the variables, and returns their nodes.
    pub fn gradient(&mut self, expression: NodeId) -> Vec<NodeId> {
        let mut varying = Vec::with_capacity(self.0.len());
        for node in &self.0 {
            let from_operand = node.operands().iter().any(|&u| varying[u]);
            varying.push(from_operand || *node == Node::Variable);
        }
        // Each node gathers the terms of the expression's derivative in it.
        let mut terms: Vec<Vec<(Ratio, NodeId)>> = vec![Vec::new(); varying.len()];
        terms[expression].push((Ratio(1.into()), self.constant(1)));
        let mut derivatives = Vec::new();
        for id in (0..varying.len()).rev().filter(|&id| varying[id]) {
            let weight = self.push(Node::Sum(Ratio(0.into()), std::mem::take(&mut terms[id])));
            match self.0[id].clone() {
                Node::Variable => derivatives.push(weight),
                Node::Sum(_, sum) => {
                    for (by, u) in sum {
                        terms[u].push((by, weight));
                    }
                }
                node => {
                    for (position, u) in node.operands().into_iter().enumerate() {
                        if varying[u] {
                            let partial = self.partial(id, position);
                            let share = self.push(Node::Product(weight, partial));
                            terms[u].push((Ratio(1.into()), share));
                        }
                    }
                }
            }
        }
        derivatives.reverse();
        derivatives
    }

    pub fn push(&mut self, node: Node) -> NodeId {
        self.0.push(node);
        self.0.len() - 1
    }

    pub fn constant(&mut self, value: impl Into<Rational>) -> NodeId {
        self.push(Node::Sum(Ratio(value.into()), Vec::new()))
    }

    fn sum(&mut self, constant: i32, terms: &[(i32, NodeId)]) -> NodeId {
        let terms = terms.iter().map(|&(by, u)| (Ratio(by.into()), u)).collect();
        self.push(Node::Sum(Ratio(constant.into()), terms))
    }

    fn quotient(&mut self, u: NodeId, v: NodeId) -> NodeId {
        let reciprocal = self.push(Node::Power(v, -1));
        self.push(Node::Product(u, reciprocal))
    }

    /// The derivative of an operation in one of its operands. It is undefined at a kink.
    fn partial(&mut self, id: NodeId, position: usize) -> NodeId {
        match self.0[id] {
            Node::Product(u, v) => [v, u][position],
            Node::Power(_, 0) => self.constant(0),
            Node::Power(_, 1) => self.constant(1),
            Node::Power(u, 2) => self.sum(0, &[(2, u)]),
            Node::Power(u, exponent) => {
                let lower = self.push(Node::Power(u, exponent - 1));
                self.sum(0, &[(exponent, lower)])
            }
            Node::Unary(function, u) => self.derivative(function, u, id),
            Node::Binary(operation, u, v) => self.binary_partial(operation, [u, v], id, position),
            Node::Variable | Node::Pi | Node::Sum(..) => unreachable!("not an operation"),
        }
    }

    /// `value` is the function at u.
    fn derivative(&mut self, function: Function, u: NodeId, value: NodeId) -> NodeId {
        match function {
            Function::Special(function) => return self.of_special(function, u, value),
            Function::Stair(_) => return self.constant(0),
            _ => {}
        }
        let then = |w: NodeId, step: &Then| match *step {
            Then::Apply(next) if (next, w) == (function, u) => value,
            Then::Apply(next) => self.push(Node::Unary(next, w)),
            Then::Plus(term) => self.sum(term, &[(1, w)]),
            Then::Times(factor) => self.sum(0, &[(factor, w)]),
            Then::Negate => self.sum(0, &[(-1, w)]),
            Then::Square => self.push(Node::Power(w, 2)),
            Then::Power(exponent) => self.push(Node::Power(w, exponent)),
            Then::Reciprocal => self.push(Node::Power(w, -1)),
            Then::Sign => {
                let size = self.push(Node::Unary(Function::Abs, w));
                self.quotient(w, size)
            }
        };
        facts(function).slope.iter().fold(u, then)
    }

    /// Those of K and E are undefined at 0.
    fn of_special(&mut self, function: Special, u: NodeId, value: NodeId) -> NodeId {
        let of = |function| Node::Unary(Function::Special(function), u);
        match function {
            Special::Erf | Special::Erfc => {
                let (square, pi) = (self.push(Node::Power(u, 2)), self.push(Node::Pi));
                let exponent = self.sum(0, &[(-1, square)]);
                let bell = self.push(Node::Unary(Function::Exp, exponent));
                let root = self.push(Node::Unary(Function::Sqrt, pi));
                let half = self.quotient(bell, root);
                self.sum(0, &[(if function == Special::Erf { 2 } else { -2 }, half)])
            }
            Special::Gamma => {
                let digamma = self.push(of(Special::Digamma));
                self.push(Node::Product(value, digamma))
            }
            Special::LnGamma => self.push(of(Special::Digamma)),
            Special::Digamma => unreachable!("`has_gradient` is asked first"),
            Special::LambertW => {
                let power = self.push(Node::Unary(Function::Exp, value));
                let inverse = self.sum(0, &[(1, power), (1, u)]);
                self.push(Node::Power(inverse, -1))
            }
            Special::AiryAi => self.push(of(Special::AiryAiPrime)),
            Special::AiryAiPrime => {
                let airy = self.push(of(Special::AiryAi));
                self.push(Node::Product(u, airy))
            }
            Special::EllipK | Special::EllipE => {
                let [first, mut second] =
                    [Special::EllipK, Special::EllipE].map(|f| self.push(of(f)));
                if function == Special::EllipK {
                    let complement = self.sum(1, &[(-1, u)]);
                    second = self.quotient(second, complement);
                }
                let (gap, twice) = (
                    self.sum(0, &[(1, second), (-1, first)]),
                    self.sum(0, &[(2, u)]),
                );
                self.quotient(gap, twice)
            }
            Special::Cylinder(kind, order) => {
                let terms = neighbours(kind, order).expect("`has_gradient` is asked first");
                let half = |(sign, order): (i32, u16)| {
                    (
                        Ratio((sign, 2).into()),
                        self.push(of(Special::Cylinder(kind, order))),
                    )
                };
                let terms = terms.map(half).into();
                self.push(Node::Sum(Ratio(0.into()), terms))
            }
        }
    }

    fn binary_partial(
        &mut self,
        operation: Binary,
        operands: [NodeId; 2],
        value: NodeId,
        position: usize,
    ) -> NodeId {
        let ([u, v], own, other) = (operands, operands[position], operands[1 - position]);
        match (operation, position) {
            // 1 where the value is this operand's, and 0 where it is the other's.
            (Binary::Min | Binary::Max, _) => {
                let [share, all] = [value, own].map(|w| self.sum(0, &[(1, w), (-1, other)]));
                self.quotient(share, all)
            }
            (Binary::Atan2, _) => {
                let [first, last] = operands.map(|w| self.push(Node::Power(w, 2)));
                let (norm, across) = (
                    self.sum(0, &[(1, first), (1, last)]),
                    self.sum(0, &[([1, -1][position], other)]),
                );
                self.quotient(across, norm)
            }
            (Binary::Pow, 0) => {
                let product = self.push(Node::Product(v, value));
                self.quotient(product, u)
            }
            (Binary::Pow, _) => {
                let ln = self.push(Node::Unary(Function::Ln, u));
                self.push(Node::Product(value, ln))
            }
        }
    }
}
