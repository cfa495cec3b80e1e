//! Rule `extremum`: a minimum or maximum lies between its bound and the value at its witness.

use crate::*;

type Extreme = Enclosure<Float>;

/// Encloses the infimum (even cases) or supremum (odd ones); `None` if there is no value at all.
/// Unless the case is `open`, with an undecided region, its bound holds.
pub fn extremum(problem: &Problem, case: usize, open: bool, meter: &Meter) -> Result<Extreme> {
    let (statement, claim) = (&problem.header.statement, &problem.header.extrema[case]);
    let (expression, beyond) = &problem.cases[case][0];
    if !open && claim.bound.is_none() {
        return Ok(None);
    }
    let (mut attained, room) = (Interval::whole(beyond.bits()), meter.room.get());
    if let Some(point) = &claim.witness {
        let sized = point.len() == statement.variables.len();
        Rule("extremum").require(sized, "the witness has a value for each variable")?;
        let graph = Graph::new(problem, &[], beyond.bits(), meter)?;
        let (mut values, place) = site(&graph, point, Vec::new())?;
        let value = values[*expression].take_if(|_| place == Place::Inside);
        attained = Rule("extremum").present(value, "the witness lies in the domain")?;
        meter.room.set(room);
        if point.is_empty() {
            return Ok(Some(attained));
        }
    }
    // `beyond` runs from the bound to the infinity that stands in for it where it is not proved.
    let [lo, hi] = [beyond.lo.clone(), beyond.hi.clone()];
    Ok(Some(match case.is_multiple_of(2) {
        true => Interval::new(if open { lo } else { hi }, attained.hi),
        false => Interval::new(attained.lo, if open { hi } else { lo }),
    }))
}
