//! Rule `strict`, Xu and Yap's test: where the Jacobian is nowhere singular, every zero counts with
//! the same sign, so a box of degree 1 holds exactly one.

use super::bisection::bisection;
use crate::arithmetic::{Interval, Number, has_kink};
use crate::cuboid::Cuboid;
use crate::failure::{Result, Rule};
use crate::rules::{jacobian::jacobian, miranda::miranda};
use crate::slopes::{Faces, System};
use miranda_traces::{Bisection, Dominance, Preconditioner, Span};

/// `signs` shows that the degree on the box is 1, and `regular` that the Jacobian is regular on it.
pub fn strict<N: Number>(
    system: &System<N>,
    over: &Cuboid,
    signs: (&Preconditioner, &[[Span; 2]]),
    regular: (&[Bisection], &[(Preconditioner, Vec<Dominance>)]),
) -> Result<()> {
    let rule = Rule("strict");
    let (bisections, proofs) = regular;
    let parts = bisection(over, bisections, system.graph.meter)?;
    rule.require(parts.len() == proofs.len(), "each part has a proof")?;

    let has_kinks = system.fine.nodes.iter().any(|node| has_kink(node));
    for (part, (preconditioner, rows)) in parts.iter().zip(proofs) {
        let mut slopes = system.slopes(part)?.edges.into_iter().flatten();
        let is_smooth = !has_kinks && slopes.all(|(_, slope)| slope.is_bounded());
        rule.require(is_smooth, "the equations are smooth")?;
        jacobian(system, part, preconditioner, rows)?;
    }

    let (preconditioner, evidence) = signs;
    miranda(&face_by_face(system, over, preconditioner)?, evidence)
}

/// Encloses (C·f)ᵢ on the two i-th faces, by the mean value form at the centre of each.
fn face_by_face<N: Number>(
    system: &System<N>,
    over: &Cuboid,
    by: &Preconditioner,
) -> Result<Faces<N>> {
    let mut faces = Faces::new();
    for (axis, side) in over.iter().enumerate() {
        let on_face = |end| -> Result<Interval<N>> {
            let mut face = over.clone();
            face[axis] = Interval::point(end);
            Ok(system.mean_value(&face, by)?[axis][0].clone())
        };
        faces.push([on_face(side.lo.clone())?, on_face(side.hi.clone())?]);
    }
    Ok(faces)
}
