//! Functions with jumps, in terms of staircases.
//!
//! A **switch** is a term that is 1 where a condition holds, and 0 elsewhere. A choice is the sum of its
//! branches, each times its switch. All nodes of a statement must be defined at a solution. So where a
//! branch is switched off, each operation in it that might fail gets an operand for which it cannot.

use super::graph::{Graph, Id, ONE, Term, ZERO};
use crate::error::Result;
use crate::functions;
use miranda_traces::{Binary, Function, Stair};
use std::collections::HashMap;

impl Graph {
    /// The switch for u > 0.
    pub fn is_positive(&mut self, u: Id) -> Result<Id> {
        match self.compare(u, ZERO)? {
            Some(order) => self.rational(i32::from(order.is_gt())),
            None => self.unary(Function::Stair(Stair::Step), u),
        }
    }

    /// The switch for u ≠ 0.
    pub fn is_nonzero(&mut self, u: Id) -> Result<Id> {
        if let Some(order) = self.compare(u, ZERO)? {
            return self.rational(i32::from(order.is_ne()));
        }
        let sign = self.unary(Function::Stair(Stair::Sign), u)?;
        self.power(sign, 2)
    }

    pub fn opposite(&mut self, switch: Id) -> Result<Id> {
        self.difference(ONE, switch)
    }

    pub fn choose(&mut self, switch: Id, then: Id, otherwise: Id) -> Result<Id> {
        // This is how a switch is printed.
        if [then, otherwise] == [ONE, ZERO] {
            return Ok(switch);
        }
        let opposite = self.opposite(switch)?;
        let parts = [
            self.only_if(switch, then)?,
            self.only_if(opposite, otherwise)?,
        ];
        self.sum(&parts)
    }

    /// The term where the switch is on. Elsewhere 0, even if the term is undefined there.
    pub fn only_if(&mut self, switch: Id, root: Id) -> Result<Id> {
        let mut images = HashMap::new();
        for id in self.below(root)? {
            // A constant that has an enclosure is certainly defined.
            let may_be_undefined = self.facts(id).is_partial
                && !(self.facts(id).is_constant() && self.enclosure(id)?.is_some());
            let image = match may_be_undefined && switch != ONE {
                true => self.guarded(switch, id, &images)?,
                false => id,
            };
            images.insert(id, image);
        }
        self.product(&[switch, images[&root]])
    }

    /// The same term where the switch is on, and one that is defined where it is off.
    fn guarded(&mut self, switch: Id, id: Id, images: &HashMap<Id, Id>) -> Result<Id> {
        let term = self[id].clone();
        let is_at_risk = self.restricts_domain(&term, &term.operands());
        let safe = |graph: &mut Graph, operand: Id, stand_in: i32| {
            if !is_at_risk {
                return Ok(images[&operand]);
            }
            let (on, off) = (
                graph.product(&[switch, images[&operand]])?,
                graph.opposite(switch)?,
            );
            graph.combine([(1.into(), on), (stand_in.into(), off)])
        };
        match term {
            Term::Unknown(_) | Term::Parameter(_) | Term::ImaginaryUnit | Term::Pi => Ok(id),
            Term::Sum(constant, summands) => {
                let summands = summands.into_iter().map(|(by, u)| (by, images[&u]));
                self.combine(summands.chain([(constant, ONE)]))
            }
            Term::Product(factors) => {
                self.product(&Vec::from_iter(factors.iter().map(|u| images[u])))
            }
            Term::Power(base, exponent) => {
                let base = safe(self, base, 1)?;
                self.power(base, exponent)
            }
            Term::Unary(function, u) => {
                let u = safe(self, u, functions::unary(function).domain.inner_point())?;
                self.unary(function, u)
            }
            // A power of 1 is defined, and so is the angle of any point above the axis.
            Term::Binary(operation, u, v) => {
                let u = safe(self, u, 1)?;
                self.binary(operation, u, images[&v])
            }
        }
    }

    fn floor(&mut self, u: Id) -> Result<Id> {
        self.unary(Function::Stair(Stair::Floor), u)
    }

    pub fn ceil(&mut self, u: Id) -> Result<Id> {
        let negated = self.scale(-1, u)?;
        let floor = self.floor(negated)?;
        self.scale(-1, floor)
    }

    /// Halves go away from zero. Each part is level wherever the whole is, even at 0.
    pub fn round(&mut self, u: Id) -> Result<Id> {
        let mut part = |sign: i32| {
            let signed = self.scale(sign, u)?;
            let excess = self.binary(Binary::Max, signed, ZERO)?;
            let raised = self.combine([(1.into(), excess), ((1, 2).into(), ONE)])?;
            self.floor(raised)
        };
        let (above, below) = (part(1)?, part(-1)?);
        self.difference(above, below)
    }

    /// a - b·floor(a/b)
    pub fn modulo(&mut self, a: Id, b: Id) -> Result<Id> {
        let inverse = self.power(b, -1)?;
        let quotient = self.product(&[a, inverse])?;
        let times = self.floor(quotient)?;
        let multiple = self.product(&[b, times])?;
        self.difference(a, multiple)
    }
}
