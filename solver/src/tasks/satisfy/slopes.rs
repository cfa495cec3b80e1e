//! The slopes of one expression in its variables, by a reverse sweep. They only guide the search.

use crate::{
    arithmetic::{Interval, Real},
    expression::{
        operation::Op,
        tape::{Expression, Tape},
    },
    tuning,
};

/// The operations that `slopes` takes.
pub fn slopes_work(expression: &Expression) -> u64 {
    let swept = tuning::SLOPES_WORK.given(expression.inner.len() as u64);
    swept + expression.node as u64 / tuning::CLEARED_PER_WORK
}

/// In the order of the expression's variables. All nodes below it have their `values`.
pub fn slopes<R: Real>(
    tape: &Tape<R>,
    expression: &Expression,
    values: &[Interval<R>],
) -> Vec<Interval<R>> {
    let mut weights = vec![Interval::of(0.0); expression.node + 1];
    weights[expression.node] = Interval::of(1.0);
    for &id in expression.inner.iter().rev() {
        let (weight, instruction) = (weights[id as usize].clone(), &tape.code[id as usize]);
        let mut hand_down = |operand: u32, share: Interval<R>| {
            weights[operand as usize] = weights[operand as usize].add(&share);
        };
        if instruction.op == Op::Sum {
            for (operand, by) in tape.terms_of(instruction) {
                hand_down(*operand, weight.scale(by));
            }
            continue;
        }
        let operands = [instruction.first, instruction.last];
        let [u, v] = operands.map(|operand| &values[operand as usize]);
        for (operand, slope) in operands.into_iter().zip(instruction.op.slopes(u, v)) {
            hand_down(operand, weight.mul(&slope));
        }
    }
    let variables = expression.variables.iter();
    variables.map(|&id| weights[id as usize].clone()).collect()
}
