//! An evaluator at one point, as the oracle of the other tests. `None` is "undefined".

use miranda_traces::{Binary, Function, Node, Stair, Statement};
use rug::{Float, float::Constant, ops::Pow};

pub type Value = Option<Float>;

pub fn number(value: f64) -> Float {
    Float::with_val(600, value)
}

/// Removes the rounding error from values that are whole numbers, as the edges of domains are.
pub fn settle(value: Float) -> Value {
    let whole = value.clone().round();
    let is_whole = (value.clone() - &whole).abs() < 1e-140;
    // Adding zero turns -0 into 0, which matters to atan2.
    value
        .is_finite()
        .then(|| if is_whole { whole + 0.0 } else { value })
}

pub fn unary(function: Function, operand: Float) -> Value {
    let function: fn(Float) -> Float = match function {
        Function::Sqrt => Float::sqrt,
        Function::Exp => Float::exp,
        Function::Ln => Float::ln,
        Function::Sin => Float::sin,
        Function::Cos => Float::cos,
        Function::Asin => Float::asin,
        Function::Acos => Float::acos,
        Function::Atan => Float::atan,
        Function::Sinh => Float::sinh,
        Function::Cosh => Float::cosh,
        Function::Tanh => Float::tanh,
        Function::Asinh => Float::asinh,
        Function::Acosh => Float::acosh,
        Function::Atanh => Float::atanh,
        Function::Abs => Float::abs,
        Function::Stair(Stair::Sign) => |u| if u == 0 { u } else { u.signum() },
        Function::Stair(Stair::Step) => |u| Float::with_val(u.prec(), u32::from(u > 0)),
        Function::Stair(Stair::Floor) => Float::floor,
        Function::Special(_) => unreachable!("no test evaluates one"),
    };
    settle(function(operand))
}

pub fn binary(operation: Binary, left: Float, right: Float) -> Value {
    match operation {
        Binary::Min => Some(left.min(&right)),
        Binary::Max => Some(left.max(&right)),
        Binary::Atan2 if left == 0 && right == 0 => None,
        Binary::Atan2 => settle(left.atan2(&right)),
        Binary::Pow if left < 0 || left == 0 && right <= 0 => None,
        Binary::Pow => settle(left.pow(right)),
    }
}

pub fn pi() -> Float {
    Float::with_val(600, Constant::Pi)
}

/// The value of every node.
pub fn evaluate(statement: &Statement, point: &[f64]) -> Vec<Value> {
    evaluate_closely(
        statement,
        &Vec::from_iter(point.iter().map(|&at| number(at))),
    )
}

/// The same, at a point that doubles cannot hold.
pub fn evaluate_closely(statement: &Statement, point: &[Float]) -> Vec<Value> {
    let mut values: Vec<Value> = Vec::new();
    for (id, node) in statement.nodes.iter().enumerate() {
        let at = |id: &usize| values[*id].clone();
        let value = || match node {
            Node::Variable => Some(point[id].clone()),
            Node::Pi => Some(pi()),
            Node::Sum(constant, terms) => settle(
                terms
                    .iter()
                    .try_fold(number(0.0) + &constant.0, |total, (weight, id)| {
                        Some(total + at(id)? * &weight.0)
                    })?,
            ),
            Node::Product(left, right) => settle(at(left)? * at(right)?),
            Node::Power(base, exponent) => settle(at(base)?.pow(*exponent)),
            Node::Unary(function, operand) => unary(*function, at(operand)?),
            Node::Binary(operation, left, right) => binary(*operation, at(left)?, at(right)?),
        };
        values.push(value());
    }
    values
}

pub fn are_close(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Some(left), Some(right)) => {
            (left.clone() - right).abs() <= (left.clone().abs() + 1) * 1e-40
        }
        _ => left.is_none() && right.is_none(),
    }
}
