//! Derivatives, by the chain rule.
//!
//! A derivative is defined where the term is, and where each rule that was used is. So that of
//! |x| has no value at 0, and that of ln x none below 0, although 1/x has.

use super::graph::{Graph, Id, ONE, Term, ZERO};
use crate::error::{Fault, Result};
use miranda_traces::{Binary, Function};
use rug::Rational;
use std::collections::{BTreeSet, HashMap};

/// The derivatives of the terms that depend on the variable.
type Derivatives = HashMap<Id, Id>;

/// A branch that is not taken would pass the gaps of its derivative on to the whole.
fn jumps() -> Fault {
    Fault::unsupported(
        "`diff` of a function with jumps; differentiate each piece, as in if(x < 0, diff(a, x), diff(b, x))",
    )
}

impl Graph {
    /// `variable` is an unknown or a parameter.
    pub fn derivative(&mut self, root: Id, variable: Id) -> Result<Id> {
        let mut derivatives = Derivatives::from([(variable, ONE)]);
        // The terms that may be undefined where their derivative's formula is not.
        let mut guards = Vec::new();
        let terms = self.below(root)?;
        let has_jumps =
            (terms.iter()).any(|&id| matches!(self[id], Term::Unary(Function::Stair(_), _)));
        for id in terms {
            let operands = self[id].operands();
            let (varying, fixed): (Vec<Id>, Vec<Id>) =
                operands.iter().partition(|it| derivatives.contains_key(it));
            if varying.is_empty() {
                continue;
            }
            let is_kink = matches!(
                self[id],
                Term::Unary(Function::Abs, _) | Term::Binary(Binary::Min | Binary::Max, ..)
            );
            if is_kink && has_jumps {
                return Err(jumps());
            }
            guards.extend(fixed);
            if self.has_wider_derivative(id) {
                guards.push(id);
            }
            let derivative = self.chain_rule(id, &derivatives)?;
            derivatives.insert(id, derivative);
        }
        let derivative = derivatives.get(&root).copied().unwrap_or_else(|| {
            guards.push(root);
            ZERO
        });
        let kept = self.below(derivative)?;
        guards.retain(|guard| !kept.contains(guard));
        // A sum keeps a term with coefficient 0 if it may be undefined.
        let guards = guards.into_iter().map(|guard| (Rational::new(), guard));
        self.combine(guards.chain([(1.into(), derivative)]))
    }

    /// A term and all that it is made of, with operands before their users.
    pub(super) fn below(&mut self, root: Id) -> Result<BTreeSet<Id>> {
        let (mut terms, mut pending) = (BTreeSet::new(), vec![root]);
        while let Some(id) = pending.pop() {
            self.spend(1)?;
            if terms.insert(id) {
                pending.extend(self[id].operands());
            }
        }
        Ok(terms)
    }

    fn has_wider_derivative(&self, id: Id) -> bool {
        use Function::{Acosh, Atanh, Ln};
        matches!(self[id], Term::Unary(Ln | Acosh | Atanh, _))
    }

    /// No product with 0 is left out, since its other factor may restrict the domain.
    fn chain_rule(&mut self, id: Id, derivatives: &Derivatives) -> Result<Id> {
        let term = self[id].clone();
        let mut summands = Vec::new();
        for (position, operand) in term.operands().into_iter().enumerate() {
            if let Some(&inner) = derivatives.get(&operand) {
                let mut factors = self.partial(id, &term, position)?;
                factors.push(inner);
                summands.push(self.product(&factors)?);
            }
        }
        self.sum(&summands)
    }

    /// The factors of a term's derivative by its operand at that position.
    fn partial(&mut self, id: Id, term: &Term, position: usize) -> Result<Vec<Id>> {
        Ok(match *term {
            Term::Unknown(_) | Term::Parameter(_) | Term::ImaginaryUnit | Term::Pi => vec![ZERO],
            Term::Sum(_, ref summands) => vec![self.rational(summands[position].0.clone())?],
            Term::Product(ref factors) => [&factors[..position], &factors[position + 1..]].concat(),
            Term::Power(_, 0) => vec![ZERO],
            Term::Power(base, exponent) => {
                vec![self.rational(exponent)?, self.power(base, exponent - 1)?]
            }
            Term::Unary(function, operand) => vec![self.slope(id, function, operand)?],
            Term::Binary(operation, left, right) => {
                self.binary_partial(id, operation, [left, right], position == 0)?
            }
        })
    }

    /// f′(u), where `value` is f(u).
    fn slope(&mut self, value: Id, function: Function, u: Id) -> Result<Id> {
        match function {
            Function::Sqrt => {
                let reciprocal = self.power(value, -1)?;
                self.scale((1, 2), reciprocal)
            }
            Function::Exp => Ok(value),
            Function::Ln => self.power(u, -1),
            Function::Sin => self.unary(Function::Cos, u),
            Function::Cos => {
                let sine = self.unary(Function::Sin, u)?;
                self.scale(-1, sine)
            }
            Function::Asin => self.over_root(1, -1, u),
            Function::Acos => {
                let of_asin = self.over_root(1, -1, u)?;
                self.scale(-1, of_asin)
            }
            Function::Atan => {
                let quadratic = self.quadratic(1, 1, u)?;
                self.power(quadratic, -1)
            }
            Function::Sinh => self.unary(Function::Cosh, u),
            Function::Cosh => self.unary(Function::Sinh, u),
            Function::Tanh => {
                let cosh = self.unary(Function::Cosh, u)?;
                self.power(cosh, -2)
            }
            Function::Asinh => self.over_root(1, 1, u),
            Function::Acosh => self.over_root(-1, 1, u),
            Function::Atanh => {
                let quadratic = self.quadratic(1, -1, u)?;
                self.power(quadratic, -1)
            }
            Function::Abs => self.sign_away_from_zero(u),
            Function::Special(function) => self.special_slope(value, function, u),
            Function::Stair(_) => Err(jumps()),
        }
    }

    /// a + b·u².
    fn quadratic(&mut self, a: i32, b: i32, u: Id) -> Result<Id> {
        let square = self.power(u, 2)?;
        self.combine([(a.into(), ONE), (b.into(), square)])
    }

    /// 1/√(a + b·u²).
    fn over_root(&mut self, a: i32, b: i32, u: Id) -> Result<Id> {
        let quadratic = self.quadratic(a, b, u)?;
        let root = self.unary(Function::Sqrt, quadratic)?;
        self.power(root, -1)
    }

    /// u/|u|.
    fn sign_away_from_zero(&mut self, u: Id) -> Result<Id> {
        let size = self.unary(Function::Abs, u)?;
        let reciprocal = self.power(size, -1)?;
        self.product(&[u, reciprocal])
    }

    fn binary_partial(
        &mut self,
        value: Id,
        operation: Binary,
        [u, v]: [Id; 2],
        is_by_first: bool,
    ) -> Result<Vec<Id>> {
        let (own, other) = if is_by_first { (u, v) } else { (v, u) };
        Ok(match operation {
            // 1 where this operand is the one that is taken, and 0 where the other is.
            Binary::Min | Binary::Max => {
                let lead = self.difference(own, other)?;
                let sign = self.sign_away_from_zero(lead)?;
                let half = if operation == Binary::Max { 1 } else { -1 };
                vec![self.combine([((1, 2).into(), ONE), ((half, 2).into(), sign)])?]
            }
            Binary::Atan2 => {
                let squares = [self.power(u, 2)?, self.power(v, 2)?];
                let norm = self.sum(&squares)?;
                let sign = self.rational(if is_by_first { 1 } else { -1 })?;
                vec![sign, other, self.power(norm, -1)?]
            }
            Binary::Pow if is_by_first => {
                let lowered = self.difference(v, ONE)?;
                vec![v, self.binary(Binary::Pow, u, lowered)?]
            }
            Binary::Pow => vec![value, self.unary(Function::Ln, u)?],
        })
    }
}
