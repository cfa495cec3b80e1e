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

    /// The parts of a line before a place, and from it on.
    fn line_around(&self, place: Place) -> (&str, &str) {
        let (before, after) = self.text.split_at(place.offset as usize);
        (
            before.rsplit('\n').next().unwrap_or_default(),
            after.split('\n').next().unwrap_or_default(),
        )
    }
}

/// The index of the file among the sources.
pub const FILE: u32 = 0;

/// A byte of one of the sources.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub source: u32,
    pub offset: u32,
}

/// An error, or a note, that has not yet been set beside its source.
#[derive(Clone, Debug, PartialEq, Eq)]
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

    pub fn is_limit(&self) -> bool {
        self.is_limit
    }

    pub fn message(&self) -> &str {
        &self.message
    }

    /// The place and the message, in one line.
    pub fn line(&self, sources: &[Source]) -> String {
        let message = harmless(&self.message);
        let Some(place) = self.place else {
            return message;
        };
        let source = &sources[place.source as usize];
        let line = source.text[..place.offset as usize].matches('\n').count() + 1;
        let column = source.line_around(place).0.chars().count() + 1;
        format!("{}:{line}:{column}: {message}", harmless(&source.name))
    }

    /// The notes come last. They may name the cause, as when `e` is one unknown too many.
    pub fn show(self, sources: &[Source], notes: &[String]) -> Error {
        let mut lines = vec![self.line(sources)];
        if let Some(place) = self.place {
            let (before, after) = sources[place.source as usize].line_around(place);
            lines.push(excerpt(before, after));
        }
        lines.extend(notes.iter().map(|note| format!("note: {note}")));
        Error {
            text: lines.join("\n"),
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

pub fn shorten(text: &str, length: usize) -> String {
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
