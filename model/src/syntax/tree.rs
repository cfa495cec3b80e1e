//! The syntax tree that all formats share.

use crate::error::Place;

#[derive(Clone)]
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

    /// Whether this starts with a number that has a decimal point.
    pub fn starts_with_decimal(&self) -> bool {
        matches!(&self.outermost(false).form, Form::Number(digits) if digits.contains('.'))
    }

    /// Marks the operand of an operator with a point.
    pub fn entrywise_if(self, has_point: bool) -> Expression {
        match has_point {
            true => self.wrapped(Form::Entrywise),
            false => self,
        }
    }

    /// Whether this is, or ends in, the operand of an operator with a point.
    pub fn ends_entrywise(&self) -> bool {
        match &self.form {
            Form::Entrywise(_) => true,
            Form::Negation(operand) => operand.ends_entrywise(),
            Form::Tower(levels) => levels.last().is_some_and(Expression::ends_entrywise),
            _ => false,
        }
    }

    /// The same in parentheses, which leave no mark unless they hold factors together.
    pub fn enclosed(self) -> Expression {
        match self.form {
            // A product takes the sign of each factor out, in parentheses or not.
            Form::Negation(operand) => Expression {
                place: self.place,
                form: Form::Negation(Box::new(operand.enclosed())),
            },
            _ if self.may_be_factors() => self.wrapped(Form::Enclosed),
            _ => self,
        }
    }

    fn may_be_factors(&self) -> bool {
        match &self.form {
            Form::Beside(_) => true,
            Form::Tower(levels) => levels[0].may_be_factors(),
            _ => false,
        }
    }

    fn wrapped(self, form: fn(Box<Expression>) -> Form) -> Expression {
        Expression {
            place: self.place,
            form: form(Box::new(self)),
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
#[derive(Clone)]
pub enum Form {
    Number(Box<str>),
    Name(Box<str>),
    /// `np.sin` or `math.pi`, which is never a name of the user's.
    Qualified(Box<str>),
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
    /// `v[0]`, an index that counts from 0, or Mathematica's `Sin[x]`.
    Offset(Box<Expression>, Box<[Argument]>),
    /// `(a)(b)` or `f(a)(b)`: an entry of a vector, or else a product.
    Beside(Box<[Expression; 2]>),
    /// The right operand of `.*`, `./` or `.^`.
    Entrywise(Box<Expression>),
    /// `Beside`, or a power of it, in parentheses.
    Enclosed(Box<Expression>),
    Row(Vec<Expression>),
    Column(Vec<Expression>),
    Series(Box<Counter>, Box<Expression>),
    /// The first argument of `if`.
    Condition(Box<Condition>),
}

#[derive(Clone)]
pub enum Condition {
    /// `a < b`, or `a < b <= c`.
    Chain(Expression, Vec<(Comparison, Expression)>),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

#[derive(Clone, Copy)]
pub enum Comparison {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

#[derive(Clone)]
pub enum Argument {
    One(Expression),
    Slice(Expression, Expression),
    All,
}

#[derive(Clone)]
pub struct Name {
    pub place: Place,
    pub text: String,
}

/// `i = first:last`.
#[derive(Clone)]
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
    /// `!=`, which says that the distance is positive.
    Unequal,
    In,
    /// An expression on its own, which is to be 0.
    Bare,
}

impl Relation {
    /// Whether both are inequalities of one direction.
    pub fn runs_with(self, next: Relation) -> bool {
        use Relation::{Greater, Less};
        matches!(
            (self, next),
            (Less { .. }, Less { .. }) | (Greater { .. }, Greater { .. })
        )
    }
}

pub struct Constraint {
    pub left: Expression,
    pub relation: Relation,
    pub right: Expression,
    /// The rest of a chain such as `0 < x < 5`.
    pub further: Vec<(Relation, Expression)>,
}

impl Constraint {
    /// `left == 0`.
    pub fn zero(left: Expression) -> Constraint {
        let right = Expression {
            place: left.place,
            form: Form::Number("0".into()),
        };
        Constraint {
            left,
            relation: Relation::Equal,
            right,
            further: Vec::new(),
        }
    }
}

pub enum Claim {
    Constraint(Constraint),
    Condition(Condition),
}

pub enum Item {
    Constant(Definition),
    Unknown(Symbol, Option<Expression>),
    Alias(Definition),
    Function(Function),
    Constraint(Constraint),
    Claim(Place, Claim),
    Loop(Counter, Vec<Item>),
}
