//! Rule `root`: the existence box holds a zero, and the uniqueness box holds no other. The current
//! box plays no part in it.

use super::rare::strict::strict;
use super::{jacobian::jacobian, miranda::miranda, place};
use crate::arithmetic::{Interval, Number};
use crate::cuboid::{Cuboid, within};
use crate::failure::{Result, Rule};
use crate::findings::Isolated;
use crate::graph::Graph;
use crate::limits::cost;
use crate::slopes::System;
use crate::walk::Walk;
use miranda_traces::{Place, Root, Span, Uniqueness};

const ROOT: Rule = Rule("root");

pub fn root<N: Number>(walk: &mut Walk<N>, step: &Root) -> Result<()> {
    let graph = walk.graph;
    let bits = graph.meter.bits(step.precision)?.max(graph.bits);
    let system = System {
        nodes: graph.statement().equations(),
        parameters: &walk.parameters,
        graph,
        fine: &Graph::new(graph.problem, &[], bits, graph.meter)?,
    };
    let mut root = one_zero(&system, step, walk.piece.case)?;

    let mut point = place::zero(&system, &root, step.witness.as_deref())?;
    root.refuted = place::place(&mut point, step.place)? == Place::Outside;

    walk.found.bytes += 5 * cost::cuboid_bytes(root.existence.len(), bits);
    walk.found.roots.push(root);
    Ok(())
}

/// The uniqueness box holds exactly one zero of the system, and that lies in the existence box.
fn one_zero<N: Number>(system: &System<N>, step: &Root, case: usize) -> Result<Isolated> {
    let existence = cuboid(system, &step.existence)?;
    let uniqueness = cuboid(system, &step.uniqueness)?;
    let nested = within(&existence, &uniqueness);
    ROOT.require(nested, "the existence box lies in the uniqueness box")?;

    let preconditioner = &step.preconditioner;
    match &step.test {
        Uniqueness::Jacobian(rows) => jacobian(system, &uniqueness, preconditioner, rows)?,
        Uniqueness::Strict {
            preconditioner,
            faces,
            bisections,
            parts,
        } => strict(
            system,
            &uniqueness,
            (preconditioner, faces),
            (bisections, parts),
        )?,
    }
    miranda(&system.mean_value(&existence, preconditioner)?, &step.faces)?;
    Ok(Isolated::new(case, existence, uniqueness, step.place))
}

fn cuboid<N: Number>(system: &System<N>, spans: &[Span]) -> Result<Cuboid> {
    // A range has no equation, and so no root step.
    let is_square = !spans.is_empty()
        && spans.len() == system.nodes.len()
        && spans.len() == system.graph.statement().unknowns;
    ROOT.require(is_square, "its boxes have a range for each equation")?;
    let range = |span| Interval::span(span, system.fine.bits).filter(Interval::is_bounded);
    let ranges = spans.iter().map(range).collect();
    ROOT.present(ranges, "its ranges are finite and in order")
}
