//! The message for a character that starts no token.

use crate::error::{Fault, quote};
use crate::functions::{self, is_reserved};

/// `before` is the text up to the character, and `after` the text from it on.
pub fn stray(c: char, before: &str, after: &str) -> Fault {
    let line = before.rsplit('\n').next().unwrap_or_default().trim();
    let mend = match c {
        '√' => "; write sqrt(...)".to_owned(),
        // Elsewhere it may be a remainder or a percentage, which a comment would swallow.
        '%' if line.is_empty() || line.ends_with(';') => {
            "; a comment starts with `//` or `#`".to_owned()
        }
        '°' => "; angles are in radians, so multiply degrees by pi/180".to_owned(),
        '.' => after_point(before, &after[1..]),
        '\\' => {
            "; write plain text, such as sin(x)/2, with no mark at the end of a line".to_owned()
        }
        _ if c.is_control() || c == char::REPLACEMENT_CHARACTER => {
            "; is this a text file?".to_owned()
        }
        _ => String::new(),
    };
    let shown = quote(&c.to_string());
    Fault::new(format!(
        "unexpected character {shown} (U+{:04X}){mend}",
        u32::from(c)
    ))
}

/// For `mymath.sin` and `1.2.`.
fn after_point(before: &str, after: &str) -> String {
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
    let word = &before[before.trim_end_matches(is_in_name).len()..];
    if !word.starts_with(char::is_alphabetic) {
        return "; a number has one decimal point".to_owned();
    }
    let path = after.split(|c| !is_in_name(c) && c != '.').next();
    let name = path.and_then(|path| path.rsplit('.').next());
    match name.unwrap_or_default() {
        "e" | "E" => "; for Euler's number write exp(1)".to_owned(),
        name if name == "pi" || is_reserved(name) => {
            format!("; write {} without the name of its module", quote(name))
        }
        name => match functions::advice(name) {
            Some(advice) => format!("; {advice}"),
            None => "; a name holds no point".to_owned(),
        },
    }
}
