//! Rule `bisection`: divides a cuboid into parts that cover it.

use crate::arithmetic::Interval;
use crate::cuboid::Cuboid;
use crate::failure::{Result, Rule};
use crate::limits::Meter;
use miranda_traces::Bisection;

pub fn bisection(whole: &Cuboid, cuts: &[Bisection], meter: &Meter) -> Result<Vec<Cuboid>> {
    let rule = Rule("bisection");
    let mut parts = vec![whole.clone()];
    for Bisection { cell, variable, at } in cuts {
        let range = parts.get(*cell).and_then(|part| part.get(*variable));
        let range = rule.present(range, "its cell and variable exist")?;
        let at = Interval::dyadic(at, range.bits());
        rule.require(at.within(range), "it lies in its cell")?;

        meter.copy(whole.len(), at.bits())?;
        let mut upper = parts[*cell].clone();
        upper[*variable].lo = at.lo;
        parts[*cell][*variable].hi = at.hi;
        parts.push(upper);
    }
    Ok(parts)
}
