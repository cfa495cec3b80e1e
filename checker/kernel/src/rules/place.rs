//! Rule `place`: whether an isolated zero lies in the region and meets the inequalities.

use crate::*;

impl<N: Number> Walk<'_, N> {
    pub fn place(&self, fine: &Fine, root: &Isolated, witness: Option<&[Ratio]>) -> Result<()> {
        let (rule, point, statement) = (Rule("place"), witness.unwrap_or(&[]), fine.statement());
        let mut pairs = point.iter().zip(&root.uniqueness);
        let sized = witness.is_none() || point.len() == root.uniqueness.len();
        let near = sized && pairs.all(|(at, range)| range.lo <= at.0 && at.0 <= range.hi);
        rule.require(near, "the witness lies in the uniqueness box")?;
        let (values, place) = site(fine, point, self.variables(&root.existence, fine.bits))?;
        let zero = |&id: &NodeId| values[id].as_ref().is_some_and(Interval::is_zero);
        let solves = witness.is_none() || statement.equations().iter().all(zero);
        rule.require(solves, "the witness solves the equations")?;
        let proved = root.place == Place::Boundary || root.place == place;
        rule.require(proved, "the root lies where it is placed")
    }
}

type Site = (Values<Float>, Place);

/// Encloses every node, given the `values` of the variables, of which the `point` replaces the
/// first. Says whether all of that is a solution, the equations aside, or none of it.
pub fn site(graph: &Fine, point: &[Ratio], mut values: Values<Float>) -> Result<Site> {
    let (exact, statement) = (exact::evaluate(graph, point), graph.statement());
    values.resize(exact.len(), None);
    for (value, exact) in values.iter_mut().zip(&exact) {
        if let Some((rational, 0)) = exact {
            *value = Some(Interval::rational(rational, graph.bits));
        }
    }
    let (values, total) = graph.enclose(values)?;
    let at_least = |a: NodeId, b: NodeId| match (&values[a], &values[b]) {
        _ if exact[a].is_some() && exact[a] == exact[b] => Place::Inside,
        (Some(a), Some(b)) => sign(&Some(a.sub(b)), false),
        _ => Place::Outside,
    };
    let inequalities = statement.inequalities().iter();
    let mut places = Vec::from_iter(inequalities.map(|i| sign(&values[i.node], i.strict)));
    places.extend(total.contains(&false).then_some(Place::Boundary));
    for (id, variable) in statement.variables[..statement.unknowns].iter().enumerate() {
        places.extend(variable.lower.map(|lower| at_least(id, lower)));
        places.extend(variable.upper.map(|upper| at_least(upper, id)));
    }
    let mut failed = [Place::Outside, Place::Boundary].into_iter();
    let place = failed.find(|place| places.contains(place));
    Ok((values, place.unwrap_or(Place::Inside)))
}

/// The condition that a value is at least zero, or above zero if strict.
fn sign(value: &Enclosure<Float>, strict: bool) -> Place {
    let holds = |end: &Float| end.sign().is_gt() || !strict && end.sign().is_eq();
    match value {
        Some(value) if holds(&value.lo) => Place::Inside,
        Some(value) if holds(&value.hi) => Place::Boundary,
        _ => Place::Outside,
    }
}
