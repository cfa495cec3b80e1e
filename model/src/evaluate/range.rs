//! Intervals. Each one written is a parameter, whose ends are read off where a range is wanted.

use super::evaluator::{Evaluator, Parameter, Range};
use super::expression::is_infinity;
use super::matrix::{Matrix, Shape};
use super::scope::Meaning;
use crate::algebra::{Id, MOST_BITS, ONE, Term, ZERO};
use crate::error::{Fault, Place, Result, quote};
use crate::functions::unqualified;
use crate::syntax::{Expression, Form, Region};
use std::cmp::Ordering;

impl<'a> Evaluator<'a> {
    pub(super) fn interval(
        &mut self,
        [lower, upper]: &'a [Expression; 2],
        place: Place,
    ) -> Result<Id> {
        let range = [self.end(lower, true)?, self.end(upper, false)?];
        if let [Some(lower), Some(upper)] = range {
            if lower == upper {
                return Ok(lower);
            }
            if self.graph.compare(lower, upper)? == Some(Ordering::Greater) {
                return Err(empty());
            }
        }
        self.parameters.push(Parameter {
            name: None,
            place,
            range,
        });
        self.graph
            .intern(Term::Parameter(self.parameters.len() - 1))
    }

    /// What is claimed for every value in an empty range is worthless, so no doubt may remain.
    pub fn require_a_value(&mut self, parameter: usize) -> Result<()> {
        let Parameter { range, place, .. } = self.parameters[parameter];
        let [Some(lower), Some(upper)] = range else {
            return Ok(());
        };
        let order = self.graph.compare_closely(lower, upper);
        match order.map_err(|fault| fault.at(place))? {
            Some(Ordering::Less | Ordering::Equal) => Ok(()),
            Some(Ordering::Greater) => Err(empty().at(place)),
            None => Err(Fault::new(format!(
                "this range may be empty: {MOST_BITS} bits do not show that its lower end is below its upper end; if they are equal, write one number"
            ))
            .at(place)),
        }
    }

    fn end(&mut self, end: &'a Expression, is_lower: bool) -> Result<Option<Id>> {
        let (is_negative, magnitude) = match &end.form {
            Form::Negation(operand) => (true, &operand.form),
            form => (false, form),
        };
        let is_infinite = match magnitude {
            Form::Name(name) => is_infinity(name) && !self.scope.contains(name),
            Form::Qualified(path) => unqualified(path).is_some_and(is_infinity),
            form => matches!(form, Form::Infinity),
        };
        if is_infinite {
            return if is_negative == is_lower {
                Ok(None)
            } else {
                Err(empty())
            };
        }
        let id = self.scalar(end)?;
        if !self.graph.facts(id).is_constant() {
            let message =
                "an end of an interval must be one real number, with no unknown or interval in it";
            return Err(Fault::new(message).at(end.place));
        }
        Ok(Some(id))
    }

    /// The values of a constant plus rational multiples of intervals.
    pub(super) fn range_of(&mut self, id: Id) -> Result<Range> {
        let summands = match self.graph[id].clone() {
            Term::Sum(constant, summands) => [vec![(constant, ONE)], summands].concat(),
            _ => vec![(1.into(), id)],
        };
        summands
            .iter()
            .try_for_each(|summand| self.graph.admit(&summand.0))?;
        self.graph.spend(summands.len())?;
        let mut range = [None; 2];
        for (side, end) in range.iter_mut().enumerate() {
            let extremes = summands.iter().map(|(weight, id)| match self.graph[*id] {
                Term::Parameter(index) => Ok(self.parameters[index].range
                    [side ^ usize::from(*weight < 0)]
                .map(|end| (weight.clone(), end))),
                _ if self.graph.facts(*id).is_constant() => Ok(Some((weight.clone(), *id))),
                _ => Err(not_a_range()),
            });
            let extremes: Option<Vec<_>> =
                extremes.collect::<Result<Vec<_>>>()?.into_iter().collect();
            *end = extremes
                .map(|extremes| self.graph.combine(extremes))
                .transpose()?;
        }
        Ok(range)
    }

    /// A rectangle of the complex plane. With no `i` in it, a range is both sides of a square.
    fn region_of(&mut self, id: Id) -> Result<[Range; 2]> {
        if self.graph.facts(id).has_unknown {
            return Err(not_a_range());
        }
        let [real, imaginary] = match self.graph.facts(id).has_imaginary_unit {
            true => self.graph.split(&[id])?[0],
            false => [id, id],
        };
        Ok([self.range_of(real)?, self.range_of(imaginary)?])
    }

    /// Gives each of the unknowns its part of the range.
    pub(super) fn confine(&mut self, unknowns: &Matrix, range: &'a Expression) -> Result<()> {
        let mut confine = || {
            let ranges = self.value(range)?;
            // `[a,b] + i*[0,0]` is a segment of the real axis, although its `i` has cancelled.
            let is_rectangle = self.is_complex && self.mentions_unit(range);
            let mut known = None;
            for (&unknown, &id) in unknowns.entries.iter().zip(
                ranges
                    .spread(&mut self.graph, unknowns.shape)?
                    .entries
                    .iter(),
            ) {
                let mut region = match known {
                    Some((last, region)) if last == id => region,
                    _ => self.region_of(id)?,
                };
                known = Some((id, region));
                if is_rectangle && !self.graph.facts(id).has_imaginary_unit {
                    region[1] = [Some(ZERO); 2];
                }
                if let Term::Unknown(index) = self.graph[unknown] {
                    self.unknowns[index].region = region;
                }
            }
            Ok(())
        };
        confine().map_err(|fault: Fault| fault.at(range.place))
    }

    fn mentions_unit(&self, expression: &Expression) -> bool {
        match &expression.form {
            Form::Name(name) => name.eq_ignore_ascii_case("i") && !self.scope.contains(name),
            Form::Negation(operand) => self.mentions_unit(operand),
            Form::Sum(operands) | Form::Product(operands) => operands
                .iter()
                .any(|operand| self.mentions_unit(&operand.1)),
            _ => false,
        }
    }

    pub fn set_region(&mut self, region: &'a Region) -> Result<()> {
        let (symbol, indices, range) = match region {
            Region::Common(range) => {
                let all =
                    (0..self.unknowns.len()).map(|index| self.graph.intern(Term::Unknown(index)));
                let all = Matrix {
                    entries: all.collect::<Result<_>>()?,
                    shape: Shape::new(self.unknowns.len(), 1)?,
                };
                return self.confine(&all, range);
            }
            Region::Whole(symbol, range) => (symbol, None, range.as_ref()),
            Region::Entries(symbol, indices, range) => (symbol, Some(indices), Some(range)),
        };
        let (name, place) = (quote(&symbol.name.text), symbol.name.place);
        let mut unknowns = match self.scope.find(&symbol.name.text) {
            Some(Meaning::Unknown(unknowns)) => unknowns,
            Some(_) => {
                return Err(Fault::new(format!(
                    "{name} is not an unknown; a constant is set with --const"
                ))
                .at(place));
            }
            None => {
                return Err(Fault::new(format!(
                    "{name} is not declared; a vector is declared as `x[3] in [a,b]`"
                ))
                .at(place));
            }
        };
        if !symbol.dimensions.is_empty() {
            unknowns.require(self.shape(symbol)?).map_err(|_| {
                Fault::new(format!("{name} is {} in the file", unknowns.shape)).at(place)
            })?;
        }
        if let Some(indices) = indices {
            unknowns = self
                .select(&unknowns, indices, 1)
                .map_err(|fault| fault.at(place))?;
        }
        match range {
            Some(range) => self.confine(&unknowns, range),
            None => {
                for &unknown in unknowns.entries.iter() {
                    if let Term::Unknown(index) = self.graph[unknown] {
                        self.unknowns[index].region = Default::default();
                    }
                }
                Ok(())
            }
        }
    }
}

fn empty() -> Fault {
    Fault::new("this range is empty; write the lower end first")
}

fn not_a_range() -> Fault {
    Fault::new("expected a range such as [a,b], with constant ends")
}
