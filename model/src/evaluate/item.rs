//! Declarations, constraints and loops.

use super::evaluator::{Evaluator, Unknown};
use super::matrix::{Matrix, Shape};
use super::scope::Meaning;
use crate::algebra::{Id, Term, ZERO};
use crate::error::{Fault, Place, Result, quote};
use crate::limits::MAX_COUNT;
use crate::syntax::{Constraint, Definition, Dialect, Expression, Form, Item, Relation, Symbol};
use miranda_traces::Function;

fn index(symbol: &Symbol, shape: Shape, position: usize) -> String {
    if symbol.dimensions.is_empty() && shape == Shape::SCALAR {
        String::new()
    } else {
        shape.index(position)
    }
}

impl<'a> Evaluator<'a> {
    pub fn item(&mut self, item: &'a Item) -> Result<()> {
        match item {
            Item::Constant(definition) => self.constant(definition),
            // PHCpack declares nothing, so a name there is an unknown only if it has no value.
            Item::Unknown(symbol, _)
                if self.dialect == Some(Dialect::Phcpack)
                    && self.scope.contains(&symbol.name.text) =>
            {
                Ok(())
            }
            Item::Unknown(symbol, range) => {
                let unknowns = self.declare_unknowns(symbol)?;
                range
                    .iter()
                    .try_for_each(|range| self.confine(&unknowns, range))
            }
            Item::Alias(definition) => {
                let (name, value) = (&definition.symbol.name, self.defined_value(definition)?);
                self.scope
                    .declare(&name.text, name.place, Meaning::Value(value))
            }
            Item::Function(function) => self.scope.declare(
                &function.name.text,
                function.name.place,
                Meaning::Function(function),
            ),
            Item::Constraint(constraint) => self
                .constraint(constraint)
                .map_err(|fault| fault.at(constraint.left.place)),
            Item::Claim(place, claim) => self.claim(claim).map_err(|fault| fault.at(*place)),
            Item::Loop(counter, body) => {
                let turn = |evaluator: &mut Self| {
                    let temporaries: Vec<_> = body
                        .iter()
                        .filter_map(|item| evaluator.temporary_of(item))
                        .collect();
                    body.iter().try_for_each(|item| evaluator.item(item))?;
                    for name in temporaries {
                        evaluator.scope.locals.remove(name);
                    }
                    Ok(())
                };
                self.repeat(counter, turn)
                    .map_err(|fault| fault.at(counter.name.place))
            }
        }
    }

    pub(super) fn shape(&mut self, symbol: &'a Symbol) -> Result<Shape> {
        self.graph.spend(symbol.name.text.len() / 64)?;
        let mut sizes = [1; 2];
        for (size, dimension) in sizes.iter_mut().zip(&symbol.dimensions) {
            let positive = usize::try_from(self.integer(dimension)?)
                .ok()
                .filter(|&size| size > 0);
            *size = positive
                .ok_or_else(|| Fault::new("a size must be at least 1").at(dimension.place))?;
        }
        Shape::new(sizes[0], sizes[1]).map_err(|fault| fault.at(symbol.name.place))
    }

    pub fn declare_unknowns(&mut self, symbol: &'a Symbol) -> Result<Matrix> {
        let (name, shape) = (&symbol.name, self.shape(symbol)?);
        let entries = (0..shape.size()).map(|position| {
            self.new_unknown(&name.text, index(symbol, shape, position), name.place)
        });
        let unknowns = Matrix {
            shape,
            entries: entries
                .collect::<Result<_>>()
                .map_err(|fault| fault.at(name.place))?,
        };
        self.scope
            .declare(&name.text, name.place, Meaning::Unknown(unknowns.clone()))?;
        Ok(unknowns)
    }

    pub(super) fn declare_scalar(&mut self, name: &'a str, place: Place) -> Result<Matrix> {
        self.declared_by_use.push(name);
        let unknown = Matrix::from(self.new_unknown(name, String::new(), place)?);
        self.scope
            .declare(name, place, Meaning::Unknown(unknown.clone()))?;
        Ok(unknown)
    }

    fn new_unknown(&mut self, name: &str, index: String, place: Place) -> Result<Id> {
        if self.unknowns.len() == MAX_COUNT {
            return Err(Fault::limit(format!("more than {MAX_COUNT} unknowns")));
        }
        self.graph.spend(4 + name.len() / 8)?;
        self.unknowns.push(Unknown {
            name: name.to_owned(),
            index,
            place,
            region: Default::default(),
        });
        self.graph.intern(Term::Unknown(self.unknowns.len() - 1))
    }

    pub(super) fn defined_value(&mut self, definition: &'a Definition) -> Result<Matrix> {
        let shape = self.shape(&definition.symbol)?;
        self.fitted(
            definition,
            (!definition.symbol.dimensions.is_empty()).then_some(shape),
        )
    }

    /// A scalar fills a declared shape. It is evaluated for each entry, so that each has an interval of its own.
    fn fitted(&mut self, definition: &'a Definition, shape: Option<Shape>) -> Result<Matrix> {
        let value = self.value(&definition.value)?;
        match shape {
            Some(shape) if value.is_scalar() => {
                let mut entries = value.entries.to_vec();
                while entries.len() < shape.size() {
                    entries.push(self.scalar(&definition.value)?);
                }
                Ok(Matrix {
                    shape,
                    entries: entries.into(),
                })
            }
            Some(shape) => value
                .require(shape)
                .map(|()| value)
                .map_err(|fault| fault.at(definition.value.place)),
            None => Ok(value),
        }
    }

    pub fn constant(&mut self, declared: &'a Definition) -> Result<()> {
        let Definition { symbol, .. } = declared;
        let (name, definition) = (
            &symbol.name,
            self.overrides
                .get(symbol.name.text.as_str())
                .copied()
                .unwrap_or(declared),
        );
        let sized = [&definition.symbol, symbol]
            .into_iter()
            .find(|symbol| !symbol.dimensions.is_empty());
        let shape = self.shape(sized.unwrap_or(symbol))?;
        let earlier_parameters = self.parameters.len();
        let value = self.fitted(definition, Some(shape))?;
        for (position, &id) in value.entries.iter().enumerate() {
            if self.graph.facts(id).has_unknown {
                let message = format!(
                    "the constant {} depends on an unknown; name such an expression under `Aliases`",
                    quote(&name.text)
                );
                return Err(Fault::new(message).at(definition.value.place));
            }
            if let Term::Parameter(parameter) = self.graph[id]
                && parameter >= earlier_parameters
            {
                self.graph
                    .spend(name.text.len() / 8)
                    .map_err(|fault| fault.at(name.place))?;
                self.parameters[parameter].name =
                    Some(name.text.clone() + &index(sized.unwrap_or(symbol), shape, position));
            }
        }
        self.scope
            .declare(&name.text, name.place, Meaning::Value(value))
    }

    fn temporary_of(&self, item: &'a Item) -> Option<&'a str> {
        match item {
            Item::Constraint(constraint) => self.temporary(constraint),
            _ => None,
        }
    }

    /// In Minibex, `t = ...` with a new name defines it instead of being an equation.
    fn temporary(&self, constraint: &'a Constraint) -> Option<&'a str> {
        let Form::Name(name) = &constraint.left.form else {
            return None;
        };
        let is_minibex = self.dialect_at(constraint.left.place) == Some(Dialect::Minibex);
        (is_minibex && constraint.relation == Relation::Assign && !self.scope.contains(name))
            .then_some(name)
    }

    fn constraint(&mut self, constraint: &'a Constraint) -> Result<()> {
        let Constraint { left, right, .. } = constraint;
        if let Some(name) = self.temporary(constraint) {
            self.graph.spend(name.len() / 64)?;
            let value = self.value(right)?;
            // Only a loop's counter makes locals here, and a loop's temporaries last one turn.
            if self.scope.locals.is_empty() {
                return self
                    .scope
                    .declare(name, left.place, Meaning::Temporary(value));
            }
            self.scope.locals.insert(name, value);
            return Ok(());
        }
        self.relations(constraint)
    }

    /// Adds the equations and inequalities that the constraint stands for.
    pub(super) fn relations(&mut self, constraint: &'a Constraint) -> Result<()> {
        let Constraint {
            left,
            relation,
            right,
            further,
        } = constraint;
        let (first, mut last) = (self.value(left)?, self.value(right)?);
        let has_unknown = |&id: &Id| self.graph.facts(id).has_unknown;
        if *relation == Relation::Bare && !first.entries.iter().any(has_unknown) {
            return Err(Fault::new(
                "this has neither an unknown nor a relation such as `=`, so it is no constraint",
            ));
        }
        // In a chain, each member is evaluated once, and a scalar may bound all entries of a vector.
        let first = match further.is_empty() || last.is_scalar() {
            true => first,
            false => first.spread(&mut self.graph, last.shape)?,
        };
        self.relate(&first, relation, last.clone(), right)?;
        for (relation, member) in further {
            let next = self.value(member)?.spread(&mut self.graph, last.shape)?;
            self.relate(&last, relation, next.clone(), member)?;
            last = next;
        }
        Ok(())
    }

    /// `other` is the value of `right`.
    fn relate(
        &mut self,
        left: &Matrix,
        relation: &Relation,
        mut other: Matrix,
        right: &Expression,
    ) -> Result<()> {
        if *relation == Relation::In || *other.entries == [ZERO] {
            other = other.spread(&mut self.graph, left.shape)?;
        }
        // Vectors differ if any entries do, and a constraint for each would say that all do.
        if *relation == Relation::Unequal && !left.is_scalar() {
            return Err(Fault::unsupported("`!=` between vectors"));
        }
        other
            .require(left.shape)
            .map_err(|fault| fault.at(right.place))?;
        for (&left, &other) in left.entries.iter().zip(other.entries.iter()) {
            match *relation {
                Relation::Assign | Relation::Equal | Relation::Bare => {
                    self.require(left, other, None)?
                }
                Relation::Greater { strict } => self.require(left, other, Some(strict))?,
                Relation::Less { strict } => self.require(other, left, Some(strict))?,
                Relation::Unequal => {
                    let difference = self.graph.difference(left, other)?;
                    let distance = self.graph.unary(Function::Abs, difference)?;
                    self.require(distance, ZERO, Some(true))?
                }
                Relation::In => match self
                    .range_of(other)
                    .map_err(|fault| fault.at(right.place))?
                {
                    [Some(lower), Some(upper)] if lower == upper => {
                        self.require(left, lower, None)?
                    }
                    // Even the whole line demands that the expression be defined.
                    [None, None] => self.require(left, left, Some(false))?,
                    [lower, upper] => {
                        lower
                            .into_iter()
                            .try_for_each(|lower| self.require(left, lower, Some(false)))?;
                        upper
                            .into_iter()
                            .try_for_each(|upper| self.require(upper, left, Some(false)))?;
                    }
                },
            }
        }
        Ok(())
    }

    /// Adds `left = right`, or, given whether it is strict, `left >= right`.
    fn require(&mut self, left: Id, right: Id, strictness: Option<bool>) -> Result<()> {
        if self.equations.len() + self.inequalities.len() == MAX_COUNT {
            return Err(Fault::limit(format!("more than {MAX_COUNT} constraints")));
        }
        let difference = self.graph.difference(left, right)?;
        if !self.is_complex && self.graph.facts(difference).has_imaginary_unit {
            return Err(Fault::new("this has a complex coefficient; use --complex"));
        }
        match strictness {
            None => self.equations.push(difference),
            Some(_) if self.is_complex => {
                return Err(Fault::unsupported(
                    "inequalities with --complex, since complex numbers have no order",
                ));
            }
            Some(strict) => self.inequalities.push((difference, strict)),
        }
        Ok(())
    }
}
