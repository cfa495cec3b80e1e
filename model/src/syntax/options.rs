//! The pieces of a problem that come one by one, from the command line.

use super::cursor::Cursor;
use super::token::Kind;
use super::tree::{Argument, Definition, Expression, Item, Symbol};
use crate::error::Result;

/// What one `--var` says.
pub enum Region {
    /// The range of every unknown not named otherwise.
    Common(Expression),
    Whole(Symbol, Option<Expression>),
    Entries(Symbol, Vec<Argument>, Expression),
}

pub fn parse_constraints(text: &str, source: u32) -> Result<Vec<Item>> {
    let mut cursor = Cursor::new(text, source)?;
    let items = cursor.list(Cursor::constraint_or_loop)?;
    if items.is_empty() || cursor.kind() != Kind::End {
        return Err(cursor.expected("an equation or an inequality"));
    }
    Ok(items)
}

pub fn parse_expression(text: &str, source: u32) -> Result<Expression> {
    let mut cursor = Cursor::new(text, source)?;
    let expression = cursor.expression()?;
    cursor.take(';');
    if cursor.kind() != Kind::End {
        return Err(cursor.expected("an operator or the end of the expression"));
    }
    Ok(expression)
}

pub fn parse_constants(text: &str, source: u32) -> Result<Vec<Definition>> {
    separated(Cursor::new(text, source)?, Cursor::constant)
}

pub fn parse_regions(text: &str, source: u32) -> Result<Vec<Region>> {
    separated(Cursor::new(text, source)?, region)
}

fn separated<'a, T>(
    mut cursor: Cursor<'a>,
    item: fn(&mut Cursor<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    let mut items = vec![item(&mut cursor)?];
    while (cursor.take(';') || cursor.take(',')) && cursor.kind() != Kind::End {
        items.push(item(&mut cursor)?);
    }
    if cursor.kind() != Kind::End {
        return Err(cursor.expected("nothing more"));
    }
    Ok(items)
}

fn region(cursor: &mut Cursor) -> Result<Region> {
    if cursor.is('[') || cursor.take('*') && cursor.take_in() {
        return cursor.expression().map(Region::Common);
    }
    let symbol = cursor.symbol()?;
    if symbol.dimensions.is_empty() && cursor.take('(') {
        let indices = cursor.arguments()?;
        let range = cursor
            .range_of(&symbol)?
            .ok_or_else(|| cursor.expected("`in [a,b]`"))?;
        return Ok(Region::Entries(symbol, indices, range));
    }
    let range = cursor.range_of(&symbol)?;
    Ok(Region::Whole(symbol, range))
}
