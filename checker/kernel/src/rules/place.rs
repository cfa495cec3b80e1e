//! Rule `place`: whether an isolated zero lies in the region and meets the inequalities.

use crate::arithmetic::Number;
use crate::failure::{Result, Rule};
use crate::findings::Isolated;
use crate::graph::Enclosure;
use crate::point::Point;
use crate::slopes::System;
use miranda_traces::{Place, Ratio};
use rug::Float;

const PLACE: Rule = Rule("place");

/// The zero that a root step isolates. It is the witness, if there is one.
pub fn zero<'a, N: Number>(
    system: &System<'a, N>,
    root: &Isolated,
    witness: Option<&[Ratio]>,
) -> Result<Point<'a>> {
    let at = |cuboid| Point::new(system.fine, system.variables(cuboid, system.fine.bits));
    let Some(witness) = witness else {
        let mut point = at(&root.existence);
        point.fix(&[]);
        return Ok(point);
    };

    let mut sides = witness.iter().zip(&root.uniqueness);
    let is_near = witness.len() == root.uniqueness.len()
        && sides.all(|(at, side)| side.lo <= at.0 && at.0 <= side.hi);
    PLACE.require(is_near, "the witness lies in the uniqueness box")?;

    let mut point = at(&root.uniqueness);
    point.fix_at(witness);
    let solves = system.nodes.iter().all(|&id| point.vanishes(id));
    PLACE.require(solves, "the witness solves the equations")?;
    Ok(point)
}

/// Holds the step's claim against the place that is proved. Returns whether that is `Outside`.
pub fn place(proved: Site, claimed: Place) -> Result<bool> {
    let holds = match claimed {
        Place::Inside => proved.is_zero && proved.place == Place::Inside,
        Place::Outside => proved.place == Place::Outside,
        Place::Boundary => proved.is_zero,
        Place::Unproved => true,
    };
    PLACE.require(holds, "the root lies where it is placed")?;
    Ok(proved.place == Place::Outside)
}

/// What is proved of a point.
pub struct Site {
    /// Whether the equations are defined and 0 there.
    pub is_zero: bool,
    /// `Outside` if it is no solution. `Inside` if it is one, provided that it is a zero.
    pub place: Place,
}

/// Whether the point is a solution, the equations aside: surely, surely not, or perhaps.
pub fn site(point: &mut Point) -> Place {
    let statement = point.state.graph.statement();
    let mut places = Vec::new();
    for inequality in statement.inequalities() {
        places.push(sign(point.state.value(inequality.node), inequality.strict));
    }
    for (id, variable) in statement.variables[..statement.unknowns].iter().enumerate() {
        if let Some(lower) = variable.lower {
            places.push(sign(point.difference(id, lower), false));
        }
        if let Some(upper) = variable.upper {
            places.push(sign(point.difference(upper, id), false));
        }
    }

    let all_nodes = Vec::from_iter(0..statement.nodes.len());
    if places.contains(&Place::Outside) {
        Place::Outside
    } else if places.contains(&Place::Boundary) || !point.defines(&all_nodes) {
        Place::Boundary
    } else {
        Place::Inside
    }
}

/// The condition that a value is at least zero, or above zero if strict.
fn sign(value: Enclosure<Float>, strict: bool) -> Place {
    let holds = |end: &Float| end.sign().is_gt() || !strict && end.sign().is_eq();
    match value {
        Some(value) if holds(&value.lo) => Place::Inside,
        Some(value) if holds(&value.hi) => Place::Boundary,
        _ => Place::Outside,
    }
}
