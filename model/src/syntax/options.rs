//! The pieces of a problem that come one by one, from the command line.

use super::cursor::Cursor;
use super::token::Kind;
use super::tree::{Argument, Definition, Expression, Item, Symbol};
use super::vocabulary::Vocabulary;
use crate::error::{Result, Source};

/// What one `--var` says.
pub enum Region {
    /// The range of every unknown not named otherwise.
    Common(Expression),
    Whole(Symbol, Option<Expression>),
    Entries(Symbol, Vec<Argument>, Expression),
}

/// Each method reads the source with that index.
pub struct Options<'a> {
    pub sources: &'a [Source],
    pub vocabulary: Vocabulary,
}

impl Options<'_> {
    fn cursor(&self, index: usize) -> Result<Cursor<'_>> {
        Cursor::new(&self.sources[index].text, index as u32, &self.vocabulary)
    }

    pub fn constraints(&self, index: usize) -> Result<Vec<Item>> {
        let mut cursor = self.cursor(index)?;
        let items = cursor.list(Cursor::constraint_or_loop)?;
        if items.is_empty() || cursor.kind() != Kind::End {
            return Err(cursor.expected("an equation or an inequality"));
        }
        Ok(items)
    }

    pub fn expression(&self, index: usize) -> Result<Expression> {
        let mut cursor = self.cursor(index)?;
        let expression = cursor.expression()?;
        cursor.take(';');
        if cursor.kind() != Kind::End {
            return Err(cursor.expected("an operator or the end of the expression"));
        }
        Ok(expression)
    }

    pub fn constants(&self, index: usize) -> Result<Vec<Definition>> {
        separated(self.cursor(index)?, Cursor::constant)
    }

    pub fn regions(&self, index: usize) -> Result<Vec<Region>> {
        separated(self.cursor(index)?, region)
    }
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
