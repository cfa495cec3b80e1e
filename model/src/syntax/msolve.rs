//! msolve's systems: the unknowns on the first line, the characteristic of the field on the second,
//! and then the polynomials, with commas between them.

use super::cursor::Cursor;
use super::token::{Kind, Lexer, Token};
use super::tree::{Constraint, Item, Symbol};
use super::vocabulary::{SECTIONS, Vocabulary};
use crate::error::{FILE, Result, quote};

/// msolve reserves no word.
const VOCABULARY: Vocabulary = Vocabulary::Phcpack { pi_is_name: true };

/// Whether the text starts with names that commas separate, and a number on a line of its own.
pub fn is_system(text: &str) -> bool {
    let mut lexer = Lexer::new(text, FILE, &VOCABULARY);
    let mut tokens = std::iter::from_fn(|| lexer.next_token().ok());
    let is_heading = |name: &str| SECTIONS.iter().any(|it| it.eq_ignore_ascii_case(name));
    let mut expects_name = true;
    let mut end_of_names = None;
    let number = loop {
        let Some(token) = tokens.next() else {
            return false;
        };
        match token.kind {
            Kind::Word | Kind::Name if expects_name && !is_heading(token.text(text)) => {}
            Kind::Sign(',') if !expects_name => {}
            Kind::Number => break token,
            _ => return false,
        }
        expects_name = !expects_name;
        end_of_names = Some(token.end);
    };
    let breaks_line = |start: u32, end: u32| text[start as usize..end as usize].contains('\n');
    let is_alone = |next: Token| next.kind == Kind::End || breaks_line(number.end, next.start);
    end_of_names.is_some_and(|end| breaks_line(end, number.start))
        && tokens.next().is_none_or(is_alone)
}

/// Gives the items, and the vocabulary in which options can name the unknowns.
pub fn parse(text: &str) -> Result<(Vec<Item>, Vocabulary)> {
    let mut cursor = Cursor::new(text, FILE, &VOCABULARY)?;
    let mut items = Vec::new();
    while cursor.kind() != Kind::Number {
        let (name, dimensions) = (cursor.name()?, Vec::new());
        items.push(Item::Unknown(Symbol { name, dimensions }, None));
        cursor.take(',');
    }
    if cursor.text() != "0" {
        return Err(cursor.unsupported("a finite field; real roots need the characteristic 0"));
    }
    cursor.advance();
    while cursor.kind() != Kind::End {
        items.push(Item::Constraint(Constraint::zero(cursor.expression()?)));
        if !cursor.take(',') && !cursor.take(';') && cursor.kind() != Kind::End {
            let message = format!(
                "expected an operator or `,`, found {}",
                quote(cursor.text())
            );
            return Err(cursor.fault(message));
        }
    }
    Ok((items, cursor.vocabulary_for_options()))
}
