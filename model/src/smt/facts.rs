//! The formulas that are asserted, and what plainly follows from the atoms among them.

use super::formula::{Formula, Formulas, View};
use super::signs::Signs;
use crate::algebra::{Id, ONE, Term, enclose_term};
use crate::enclosure::Enclosure;
use crate::error::Result;
use indexmap::IndexMap;
use miranda_traces::{Binary, Function};
use rug::{Float, Rational, float::Round, float::Special};
use std::collections::{HashMap, HashSet};

const BITS: u32 = 128;
/// The steps that an estimate costs for each operand.
const STEPS: usize = 50;
/// The double nearest to π/2 is a little less than it.
const NEARLY_A_RIGHT_ANGLE: f64 = std::f64::consts::FRAC_PI_2;

/// A closed range. A missing end is infinite.
#[derive(Clone, Default)]
pub struct Range {
    pub lower: Option<Rational>,
    pub upper: Option<Rational>,
}

#[derive(Default)]
pub struct Facts {
    /// For monic expressions, the signs that the atoms leave.
    pub signs: IndexMap<Id, Signs>,
    /// The conjuncts that are no atoms.
    pub disjunctions: Vec<Formula>,
    /// For expressions that an atom compares with a rational.
    pub ranges: HashMap<Id, Range>,
    asserted: HashSet<Formula>,
    /// These two hold where the facts do and the expression is defined. They are filled on demand.
    possible: HashMap<Id, Signs>,
    enclosures: HashMap<Id, Option<Enclosure>>,
}

impl Facts {
    pub fn assert(&mut self, formulas: &Formulas, formula: Formula) {
        let mut pending = vec![formula];
        while let Some(formula) = pending.pop() {
            if !self.asserted.insert(formula) {
                continue;
            }
            match formulas.view(formula) {
                View::All(parts) => pending.extend(parts.into_iter().rev()),
                View::Any(_) => self.disjunctions.push(formula),
                View::Atom(monic, signs) => self.assert_atom(formulas, monic, signs),
            }
        }
    }

    fn assert_atom(&mut self, formulas: &Formulas, monic: Id, signs: Signs) {
        let left = self.signs.entry(monic).or_insert(signs);
        *left = *left & signs;

        let (subject, shift) = formulas.as_shifted(monic);
        let (range, end) = (self.ranges.entry(subject).or_default(), -shift);
        if signs.is_within(Signs::NOT_NEGATIVE) && range.lower.as_ref().is_none_or(|it| *it < end) {
            range.lower = Some(end.clone());
        }
        if signs.is_within(Signs::NOT_POSITIVE) && range.upper.as_ref().is_none_or(|it| *it > end) {
            range.upper = Some(end);
        }
        // The estimates so far stay true, but new ones may be better.
        self.possible = HashMap::new();
        self.enclosures = HashMap::new();
    }

    /// An atom, or `true` or `false` if the facts plainly decide it.
    pub fn atom(&mut self, formulas: &mut Formulas, u: Id, signs: Signs) -> Result<Formula> {
        if formulas.graph.as_rational(u).is_none() {
            self.estimate(formulas, u)?;
            if self.possible[&u].is_within(signs) {
                return Ok(Formula::TRUE);
            }
            if self.possible[&u].is_within(!signs) {
                return Ok(Formula::FALSE);
            }
        }
        formulas.atom(u, signs)
    }

    pub fn enclosure(&mut self, formulas: &mut Formulas, u: Id) -> Result<Option<Enclosure>> {
        self.estimate(formulas, u)?;
        Ok(self.enclosures[&u].clone())
    }

    fn estimate(&mut self, formulas: &mut Formulas, root: Id) -> Result<()> {
        let mut pending = vec![(root, false)];
        while let Some((id, has_operands)) = pending.pop() {
            if has_operands {
                self.estimate_from_operands(formulas, id)?;
            } else if !self.possible.contains_key(&id) {
                let operands = formulas.graph[id].operands();
                formulas.graph.spend(STEPS * (1 + operands.len()))?;
                pending.push((id, true));
                pending.extend(operands.into_iter().map(|operand| (operand, false)));
            }
        }
        Ok(())
    }

    fn asserted_signs(&self, formulas: &mut Formulas, u: Id) -> Result<Signs> {
        let (factor, monic) = formulas.monic(u)?;
        let of_monic = self.signs.get(&monic).copied().unwrap_or(Signs::ANY);
        Ok(of_monic.times(Signs::of(factor.cmp0())))
    }

    /// Signs and enclosures help each other: only signs know that an end is not reached.
    fn estimate_from_operands(&mut self, formulas: &mut Formulas, id: Id) -> Result<()> {
        let mut signs = self.asserted_signs(formulas, id)?;
        if let Term::Unary(Function::Ln, operand) = formulas.graph[id] {
            let excess = formulas.graph.difference(operand, ONE)?;
            signs = signs & self.asserted_signs(formulas, excess)?;
        }
        let term = &formulas.graph[id];
        signs = signs & self.signs_of(term);

        let mut enclosure = enclose_term(term, BITS, &self.enclosures).unwrap_or(Enclosure {
            lower: Float::with_val(BITS, Special::NegInfinity),
            upper: Float::with_val(BITS, Special::Infinity),
        });
        let Enclosure { lower, upper } = &mut enclosure;
        let range = self.ranges.get(&id).cloned().unwrap_or_default();
        let zero_if = |is_end: bool| is_end.then(Rational::new);
        for end in [range.lower, zero_if(signs.is_within(Signs::NOT_NEGATIVE))] {
            end.inspect(|end| lower.max_mut(&Float::with_val_round(BITS, end, Round::Down).0));
        }
        for end in [range.upper, zero_if(signs.is_within(Signs::NOT_POSITIVE))] {
            end.inspect(|end| upper.min_mut(&Float::with_val_round(BITS, end, Round::Up).0));
        }

        for (sign, is_ruled_out) in [
            (Signs::NEGATIVE, *lower >= 0),
            (Signs::ZERO, *lower > 0 || *upper < 0),
            (Signs::POSITIVE, *upper <= 0),
        ] {
            if is_ruled_out {
                signs = signs & !sign;
            }
        }
        // Facts that contradict each other are left for the certificate to refute.
        let is_consistent = lower <= upper && signs != Signs::NONE;
        let signs = if is_consistent { signs } else { Signs::ANY };
        self.possible.insert(id, signs);
        self.enclosures
            .insert(id, is_consistent.then_some(enclosure));
        Ok(())
    }

    /// What follows from the estimates of the operands.
    fn signs_of(&self, term: &Term) -> Signs {
        let of = |id: &Id| self.possible[id];
        match term {
            Term::Unknown(_) | Term::Parameter(_) | Term::ImaginaryUnit => Signs::ANY,
            Term::Pi => Signs::POSITIVE,
            Term::Sum(constant, summands) => summands
                .iter()
                .map(|(weight, id)| Signs::of(weight.cmp0()).times(of(id)))
                .fold(Signs::of(constant.cmp0()), Signs::plus),
            Term::Product(factors) => factors.iter().map(of).fold(Signs::POSITIVE, Signs::times),
            Term::Power(_, 0) => Signs::POSITIVE,
            Term::Power(base, exponent) if exponent % 2 == 0 => of(base).absolute(),
            Term::Power(base, _) => of(base),
            Term::Unary(function, operand) => self.signs_of_function(*function, *operand),
            Term::Binary(Binary::Min, left, right) => of(left).min(of(right)),
            Term::Binary(Binary::Max, left, right) => of(left).max(of(right)),
            Term::Binary(Binary::Pow, base, _) => of(base) & Signs::NOT_NEGATIVE,
            Term::Binary(Binary::Atan2, ..) => Signs::ANY,
        }
    }

    fn signs_of_function(&self, function: Function, operand: Id) -> Signs {
        use Function::*;
        let signs = self.possible[&operand];
        let is_below = |size: f64| {
            let enclosure = self.enclosures[&operand].as_ref();
            enclosure.is_some_and(|it| it.lower >= -size && it.upper <= size)
        };
        match function {
            Exp | Cosh => Signs::POSITIVE,
            Abs => signs.absolute(),
            Sqrt => signs & Signs::NOT_NEGATIVE,
            Asin | Atan | Sinh | Tanh | Asinh | Atanh => signs,
            Acos | Acosh => Signs::NOT_NEGATIVE,
            Cos if is_below(NEARLY_A_RIGHT_ANGLE) => Signs::POSITIVE,
            Sin if is_below(2.0 * NEARLY_A_RIGHT_ANGLE) => signs,
            Cos | Sin | Ln | Special(_) | Stair(_) => Signs::ANY,
        }
    }
}
