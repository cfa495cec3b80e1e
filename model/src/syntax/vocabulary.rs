//! Which words are reserved.
//!
//! A file is first read with the keywords of all languages, in any case. IbexSolve and RealPaver
//! reserve fewer words, and PHCpack none, so a valid file of theirs may use the others as names.

use std::collections::HashSet;

pub const SECTIONS: [&str; 7] = [
    "Constants",
    "Variables",
    "Constraints",
    "Aliases",
    "Functions",
    "Objectives",
    "Minimize",
];

const MINIBEX: &str = "constants Constants CONSTANTS variables Variables VARIABLES constraints \
    Constraints CONSTRAINTS function Function FUNCTION minimize Minimize MINIMIZE return Return \
    RETURN end End END for For FOR in pi π oo sum integer";

/// `A` and `R` end a tolerance.
const REALPAVER: &str = "Constants Variables Constraints Aliases Functions Objectives in integer \
    binary real tol table piecewise pi π A R";

/// Whether a word can be a name only in quotes, in the common vocabulary.
pub fn is_keyword(word: &str) -> bool {
    let others = ["function", "return", "for", "end", "in"];
    SECTIONS
        .iter()
        .chain(&others)
        .any(|keyword| keyword.eq_ignore_ascii_case(word))
        || matches!(word, "pi" | "π" | "oo")
}

#[derive(Default)]
pub enum Vocabulary {
    #[default]
    Common,
    Minibex,
    RealPaver,
    Phcpack {
        pi_is_name: bool,
    },
    /// For the options: the common keywords, less these names of the file.
    Beside(HashSet<String>),
}

impl Vocabulary {
    /// The text starts with a word of that length. If a name starts there that could be taken for
    /// something else, this is the length of the name.
    pub fn name_at(&self, text: &str, length: usize) -> Option<usize> {
        let word = &text[..length];
        let is_among = |keywords: &str| keywords.split(' ').any(|keyword| keyword == word);
        match self {
            Vocabulary::Common => None,
            Vocabulary::Minibex => (!is_among(MINIBEX)).then_some(length),
            Vocabulary::RealPaver => (!is_among(REALPAVER)).then_some(length),
            Vocabulary::Phcpack { pi_is_name } => {
                let whole = length + suffix(&text[length..], &["[]", "{}"]);
                let is_number = word == "π" || word == "pi" && !pi_is_name;
                (whole > length || is_keyword(word) && !is_number).then_some(whole)
            }
            Vocabulary::Beside(names) if names.is_empty() => None,
            Vocabulary::Beside(names) => {
                let whole = length + suffix(&text[length..], &["[]", "{}", "()"]);
                let mut lengths = [whole, length].into_iter();
                lengths.find(|&length| names.contains(&stored_name(&text[..length])))
            }
        }
    }
}

/// The length of what carries on a name of PHCpack's, as in `x[1,2]`, `a_{3}`, `p.x` and `y'`.
fn suffix(text: &str, brackets: &[&str]) -> usize {
    let is_inner = |c: char| c.is_alphanumeric() || "_.'".contains(c);
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(is_inner);
        let after_index = brackets.iter().find_map(|pair| {
            let (open, close) = pair.split_at(1);
            let index = rest.strip_prefix(open)?;
            let after = index.trim_start_matches(|c| is_inner(c) || c == ',');
            after.strip_prefix(close)
        });
        match after_index {
            Some(after) => rest = after,
            None => return text.len() - rest.len(),
        }
    }
}

/// The name in the characters that a certificate allows: `x[1]` is stored as `x(1)`.
pub fn stored_name(written: &str) -> String {
    written
        .replace(['[', '{'], "(")
        .replace([']', '}'], ")")
        .replace('\'', "_prime")
}
