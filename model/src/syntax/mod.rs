//! Text to trees. Nothing here knows what a name stands for.

mod cursor;
mod dialect;
mod expression;
mod options;
mod phcpack;
mod sections;
mod token;
mod tree;

pub use dialect::Dialect;
pub use options::{Region, parse_constants, parse_constraints, parse_expression, parse_regions};
pub use token::is_keyword;
pub use tree::*;

use crate::error::{Fault, Result, Source};
use cursor::Cursor;
use token::{Kind, Lexer};

/// The index of the file among the sources.
pub const FILE: u32 = 0;

pub fn parse_file(source: &Source) -> Result<(Dialect, Vec<Item>)> {
    let first = Lexer::new(&source.text, FILE).next_token()?;
    match first.kind {
        Kind::End => Err(Fault::new(format!(
            "{} holds no problem: it is empty",
            source.name
        ))),
        Kind::Number => Ok((Dialect::Phcpack, phcpack::parse(&source.text)?)),
        _ => {
            let mut cursor = Cursor::new(&source.text, FILE)?;
            let items = cursor.sections()?;
            Ok((cursor.clues.dialect(&source.name)?, items))
        }
    }
}
