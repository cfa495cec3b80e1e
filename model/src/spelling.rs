//! Which word a mistyped one was meant to be.

use crate::error::quote;

/// Shorter words that differ in a letter, such as `beta` and `zeta`, are most often both meant.
const SHORTEST_WITH_A_WRONG_LETTER: usize = 5;
const LONGEST_COMPARED: usize = 40;

/// Whether a word is the other with a letter doubled, or with two neighbours exchanged.
pub fn is_slip(typed: &str, meant: &str) -> bool {
    if typed.len().abs_diff(meant.len()) > 4 {
        return false;
    }
    let typed: Vec<char> = typed.chars().collect();
    let meant: Vec<char> = meant.chars().collect();
    (1..typed.len()).any(|at| {
        let mut mended = typed.clone();
        if typed[at - 1] == typed[at] {
            mended.remove(at);
        } else {
            mended.swap(at - 1, at);
        }
        mended == meant
    })
}

/// "; did you mean `x`?" if the word is most likely a mistyped candidate. Words with different
/// digits, such as `x1` and `x2`, are never taken for each other.
pub fn suggestion<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    let typed = word.to_lowercase();
    let length = typed.chars().count();
    if length > LONGEST_COMPARED {
        return None;
    }
    let digits = |word: &str| word.chars().filter(|c| c.is_numeric()).collect::<String>();
    let distance = |candidate: &str| {
        let meant = candidate.to_lowercase();
        let distance = strsim::osa_distance(&typed, &meant);
        let is_close = distance == 0
            || distance == 1 && length >= SHORTEST_WITH_A_WRONG_LETTER
            || length > 2 && is_slip(&typed, &meant);
        (is_close && digits(&typed) == digits(&meant)).then_some(distance)
    };
    let (_, closest) = candidates
        .filter(|candidate| candidate.len().abs_diff(word.len()) <= 4)
        .filter_map(|candidate| Some((distance(candidate)?, candidate)))
        .min()?;
    Some(format!("; did you mean {}?", quote(closest)))
}
