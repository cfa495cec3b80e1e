//! Holds the constraints of a system against its unknowns. Too few equations are allowed, but they
//! are more often a slip than not, so they get a note.

use crate::algebra::Term;
use crate::error::{FILE, Fault, Result, count, quote};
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

    // Rather than the curve of `e^x = 2` in `e` and `x`, its author wants to hear of the note.
    if is_short && equations > 0 && evaluator.notes_on_names().next().is_some() {
        let mend = "if all of them are meant, name each with --var";
        return Err(Fault::new(format!("{}; {mend}", sizes(evaluator))));
    }

    let mut notes = Vec::from_iter(idle_unknown(evaluator, file.is_some())?);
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

/// A note on the first unknown that no constraint has. If an option seems to misspell another one,
/// that is an error, since the other would keep its range without a word.
fn idle_unknown(evaluator: &Evaluator, has_file: bool) -> Result<Option<Fault>> {
    let (graph, unknowns) = (&evaluator.graph, &evaluator.unknowns);
    let inequalities = evaluator.inequalities.iter().map(|inequality| inequality.0);
    let constraints = evaluator.equations.iter().copied().chain(inequalities);
    let mut occurs = vec![false; unknowns.len()];
    for (id, is_needed) in graph.reachable(constraints).into_iter().enumerate() {
        if let Term::Unknown(index) = graph[id] {
            occurs[index] = is_needed;
        }
    }
    let Some(index) = occurs.iter().position(|occurs| !occurs) else {
        return Ok(None);
    };
    let idle = &unknowns[index];

    let others = unknowns.iter().zip(&occurs);
    let others = others.filter(|(other, occurs)| **occurs && other.name != idle.name);
    let mend = suggestion(&idle.name, others.map(|other| other.0.name.as_str()))
        .filter(|_| unknowns.len() > evaluator.equations.len());
    let is_misspelt = mend.is_some() && !(has_file && idle.place.source == FILE);
    let message = format!(
        "{} occurs in no constraint, or cancels from all, so no root is isolated{}",
        full_name(idle),
        mend.unwrap_or_default()
    );
    let fault = Fault::new(message).at(idle.place);
    if is_misspelt {
        Err(fault)
    } else {
        Ok(Some(fault))
    }
}
