//! Rule `claim`: a claim holds just if none of its obligations has a solution.
//!
//! All other rules take every node for defined, which a claim must not. So they never see a claim,
//! but only its obligations, which are statements about roots.

use crate::cuboid::Cuboid;
use crate::failure::Result;
use crate::findings::{Cover, RootBox};
use crate::fractions::coordinates;
use crate::limits::{Meter, cost};
use crate::rules::census::{Census, census};
use crate::rules::statement::ends;
use miranda_traces::{
    Bessel, Binary, Cause, Constraints, Function, Goal, Inequality, Node, NodeId, Place, Ratio,
    Special, Statement, Variable,
};
use std::collections::{BTreeMap, BTreeSet};

/// What is wrong with a claim at a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breach {
    /// This node of the claim is undefined.
    Undefined(NodeId),
    /// The denial at this position holds.
    False(usize),
}

/// A statement whose solutions are the points at which a claim has this breach.
pub struct Obligation {
    pub breach: Breach,
    pub statement: Statement,
}

/// The obligations of a well-formed claim, in the order of its certificate. Each is made when it
/// is asked for, with work in proportion to its own size.
///
/// # Panics
/// If the statement is no claim.
pub fn obligations(claim: &Statement) -> impl Iterator<Item = Obligation> {
    let Goal::Claim {
        assumptions,
        denials,
    } = &claim.goal
    else {
        unreachable!("only a claim has obligations");
    };
    let tops = ends(claim).chain(assumptions.nodes());
    let given = below(&claim.nodes, tops.chain(0..claim.variables.len()));

    let mut nodes = Nodes(claim.nodes.clone());
    let mut breaches = Vec::new();
    for id in (0..claim.nodes.len()).filter(|id| !given.contains(id)) {
        for way in nodes.ways_to_fail(&claim.nodes[id]) {
            breaches.push((Breach::Undefined(id), way));
        }
    }
    for (position, denial) in denials.iter().enumerate() {
        breaches.push((Breach::False(position), denial.clone()));
    }

    breaches.into_iter().map(move |(breach, own)| {
        let all = Constraints {
            equations: [&assumptions.equations[..], &own.equations].concat(),
            inequalities: [&assumptions.inequalities[..], &own.inequalities].concat(),
        };
        let needed = below(&nodes.0, own.nodes().chain(given.iter().copied()));
        let statement = excerpt(&claim.variables, &nodes.0, &needed, &all);
        Obligation { breach, statement }
    })
}

/// The `tops` and the nodes below them.
fn below(nodes: &[Node], tops: impl Iterator<Item = NodeId>) -> BTreeSet<NodeId> {
    let mut found = BTreeSet::new();
    let mut waiting = Vec::from_iter(tops);
    while let Some(id) = waiting.pop() {
        if found.insert(id) {
            waiting.extend(nodes[id].operands());
        }
    }
    found
}

/// The statement about these constraints that has only the needed nodes, in their order.
fn excerpt(
    variables: &[Variable],
    nodes: &[Node],
    needed: &BTreeSet<NodeId>,
    constraints: &Constraints,
) -> Statement {
    let positions = BTreeMap::from_iter(needed.iter().copied().zip(0..));
    let image = |id: NodeId| positions[&id];
    let variable = |variable: &Variable| Variable {
        name: variable.name.clone(),
        lower: variable.lower.map(image),
        upper: variable.upper.map(image),
    };
    let inequality = |side: &Inequality| Inequality {
        node: image(side.node),
        strict: side.strict,
    };
    Statement {
        variables: variables.iter().map(variable).collect(),
        unknowns: variables.len(),
        nodes: Vec::from_iter(needed.iter().map(|&id| nodes[id].renumbered(image))),
        goal: Goal::Roots {
            equations: constraints.equations.iter().copied().map(image).collect(),
            inequalities: constraints.inequalities.iter().map(inequality).collect(),
        },
    }
}

/// The claim's nodes, and then those that say where one of them is undefined.
struct Nodes(Vec<Node>);

impl Nodes {
    /// Where its operands are defined, the node is undefined just if one of these holds.
    fn ways_to_fail(&mut self, node: &Node) -> Vec<Constraints> {
        match *node {
            Node::Variable | Node::Pi | Node::Sum(..) | Node::Product(..) => vec![],
            Node::Power(_, 0..) | Node::Binary(Binary::Min | Binary::Max, ..) => vec![],
            Node::Power(u, ..0) => vec![all(&[u], &[])],
            Node::Binary(Binary::Atan2, u, v) => vec![all(&[u, v], &[])],
            Node::Binary(Binary::Pow, u, v) => vec![
                all(&[], &[self.less(u, 0)]),
                all(&[u], &[self.at_most(v, 0)]),
            ],
            Node::Unary(function, u) => self.outside_domain(function, u),
        }
    }

    fn outside_domain(&mut self, function: Function, u: NodeId) -> Vec<Constraints> {
        use {self::Special::*, Bessel::*, Function::*};
        let alternatives = match function {
            Exp | Sin | Cos | Atan | Sinh | Cosh | Tanh | Asinh | Abs | Stair(_) => vec![],
            Special(Erf | Erfc | AiryAi | AiryAiPrime | Cylinder(J | I, _)) => vec![],
            Sqrt => vec![self.less(u, 0)],
            Ln | Special(Cylinder(Y | K, _)) => vec![self.at_most(u, 0)],
            Asin | Acos => vec![self.less(u, -1), self.greater(u, 1)],
            Acosh => vec![self.less(u, 1)],
            Atanh => vec![self.at_most(u, -1), self.at_least(u, 1)],
            Special(EllipK) => vec![self.at_least(u, 1)],
            Special(EllipE) => vec![self.greater(u, 1)],
            Special(LambertW) => {
                let minus_one = self.sum(-1, &[]);
                let edge = self.add(Node::Unary(Exp, minus_one));
                vec![self.positive(0, &[(-1, u), (-1, edge)], true)]
            }
            Special(Gamma | LnGamma | Digamma) => {
                let pi = self.add(Node::Pi);
                let angle = self.add(Node::Product(u, pi));
                let zero_at_integers = self.add(Node::Unary(Sin, angle));
                return vec![all(&[zero_at_integers], &[self.at_most(u, 0)])];
            }
        };
        alternatives.iter().map(|side| all(&[], &[*side])).collect()
    }

    fn less(&mut self, u: NodeId, bound: i32) -> Inequality {
        self.positive(bound, &[(-1, u)], true)
    }

    fn at_most(&mut self, u: NodeId, bound: i32) -> Inequality {
        self.positive(bound, &[(-1, u)], false)
    }

    fn greater(&mut self, u: NodeId, bound: i32) -> Inequality {
        self.positive(-bound, &[(1, u)], true)
    }

    fn at_least(&mut self, u: NodeId, bound: i32) -> Inequality {
        self.positive(-bound, &[(1, u)], false)
    }

    fn positive(&mut self, constant: i32, terms: &[(i32, NodeId)], strict: bool) -> Inequality {
        let node = self.sum(constant, terms);
        Inequality { node, strict }
    }

    fn sum(&mut self, constant: i32, terms: &[(i32, NodeId)]) -> NodeId {
        let terms = terms.iter().map(|&(by, u)| (Ratio(by.into()), u));
        self.add(Node::Sum(Ratio(constant.into()), terms.collect()))
    }

    fn add(&mut self, node: Node) -> NodeId {
        self.0.push(node);
        self.0.len() - 1
    }
}

fn all(equations: &[NodeId], inequalities: &[Inequality]) -> Constraints {
    Constraints {
        equations: equations.into(),
        inequalities: inequalities.into(),
    }
}

/// What the obligations so far have shown of a claim's counterexamples.
#[derive(Default)]
pub struct Counterexamples {
    /// They hold all solutions of those obligations.
    regions: Vec<(Cuboid, Cause)>,
    first: Option<(Breach, RootBox)>,
}

impl Counterexamples {
    pub fn add(&mut self, obligation: &Obligation, found: Census, meter: &Meter) -> Result<()> {
        if self.first.is_none() {
            let solution = solution(&obligation.statement, &found, meter)?;
            self.first = solution.map(|solution| (obligation.breach, solution));
        }
        let earlier = self.regions.len();
        for root in found.roots {
            let is_inside = root.place == Place::Inside;
            let cause = if is_inside {
                Cause::Unasked
            } else {
                Cause::Border
            };
            self.regions.push((root.cuboid, cause));
        }
        self.regions.extend(found.undecided);
        for (cuboid, _) in &self.regions[earlier..] {
            meter.keep(3, cost::cuboid_bytes(cuboid.len(), cuboid[0].bits()))?;
        }
        Ok(())
    }

    /// The census of the counterexamples, and the breach at its witness. It lists no root, so it
    /// is complete just if the claim is proved.
    pub fn finish(self) -> Result<(Census, Option<Breach>)> {
        let mut all = census(&[], &[], self.regions, Cover::default(), 1)?;
        let (breach, witness) = self.first.unzip();
        all.witness = witness;
        Ok((all, breach))
    }
}

/// A box that is proved to hold a solution.
fn solution(statement: &Statement, found: &Census, meter: &Meter) -> Result<Option<RootBox>> {
    let boxed = |cuboid: &Cuboid, exact| RootBox {
        cuboid: cuboid.clone(),
        place: Place::Inside,
        exact,
        room: None,
    };
    let mut roots = found.roots.iter().chain(&found.witness);
    if let Some(root) = roots.find(|root| root.place == Place::Inside) {
        let exact = match root.exact.iter().all(Option::is_some) {
            true => root.exact.clone(),
            false => coordinates(statement, root, meter)?,
        };
        return Ok(Some(boxed(&root.cuboid, exact)));
    }
    let mut patches = found.cover.patches.iter();
    let patch = patches.find(|patch| patch.place == Place::Inside);
    Ok(patch.map(|patch| boxed(&patch.cuboid, vec![None; patch.cuboid.len()])))
}
