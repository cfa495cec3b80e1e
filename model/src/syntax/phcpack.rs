//! PHCpack's systems: the number of polynomials, perhaps the number of unknowns, then the
//! polynomials, each ended by `;`. Whatever follows, such as a title or solutions, is not read.

use super::cursor::Cursor;
use super::token::{Kind, Lexer};
use super::tree::{Constraint, Item, Symbol};
use super::vocabulary::Vocabulary;
use crate::error::{FILE, Fault, Place, Result, count};
use std::collections::HashSet;

/// The first line.
pub struct Header {
    place: Place,
    pub polynomials: usize,
    unknowns: Option<usize>,
}

pub struct System {
    pub items: Vec<Item>,
    pub vocabulary: Vocabulary,
    pub notes: Vec<Fault>,
}

pub fn header(text: &str) -> Result<Header> {
    let first = Lexer::new(text, FILE, &Vocabulary::Common).next_token()?;
    let place = Place {
        source: FILE,
        offset: first.start,
    };
    let line = text[first.start as usize..].lines().next();
    let words = line.unwrap_or_default().split_whitespace();
    let numbers: Option<Vec<usize>> = words.map(|word| word.parse().ok()).collect();
    let (polynomials, unknowns) = match numbers.as_deref() {
        Some(&[polynomials @ (1..)]) => (polynomials, None),
        Some(&[polynomials @ (1..), unknowns]) => (polynomials, Some(unknowns)),
        _ => {
            let message = "a problem starts with `Constants` or `Variables`, or, in PHCpack's format, with the number of polynomials on a line of its own";
            return Err(Fault::new(message).at(place));
        }
    };
    Ok(Header {
        place,
        polynomials,
        unknowns,
    })
}

pub fn parse(text: &str) -> Result<System> {
    let header = header(text)?;
    let read_names = |pi_is_name| {
        let vocabulary = Vocabulary::Phcpack { pi_is_name };
        let mut cursor = Cursor::until(text, FILE, &vocabulary, header.polynomials)?;
        unknowns(&mut cursor).map(|names| (cursor, names))
    };
    // To PHCpack `pi` is an unknown. Where there are enough without it, it can only be the number.
    let (mut cursor, mut names) = read_names(false)?;
    if names.pi.is_some() && names.items.len() < header.unknowns.unwrap_or(header.polynomials) {
        (cursor, names) = read_names(true)?;
    }
    let mut items = names.items;
    if let Some(stated) = header.unknowns.filter(|&stated| stated != items.len()) {
        let message = format!(
            "this line promises {}, but the polynomials have {}",
            count(stated, "unknown"),
            items.len()
        );
        return Err(Fault::new(message).at(header.place));
    }
    cursor.position = 1 + usize::from(header.unknowns.is_some());
    for found in 0..header.polynomials {
        if cursor.kind() == Kind::End {
            let message = format!(
                "this line promises {}, but the file has {found}",
                count(header.polynomials, "polynomial")
            );
            return Err(Fault::new(message).at(header.place));
        }
        items.push(polynomial(&mut cursor)?);
    }
    let note = "`pi` is taken as the number; PHCpack would take it as one more unknown";
    Ok(System {
        items,
        vocabulary: cursor.vocabulary_for_options(),
        notes: Vec::from_iter(names.pi.map(|place| Fault::new(note).at(place))),
    })
}

fn polynomial(cursor: &mut Cursor) -> Result<Item> {
    let left = cursor.expression()?;
    if cursor.kind() != Kind::End {
        cursor.expect(';')?;
    }
    Ok(Item::Constraint(Constraint::zero(left)))
}

#[derive(Default)]
struct Names {
    items: Vec<Item>,
    /// The first `pi` that stands for the number.
    pi: Option<Place>,
}

/// Every name is an unknown, in order of first appearance, except the imaginary unit.
fn unknowns(cursor: &mut Cursor) -> Result<Names> {
    let mut seen = HashSet::new();
    let mut names = Names::default();
    while cursor.kind() != Kind::End {
        if cursor.is_name() && !cursor.is_word("i") && cursor.ahead(1) != Kind::Sign('(') {
            let name = cursor.name()?;
            if seen.insert(name.text.clone()) {
                let dimensions = Vec::new();
                let symbol = Symbol { name, dimensions };
                names.items.push(Item::Unknown(symbol, None));
            }
        } else {
            if cursor.text() == "pi" {
                names.pi = names.pi.or(Some(cursor.place()));
            }
            cursor.advance();
        }
    }
    Ok(names)
}
