//! The part of rule `isolate` that asks whether the common zero of some nodes is a solution.
//!
//! Nothing is assumed of the equations here. The nodes are pinned to 0, identities pin more, and
//! then the equations must come out as 0.

use super::identity::{identity, named};
use crate::exact::Exact;
use crate::failure::{Result, Rule};
use crate::point::Point;
use crate::polynomial::Expansions;
use crate::rules::place::{self, Site};
use miranda_traces::{Isolation, Place};

/// The point has these `exact` coordinates.
pub fn site(point: &mut Point, step: &Isolation, exact: &[Option<Exact>]) -> Result<Site> {
    let rule = Rule("isolate");
    let graph = point.state.graph;
    point.fix(exact);
    for &node in &step.nodes {
        point.state.narrow(node, &graph.integer(0));
    }

    let mut expansions = Expansions::with_names();
    for step in &step.identities {
        let named = named(step);
        for &node in &named {
            graph.exists(node, rule)?;
        }
        let are_defined = point.defines(&named);
        rule.require(are_defined, "the nodes of its identities are defined")?;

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

    let equations = graph.statement().equations();
    let is_zero = point.defines(equations) && equations.iter().all(|&id| point.vanishes(id));
    let mut values = equations.iter().map(|&id| point.state.value(id));
    let is_refuted = values.any(|value| value.is_none_or(|value| value.misses_zero()));
    let place = match is_refuted {
        true => Place::Outside,
        false => place::site(point),
    };
    Ok(Site { is_zero, place })
}
