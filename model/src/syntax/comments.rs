//! Comments that may have swallowed a part of a formula, as in Python's `1//4`.
//!
//! Only a comment that starts right after an operand can do so and leave something that still reads.
//! If it looks like a division, it is refused. If it merely may be one, it gets a note.

use super::token::{Kind, Lexer, Token};
use super::vocabulary::{Vocabulary, is_keyword};
use crate::error::{Fault, Place, Result, Source, quote};
use crate::functions::is_reserved;
use std::collections::HashSet;

const OPENERS: [&str; 3] = ["//", "#", "/*"];

/// A comment that follows an operand on its line.
struct Comment<'a> {
    place: Place,
    /// From its opener to the end of the line, or to the next token.
    text: &'a str,
    /// Whether no blank comes before it.
    touches: bool,
}

/// Gives the notes. If the first source is a file, `file` is the number of semicolons after which
/// nothing of it is read.
pub fn review_comments(sources: &[Source], file: Option<usize>) -> Result<Vec<Fault>> {
    let has_comment = |source: &Source| OPENERS.iter().any(|mark| source.text.contains(mark));
    if !sources.iter().any(has_comment) {
        return Ok(Vec::new());
    }
    let mut words = HashSet::new();
    let mut comments = Vec::new();
    for (index, source) in (0..).zip(sources) {
        let semicolons = file.filter(|_| index == 0).unwrap_or(usize::MAX);
        comments.extend(scan(&source.text, index, semicolons, &mut words));
    }
    let mut notes = Vec::new();
    for comment in comments {
        let is_in_file = file.is_some() && comment.place.source == 0;
        let divisor = comment.text.strip_prefix("//");
        let reads_on = divisor.is_some_and(|text| is_formula(text, &words));
        let is_tight = comment.touches
            && divisor.is_some_and(|text| text.starts_with(|c| matches!(c, '0'..='9' | '(')));
        // In a file, a remark such as `// (1)` often stands in a formula of several lines.
        let may_be_remark = is_in_file && !comment.touches && !comment.text.contains(';');
        if is_tight || reads_on && !may_be_remark {
            let message = "`//` starts a comment, which would swallow the rest of this formula; \
                a quotient is written with one `/`, and a comment goes after a `;`";
            return Err(Fault::new(message).at(comment.place));
        }
        if !is_in_file || reads_on || divisor.is_some_and(|text| text.ends_with(';')) {
            let note = format!("{} is a comment, and is not read", quote(comment.text));
            notes.push(Fault::new(note).at(comment.place));
        }
    }
    Ok(notes)
}

/// Also gathers the words outside the comments. It stops at a fault, which the parser will report.
fn scan<'a>(
    text: &'a str,
    source: u32,
    mut semicolons: usize,
    words: &mut HashSet<&'a str>,
) -> Vec<Comment<'a>> {
    let mut lexer = Lexer::new(text, source, &Vocabulary::Common);
    let mut comments = Vec::new();
    let mut operand_end = None;
    while semicolons > 0
        && let Ok(token) = lexer.next_token()
    {
        if let Some(start) = operand_end {
            let end = match token.kind {
                Kind::End => text.len(),
                _ => token.start as usize,
            };
            comments.extend(comment_in(text, start..end, source));
        }
        match token.kind {
            Kind::End => break,
            Kind::Word => drop(words.insert(token.text(text))),
            Kind::Quoted => drop(words.insert(token.text(text).trim_matches('"'))),
            Kind::Sign(';') => semicolons -= 1,
            _ => {}
        }
        let may_end = token.ends_operand(text) || matches!(token.kind, Kind::Sign('|' | '\''));
        operand_end = may_end.then_some(token.end as usize);
    }
    comments
}

/// The comment on the first line of the gap between two tokens.
fn comment_in(text: &str, gap: std::ops::Range<usize>, source: u32) -> Option<Comment<'_>> {
    let line = text[gap.clone()].lines().next()?;
    let start = line.find(['/', '#'])?;
    Some(Comment {
        place: Place {
            source,
            offset: (gap.start + start) as u32,
        },
        text: line[start..].trim_end(),
        touches: start == 0,
    })
}

/// Whether the text starts with an operand, and goes on as a formula over known words would.
fn is_formula(text: &str, words: &HashSet<&str>) -> bool {
    let text = text.trim_start();
    let text = text.strip_prefix(['+', '-']).unwrap_or(text);
    let mut lexer = Lexer::new(text, 0, &Vocabulary::Common);
    let mut previous: Option<Token> = None;
    while let Ok(token) = lexer.next_token() {
        if token.kind == Kind::End {
            return previous.is_some();
        }
        let word = token.text(text);
        let is_known = words.contains(word) || is_reserved(word) || is_keyword(word);
        let fits = match previous {
            None => token.starts_operand(text) || token.kind == Kind::Sign('|'),
            Some(previous) if previous.ends_operand(text) => {
                !token.starts_operand(text) || token.kind == Kind::Sign('(')
            }
            Some(_) => true,
        };
        if !fits || token.kind == Kind::Word && !is_known {
            return false;
        }
        previous = Some(token);
    }
    false
}
