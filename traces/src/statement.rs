//! The problem that a certificate is about.

use crate::Ratio;
use serde::{Deserialize, Deserializer, Serialize};
use sha2::{Digest, Sha256};

/// A position in the list of nodes.
pub type NodeId = usize;

/// An expression graph with a question about it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Statement {
    /// The unknowns, then the parameters. Variable i is node i.
    pub variables: Vec<Variable>,
    /// How many of the variables are unknowns.
    pub unknowns: usize,
    /// Operands come before the nodes that use them.
    pub nodes: Vec<Node>,
    pub goal: Goal,
}

/// A variable and its closed range, whose ends are constant nodes. A missing end is infinite.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Variable {
    #[serde(deserialize_with = "borrowed")]
    pub name: String,
    pub lower: Option<NodeId>,
    pub upper: Option<NodeId>,
}

/// Finds the text in the frame before copying it, so that its claimed length allocates nothing.
fn borrowed<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    <&str>::deserialize(deserializer).map(String::from)
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Goal {
    /// The points at which each equation's node is zero and each inequality holds.
    Roots {
        equations: Vec<NodeId>,
        inequalities: Vec<Inequality>,
    },
    /// The least and the greatest value of each expression.
    Range { expressions: Vec<NodeId> },
    /// Wherever the assumptions are defined and hold, every node is defined and no denial holds.
    /// Since version 2.
    Claim {
        assumptions: Constraints,
        denials: Vec<Constraints>,
    },
}

/// They hold at a point if each equation's node is zero there and each inequality holds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Constraints {
    pub equations: Vec<NodeId>,
    pub inequalities: Vec<Inequality>,
}

impl Constraints {
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        let sides = self.inequalities.iter().map(|side| side.node);
        self.equations.iter().copied().chain(sides)
    }
}

/// `node` ≥ 0, or `node` > 0 if strict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Inequality {
    pub node: NodeId,
    pub strict: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Node {
    Variable,
    Pi,
    /// A constant plus multiples of nodes. A term with coefficient 0 must still be defined.
    Sum(Ratio, Vec<(Ratio, NodeId)>),
    Product(NodeId, NodeId),
    /// A negative power is undefined at 0; u^0 is 1 wherever u is defined.
    Power(NodeId, i32),
    Unary(Function, NodeId),
    Binary(Binary, NodeId, NodeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Function {
    Sqrt,
    Exp,
    Ln,
    Sin,
    Cos,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Abs,
    /// Since version 2.
    Special(Special),
    /// Since version 2.
    Stair(Stair),
}

/// `docs/certificate.md` has their definitions and domains.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Special {
    Erf,
    Erfc,
    Gamma,
    /// ln |Γ|
    LnGamma,
    Digamma,
    /// The principal branch.
    LambertW,
    AiryAi,
    AiryAiPrime,
    /// Of the parameter m = k².
    EllipK,
    EllipE,
    /// A Bessel function, and its order.
    Cylinder(Bessel, u16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Bessel {
    J,
    Y,
    I,
    K,
}

/// A function that is defined everywhere, takes integer values, and never falls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Stair {
    /// -1, 0 or 1.
    Sign,
    /// 1 above 0, and otherwise 0.
    Step,
    Floor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Binary {
    Min,
    Max,
    /// atan2(u, v) is the angle of the point (v, u), in (-π, π]; undefined at the origin.
    Atan2,
    /// u^v = exp(v ln u) for u > 0, and 0 for u = 0 < v; undefined elsewhere.
    Pow,
}

impl Node {
    pub fn operands(&self) -> Vec<NodeId> {
        match self {
            Node::Variable | Node::Pi => vec![],
            Node::Sum(_, terms) => terms.iter().map(|term| term.1).collect(),
            Node::Power(u, _) | Node::Unary(_, u) => vec![*u],
            Node::Product(u, v) | Node::Binary(_, u, v) => vec![*u, *v],
        }
    }

    pub fn is_polynomial(&self) -> bool {
        matches!(
            self,
            Node::Sum(..) | Node::Product(..) | Node::Power(_, 0..)
        )
    }

    /// The same operation on other operands.
    pub fn renumbered(&self, image: impl Fn(NodeId) -> NodeId) -> Node {
        match self {
            Node::Variable | Node::Pi => self.clone(),
            Node::Sum(constant, terms) => {
                let terms = terms.iter().map(|(by, u)| (by.clone(), image(*u)));
                Node::Sum(constant.clone(), terms.collect())
            }
            Node::Product(u, v) => Node::Product(image(*u), image(*v)),
            Node::Power(u, exponent) => Node::Power(image(*u), *exponent),
            Node::Unary(function, u) => Node::Unary(*function, image(*u)),
            Node::Binary(operation, u, v) => Node::Binary(*operation, image(*u), image(*v)),
        }
    }
}

impl Statement {
    /// The SHA-256 of the statement's shortest encoding, which identifies the problem.
    pub fn digest(&self) -> [u8; 32] {
        let mut bytes = Vec::new();
        crate::encode(self, &mut bytes);
        Sha256::digest(bytes).into()
    }

    /// The first format version that can state it.
    pub fn version(&self) -> u32 {
        let is_new = |node: &Node| {
            matches!(
                node,
                Node::Unary(Function::Special(_) | Function::Stair(_), _)
            )
        };
        let has_new_goal = match &self.goal {
            Goal::Roots { equations, .. } => equations.len() != self.unknowns,
            Goal::Range { .. } => false,
            Goal::Claim { .. } => true,
        };
        if has_new_goal || self.nodes.iter().any(is_new) {
            2
        } else {
            1
        }
    }

    pub fn equations(&self) -> &[NodeId] {
        match &self.goal {
            Goal::Roots { equations, .. } => equations,
            Goal::Range { .. } | Goal::Claim { .. } => &[],
        }
    }

    pub fn inequalities(&self) -> &[Inequality] {
        match &self.goal {
            Goal::Roots { inequalities, .. } => inequalities,
            Goal::Range { .. } | Goal::Claim { .. } => &[],
        }
    }

    pub fn expressions(&self) -> &[NodeId] {
        match &self.goal {
            Goal::Roots { .. } | Goal::Claim { .. } => &[],
            Goal::Range { expressions } => expressions,
        }
    }

    pub fn is_claim(&self) -> bool {
        matches!(self.goal, Goal::Claim { .. })
    }

    /// The nodes that the goal names.
    pub fn goal_nodes(&self) -> Vec<NodeId> {
        match &self.goal {
            Goal::Roots {
                equations,
                inequalities,
            } => {
                let sides = inequalities.iter().map(|side| side.node);
                equations.iter().copied().chain(sides).collect()
            }
            Goal::Range { expressions } => expressions.clone(),
            Goal::Claim {
                assumptions,
                denials,
            } => {
                let denied = denials.iter().flat_map(Constraints::nodes);
                assumptions.nodes().chain(denied).collect()
            }
        }
    }
}
