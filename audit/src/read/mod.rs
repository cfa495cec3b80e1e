//! Reads other solvers' answers, each recognised by its content.
//!
//! A reader refuses what it cannot be sure of, and notes whatever it assumes or passes over.

mod bertini;
mod brackets;
mod cells;
mod columns;
mod foreign;
mod frames;
mod ibex;
mod indices;
mod json;
mod labels;
mod matlab;
mod msolve;
mod phcpack;
mod plan;
mod printed;
mod reading;
mod realpaver;
mod table;

pub use columns::Unknowns;
pub use reading::Reading;

use reading::Result;
use std::borrow::Cow;

pub fn claims(bytes: &[u8], unknowns: &Unknowns) -> Result<Reading> {
    if let Some(body) = bytes.strip_prefix(ibex::SIGNATURE) {
        return ibex::read(body, unknowns);
    }
    if let Some(refusal) = foreign::binary_refusal(bytes) {
        return Err(refusal);
    }
    let text = miranda_model::decode(bytes)
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n");
    // Some old programs end a file with Ctrl-Z.
    let text = &*without_fence(text.trim_end_matches('\x1A'));
    of_text(text, unknowns).or_else(|fault| match without_prompts(text) {
        Some(answer) => of_text(&answer, unknowns).map_err(|_| fault),
        None => Err(fault),
    })
}

fn of_text(text: &str, unknowns: &Unknowns) -> Result<Reading> {
    if text.contains('\0') {
        Err("this is a binary file, but not IbexSolve's COV format".into())
    } else if text.trim().is_empty() {
        Err("the file is empty; to claim that there is no solution, write []".into())
    } else if msolve::recognises(text) {
        msolve::read(text, unknowns)
    } else if json::recognises(text) {
        json::read(text, unknowns)
    } else if text.trim_start().starts_with(['[', '{']) {
        printed::read(text, unknowns).unwrap_or_else(|| json::read(text, unknowns))
    } else if realpaver::recognises(text) {
        realpaver::read(text, unknowns)
    } else if phcpack::recognises(text) {
        phcpack::read(text, unknowns)
    } else if matlab::has_layout(text) {
        matlab::read(text, unknowns)
    } else {
        table::read(text, unknowns).or_else(|fault| no_table(text, unknowns).unwrap_or(Err(fault)))
    }
}

/// For text that is no table: its reading, if it has the look of something else.
fn no_table(text: &str, unknowns: &Unknowns) -> Option<Result<Reading>> {
    if bertini::recognises(text) {
        return Some(bertini::read(text, unknowns));
    }
    let framed = frames::read(text, unknowns);
    match framed.or_else(|| printed::read(text, unknowns)) {
        None | Some(Err(_)) if matlab::recognises(text) => Some(matlab::read(text, unknowns)),
        None => foreign::text_refusal(text).map(Err),
        reading => reading,
    }
}

/// A pasted session starts with what was typed. `None` unless there are such lines, or comments
/// above a bracket. A comment above a table may be its header, and must stay.
fn without_prompts(text: &str) -> Option<String> {
    let is_prompt = |line: &str| {
        ["> ", ">>", "In[", "In [", "julia>", "... "]
            .iter()
            .any(|it| line.starts_with(it))
    };
    let is_above = |line: &&str| line.trim().is_empty() || is_prompt(line) || line.starts_with('#');
    let above: Vec<&str> = text.lines().take_while(is_above).collect();
    let answer: Vec<&str> = text.lines().skip(above.len()).collect();
    let has_comment = above.iter().any(|line| line.starts_with('#'));
    let may_drop = match has_comment {
        true => answer.first()?.starts_with(['[', '{']),
        false => above.iter().any(|line| is_prompt(line)),
    };
    may_drop.then(|| "\n".repeat(above.len()) + &answer.join("\n"))
}

/// Text copied from Markdown keeps its line numbers, but not the lines of its fence.
fn without_fence(text: &str) -> Cow<'_, str> {
    let inside = || {
        let (first, rest) = text.split_once('\n')?;
        let body = rest.trim_end().strip_suffix("```")?;
        first.starts_with("```").then(|| format!("\n{body}"))
    };
    inside().map_or(text.into(), Cow::Owned)
}

#[cfg(test)]
mod tests;
