//! Rule `patch`: for each value of the free unknowns, a box holds one zero and no other solution.
//!
//! The basis and the free unknowns together are a square system, so the rule `root` applies to it,
//! for all those values at once.

use crate::arithmetic::Number;
use crate::cuboid::Cuboid;
use crate::failure::{Result, Rule};
use crate::findings::{Isolated, PatchBox, with_free};
use crate::point::Point;
use crate::rules::isolate::{pin, site};
use crate::rules::place::place;
use crate::rules::root::{fine_graph, one_zero};
use crate::slopes::System;
use crate::walk::Walk;
use miranda_traces::{Patch, Place, Root, Uniqueness};

const PATCH: Rule = Rule("patch");

pub fn patch<N: Number>(walk: &mut Walk<N>, step: &Patch) -> Result<()> {
    shape(walk, step)?;
    let graph = walk.graph;
    let fine = fine_graph(graph, graph.nodes.len(), step.root.as_ref())?;
    let mut free = Vec::new();
    for (unknown, span) in &step.free {
        free.push((*unknown, fine.bound(*unknown, span, PATCH)?));
    }
    let mut nodes = step.nodes.clone();
    nodes.extend(free.iter().map(|side| side.0));
    let system = System {
        nodes: &nodes,
        free: &free,
        parameters: &walk.parameters,
        graph,
        fine: &fine,
    };

    // Within `room`, the zeros of the basis are those in the patch.
    let patch = PatchBox::of(step, fine.bits);
    let mut room = patch.cuboid.clone();
    if let Some(root) = &step.root {
        let boxes = Isolated::of_root(walk.scope.case, root, fine.bits);
        one_zero(&system, root, &boxes)?;
        room = with_free(boxes.uniqueness, &step.free, fine.bits);
    }
    PATCH.require(walk.state.lies_in(&room), "the box lies in its room")?;

    let within = |cuboid: &Cuboid| {
        let mut point = Point::new(&fine, system.variables(cuboid, fine.bits));
        point.fix(&[]);
        point
    };
    let equations = graph.statement().equations();
    let mut solution = within(&room);
    pin(&mut solution, equations, &step.necessary)?;
    let are_zero = step.nodes.iter().all(|&id| solution.state.is_zero(id));
    PATCH.require(are_zero, "its basis is zero at each solution")?;
    drop(solution);

    let mut zero = within(&patch.cuboid);
    pin(&mut zero, &step.nodes, &step.sufficient)?;
    place(site(&mut zero), patch.place)?;
    walk.found.add_patch(patch);
    Ok(())
}

fn shape<N: Number>(walk: &Walk<N>, step: &Patch) -> Result<()> {
    let graph = walk.graph;
    // A patch is claimed for all values of the parameters. A range has two cases or more.
    PATCH.require(graph.problem.cases.len() == 1, "there is one case")?;

    let unknowns = graph.statement().unknowns;
    let are_in_order = step.free.is_sorted_by(|a, b| a.0 < b.0);
    let are_unknowns = step.free.last().is_some_and(|last| last.0 < unknowns);
    PATCH.require(
        are_in_order && are_unknowns,
        "it has free unknowns, in order",
    )?;
    let is_square = step.free.len() + step.nodes.len() == unknowns;
    PATCH.require(is_square, "it has a node for each other unknown")?;
    for &node in &step.nodes {
        graph.exists(node, PATCH)?;
    }

    let has_both_or_neither = step.nodes.is_empty() == step.root.is_none();
    PATCH.require(has_both_or_neither, "it has a root just if it has nodes")?;
    PATCH.require(step.root.iter().all(is_plain), "its root is plain")
}

fn is_plain(root: &Root) -> bool {
    matches!(root.test, Uniqueness::Jacobian(_))
        && matches!(root.place, Place::Inside | Place::Boundary)
        && root.witness.is_none()
}
