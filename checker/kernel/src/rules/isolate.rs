//! Rule `isolate`: a root step on other nodes than the equations, which are its basis.

use super::rare::identity::{identity, named};
use crate::arithmetic::Number;
use crate::exact::{Exact, size};
use crate::failure::{Result, Rule};
use crate::findings::{Basis, Isolated, Scope};
use crate::point::Point;
use crate::polynomial::Expansions;
use crate::rules::place::{self, Site};
use crate::rules::root::{fine_graph, one_zero};
use crate::slopes::System;
use crate::walk::Walk;
use miranda_traces::{Identity, Isolation, Node, NodeId, Place};
use rug::Rational;

const ISOLATE: Rule = Rule("isolate");

pub fn isolate<N: Number>(walk: &mut Walk<N>, step: &Isolation) -> Result<()> {
    let graph = walk.graph;
    for &node in &step.nodes {
        graph.exists(node, ISOLATE)?;
    }
    let fine = fine_graph(graph, graph.nodes.len(), Some(&step.root))?;
    let system = System {
        nodes: &step.nodes,
        free: &[],
        parameters: &walk.parameters,
        graph,
        fine: &fine,
    };
    let boxes = Isolated::of_root(walk.scope.case, &step.root, fine.bits);
    one_zero(&system, &step.root, &boxes)?;

    // Only now are the nodes known to be few and distinct, so that solving them costs little.
    let mut root = Isolated::of_isolation(walk.scope, &graph.nodes, step, fine.bits);
    let mut point = place::zero(&system, &root, step.root.witness.as_deref())?;
    point.fix(&root.exact);
    pin(&mut point, &step.nodes, &step.identities)?;
    root.refuted = place::place(site(&mut point), step.root.place)?;
    walk.found.add_root(root);
    Ok(())
}

impl Isolated {
    /// What an `Isolate` step claims, in a piece that has these `nodes` in all.
    pub fn of_isolation(scope: Scope, nodes: &[&Node], step: &Isolation, bits: u32) -> Isolated {
        let mut root = Isolated::of_root(scope.case, &step.root, bits);
        let basis = step.nodes.clone();
        root.basis = match basis.iter().max() {
            Some(&last) if last < scope.stated => Basis::Shared(scope.case, basis),
            Some(&last) if last < scope.shared => Basis::Shared(scope.name, basis),
            _ => Basis::Own(basis),
        };
        for (node, value) in step.nodes.iter().filter_map(|&id| solve(nodes, id, bits)) {
            if let Some(coordinate) = root.exact.get_mut(node) {
                coordinate.get_or_insert(value);
            }
        }
        root
    }
}

/// Where node `id` is 0, the value of another node: itself, or the u of a sum c + a·u or a·u + c·π
/// whose numbers have at most so many bits.
fn solve(nodes: &[&Node], id: NodeId, bits: u32) -> Option<(NodeId, Exact)> {
    let Node::Sum(constant, terms) = nodes.get(id)? else {
        return Some((id, Exact::new(0, 0)));
    };
    let is_pi = |id: &NodeId| nodes.get(*id) == Some(&&Node::Pi);
    let (a, u, c, degree) = match &terms[..] {
        [(a, u)] => (&a.0, *u, &constant.0, 0),
        [(a, u), (c, pi)] if constant.0 == 0 && is_pi(pi) => (&a.0, *u, &c.0, 1),
        _ => return None,
    };
    let is_short = size(a).max(size(c)) <= bits as usize;
    (is_short && *a != 0).then(|| (u, Exact::new(-Rational::from(c / a), degree)))
}

/// Narrows the nodes to 0, and then what the identities show. Nothing else is assumed.
pub fn pin(point: &mut Point, zeros: &[NodeId], identities: &[Identity]) -> Result<()> {
    let graph = point.state.graph;
    for &node in zeros {
        point.state.narrow(node, &graph.integer(0));
    }

    let mut expansions = Expansions::with_names();
    for step in identities {
        let named = named(step);
        for &node in &named {
            graph.exists(node, ISOLATE)?;
        }
        let are_defined = point.defines(&named);
        ISOLATE.require(are_defined, "the nodes of its identities are defined")?;

        // Each identity leaves a bound behind.
        graph.keep(2)?;
        graph.work(4)?;
        // Of an identity's polynomials, only the expansions of nodes stay.
        let before = expansions.bytes();
        let scratch = graph.meter.scratch();
        identity(&mut point.state, &mut expansions, step)?;
        drop(scratch);
        if let Some(other) = step.equals {
            point.equate(step.node, other);
        }
        graph.meter.keep(1, expansions.bytes() - before)?;
    }
    Ok(())
}

/// What is proved of a point at which the basis has been pinned.
pub fn site(point: &mut Point) -> Site {
    let equations = point.state.graph.statement().equations();
    let is_zero = point.defines(equations) && equations.iter().all(|&id| point.vanishes(id));
    let mut values = equations.iter().map(|&id| point.state.value(id));
    let is_refuted = values.any(|value| value.is_none_or(|value| value.misses_zero()));
    let place = match is_refuted {
        true => Place::Outside,
        false => place::site(point),
    };
    Site { is_zero, place }
}
