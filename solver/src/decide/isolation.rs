//! Root steps for tiny boxes, from the isolator of the search.

use crate::{
    algebra::{
        formulation::Formulation,
        ideal::{Budget, Outcome},
    },
    arithmetic::{DOUBLE_BITS, Interval, Real, Wide},
    assignment::Assignment,
    contract::system::System,
    isolate::isolator::{Attempt, Isolator},
    proof::stats::Stats,
};
use miranda_traces::{Goal, Node, NodeId, Root, Statement, Variable};
use std::ops::RangeInclusive;

/// A problem in the statement's variables, with other nodes and equations and with no ranges.
pub fn system_of(statement: &Statement, nodes: Vec<Node>, equations: Vec<NodeId>) -> Statement {
    let unbounded = |variable: &Variable| Variable {
        name: variable.name.clone(),
        lower: None,
        upper: None,
    };
    Statement {
        variables: statement.variables.iter().map(unbounded).collect(),
        unknowns: statement.unknowns,
        nodes,
        goal: Goal::Roots {
            equations,
            inequalities: Vec::new(),
        },
    }
}

/// Isolates the zero of a statement in the cuboid, and says how many bits that took. It starts with
/// the least of the `tried`, and goes beyond them only for a root that asks for it.
pub fn isolate(
    statement: &Statement,
    assignment: &Assignment,
    cuboid: &[Interval<Wide>],
    tried: RangeInclusive<u32>,
    budget: &mut Budget,
) -> Outcome<Option<(Box<Root>, u32)>> {
    let mut bits = *tried.start();
    loop {
        let (attempt, operations) = match bits {
            ..=DOUBLE_BITS => attempt::<f64>(statement, assignment, cuboid),
            _ => Wide::with_bits(bits, || attempt::<Wide>(statement, assignment, cuboid)),
        };
        let words = u64::from(bits) / 64;
        budget.products(operations, words, words)?;
        let ladder = assignment.ladder;
        bits = match attempt {
            Attempt::Isolated(root) => return Ok(Some((root, bits))),
            Attempt::NeedsBits(wanted) => ladder.reaching(bits, wanted),
            Attempt::Failed if bits < *tried.end() && !ladder.ends_at(bits) => ladder.above(bits),
            Attempt::Failed => return Ok(None),
        };
    }
}

/// With the number of operations that it took.
fn attempt<R: Real>(
    statement: &Statement,
    assignment: &Assignment,
    cuboid: &[Interval<Wide>],
) -> (Attempt, usize) {
    let system = System::<R>::new(statement, statement.equations(), &Formulation::default());
    let mut isolator = Isolator::new(statement, &system);
    let cuboid = Interval::convert_all(cuboid);
    let attempt = isolator.attempt(
        &system,
        &cuboid,
        &assignment.demands(),
        &mut Stats::default(),
    );
    (attempt, 4 * isolator.jacobian.work as usize)
}
