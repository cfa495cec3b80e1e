//! What every reader gives, and the small things that they share.

use crate::coordinate::Claim;

#[derive(Clone, Debug)]
pub struct Reading {
    pub list: Vec<Claim>,
    pub format: &'static str,
    /// Whatever the reader assumed or passed over.
    pub notes: Vec<String>,
}

/// The fault starts with its place in the file, if it has one.
pub type Result<T> = std::result::Result<T, String>;

pub fn on_line(line: usize) -> impl Fn(String) -> String {
    move |fault| format!("line {line}: {fault}")
}

/// The lines that are not blank, trimmed, with their numbers.
pub fn numbered(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..)
        .zip(text.lines().map(str::trim))
        .filter(|line| !line.1.is_empty())
}

/// The note for boxes that the other solver did not finish.
pub fn left_open(what: &str) -> String {
    format!("the solver left {what} undecided; that is no claim, so a root there counts as missed")
}
