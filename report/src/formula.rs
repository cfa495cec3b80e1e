//! The statement in plain doubles, for drawing its curves. `page.js` evaluates the same list.

use miranda_solver::special_in_doubles;
use miranda_traces::{Bessel, Binary, Function, Node, NodeId, Special, Stair, Statement};
use serde_json::{Value, json};

enum Operation {
    Variable,
    Sum(f64, Vec<(f64, NodeId)>),
    Product(NodeId, NodeId),
    Power(NodeId, i32),
    Unary(Function, NodeId),
    Binary(Binary, NodeId, NodeId),
}

pub struct Formula(Vec<Operation>);

/// A special function takes about as long as so many other operations.
const SPECIAL_COST: usize = 250;

/// A function's value, and its name in JavaScript's `Math` or in `special.js`.
fn unary(function: Function, u: f64) -> (f64, &'static str) {
    match function {
        Function::Sqrt => (u.sqrt(), "sqrt"),
        Function::Exp => (u.exp(), "exp"),
        Function::Ln => (u.ln(), "log"),
        Function::Sin => (u.sin(), "sin"),
        Function::Cos => (u.cos(), "cos"),
        Function::Asin => (u.asin(), "asin"),
        Function::Acos => (u.acos(), "acos"),
        Function::Atan => (u.atan(), "atan"),
        Function::Sinh => (u.sinh(), "sinh"),
        Function::Cosh => (u.cosh(), "cosh"),
        Function::Tanh => (u.tanh(), "tanh"),
        Function::Asinh => (u.asinh(), "asinh"),
        Function::Acosh => (u.acosh(), "acosh"),
        Function::Atanh => (u.atanh(), "atanh"),
        Function::Abs => (u.abs(), "abs"),
        Function::Special(special) => (special_in_doubles(special, u), special_name(special)),
        Function::Stair(Stair::Sign) => (if u == 0.0 { 0.0 } else { u.signum() }, "sign"),
        Function::Stair(Stair::Step) => (if u <= 0.0 { 0.0 } else { u.signum() }, "step"),
        Function::Stair(Stair::Floor) => (u.floor(), "floor"),
    }
}

fn special_name(function: Special) -> &'static str {
    match function {
        Special::Erf => "erf",
        Special::Erfc => "erfc",
        Special::Gamma => "gamma",
        Special::LnGamma => "lgamma",
        Special::Digamma => "digamma",
        Special::LambertW => "lambertw",
        Special::AiryAi => "airyai",
        Special::AiryAiPrime => "airyaiprime",
        Special::EllipK => "ellipk",
        Special::EllipE => "ellipe",
        Special::Cylinder(Bessel::J, _) => "besselj",
        Special::Cylinder(Bessel::Y, _) => "bessely",
        Special::Cylinder(Bessel::I, _) => "besseli",
        Special::Cylinder(Bessel::K, _) => "besselk",
    }
}

fn binary(operation: Binary, u: f64, v: f64) -> f64 {
    match operation {
        _ if u.is_nan() || v.is_nan() => f64::NAN,
        Binary::Min => u.min(v),
        Binary::Max => u.max(v),
        Binary::Atan2 => u.atan2(v),
        Binary::Pow if u < 0.0 => f64::NAN,
        Binary::Pow => u.powf(v),
    }
}

impl Formula {
    pub fn new(statement: &Statement) -> Formula {
        let operation = |node: &Node| match *node {
            Node::Variable => Operation::Variable,
            Node::Pi => Operation::Sum(std::f64::consts::PI, Vec::new()),
            Node::Sum(ref constant, ref terms) => Operation::Sum(
                constant.0.to_f64(),
                terms.iter().map(|(by, u)| (by.0.to_f64(), *u)).collect(),
            ),
            Node::Product(u, v) => Operation::Product(u, v),
            Node::Power(u, exponent) => Operation::Power(u, exponent),
            Node::Unary(function, u) => Operation::Unary(function, u),
            Node::Binary(operation, u, v) => Operation::Binary(operation, u, v),
        };
        Formula(statement.nodes.iter().map(operation).collect())
    }

    /// The operations and terms that one evaluation takes.
    pub fn cost(&self) -> usize {
        let cost = |operation: &Operation| match operation {
            Operation::Sum(_, terms) => 1 + terms.len(),
            Operation::Unary(Function::Special(_), _) => SPECIAL_COST,
            _ => 1,
        };
        self.0.iter().map(cost).sum()
    }

    /// The value of each node, given those of the variables. It is NaN where a node is undefined.
    pub fn evaluate(&self, variables: &[f64]) -> Vec<f64> {
        let mut values: Vec<f64> = Vec::with_capacity(self.0.len());
        for (id, operation) in self.0.iter().enumerate() {
            values.push(match *operation {
                Operation::Variable => variables[id],
                Operation::Sum(constant, ref terms) => {
                    (terms.iter()).fold(constant, |sum, &(by, u)| sum + by * values[u])
                }
                Operation::Product(u, v) => values[u] * values[v],
                Operation::Power(u, exponent) => values[u].powi(exponent),
                Operation::Unary(function, u) => unary(function, values[u]).0,
                Operation::Binary(operation, u, v) => binary(operation, values[u], values[v]),
            });
        }
        values
    }

    pub fn to_json(&self) -> Value {
        let operation = |operation: &Operation| match operation {
            Operation::Variable => json!(["variable"]),
            Operation::Sum(constant, terms) => json!(["sum", constant, terms]),
            Operation::Product(u, v) => json!(["product", u, v]),
            Operation::Power(u, exponent) => json!(["power", u, exponent]),
            Operation::Unary(Function::Special(special @ Special::Cylinder(_, order)), u) => {
                json!(["bessel", u, [special_name(*special), order]])
            }
            Operation::Unary(function, u) => json!([unary(*function, f64::NAN).1, u]),
            Operation::Binary(Binary::Min, u, v) => json!(["min", u, v]),
            Operation::Binary(Binary::Max, u, v) => json!(["max", u, v]),
            Operation::Binary(Binary::Atan2, u, v) => json!(["atan2", u, v]),
            Operation::Binary(Binary::Pow, u, v) => json!(["pow", u, v]),
        };
        self.0.iter().map(operation).collect()
    }
}
