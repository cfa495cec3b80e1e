//! Rule `miranda`: if each (C·f)ᵢ changes sign between the two i-th faces of a box, it holds a zero.

use crate::arithmetic::{Interval, Number};
use crate::failure::{Result, Rule};
use crate::slopes::Faces;
use miranda_traces::Span;

pub fn miranda<N: Number>(faces: &Faces<N>, evidence: &[[Span; 2]]) -> Result<()> {
    let rule = Rule("miranda");
    rule.require(faces.len() == evidence.len(), "each face has evidence")?;
    for ([lower_face, upper_face], [lower, upper]) in faces.iter().zip(evidence) {
        let round = |span| Interval::span(span, lower_face.bits());
        let lower = rule.present(round(lower), "evidence is in order")?;
        let upper = rule.present(round(upper), "evidence is in order")?;
        rule.require(lower.is_negative(), "evidence is negative on lower faces")?;
        rule.require(upper.is_positive(), "evidence is positive on upper faces")?;
        let holds = [lower_face.within(&lower), upper_face.within(&upper)];
        rule.require(holds[0], "lower faces lie in their evidence")?;
        rule.require(holds[1], "upper faces lie in their evidence")?;
    }
    Ok(())
}
