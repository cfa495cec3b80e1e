//! Boolean combinations of comparisons between the expressions of a graph.
//!
//! An **atom** says which signs an expression may have. Atoms whose expressions differ only by a
//! factor are about the same one, its **monic** multiple.

use super::signs::Signs;
use crate::algebra::{Graph, Id, ONE, Term, ZERO};
use crate::error::Result;
use indexmap::IndexSet;
use miranda_traces::{Binary, Function, Stair};
use rug::Rational;
use std::collections::{BTreeSet, HashMap};
use std::ops::Not;

/// A shape, or its negation. The parts of a formula are less than it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Formula {
    shape: usize,
    is_negated: bool,
}

impl Formula {
    pub const TRUE: Formula = Formula::constant(true);
    pub const FALSE: Formula = Formula::constant(false);

    /// The first shape is the empty conjunction.
    pub const fn constant(value: bool) -> Formula {
        Formula {
            shape: 0,
            is_negated: !value,
        }
    }
}

impl Not for Formula {
    type Output = Formula;

    fn not(self) -> Formula {
        let is_negated = !self.is_negated;
        Formula { is_negated, ..self }
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Shape {
    Atom(Id, Signs),
    All(Vec<Formula>),
}

/// A formula with its negation moved inward.
pub enum View {
    /// Of a monic expression, with one or two signs.
    Atom(Id, Signs),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

pub struct Formulas {
    pub graph: Graph,
    shapes: IndexSet<Shape>,
    /// For a monic expression, the first positive multiple of it that an atom was written with.
    written: HashMap<Id, Id>,
    switches: HashMap<Formula, Id>,
}

impl Formulas {
    pub fn new() -> Formulas {
        Formulas {
            graph: Graph::new(),
            shapes: [Shape::All(Vec::new())].into(),
            written: HashMap::new(),
            switches: HashMap::new(),
        }
    }

    fn intern(&mut self, shape: Shape) -> Result<Formula> {
        self.graph.spend(8)?;
        Ok(Formula {
            shape: self.shapes.insert_full(shape).0,
            is_negated: false,
        })
    }

    pub fn view(&self, formula: Formula) -> View {
        match (&self.shapes[formula.shape], formula.is_negated) {
            (&Shape::Atom(u, signs), false) => View::Atom(u, signs),
            (&Shape::Atom(u, signs), true) => View::Atom(u, !signs),
            (Shape::All(parts), false) => View::All(parts.clone()),
            (Shape::All(parts), true) => View::Any(parts.iter().map(|&part| !part).collect()),
        }
    }

    /// A factor other than 0 and a monic expression whose product is u. That of a rational is 1.
    pub fn monic(&mut self, u: Id) -> Result<(Rational, Id)> {
        let Term::Sum(constant, summands) = &self.graph[u] else {
            return Ok((1.into(), u));
        };
        let weights = summands.iter().map(|summand| &summand.0);
        let Some(factor) = weights.chain([constant]).find(|it| !it.is_zero()).cloned() else {
            return Ok((1.into(), ZERO));
        };
        let monic = self.graph.scale(factor.clone().recip(), u)?;
        Ok((factor, monic))
    }

    /// A monic expression as t + c, with a rational c.
    pub fn as_shifted(&self, monic: Id) -> (Id, Rational) {
        match &self.graph[monic] {
            Term::Sum(constant, summands) if summands.len() == 1 && summands[0].0 == 1 => {
                (summands[0].1, constant.clone())
            }
            _ => (monic, Rational::new()),
        }
    }

    /// A positive multiple of an atom's expression, with the script's own coefficients.
    pub fn written(&self, monic: Id) -> Id {
        match &self.graph[monic] {
            Term::Sum(_, summands) if summands.len() > 1 => self.written[&monic],
            _ => monic,
        }
    }

    /// That u has one of one or two signs.
    pub fn atom(&mut self, u: Id, signs: Signs) -> Result<Formula> {
        let (factor, monic) = self.monic(u)?;
        let signs = signs.times(Signs::of(factor.cmp0()));
        if let Some(value) = self.graph.as_rational(monic) {
            return Ok(Formula::constant(Signs::of(value.cmp0()).is_within(signs)));
        }
        if !self.written.contains_key(&monic) {
            let written = self.graph.scale(factor.signum(), u)?;
            self.written.insert(monic, written);
        }
        // An atom and its negation share a shape.
        match Signs::ZERO.is_within(signs) {
            true => self.intern(Shape::Atom(monic, !signs)).map(Formula::not),
            false => self.intern(Shape::Atom(monic, signs)),
        }
    }

    pub fn equal(&mut self, left: Id, right: Id) -> Result<Formula> {
        let difference = self.graph.difference(left, right)?;
        self.atom(difference, Signs::ZERO)
    }

    pub fn all(&mut self, parts: &[Formula]) -> Result<Formula> {
        self.graph.spend(parts.len())?;
        let mut parts = parts.to_vec();
        parts.retain(|&part| part != Formula::TRUE);
        parts.sort_unstable();
        parts.dedup();
        let has_opposites = parts.windows(2).any(|pair| pair[0] == !pair[1]);
        match parts[..] {
            _ if has_opposites || parts.contains(&Formula::FALSE) => Ok(Formula::FALSE),
            [only] => Ok(only),
            _ => self.intern(Shape::All(parts)),
        }
    }

    pub fn any(&mut self, parts: &[Formula]) -> Result<Formula> {
        let opposites = Vec::from_iter(parts.iter().map(|&part| !part));
        self.all(&opposites).map(Formula::not)
    }

    /// The root and all its parts, parts first. What fails the test is left out, and not entered.
    pub fn below(&self, root: Formula, test: impl Fn(Formula) -> bool) -> BTreeSet<Formula> {
        let (mut found, mut pending) = (BTreeSet::new(), vec![root]);
        while let Some(formula) = pending.pop() {
            if test(formula)
                && found.insert(formula)
                && let View::All(parts) | View::Any(parts) = self.view(formula)
            {
                pending.extend(parts);
            }
        }
        found
    }

    /// An expression that is 1 where the formula holds, and 0 elsewhere.
    pub fn switch(&mut self, root: Formula) -> Result<Id> {
        for formula in self.below(root, |formula| !self.switches.contains_key(&formula)) {
            let of_parts = |parts: Vec<Formula>| -> Vec<Id> {
                parts.iter().map(|part| self.switches[part]).collect()
            };
            let switch = match self.view(formula) {
                View::Atom(monic, signs) => self.switch_of_atom(self.written(monic), signs)?,
                View::All(parts) => self.graph.product(&of_parts(parts))?,
                View::Any(parts) => {
                    let opposites = of_parts(parts).into_iter();
                    let opposites = opposites.map(|part| self.graph.difference(ONE, part));
                    let opposites = opposites.collect::<Result<Vec<_>>>()?;
                    let none = self.graph.product(&opposites)?;
                    self.graph.difference(ONE, none)?
                }
            };
            self.switches.insert(formula, switch);
        }
        Ok(self.switches[&root])
    }

    /// Not a `Step`: the checker could not rule out that this is 0 where u is only just positive.
    fn is_positive(&mut self, u: Id) -> Result<Id> {
        if self.graph.compare(u, ZERO)?.is_some() {
            return self.graph.is_positive(u);
        }
        let sign = self.graph.unary(Function::Stair(Stair::Sign), u)?;
        self.graph.binary(Binary::Max, sign, ZERO)
    }

    fn switch_of_atom(&mut self, u: Id, signs: Signs) -> Result<Id> {
        match signs {
            Signs::POSITIVE => self.is_positive(u),
            Signs::NOT_ZERO => self.graph.is_nonzero(u),
            Signs::NEGATIVE => {
                let negated = self.graph.scale(-1, u)?;
                self.is_positive(negated)
            }
            _ => {
                let opposite = self.switch_of_atom(u, !signs)?;
                self.graph.difference(ONE, opposite)
            }
        }
    }
}
