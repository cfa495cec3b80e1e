//! Divides printed text at the signs that no bracket or quote encloses.

/// The characters outside all brackets and quotes, with their positions. Brackets that open or
/// close at that level are among them.
pub fn outermost(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut depth, mut quote) = (0usize, None);
    text.char_indices().filter(move |&(_, c)| {
        let was_outside = depth == 0 && quote.is_none();
        match (quote, c) {
            (Some(open), _) if c == open => quote = None,
            (Some(_), _) => {}
            (None, '"' | '\'') => quote = Some(c),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            (None, _) => {}
        }
        was_outside || depth == 0 && quote.is_none()
    })
}

/// The trimmed parts, of which some may be empty.
pub fn split(text: &str, divides: impl Fn(char) -> bool) -> Vec<&str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for (at, sign) in outermost(text).filter(|&(_, c)| divides(c)) {
        parts.push(text[start..at].trim());
        start = at + sign.len_utf8();
    }
    parts.push(text[start..].trim());
    parts
}

/// A text that ends in one pair of brackets, such as `[1, 2]` or `array([1, 2])`.
pub struct Bracketed<'a> {
    pub before: &'a str,
    pub opening: char,
    pub inside: &'a str,
}

impl Bracketed<'_> {
    pub fn parse(text: &str) -> Option<Bracketed<'_>> {
        let (mut previous, mut last) = (None, None);
        for found in outermost(text) {
            (previous, last) = (last, Some(found));
        }
        let ((start, opening), (end, closing)) = (previous?, last?);
        let is_pair = matches!((opening, closing), ('(', ')') | ('[', ']') | ('{', '}'));
        (is_pair && end + 1 == text.len()).then(|| Bracketed {
            before: &text[..start],
            opening,
            inside: &text[start + 1..end],
        })
    }
}

/// The values that blanks separate. `1. +2.j`, `1.0 - 2.0i` and `1/2 + sqrt(5)/2` stay whole.
pub fn values(text: &str) -> Vec<&str> {
    let is_operator = |word: &str| word.chars().all(|c| "+-*/^=>:".contains(c));
    let is_imaginary = |word: &str| word.ends_with(['j', 'i']);
    let offset = |word: &str| word.as_ptr().addr() - text.as_ptr().addr();
    let mut values: Vec<&str> = Vec::new();
    let mut follows_operator = false;
    for word in split(text, char::is_whitespace) {
        if word.is_empty() {
            continue;
        }
        let is_second_part = |first: &str| {
            word.starts_with(['+', '-']) && is_imaginary(word) && !is_imaginary(first)
        };
        match values.last_mut() {
            Some(last) if follows_operator || is_operator(word) || is_second_part(last) => {
                *last = &text[offset(last)..offset(word) + word.len()];
            }
            _ => values.push(word),
        }
        follows_operator = is_operator(word);
    }
    values
}
