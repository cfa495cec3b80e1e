//! The symbols that a script need not declare, and their meaning in the operators of `terms`.

use super::partial::Partial;
use super::terms::{Operator, Sort, TermId, Terms};
use crate::error::{Place, Result};
use miranda_traces::{Binary, Function};
use std::ops::RangeInclusive;

#[derive(Clone, Copy)]
pub enum Builtin {
    True,
    False,
    Not,
    And,
    Or,
    Implies,
    Xor,
    Ite,
    Distinct,
    /// A comparison, which holds between each argument and the next.
    Chain(Relation),
    Plus,
    Minus,
    Times,
    Pi,
    Total(Function),
    Extreme(Binary),
    Partial(Partial),
}

#[derive(Clone, Copy)]
pub enum Relation {
    Equal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Builtin {
    /// The symbols of the theories Core and Reals, which no script may declare.
    pub fn standard(name: &str) -> Option<Builtin> {
        Some(match name {
            "true" => Builtin::True,
            "false" => Builtin::False,
            "not" => Builtin::Not,
            "and" => Builtin::And,
            "or" => Builtin::Or,
            "=>" => Builtin::Implies,
            "xor" => Builtin::Xor,
            "ite" => Builtin::Ite,
            "distinct" => Builtin::Distinct,
            "=" => Builtin::Chain(Relation::Equal),
            "<" => Builtin::Chain(Relation::Less),
            "<=" => Builtin::Chain(Relation::AtMost),
            ">" => Builtin::Chain(Relation::Greater),
            ">=" => Builtin::Chain(Relation::AtLeast),
            "+" => Builtin::Plus,
            "-" => Builtin::Minus,
            "*" => Builtin::Times,
            "/" => Builtin::Partial(Partial::Quotient),
            _ => return None,
        })
    }

    /// The names of dReal and cvc5. The standard leaves them free, so a script's own come first.
    pub fn extension(name: &str) -> Option<Builtin> {
        Some(match name {
            "real.pi" => Builtin::Pi,
            "exp" => Builtin::Total(Function::Exp),
            "sin" => Builtin::Total(Function::Sin),
            "cos" => Builtin::Total(Function::Cos),
            "atan" | "arctan" => Builtin::Total(Function::Atan),
            "sinh" => Builtin::Total(Function::Sinh),
            "cosh" => Builtin::Total(Function::Cosh),
            "tanh" => Builtin::Total(Function::Tanh),
            "asinh" | "arcsinh" => Builtin::Total(Function::Asinh),
            "abs" => Builtin::Total(Function::Abs),
            "min" => Builtin::Extreme(Binary::Min),
            "max" => Builtin::Extreme(Binary::Max),
            "sqrt" => Builtin::Partial(Partial::Sqrt),
            "log" => Builtin::Partial(Partial::Log),
            "tan" => Builtin::Partial(Partial::Tan),
            "cot" => Builtin::Partial(Partial::Cot),
            "sec" => Builtin::Partial(Partial::Sec),
            "csc" => Builtin::Partial(Partial::Csc),
            "asin" | "arcsin" => Builtin::Partial(Partial::Asin),
            "acos" | "arccos" => Builtin::Partial(Partial::Acos),
            "acosh" | "arccosh" => Builtin::Partial(Partial::Acosh),
            "atanh" | "arctanh" => Builtin::Partial(Partial::Atanh),
            "atan2" | "arctan2" => Builtin::Partial(Partial::Atan2),
            "pow" | "^" => Builtin::Partial(Partial::Power),
            _ => return None,
        })
    }

    /// How many arguments it takes. Programs that write scripts let `and` and `+` have fewer than two.
    pub fn arity(self) -> RangeInclusive<usize> {
        use Builtin::*;
        const ANY: usize = usize::MAX;
        match self {
            True | False | Pi => 0..=0,
            And | Or => 0..=ANY,
            Plus | Minus | Times => 1..=ANY,
            Implies | Xor | Distinct | Chain(_) | Extreme(_) => 2..=ANY,
            Partial(self::Partial::Quotient) => 2..=ANY,
            Partial(self::Partial::Atan2 | self::Partial::Power) => 2..=2,
            Not | Total(_) | Partial(_) => 1..=1,
            Ite => 3..=3,
        }
    }

    /// The sort that an argument must have, given the sorts of all.
    pub fn sort_at(self, position: usize, sorts: &[Sort]) -> Sort {
        use Builtin::*;
        match self {
            True | False | Not | And | Or | Implies | Xor => Sort::Bool,
            Ite if position == 0 => Sort::Bool,
            Ite => sorts[1],
            Distinct | Chain(Relation::Equal) => sorts[0],
            Chain(_) | Plus | Minus | Times | Pi | Total(_) | Extreme(_) | Partial(_) => Sort::Real,
        }
    }
}

/// Adds the terms that one place of the script stands for.
pub struct Builder<'t> {
    pub terms: &'t mut Terms,
    pub place: Place,
}

impl Builder<'_> {
    /// The arguments have the right number and sorts.
    pub fn apply(&mut self, builtin: Builtin, arguments: &[TermId]) -> Result<TermId> {
        match builtin {
            Builtin::True | Builtin::And => self.add(Operator::All, arguments),
            Builtin::False | Builtin::Or => self.any(arguments),
            Builtin::Not => self.not(arguments[0]),
            Builtin::Implies => self.implies(arguments),
            Builtin::Xor => self.fold(arguments, Builder::differ),
            Builtin::Ite => self.ite(arguments[0], arguments[1], arguments[2]),
            Builtin::Distinct => self.distinct(arguments),
            Builtin::Chain(relation) => self.chain(relation, arguments),
            Builtin::Plus => self.add(Operator::Sum, arguments),
            Builtin::Minus => self.minus(arguments),
            Builtin::Times => self.add(Operator::Product, arguments),
            Builtin::Pi => self.add(Operator::Pi, arguments),
            Builtin::Total(function) => self.add(Operator::Total(function), arguments),
            Builtin::Extreme(extreme) => self.fold(arguments, |builder, left, right| {
                builder.add(Operator::Extreme(extreme), &[left, right])
            }),
            Builtin::Partial(Partial::Quotient) => self.fold(arguments, |builder, left, right| {
                builder.add(Operator::Partial(Partial::Quotient), &[left, right])
            }),
            Builtin::Partial(function) => self.add(Operator::Partial(function), arguments),
        }
    }

    fn add(&mut self, operator: Operator, operands: &[TermId]) -> Result<TermId> {
        self.terms.add(operator, operands, self.place)
    }

    /// For an operation that associates to the left.
    fn fold(
        &mut self,
        arguments: &[TermId],
        operation: impl Fn(&mut Self, TermId, TermId) -> Result<TermId>,
    ) -> Result<TermId> {
        let mut rest = arguments[1..].iter();
        rest.try_fold(arguments[0], |left, &right| operation(self, left, right))
    }

    fn not(&mut self, operand: TermId) -> Result<TermId> {
        self.add(Operator::Not, &[operand])
    }

    fn any(&mut self, operands: &[TermId]) -> Result<TermId> {
        let opposites = operands.iter().map(|&operand| self.not(operand));
        let opposites = opposites.collect::<Result<Vec<_>>>()?;
        let none = self.add(Operator::All, &opposites)?;
        self.not(none)
    }

    /// It associates to the right, so it fails only where all but the last argument hold.
    fn implies(&mut self, arguments: &[TermId]) -> Result<TermId> {
        let mut parts = arguments.to_vec();
        let last = parts.len() - 1;
        parts[last] = self.not(parts[last])?;
        let failure = self.add(Operator::All, &parts)?;
        self.not(failure)
    }

    fn ite(&mut self, condition: TermId, then: TermId, otherwise: TermId) -> Result<TermId> {
        if self.terms.sort(then) == Sort::Real {
            return self.add(Operator::Choice, &[condition, then, otherwise]);
        }
        let cases = [
            self.implies(&[condition, then])?,
            self.any(&[condition, otherwise])?,
        ];
        self.add(Operator::All, &cases)
    }

    fn equal(&mut self, left: TermId, right: TermId) -> Result<TermId> {
        if self.terms.sort(left) == Sort::Real {
            return self.add(Operator::Equal, &[left, right]);
        }
        let opposite = self.not(right)?;
        self.ite(left, right, opposite)
    }

    fn differ(&mut self, left: TermId, right: TermId) -> Result<TermId> {
        let equal = self.equal(left, right)?;
        self.not(equal)
    }

    fn distinct(&mut self, arguments: &[TermId]) -> Result<TermId> {
        let mut pairs = Vec::new();
        for (position, &left) in arguments.iter().enumerate() {
            for &right in &arguments[position + 1..] {
                pairs.push(self.differ(left, right)?);
            }
        }
        self.add(Operator::All, &pairs)
    }

    fn compare(&mut self, relation: Relation, left: TermId, right: TermId) -> Result<TermId> {
        let mut at_least = |left, right| {
            let less = self.add(Operator::Less, &[left, right])?;
            self.not(less)
        };
        match relation {
            Relation::AtLeast => at_least(left, right),
            Relation::AtMost => at_least(right, left),
            Relation::Less => self.add(Operator::Less, &[left, right]),
            Relation::Greater => self.add(Operator::Less, &[right, left]),
            Relation::Equal => self.equal(left, right),
        }
    }

    fn chain(&mut self, relation: Relation, arguments: &[TermId]) -> Result<TermId> {
        let links = arguments.windows(2);
        let links = links.map(|pair| self.compare(relation, pair[0], pair[1]));
        match &links.collect::<Result<Vec<_>>>()?[..] {
            &[only] => Ok(only),
            links => self.add(Operator::All, links),
        }
    }

    fn minus(&mut self, arguments: &[TermId]) -> Result<TermId> {
        if arguments.len() == 1 {
            return self.add(Operator::Negation, arguments);
        }
        let mut summands = vec![arguments[0]];
        for &argument in &arguments[1..] {
            summands.push(self.add(Operator::Negation, &[argument])?);
        }
        self.add(Operator::Sum, &summands)
    }
}
