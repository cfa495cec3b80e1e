//! The statement as conditions on the signs of nodes, and those signs at a point.
//!
//! The ranges of the unknowns and the domains of the functions are such conditions too, on nodes that
//! are added for them.

use super::{Candidate, Condition};
use crate::{
    algebra::ideal::Univariate,
    arithmetic::{Interval, Real, Wide, Work, cost, functions::facts},
    expression::{exact::Evaluation, tape::Tape},
    tasks::satisfy::signs::{Literals, Signs},
    tuning,
};
use miranda_traces::{Binary, Function, Node, NodeId, Ratio, Statement};
use rug::Rational;
use std::collections::BTreeMap;

pub struct Terrain {
    /// The statement's, and then those that are added.
    pub(super) nodes: Vec<Node>,
    pub(super) tape: Tape<f64>,
    fine: Tape<Wide>,
    /// What the ranges and the domains ask.
    limits: Literals,
    /// The nodes of the statement that are undefined for some operands.
    pub partial: Vec<NodeId>,
}

impl Terrain {
    pub fn of(statement: &Statement) -> Terrain {
        let stated = statement.nodes.len();
        let (mut added, mut limits, mut partial) = (Vec::new(), Literals::default(), Vec::new());
        let mut require = |node: Node, signs: Signs| {
            limits.confine(stated + added.len(), signs);
            added.push(node);
        };
        for (unknown, variable) in statement.variables.iter().enumerate() {
            let ends = [(variable.lower, 1), (variable.upper, -1)];
            for (end, sign) in ends {
                if let Some(end) = end {
                    let terms = [(sign, unknown), (-sign, end)];
                    require(sum(0.into(), &terms), Signs::AT_LEAST_ZERO);
                }
            }
        }
        for (id, node) in statement.nodes.iter().enumerate() {
            let domain = domain(node);
            partial.extend((!domain.is_empty()).then_some(id));
            for (node, signs) in domain {
                require(node, signs);
            }
        }
        Terrain {
            tape: Tape::new(statement, &added),
            fine: Wide::with_bits(tuning::JUDGING_BITS, || Tape::new(statement, &added)),
            nodes: [&statement.nodes[..], &added].concat(),
            limits,
            partial,
        }
    }

    /// All that a point of a conjunction must meet.
    pub(super) fn conditions(&self, literals: &Literals) -> Vec<Condition> {
        let (nodes, signs): (Vec<_>, Vec<_>) = literals.iter().chain(self.limits.iter()).unzip();
        let expressions = self.tape.expressions(&nodes).into_iter();
        let condition = |(expression, wanted)| Condition { expression, wanted };
        expressions.zip(signs).map(condition).collect()
    }

    /// The unknowns, in groups that no condition ties together.
    pub fn groups(&self, literals: &Literals) -> Vec<Vec<NodeId>> {
        let mut labels = Vec::from_iter(0..self.tape.unknowns);
        for condition in self.conditions(literals) {
            let variables = condition.expression.variables.iter();
            let tied = Vec::from_iter(variables.map(|&id| labels[id as usize]));
            for label in labels.iter_mut().filter(|label| tied.contains(label)) {
                *label = tied[0];
            }
        }
        let mut groups: BTreeMap<NodeId, Vec<NodeId>> = BTreeMap::new();
        for (unknown, label) in labels.into_iter().enumerate() {
            groups.entry(label).or_default().push(unknown);
        }
        groups.into_values().collect()
    }

    /// Nodes to add to the statement's, and among them all those whose one zero nearby is the point.
    pub fn basis(&self, point: &Candidate) -> (Vec<Node>, Vec<NodeId>) {
        let mut nodes = self.nodes.clone();
        let mut basis = Vec::new();
        for (unknown, at) in point.at.iter().enumerate() {
            let solved = point.solved.iter().find(|entry| entry.0 == unknown);
            let simpler = point.simpler.iter().find(|entry| entry.0 == unknown);
            match (solved, simpler) {
                (Some(&(_, node)), None) => {
                    basis.push(node);
                    continue;
                }
                (_, Some((_, polynomial))) => push_polynomial(polynomial, unknown, &mut nodes),
                (None, None) => match point.angles.iter().find(|entry| entry.0 == unknown) {
                    Some((_, multiple)) => push_angle(multiple, unknown, &mut nodes),
                    None => nodes.push(sum(-at.clone(), &[(1, unknown)])),
                },
            }
            basis.push(nodes.len() - 1);
        }
        (nodes.split_off(self.tape.stated), basis)
    }

    /// Whether doubles suffice to show that a condition fails at the point, and the work of that.
    pub(super) fn rules_out(&self, point: &Candidate, conditions: &[Condition]) -> (bool, Work) {
        let values = values_at(&self.tape, point);
        let fails = |condition: &Condition| {
            let value = values[condition.expression.node].as_ref();
            value.is_some_and(|value| !Signs::of(value).meets(condition.wanted))
        };
        (conditions.iter().any(fails), self.sweep_work())
    }

    /// The signs that these nodes may have at a point, and the work that it took to find them. Where
    /// doubles leave a doubt, exact values and then more bits are asked.
    pub fn signs(&self, point: &Candidate, nodes: &[NodeId]) -> (Literals, Work) {
        let mut signs = Literals::default();
        let mut work = self.sweep_work();
        narrow(&mut signs, nodes, &values_at(&self.tape, point));
        for &(_, node) in &point.solved {
            signs.confine(node, Signs::ZERO);
        }
        let has_doubt = |signs: &Literals| {
            let mut all = nodes.iter().map(|&node| signs.of(node));
            all.any(|signs| signs.satisfy(Signs::ZERO).is_none())
        };
        if has_doubt(&signs) {
            let mut coordinates = Vec::from_iter(point.at.iter().map(|at| Some((at.clone(), 0))));
            for &(unknown, _) in &point.solved {
                coordinates[unknown] = None;
            }
            for (unknown, multiple) in &point.angles {
                coordinates[*unknown] = Some((multiple.clone(), 1));
            }
            let exact = Evaluation::exactly(&self.nodes, &coordinates);
            work += self.nodes.len() as Work * tuning::EXACT_NODE_WORK.given(exact.bits.into()) / 8;
            for &node in nodes {
                if let Some((factor, _)) = &exact.values[node] {
                    signs.confine(node, Signs::exactly(factor.cmp0()));
                }
            }
        }
        if has_doubt(&signs) && point.solved.is_empty() {
            Wide::with_bits(tuning::JUDGING_BITS, || {
                let calls = Wide::calls();
                narrow(&mut signs, nodes, &values_at(&self.fine, point));
                work += cost::operations::<Wide>(self.sweep_work());
                work += cost::function_values::<Wide>(Wide::calls() - calls);
            });
        }
        (signs, work)
    }

    /// Whether a multiple of π may be a point like no other.
    pub(super) fn has_angles(&self) -> bool {
        let is_angular = |node: &Node| {
            matches!(
                node,
                Node::Pi | Node::Unary(Function::Sin | Function::Cos, _)
            )
        };
        self.nodes.iter().any(is_angular)
    }

    /// Of one evaluation of all nodes in doubles.
    pub fn sweep_work(&self) -> Work {
        let size = self.nodes.len() + self.tape.terms.len();
        tuning::SWEEP_WORK.given(size as u64)
    }
}

/// Encloses each node where the unknowns have these ranges. `None` if it may be undefined there.
pub fn enclose<R: Real>(tape: &Tape<R>, ranges: &[Interval<R>]) -> Vec<Option<Interval<R>>> {
    let mut values = tape.blank_values();
    values[..ranges.len()].clone_from_slice(ranges);
    let mut has_value = vec![true; values.len()];
    for id in ranges.len()..values.len() {
        let has_operands = tape.operands[id].iter().all(|&u| has_value[u]);
        let value = has_operands.then(|| tape.evaluate(id, &values, &Interval::whole()));
        match value.flatten() {
            Some(value) => values[id] = value,
            None => has_value[id] = false,
        }
    }
    let entries = values.into_iter().zip(has_value);
    Vec::from_iter(entries.map(|(value, has_value)| has_value.then_some(value)))
}

fn values_at<R: Real>(tape: &Tape<R>, point: &Candidate) -> Vec<Option<Interval<R>>> {
    let mut ranges = Vec::from_iter(point.at.iter().map(Interval::<R>::rational));
    for &(unknown, _) in &point.solved {
        let radius = ranges[unknown].magnitude().times(tuning::POINT_RADIUS);
        ranges[unknown] = ranges[unknown].add(&Interval::around_zero(radius));
    }
    for (unknown, multiple) in &point.angles {
        ranges[*unknown] = Interval::rational(multiple).mul(&Interval::pi());
    }
    enclose(tape, &ranges)
}

fn narrow<R: Real>(signs: &mut Literals, nodes: &[NodeId], values: &[Option<Interval<R>>]) {
    for &node in nodes {
        signs.confine(node, values[node].as_ref().map_or(Signs::NONE, Signs::of));
    }
}

fn sum(constant: Rational, terms: &[(i32, NodeId)]) -> Node {
    let terms = terms.iter().map(|&(by, node)| (Ratio(by.into()), node));
    Node::Sum(Ratio(constant), terms.collect())
}

/// Appends π, and then the unknown less a multiple of it.
fn push_angle(multiple: &Rational, unknown: NodeId, nodes: &mut Vec<Node>) {
    let terms = vec![
        (Ratio(1.into()), unknown),
        (Ratio(-multiple.clone()), nodes.len()),
    ];
    nodes.extend([Node::Pi, Node::Sum(Ratio::default(), terms)]);
}

/// Appends the nodes of Horner's scheme. The last is the polynomial.
fn push_polynomial(polynomial: &Univariate, unknown: NodeId, nodes: &mut Vec<Node>) {
    let mut terms = Vec::new();
    for (power, coefficient) in polynomial.coefficients().iter().enumerate().rev() {
        nodes.push(sum(coefficient.into(), &terms));
        if power > 0 {
            terms = vec![(1, nodes.len())];
            nodes.push(Node::Product(unknown, nodes.len() - 1));
        }
    }
}

/// Nodes whose signs say where this one is defined, poles of special functions apart.
fn domain(node: &Node) -> Vec<(Node, Signs)> {
    let shifted = |u, end: f64, sign: i32| {
        let end = Rational::from_f64(end)?;
        Some(sum(end * -sign, &[(sign, u)]))
    };
    match *node {
        Node::Power(u, ..0) => vec![(sum(0.into(), &[(1, u)]), Signs::NONZERO)],
        Node::Binary(Binary::Pow, u, _) => vec![(sum(0.into(), &[(1, u)]), Signs::AT_LEAST_ZERO)],
        Node::Unary(function, u) => {
            let domain = Interval::<f64>::domain(function);
            let is_open =
                facts(function).domain.stops_short_of_zero() || function == Function::Atanh;
            let sides = [shifted(u, domain.lo, 1), shifted(u, domain.hi, -1)];
            let signs = Signs::above_zero(is_open);
            Vec::from_iter(sides.into_iter().flatten().map(|side| (side, signs)))
        }
        Node::Variable | Node::Pi | Node::Sum(..) | Node::Product(..) => Vec::new(),
        Node::Power(_, 0..) | Node::Binary(Binary::Min | Binary::Max | Binary::Atan2, ..) => {
            Vec::new()
        }
    }
}
