//! Rule `jacobian`: if every C·S is diagonally dominant, the system takes no value twice on the box.

use crate::arithmetic::{Interval, Number};
use crate::cuboid::Cuboid;
use crate::failure::{Result, Rule};
use crate::slopes::{Faces, System};
use miranda_traces::{Dominance, Preconditioner};

pub fn jacobian<N: Number>(
    system: &System<N>,
    over: &Cuboid,
    preconditioner: &Preconditioner,
    rows: &[Dominance],
) -> Result<()> {
    let rule = Rule("jacobian");
    let bits = system.graph.bits;
    rule.require(rows.len() == over.len(), "each unknown has a scale")?;

    let mut ends = Faces::new();
    for row in rows {
        let scale = Interval::<N>::dyadic(&row.scale, bits);
        rule.require(scale.is_positive(), "scales are positive")?;
        ends.push([scale.neg(), scale]);
    }

    let faces = system.changes(over, preconditioner, ends)?;
    for (row, [_, upper_face]) in rows.iter().zip(faces) {
        let margin = Interval::<N>::dyadic(&row.margin, bits);
        rule.require(margin.is_positive(), "margins are positive")?;
        let is_dominant = upper_face.lo >= margin.lo;
        rule.require(is_dominant, "each row is dominant by its margin")?;
    }
    Ok(())
}
