//! The statement in plain doubles, for drawing its curves. `page.js` evaluates the same list.

use miranda_traces::{Binary, Function, Node, NodeId, Statement};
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

/// A function, and its name in JavaScript's `Math`.
fn unary(function: Function) -> (fn(f64) -> f64, &'static str) {
    match function {
        Function::Sqrt => (f64::sqrt, "sqrt"),
        Function::Exp => (f64::exp, "exp"),
        Function::Ln => (f64::ln, "log"),
        Function::Sin => (f64::sin, "sin"),
        Function::Cos => (f64::cos, "cos"),
        Function::Asin => (f64::asin, "asin"),
        Function::Acos => (f64::acos, "acos"),
        Function::Atan => (f64::atan, "atan"),
        Function::Sinh => (f64::sinh, "sinh"),
        Function::Cosh => (f64::cosh, "cosh"),
        Function::Tanh => (f64::tanh, "tanh"),
        Function::Asinh => (f64::asinh, "asinh"),
        Function::Acosh => (f64::acosh, "acosh"),
        Function::Atanh => (f64::atanh, "atanh"),
        Function::Abs => (f64::abs, "abs"),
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
                Operation::Unary(function, u) => unary(function).0(values[u]),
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
            Operation::Unary(function, u) => json!([unary(*function).1, u]),
            Operation::Binary(Binary::Min, u, v) => json!(["min", u, v]),
            Operation::Binary(Binary::Max, u, v) => json!(["max", u, v]),
            Operation::Binary(Binary::Atan2, u, v) => json!(["atan2", u, v]),
            Operation::Binary(Binary::Pow, u, v) => json!(["pow", u, v]),
        };
        self.0.iter().map(operation).collect()
    }
}
