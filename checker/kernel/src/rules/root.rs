//! Rule `root`: the existence box holds a zero, and the uniqueness box holds no other. The current
//! box plays no part in it.

use super::rare::strict::strict;
use super::{jacobian::jacobian, miranda::miranda, place, place::Site};
use crate::arithmetic::{Interval, Number};
use crate::cuboid::within;
use crate::failure::{Result, Rule};
use crate::findings::Isolated;
use crate::graph::Graph;
use crate::slopes::System;
use crate::walk::Walk;
use miranda_traces::{Root, Uniqueness};
use rug::Float;

const ROOT: Rule = Rule("root");

pub fn root<N: Number>(walk: &mut Walk<N>, step: &Root) -> Result<()> {
    let graph = walk.graph;
    let fine = fine_graph(graph, walk.scope.stated, Some(step))?;
    let system = System {
        nodes: graph.statement().equations(),
        free: &[],
        parameters: &walk.parameters,
        graph,
        fine: &fine,
    };
    let mut root = Isolated::of_root(walk.scope.case, step, fine.bits);
    one_zero(&system, step, &root)?;

    let mut point = place::zero(&system, &root, step.witness.as_deref())?;
    let proved = Site {
        is_zero: true,
        place: place::site(&mut point),
    };
    root.refuted = place::place(proved, step.place)?;
    walk.found.add_root(root);
    Ok(())
}

/// The first so many nodes of the graph, at the step's precision if that is greater.
pub fn fine_graph<'a, N: Number>(
    graph: &Graph<'a, N>,
    nodes: usize,
    step: Option<&Root>,
) -> Result<Graph<'a, Float>> {
    let precision = step.map_or(0, |step| step.precision);
    let bits = graph.meter.bits(precision)?.max(graph.bits);
    let sides = step.map_or(0, |step| step.existence.len() + step.uniqueness.len());
    graph.meter.copy(sides, bits)?;
    // The step goes through the goal, which may name one node any number of times.
    let statement = graph.statement();
    let conditions = statement.equations().len() + statement.inequalities().len();
    graph.meter.copy(conditions, bits)?;
    let more = &graph.nodes[statement.nodes.len()..nodes];
    Graph::new(graph.problem, more, bits, graph.meter)
}

/// The uniqueness box holds exactly one zero of the system, and that lies in the existence box.
pub fn one_zero<N: Number>(system: &System<N>, step: &Root, root: &Isolated) -> Result<()> {
    let existence = &root.existence;
    let uniqueness = &root.uniqueness;
    let statement = system.graph.statement();
    // A range has no root step.
    let is_square = statement.expressions().is_empty()
        && system.nodes.len() == statement.unknowns
        && existence.len() == statement.unknowns
        && uniqueness.len() == statement.unknowns;
    ROOT.require(is_square, "its boxes have a range for each equation")?;
    let are_finite = existence.iter().chain(uniqueness).all(Interval::is_bounded);
    ROOT.require(are_finite, "its ranges are finite and in order")?;
    let nested = within(existence, uniqueness);
    ROOT.require(nested, "the existence box lies in the uniqueness box")?;

    let preconditioner = &step.preconditioner;
    match &step.test {
        Uniqueness::Jacobian(rows) => jacobian(system, uniqueness, preconditioner, rows)?,
        Uniqueness::Strict {
            preconditioner,
            faces,
            bisections,
            parts,
        } => {
            let signs = (preconditioner, &faces[..]);
            strict(system, uniqueness, signs, (bisections, parts))?
        }
    }
    miranda(&system.mean_value(existence, preconditioner)?, &step.faces)
}
