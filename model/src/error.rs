//! What went wrong, where, and how it is shown.

use std::fmt;

/// Why a problem could not be read. It displays the place, the cause and the line itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    text: String,
    is_limit: bool,
}

impl Error {
    /// Whether the input is over a stated limit, rather than wrong.
    pub fn is_limit(&self) -> bool {
        self.is_limit
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

impl std::error::Error for Error {}

/// A file or an option, with `\n` as its only line end.
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Source {
        let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n");
        let text = text.replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n");
        Source {
            name: name.to_owned(),
            text,
        }
    }
}

/// A byte of one of the sources.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub source: u32,
    pub offset: u32,
}

/// An error that has not yet been set beside its source.
#[derive(Debug)]
pub struct Fault {
    message: Box<str>,
    place: Option<Place>,
    is_limit: bool,
}

pub type Result<T> = std::result::Result<T, Fault>;

impl Fault {
    pub fn new(message: impl Into<String>) -> Fault {
        Fault {
            message: message.into().into(),
            place: None,
            is_limit: false,
        }
    }

    pub fn limit(message: impl fmt::Display) -> Fault {
        Fault {
            is_limit: true,
            ..Fault::new(format!("over a limit: {message}"))
        }
    }

    pub fn unsupported(construct: impl fmt::Display) -> Fault {
        Fault::new(format!("not supported: {construct}"))
    }

    /// Keeps the first place given, which is the innermost.
    pub fn at(mut self, place: Place) -> Fault {
        self.place.get_or_insert(place);
        self
    }

    pub fn show(self, sources: &[Source]) -> Error {
        let message = harmless(&self.message);
        let text = match self.place {
            None => message,
            Some(place) => {
                let source = &sources[place.source as usize];
                let (before, after) = source.text.split_at(place.offset as usize);
                let line = before.matches('\n').count() + 1;
                let before = before.rsplit('\n').next().unwrap_or_default();
                let after = after.split('\n').next().unwrap_or_default();
                let column = before.chars().count() + 1;
                let name = harmless(&source.name);
                format!(
                    "{name}:{line}:{column}: {message}\n{}",
                    excerpt(before, after)
                )
            }
        };
        Error {
            text,
            is_limit: self.is_limit,
        }
    }
}

/// A line, cut around the place, over a caret.
fn excerpt(before: &str, after: &str) -> String {
    const REACH: usize = 60;
    let before = match before.char_indices().nth_back(REACH) {
        Some((cut, _)) => format!("...{}", &before[cut..]),
        None => before.to_owned(),
    };
    let indent = " ".repeat(before.chars().count());
    let line = harmless(&(before + &shorten(after, REACH)));
    format!("    {}\n    {indent}^", line.trim_end())
}

fn shorten(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((cut, _)) => format!("{}...", &text[..cut]),
        None => text.to_owned(),
    }
}

/// A piece of the input, for use in a message.
pub fn quote(text: &str) -> String {
    format!("`{}`", shorten(text, 40))
}

/// "1 equation", "2 equations".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Control codes and direction marks, which could rewrite or reorder a terminal's text.
pub fn is_control(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Replaces one character by one, so that the caret stays under its place.
pub fn harmless(text: &str) -> String {
    let replace = |c: char| match c {
        _ if c.is_whitespace() => ' ',
        _ if is_control(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(replace).collect()
}

/// "; did you mean `x`?" if one of the candidates is close to the word.
pub fn suggestion<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    let lower = word.to_lowercase();
    let length = lower.chars().count();
    let allowed = length.div_ceil(3).min(length.saturating_sub(1));
    let (distance, closest) = candidates
        .filter(|candidate| length <= 40 && candidate.len().abs_diff(word.len()) <= 4)
        .map(|candidate| {
            (
                strsim::osa_distance(&lower, &candidate.to_lowercase()),
                candidate,
            )
        })
        .min()?;
    (distance <= allowed).then(|| format!("; did you mean {}?", quote(closest)))
}
