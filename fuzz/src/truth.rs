//! Holds an accepted certificate against the truth at a few rational points, so that the fuzzer
//! looks for false claims as well as for crashes.

use miranda_check::Report;
use miranda_kernel::census::{Cuboid, PatchBox, RootBox};
use miranda_traces::{
    Binary, Cause, Constraints, Function, Goal, Node, Place, Statement, Variable,
};
use rug::{Rational, ops::Pow};
use std::cmp::Ordering::{Equal, Less};
use std::collections::BTreeSet;

/// The coordinates that are tried, in quarters. The seeds have their roots at such numbers.
const QUARTERS: [i32; 11] = [-8, -4, -2, -1, 0, 1, 2, 4, 6, 8, 16];
const MOST_VARIABLES: usize = 2;
/// A longer value is not followed.
const MOST_BITS: u32 = 1024;

/// Why a point is not known to be a solution.
enum Missing {
    /// It is none.
    Refuted,
    /// A value is not rational, or is too long.
    Unknown,
}

/// Panics if a point shows that the report is false.
pub fn confirm(report: &Report) {
    let statement = report.statement();
    if statement.variables.len() > MOST_VARIABLES {
        return;
    }
    let mut points = vec![Vec::new()];
    for _ in &statement.variables {
        let longer = |point: &Vec<_>| QUARTERS.map(|q| [&point[..], &[(q, 4).into()]].concat());
        points = points.iter().flat_map(longer).collect();
    }
    if let Goal::Claim {
        assumptions,
        denials,
    } = &statement.goal
    {
        return claim(report, assumptions, denials, &points);
    }
    let solutions = points.iter().filter_map(|at| solution(statement, at).ok());
    let solutions = Vec::from_iter(solutions);
    match statement.expressions() {
        [] => {
            roots(report, &solutions);
            cover(report, &points, &solutions);
            existence(report, &points, &solutions);
        }
        _ => extrema(report, &solutions),
    }
}

/// Each counterexample lies in an undecided region, and an exact witness is one.
fn claim(
    report: &Report,
    assumptions: &Constraints,
    denials: &[Constraints],
    points: &[Vec<Rational>],
) {
    let census = &report.outcome().census;
    let refutes = |point: &[Rational]| refutes(report.statement(), assumptions, denials, point);
    for point in points.iter().filter(|point| refutes(point) == Some(true)) {
        let mut regions = census.undecided.iter();
        let is_kept = regions.any(|region| holds(&region.0, point));
        assert!(is_kept, "a counterexample is lost");
    }
    let exact = |witness: &RootBox| witness.exact.iter().cloned().collect::<Option<Vec<_>>>();
    if let Some(point) = census.witness.as_ref().and_then(exact) {
        assert_ne!(refutes(&point), Some(false), "the witness refutes nothing");
    }
}

/// Whether the point is a counterexample, if that is known.
fn refutes(
    statement: &Statement,
    assumptions: &Constraints,
    denials: &[Constraints],
    point: &[Rational],
) -> Option<bool> {
    // `None` stands for a node that is undefined.
    let mut values = Vec::from_iter(point.iter().cloned().map(Some));
    for node in &statement.nodes[point.len()..] {
        let operands = node.operands();
        let own = |id| operands.iter().position(|&operand| operand == id);
        let local = node.renumbered(|id| own(id).expect("it is an operand"));
        let known: Option<Vec<_>> = operands.iter().map(|&id| values[id].clone()).collect();
        values.push(match known.map(|known| value(&local, &known)) {
            None | Some(Err(Missing::Refuted)) => None,
            Some(Ok(value)) if !is_long(&value) => Some(value),
            Some(_) => return None,
        });
    }

    let sign = |id: usize| values[id].as_ref().map(Rational::cmp0);
    let hold = |constraints: &Constraints| {
        let mut sides = constraints.inequalities.iter();
        let mut equations = constraints.equations.iter();
        equations.all(|&id| sign(id) == Some(Equal))
            && sides.all(|side| sign(side.node) > Some(if side.strict { Equal } else { Less }))
    };
    let is_in_range = |(variable, at): (&Variable, &Rational)| {
        let end = |id: usize| values[id].as_ref();
        variable
            .lower
            .is_none_or(|id| end(id).is_some_and(|end| end <= at))
            && variable
                .upper
                .is_none_or(|id| end(id).is_some_and(|end| at <= end))
    };
    let is_admitted = statement.variables.iter().zip(point).all(is_in_range) && hold(assumptions);
    Some(is_admitted && (values.contains(&None) || denials.iter().any(hold)))
}

fn is_long(value: &Rational) -> bool {
    value.numer().significant_bits() + value.denom().significant_bits() > MOST_BITS
}

/// A solution is the values of all nodes, and so starts with its coordinates.
fn roots(report: &Report, solutions: &[Vec<Rational>]) {
    let statement = report.statement();
    let census = &report.outcome().census;
    let parameters = statement.unknowns..statement.variables.len();
    for values in solutions {
        let root = census.roots.iter().find(|root| holds(&root.cuboid, values));
        let mut regions = census.undecided.iter();
        let region = regions.find(|region| holds(&region.0, values));
        assert!(root.is_some() || region.is_some(), "a solution is lost");

        let alike = |other: &&Vec<_>| other[parameters.clone()] == values[parameters.clone()];
        let count = |cuboid| {
            solutions
                .iter()
                .filter(alike)
                .filter(|at| holds(cuboid, at))
                .count()
        };
        if let Some(root) = root {
            assert_eq!(count(&root.cuboid), 1, "a root box holds two solutions");
            let mut exact = root.exact.iter().zip(values);
            assert!(exact.all(|(exact, at)| exact.as_ref().is_none_or(|exact| exact == at)));
        }
        if let Some((cuboid, Cause::Unproved)) = region {
            assert_eq!(count(cuboid), 1, "more than at most one");
        }
    }
}

/// The patches and gaps lose no solution, and each patch holds as many as it says.
fn cover(report: &Report, points: &[Vec<Rational>], solutions: &[Vec<Rational>]) {
    let statement = report.statement();
    let census = &report.outcome().census;
    for values in solutions {
        let roots = census.roots.iter().map(|root| &root.cuboid);
        let mut cuboids = roots.chain(census.cover.cuboids());
        let is_covered = cuboids.any(|cuboid| holds(cuboid, values));
        assert!(is_covered, "a solution is in no patch and no gap");
    }

    for patch in &census.cover.patches {
        let held = solutions.iter().filter(|at| holds(&patch.cuboid, at));
        let mut given = BTreeSet::new();
        for values in held {
            let is_first = given.insert(given_values(statement, patch, values));
            assert!(is_first, "a patch holds two solutions for the same values");
        }

        // Only where all unknowns are free is it known which points the patch speaks of.
        if patch.free.len() == statement.unknowns {
            for point in points.iter().filter(|at| holds(&patch.cuboid, at)) {
                assert!(
                    !fails(statement, point),
                    "a point of a patch is no solution"
                );
            }
        }
    }
}

/// The free unknowns and the parameters, which determine a point of the patch.
fn given_values(statement: &Statement, patch: &PatchBox, values: &[Rational]) -> Vec<Rational> {
    let parameters = statement.unknowns..statement.variables.len();
    let given = patch.free.iter().copied().chain(parameters);
    given.map(|variable| values[variable].clone()).collect()
}

/// A solution that is said to exist is one, and there is none if that is said.
fn existence(report: &Report, points: &[Vec<Rational>], solutions: &[Vec<Rational>]) {
    let statement = report.statement();
    let census = &report.outcome().census;
    let is_denied = report.exists() == Some(false);
    assert!(!is_denied || solutions.is_empty(), "there is a solution");

    let shown = census.roots.iter().chain(&census.witness);
    for root in shown.filter(|root| root.place == Place::Inside) {
        assert_eq!(report.exists(), Some(true));
        let Some(unknowns) = root.exact.iter().cloned().collect::<Option<Vec<_>>>() else {
            continue;
        };
        assert!(holds(&root.cuboid, &unknowns), "a root is not in its box");
        for other in points {
            let point = [&unknowns, &other[statement.unknowns..]].concat();
            assert!(!fails(statement, &point), "a root is no solution");
        }
    }
}

/// Whether the point is no solution, though its parameters are in their ranges.
fn fails(statement: &Statement, point: &[Rational]) -> bool {
    let parameters = statement
        .variables
        .iter()
        .zip(point)
        .skip(statement.unknowns);
    let number = |end: usize| match &statement.nodes[end] {
        Node::Sum(constant, terms) if terms.is_empty() => Some(&constant.0),
        _ => None,
    };
    for (parameter, at) in parameters {
        let is_above = |end| number(end).is_some_and(|end| end <= at);
        let is_below = |end| number(end).is_some_and(|end| at <= end);
        if !(parameter.lower.is_none_or(is_above) && parameter.upper.is_none_or(is_below)) {
            return false;
        }
    }
    matches!(solution(statement, point), Err(Missing::Refuted))
}

fn extrema(report: &Report, solutions: &[Vec<Rational>]) {
    let extrema = report.outcome().extrema.chunks(2);
    for (&expression, ends) in report.statement().expressions().iter().zip(extrema) {
        for values in solutions {
            let [Some(least), Some(greatest)] = ends else {
                panic!("there is a solution");
            };
            assert!(least.lo <= values[expression] && values[expression] <= greatest.hi);
        }
    }
}

fn holds(cuboid: &Cuboid, point: &[Rational]) -> bool {
    let mut sides = cuboid.iter().zip(point);
    sides.all(|(side, at)| side.lo <= *at && *at <= side.hi)
}

/// The values of all nodes, if the point is a solution.
fn solution(statement: &Statement, point: &[Rational]) -> Result<Vec<Rational>, Missing> {
    let mut values = point.to_vec();
    for node in &statement.nodes[point.len()..] {
        let value = value(node, &values)?;
        if is_long(&value) {
            return Err(Missing::Unknown);
        }
        values.push(value);
    }

    let mut holds = statement.equations().iter().all(|&id| values[id] == 0);
    for side in statement.inequalities() {
        holds &= values[side.node] > 0 || values[side.node] == 0 && !side.strict;
    }
    for (variable, at) in statement.variables.iter().zip(point) {
        holds &= variable.lower.is_none_or(|end| values[end] <= *at);
        holds &= variable.upper.is_none_or(|end| *at <= values[end]);
    }
    holds.then_some(values).ok_or(Missing::Refuted)
}

fn value(node: &Node, of: &[Rational]) -> Result<Rational, Missing> {
    Ok(match *node {
        Node::Sum(ref constant, ref terms) => {
            let terms = terms.iter().map(|(by, u)| by.0.clone() * &of[*u]);
            terms.sum::<Rational>() + &constant.0
        }
        Node::Product(u, v) => of[u].clone() * &of[v],
        Node::Power(u, ..0) if of[u] == 0 => return Err(Missing::Refuted),
        Node::Power(u, exponent @ -32..=32) => of[u].clone().pow(exponent),
        Node::Binary(Binary::Min, u, v) => of[u].clone().min(of[v].clone()),
        Node::Binary(Binary::Max, u, v) => of[u].clone().max(of[v].clone()),
        Node::Unary(function, u) => apply(function, &of[u])?,
        _ => return Err(Missing::Unknown),
    })
}

fn apply(function: Function, u: &Rational) -> Result<Rational, Missing> {
    use Function::*;
    Ok(match function {
        Abs => u.clone().abs(),
        Stair(miranda_traces::Stair::Sign) => u.clone().signum(),
        Stair(miranda_traces::Stair::Step) => i32::from(*u > 0).into(),
        Stair(miranda_traces::Stair::Floor) => u.clone().floor(),
        Sqrt | Ln if *u < 0 => return Err(Missing::Refuted),
        Ln if *u == 0 => return Err(Missing::Refuted),
        Ln if *u == 1 => 0.into(),
        Sqrt if u.numer().is_perfect_square() && u.denom().is_perfect_square() => {
            (u.numer().clone().sqrt(), u.denom().clone().sqrt()).into()
        }
        Sin | Asin | Atan | Sinh | Tanh | Asinh | Atanh if *u == 0 => 0.into(),
        Exp | Cos | Cosh if *u == 0 => 1.into(),
        _ => return Err(Missing::Unknown),
    })
}
