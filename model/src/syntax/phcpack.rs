//! PHCpack's systems: the number of polynomials, perhaps the number of unknowns, then the
//! polynomials, each ended by `;`. Whatever follows, such as a title or solutions, is not read.

use super::FILE;
use super::cursor::Cursor;
use super::token::{Kind, Lexer};
use super::tree::{Constraint, Expression, Form, Item, Relation, Symbol};
use crate::error::{Fault, Place, Result, count};
use std::collections::HashSet;

pub fn parse(text: &str) -> Result<Vec<Item>> {
    let first = Lexer::new(text, FILE).next_token()?;
    let header = Place {
        source: FILE,
        offset: first.start,
    };
    let line = text[first.start as usize..]
        .lines()
        .next()
        .unwrap_or_default();
    let numbers: Option<Vec<usize>> = line
        .split_whitespace()
        .map(|word| word.parse().ok())
        .collect();
    let Some(numbers @ (&[polynomials @ (1..)] | &[polynomials @ (1..), _])) = numbers.as_deref()
    else {
        let message = "a problem starts with `Constants` or `Variables`, or, in PHCpack's format, with the number of polynomials on a line of its own";
        return Err(Fault::new(message).at(header));
    };
    let mut cursor = Cursor::until(text, FILE, polynomials)?;
    let mut items = unknowns(&mut cursor)?;
    if let Some(&stated) = numbers.get(1).filter(|&&stated| stated != items.len()) {
        let message = format!(
            "this line promises {}, but the polynomials have {}",
            count(stated, "unknown"),
            items.len()
        );
        return Err(Fault::new(message).at(header));
    }
    cursor.position = numbers.len();
    for found in 0..polynomials {
        if cursor.kind() == Kind::End {
            let message = format!(
                "this line promises {}, but the file has {found}",
                count(polynomials, "polynomial")
            );
            return Err(Fault::new(message).at(header));
        }
        let left = cursor.expression()?;
        if cursor.kind() != Kind::End {
            cursor.expect(';')?;
        }
        let right = Expression {
            place: left.place,
            form: Form::Number("0".into()),
        };
        items.push(Item::Constraint(Constraint {
            left,
            relation: Relation::Equal,
            right,
        }));
    }
    Ok(items)
}

/// Every name is an unknown, in order of first appearance, except the imaginary unit.
fn unknowns(cursor: &mut Cursor) -> Result<Vec<Item>> {
    let (mut seen, mut items) = (HashSet::new(), Vec::new());
    while cursor.kind() != Kind::End {
        if cursor.is_name() && !cursor.is_word("i") && cursor.ahead(1) != Kind::Sign('(') {
            let name = cursor.name()?;
            if seen.insert(name.text.clone()) {
                items.push(Item::Unknown(
                    Symbol {
                        name,
                        dimensions: Vec::new(),
                    },
                    None,
                ));
            }
        } else {
            cursor.advance();
        }
    }
    Ok(items)
}
