//! The syntax tree that all formats share.

use crate::error::Place;

pub struct Expression {
    pub place: Place,
    pub form: Form,
}

impl Expression {
    /// Whether this ends in a whole number, and the next starts with digits just one comma later.
    pub fn runs_into(&self, next: &Expression) -> bool {
        let (last, first) = (self.outermost(true), next.outermost(false));
        match (&last.form, &first.form) {
            (Form::Number(whole), Form::Number(_)) => {
                let comma = last.place.offset as usize + whole.len();
                !whole.contains('.') && first.place.offset as usize == comma + 1
            }
            _ => false,
        }
    }

    /// The operand that is written last, or first.
    fn outermost(&self, is_last: bool) -> &Expression {
        let end = |length: usize| if is_last { length - 1 } else { 0 };
        match &self.form {
            Form::Sum(operands) | Form::Product(operands) => {
                operands[end(operands.len())].1.outermost(is_last)
            }
            Form::Tower(levels) => levels[end(levels.len())].outermost(is_last),
            Form::Negation(operand) if is_last => operand.outermost(is_last),
            _ => self,
        }
    }
}

/// Chains of one operator are lists, so that a long sum is wide and not deep.
pub enum Form {
    Number(Box<str>),
    Name(Box<str>),
    Pi,
    Infinity,
    Interval(Box<[Expression; 2]>),
    Negation(Box<Expression>),
    /// Each term, after whether it is subtracted.
    Sum(Vec<(bool, Expression)>),
    /// Each factor, after whether it divides.
    Product(Vec<(bool, Expression)>),
    /// `a^b^c`, whose grouping depends on the dialect.
    Tower(Vec<Expression>),
    Abs(Box<Expression>),
    Transpose(Box<Expression>),
    /// `f(x)` or `v(1)`: a call, or indices that count from 1.
    Apply(Box<Expression>, Box<[Argument]>),
    /// `v[0]`: an index that counts from 0.
    Offset(Box<Expression>, Box<Argument>),
    Row(Vec<Expression>),
    Column(Vec<Expression>),
    Series(Box<Counter>, Box<Expression>),
}

pub enum Argument {
    One(Expression),
    Slice(Expression, Expression),
    All,
}

pub struct Name {
    pub place: Place,
    pub text: String,
}

/// `i = first:last`.
pub struct Counter {
    pub name: Name,
    pub first: Expression,
    pub last: Expression,
}

/// `x`, `x[3]` or `x[2][3]`.
pub struct Symbol {
    pub name: Name,
    pub dimensions: Vec<Expression>,
}

pub struct Definition {
    pub symbol: Symbol,
    pub value: Expression,
}

pub struct Function {
    pub name: Name,
    pub arguments: Vec<Symbol>,
    pub locals: Vec<Definition>,
    pub result: Expression,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    /// `=`, which defines a temporary symbol if a new name stands on its left.
    Assign,
    Equal,
    Less {
        strict: bool,
    },
    Greater {
        strict: bool,
    },
    In,
}

pub struct Constraint {
    pub left: Expression,
    pub relation: Relation,
    pub right: Expression,
}

pub enum Item {
    Constant(Definition),
    Unknown(Symbol, Option<Expression>),
    Alias(Definition),
    Function(Function),
    Constraint(Constraint),
    Loop(Counter, Vec<Item>),
}
