//! The text of one node. Recursion stops at named nodes, which `sharing` places at bounded depth.

use super::names::Names;
use super::number::magnitude;
use super::sharing::Sharing;
use crate::functions;
use indexmap::IndexMap;
use miranda_traces::{Binary, Function, Node, NodeId, Ratio, Special, Stair};
use rug::Rational;

pub struct Printer<'a> {
    pub nodes: &'a [Node],
    pub names: &'a Names,
    pub sharing: &'a Sharing,
}

/// How tightly a piece of text holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

impl Printer<'_> {
    pub fn expression(&self, node: NodeId) -> String {
        self.operand(node, Binding::Sum)
    }

    /// The text that a named node stands for.
    pub fn definition(&self, node: NodeId) -> String {
        self.expand(node).0
    }

    pub fn unnamed(&self, node: NodeId) -> Option<&Node> {
        self.names.abbreviations[node]
            .is_none()
            .then(|| &self.nodes[node])
    }

    fn operand(&self, node: NodeId, needed: Binding) -> String {
        if let Some(name) = &self.names.abbreviations[node] {
            return name.clone();
        }
        match self.expand(node) {
            (text, binding) if binding < needed => format!("({text})"),
            (text, _) => text,
        }
    }

    fn expand(&self, node: NodeId) -> (String, Binding) {
        match self.nodes[node] {
            Node::Variable => (
                self.names
                    .references
                    .get(node)
                    .map_or("?", String::as_str)
                    .to_owned(),
                Binding::Atom,
            ),
            Node::Pi => ("pi".to_owned(), Binding::Atom),
            Node::Sum(ref constant, ref terms) => self.sum(&constant.0, terms),
            Node::Product(left, right) => self.product(None, vec![right, left]),
            Node::Power(base, exponent @ ..0) => (
                format!("1/{}", self.divisor(base, exponent)),
                Binding::Product,
            ),
            Node::Power(base, exponent) => (
                format!("{}^{exponent}", self.operand(base, Binding::Atom)),
                Binding::Power,
            ),
            Node::Unary(function, operand) => {
                let name = functions::unary(function).names[0];
                let operand = self.expression(operand);
                let call = match function {
                    Function::Special(Special::Cylinder(_, order)) => {
                        format!("{name}({order}, {operand})")
                    }
                    Function::Stair(Stair::Step) => format!("{name}({operand} > 0, 1, 0)"),
                    _ => format!("{name}({operand})"),
                };
                (call, Binding::Atom)
            }
            Node::Binary(Binary::Pow, base, exponent) if self.is_no_integer(exponent) => (
                format!(
                    "{}^{}",
                    self.operand(base, Binding::Atom),
                    self.operand(exponent, Binding::Atom)
                ),
                Binding::Power,
            ),
            Node::Binary(operation, left, right) => {
                let name = functions::binary(operation).names[0];
                (
                    format!(
                        "{name}({}, {})",
                        self.expression(left),
                        self.expression(right)
                    ),
                    Binding::Atom,
                )
            }
        }
    }

    /// With an integer exponent, `^` would claim a larger domain than the real power has.
    fn is_no_integer(&self, exponent: NodeId) -> bool {
        match &self.nodes[exponent] {
            Node::Sum(value, terms) if terms.is_empty() => !value.0.is_integer(),
            _ => self.sharing.is_irreducible[exponent],
        }
    }

    fn divisor(&self, base: NodeId, exponent: i32) -> String {
        match exponent.unsigned_abs() {
            1 => self.operand(base, Binding::Power),
            exponent => format!("{}^{exponent}", self.operand(base, Binding::Atom)),
        }
    }

    pub fn sum(&self, constant: &Rational, terms: &[(Ratio, NodeId)]) -> (String, Binding) {
        let mut text = String::new();
        let mut append = |weight: &Rational, term: &str| {
            let sign = match (text.is_empty(), *weight < 0) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            text.extend([sign, term]);
        };
        for (Ratio(weight), node) in terms {
            let coefficient = (*weight.as_abs() != 1).then(|| magnitude(weight));
            append(weight, &self.product(coefficient, vec![*node]).0);
        }
        if terms.is_empty() || !constant.is_zero() {
            append(constant, &magnitude(constant));
        }
        let is_decimal = terms.is_empty() && *constant >= 0 && !text.contains('/');
        (
            text,
            if is_decimal {
                Binding::Atom
            } else {
                Binding::Sum
            },
        )
    }

    /// The coefficient, then the factors, then the divisors. The factors are given last first.
    fn product(&self, coefficient: Option<String>, mut pending: Vec<NodeId>) -> (String, Binding) {
        let (mut factors, mut divisors) = (Vec::new(), IndexMap::<_, usize>::new());
        // For each angle, the cosine that divides.
        let mut secants = IndexMap::new();
        while let Some(node) = pending.pop() {
            match self.unnamed(node) {
                Some(&Node::Product(left, right)) => pending.extend([right, left]),
                Some(&Node::Power(base, exponent @ ..0)) => {
                    *divisors.entry((base, exponent)).or_default() += 1;
                    if let (Node::Unary(Function::Cos, angle), -1) = (&self.nodes[base], exponent) {
                        secants.insert(*angle, base);
                    }
                }
                _ => factors.push(node),
            }
        }
        let (mut texts, mut has_tangent) = (Vec::from_iter(coefficient), false);
        for factor in factors {
            if let Some(Node::Unary(Function::Sin, angle)) = self.unnamed(factor)
                && let Some(cosine) = secants.swap_remove(angle)
            {
                divisors[&(cosine, -1)] -= 1;
                texts.push(format!("tan({})", self.expression(*angle)));
                has_tangent = true;
            } else {
                texts.push(self.operand(factor, Binding::Power));
            }
        }
        let is_tangent =
            has_tangent && texts.len() == 1 && divisors.values().all(|&times| times == 0);
        let mut text = if texts.is_empty() {
            "1".to_owned()
        } else {
            texts.join("*")
        };
        for ((base, exponent), times) in divisors.into_iter().filter(|divisor| divisor.1 > 0) {
            text += &format!("/{}", self.divisor(base, exponent)).repeat(times);
        }
        (
            text,
            if is_tangent {
                Binding::Atom
            } else {
                Binding::Product
            },
        )
    }
}
