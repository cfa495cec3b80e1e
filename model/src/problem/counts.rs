//! Holds the constraints of a system against its unknowns. Too few equations are allowed, but they
//! are more often a slip than not, so they get a note.

use crate::algebra::Term;
use crate::error::{Fault, Result, count, quote};
use crate::evaluate::{Evaluator, Unknown};
use crate::spelling::suggestion;

/// With more unknowns than this, a message does not name them.
const MOST_NAMES: usize = 8;

/// Refuses a system that asks nothing, and gives the notes on any other.
pub fn review(evaluator: &Evaluator, file: Option<&str>) -> Result<Vec<Fault>> {
    let (equations, unknowns) = (evaluator.equations.len(), evaluator.unknowns.len());
    let is_short = equations < unknowns;
    if let Some((name, place)) = evaluator.scope.unused_temporary()
        && (is_short || unknowns == 0)
    {
        let message = format!(
            "{}; {} is not declared, so this defines it and is no equation",
            sizes(evaluator),
            quote(name)
        );
        return Err(Fault::new(message).at(place));
    }
    if unknowns == 0 || equations + evaluator.inequalities.len() == 0 {
        let file = file.map_or(String::new(), |file| format!("{file}: "));
        let need = "it needs an unknown, and an equation or an inequality";
        return Err(Fault::new(format!("{file}{}; {need}", sizes(evaluator))));
    }

    let mut notes = Vec::from_iter(idle_unknown(evaluator));
    if is_short && equations > 0 {
        let message = format!(
            "{}, so its solutions need not be isolated",
            sizes(evaluator)
        );
        notes.push(Fault::new(message));
    }
    Ok(notes)
}

fn full_name(unknown: &Unknown) -> String {
    quote(&format!("{}{}", unknown.name, unknown.index))
}

fn sizes(evaluator: &Evaluator) -> String {
    let unknowns = &evaluator.unknowns;
    let mut text = format!(
        "the system has {} and {}",
        count(evaluator.equations.len(), "equation"),
        count(unknowns.len(), "unknown")
    );
    if (1..=MOST_NAMES).contains(&unknowns.len()) {
        let names = Vec::from_iter(unknowns.iter().map(full_name));
        text += &format!(" ({})", names.join(", "));
    }
    text
}

/// A note on the first unknown that no constraint has.
fn idle_unknown(evaluator: &Evaluator) -> Option<Fault> {
    let (graph, unknowns) = (&evaluator.graph, &evaluator.unknowns);
    let inequalities = evaluator.inequalities.iter().map(|inequality| inequality.0);
    let constraints = evaluator.equations.iter().copied().chain(inequalities);
    let mut occurs = vec![false; unknowns.len()];
    for (id, is_needed) in graph.reachable(constraints).into_iter().enumerate() {
        if let Term::Unknown(index) = graph[id] {
            occurs[index] = is_needed;
        }
    }
    let idle = &unknowns[occurs.iter().position(|occurs| !occurs)?];

    let others = unknowns.iter().zip(&occurs);
    let others = others.filter(|(other, occurs)| **occurs && other.name != idle.name);
    let mend = suggestion(&idle.name, others.map(|other| other.0.name.as_str()))
        .filter(|_| unknowns.len() > evaluator.equations.len());
    let message = format!(
        "{} occurs in no constraint, or cancels from all, so no root is isolated{}",
        full_name(idle),
        mend.unwrap_or_default()
    );
    Some(Fault::new(message).at(idle.place))
}
