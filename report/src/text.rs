//! Text that goes into a page or a picture.

use askama::filters::Escaper;
use miranda_check::internal::harmless;
use std::fmt::{self, Display, Write};

/// The escaper of the templates, which askama.toml names.
#[derive(Clone, Copy)]
pub struct Markup;

impl Escaper for Markup {
    fn write_escaped_str<W: Write>(&self, mut sink: W, text: &str) -> fmt::Result {
        sink.write_str(&escape(text))
    }
}

/// Text as the content of an element or an attribute. Its lines are kept.
pub fn escape(text: &str) -> String {
    let lines: Vec<_> = text.split('\n').map(harmless).collect();
    lines
        .join("\n")
        .replace('&', "&amp;")
        .replace('"', "&quot;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

/// A count with commas between thousands.
pub fn grouped(count: impl Display) -> String {
    let mut digits = count.to_string();
    for place in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(place, ',');
    }
    digits
}

/// At most `most` bytes of the text, with a mark if there was more.
pub fn shortened(mut text: String, most: usize) -> String {
    if text.len() > most {
        let end = (0..=most).rfind(|&end| text.is_char_boundary(end));
        text.truncate(end.unwrap_or(0));
        text.push('…');
    }
    text
}

#[cfg(test)]
mod tests {
    use super::grouped;

    #[test]
    fn thousands_are_set_apart() {
        let counts = [0, 999, 1000, 123_456, 1_234_567].map(grouped);
        assert_eq!(counts, ["0", "999", "1,000", "123,456", "1,234,567"]);
    }
}
