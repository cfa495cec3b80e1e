//! The pieces of a problem that come one by one, from the command line.

use super::cursor::Cursor;
use super::sweep::Setting;
use super::token::Kind;
use super::tree::{
    Argument, Constraint, Definition, Expression, Form, Item, Name, Relation, Symbol,
};
use super::vocabulary::Vocabulary;
use crate::error::{Fault, Result, Source};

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

    pub fn claims(&self, index: usize) -> Result<Vec<Item>> {
        let mut cursor = self.cursor(index)?;
        let items = cursor.list(Cursor::claim_or_loop)?;
        if items.is_empty() || cursor.kind() != Kind::End {
            return Err(cursor.expected("a claim, such as x^2 >= 0"));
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
        let definition = |setting| match setting {
            Setting::One(definition) => Ok(definition),
            Setting::Several(several) => {
                let message = "a constant has one value here, or an interval [a,b]; only `miranda solve` sweeps over several";
                Err(Fault::new(message).at(several.symbol.name.place))
            }
        };
        self.settings(index)?.into_iter().map(definition).collect()
    }

    /// As `constants`, where each may have several values.
    pub fn settings(&self, index: usize) -> Result<Vec<Setting>> {
        separated(self.cursor(index)?, Cursor::setting)
    }

    /// The ranges, and the constraints that leave out their open ends.
    pub fn regions(&self, index: usize) -> Result<(Vec<Region>, Vec<Item>)> {
        let regions = separated(self.cursor(index)?, |cursor| match is_bounds(cursor) {
            true => bounds(cursor),
            false => region(cursor).map(|region| (region, Vec::new())),
        })?;
        let (regions, constraints): (Vec<_>, Vec<_>) = regions.into_iter().unzip();
        Ok((regions, constraints.into_iter().flatten().collect()))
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

/// Whether the item here is an inequality.
fn is_bounds(cursor: &mut Cursor) -> bool {
    let start = cursor.position;
    let found =
        cursor.expression().is_ok() && matches!(cursor.kind(), Kind::Sign('<' | '≤' | '>' | '≥'));
    (cursor.position, cursor.nesting, cursor.open_bars) = (start, 0, 0);
    found
}

/// `0 < x <= 5`, `x >= 0` or `0 < x`: the closed range, and an inequality for each open end.
fn bounds(cursor: &mut Cursor) -> Result<(Region, Vec<Item>)> {
    let Constraint {
        left,
        relation,
        right,
        mut further,
    } = cursor.constraint()?;
    let is_rising = matches!(relation, Relation::Less { .. });
    let place = left.place;
    // The unknown, the member before it and the one after it, each with its relation.
    let (unknown, before, after) = match (further.pop(), &left.form) {
        (Some(last), _) => (right, Some((relation, left)), Some(last)),
        (None, Form::Name(_)) => (left, None, Some((relation, right))),
        (None, _) => (right, Some((relation, left)), None),
    };
    let (Form::Name(name), true) = (&unknown.form, further.is_empty()) else {
        let message =
            "write a range as `x in [a,b]` or `a < x < b`, and any other inequality with --eq";
        return Err(Fault::new(message).at(place));
    };
    let [lower, upper] = if is_rising {
        [before, after]
    } else {
        [after, before]
    };
    let mut constraints = Vec::new();
    let mut end = |bound: Option<(Relation, Expression)>, open: Relation, is_lower: bool| {
        let Some((relation, end)) = bound else {
            let infinity = Expression {
                place,
                form: Form::Infinity,
            };
            return match is_lower {
                true => Expression {
                    place,
                    form: Form::Negation(Box::new(infinity)),
                },
                false => infinity,
            };
        };
        let is_strict = matches!(
            relation,
            Relation::Less { strict: true } | Relation::Greater { strict: true }
        );
        if is_strict && !is_infinite(&end) {
            constraints.push(Item::Constraint(Constraint {
                left: unknown.clone(),
                relation: open,
                right: end.clone(),
                further: Vec::new(),
            }));
        }
        end
    };
    let ends = [
        end(lower, Relation::Greater { strict: true }, true),
        end(upper, Relation::Less { strict: true }, false),
    ];
    let symbol = Symbol {
        name: Name {
            place: unknown.place,
            text: name.to_string(),
        },
        dimensions: Vec::new(),
    };
    let range = Expression {
        place,
        form: Form::Interval(Box::new(ends)),
    };
    Ok((Region::Whole(symbol, Some(range)), constraints))
}

fn is_infinite(end: &Expression) -> bool {
    match &end.form {
        Form::Negation(operand) => is_infinite(operand),
        Form::Name(name) => name.eq_ignore_ascii_case("inf"),
        form => matches!(form, Form::Infinity),
    }
}
