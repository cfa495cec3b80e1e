//! The last checks of a problem, and its statement.

use crate::algebra::{Id, Numbering, Term, ZERO};
use crate::error::{Fault, Place, Result, quote};
use crate::evaluate::{Denial, Evaluator, Range, Unknown, declared_twice};
use crate::limits::MAX_NAME_BYTES;
use miranda_traces::{Constraints, Goal, Inequality, Statement, Variable};
use std::{collections::HashSet, iter::once, mem::take};

pub fn system(mut evaluator: Evaluator, is_complex: bool) -> Result<Statement> {
    let (mut equations, inequalities) =
        (evaluator.equations.clone(), evaluator.inequalities.clone());
    if is_complex {
        equations = evaluator.graph.split(&equations)?.into_flattened();
    }
    let roots = equations
        .iter()
        .copied()
        .chain(inequalities.iter().map(|inequality| inequality.0))
        .collect();
    assemble(evaluator, roots, is_complex, |numbering| Goal::Roots {
        equations: equations.iter().map(|&id| numbering.node(id)).collect(),
        inequalities: inequalities
            .iter()
            .map(|&(id, strict)| Inequality {
                node: numbering.node(id),
                strict,
            })
            .collect(),
    })
}

/// Its interval constants become variables like any other.
pub fn claim(mut evaluator: Evaluator) -> Result<Statement> {
    if let Some((name, place)) = evaluator.scope.unused_temporary() {
        let message = "is not declared, so this defines it and is no assumption";
        return Err(Fault::new(format!("{} {message}", quote(name))).at(place));
    }
    let mut assumptions = Denial {
        equations: take(&mut evaluator.equations),
        inequalities: take(&mut evaluator.inequalities),
    };
    let denials = take(&mut evaluator.denials);
    let terms = |assumptions: &Denial| {
        Vec::from_iter(once(assumptions).chain(&denials).flat_map(Denial::terms))
    };
    for margin in inexact_ends(&mut evaluator, &terms(&assumptions))? {
        if assumptions.inequalities.iter().all(|side| side.0 != margin) {
            assumptions.inequalities.push((margin, false));
        }
    }
    let roots = terms(&assumptions);
    let has_parameter = |&id: &Id| evaluator.graph.facts(id).has_parameter;
    // A proof is about points, and those need a coordinate.
    if evaluator.unknowns.is_empty() && !roots.iter().any(has_parameter) {
        evaluator.unknowns.push(Unknown {
            name: "unused".into(),
            index: String::new(),
            place: Place {
                source: 0,
                offset: 0,
            },
            region: [[Some(ZERO); 2]; 2],
        });
    }

    let goal = |numbering: &Numbering| {
        let inequality = |&(id, strict): &(Id, bool)| Inequality {
            node: numbering.node(id),
            strict,
        };
        let numbered = |terms: &Denial| Constraints {
            equations: Vec::from_iter(terms.equations.iter().map(|&id| numbering.node(id))),
            inequalities: terms.inequalities.iter().map(inequality).collect(),
        };
        Goal::Claim {
            assumptions: numbered(&assumptions),
            denials: denials.iter().map(numbered).collect(),
        }
    };
    let statement = assemble(evaluator, roots, false, goal)?;
    Ok(Statement {
        unknowns: statement.variables.len(),
        ..statement
    })
}

/// How far the variables below the roots are from the ends of their ranges that are no doubles.
///
/// The checker rounds such an end outward, and a claim that is tight at 0.1 or at π/2 is false just
/// beyond. As an assumption, the end is exact.
fn inexact_ends(evaluator: &mut Evaluator, roots: &[Id]) -> Result<Vec<Id>> {
    let is_needed = evaluator.graph.reachable(roots.iter().copied());
    let mut margins = Vec::new();
    for id in (0..is_needed.len()).filter(|&id| is_needed[id]) {
        let range = match evaluator.graph[id] {
            Term::Unknown(index) => evaluator.unknowns[index].region[0],
            Term::Parameter(index) => evaluator.parameters[index].range,
            _ => continue,
        };
        let graph = &mut evaluator.graph;
        let is_double = |&end: &Id| {
            graph
                .as_rational(end)
                .is_some_and(|end| *end == end.to_f64())
        };
        let [lower, upper] = range.map(|end| end.filter(|end| !is_double(end)));
        margins.extend(lower.map(|end| graph.difference(id, end)).transpose()?);
        margins.extend(upper.map(|end| graph.difference(end, id)).transpose()?);
    }
    Ok(margins)
}

pub fn range(mut evaluator: Evaluator, expression: Id, is_complex: bool) -> Result<Statement> {
    if !evaluator.denials.is_empty() {
        return Err(Fault::unsupported("claims beside a range"));
    }
    if !evaluator.equations.is_empty() || !evaluator.inequalities.is_empty() {
        return Err(Fault::unsupported(
            "constraints on a range, which is taken over a whole box",
        ));
    }
    let roots = if is_complex {
        evaluator.graph.split(&[expression])?.into_flattened()
    } else {
        vec![expression]
    };
    let goal = |numbering: &Numbering| Goal::Range {
        expressions: roots.iter().map(|&id| numbering.node(id)).collect(),
    };
    let statement = assemble(evaluator, roots.clone(), is_complex, goal)?;
    Ok(Statement {
        unknowns: statement.variables.len(),
        ..statement
    })
}

/// The names of a statement's variables, which a certificate must be able to hold.
#[derive(Default)]
struct Names(HashSet<String>);

impl Names {
    fn add(&mut self, name: &str, place: Place) -> Result<()> {
        let is_allowed = |c: char| c.is_alphanumeric() || "_(),.".contains(c);
        let fault = if name.len() > MAX_NAME_BYTES {
            Fault::limit(format!(
                "the name {} is longer than {MAX_NAME_BYTES} bytes; shorten it",
                quote(name)
            ))
        } else if let Some(stray) = name.chars().find(|&c| !is_allowed(c)) {
            Fault::new(format!(
                "the name {} has U+{:04X}, but a certificate's names hold only letters, digits and `_(),.`; rename it",
                quote(name),
                u32::from(stray)
            ))
        } else if !self.0.insert(name.to_owned()) {
            declared_twice(name)
        } else {
            return Ok(());
        };
        Err(fault.at(place))
    }
}

/// A variable's term, name and range.
type Declared = (Id, String, Range);

fn unknowns(
    evaluator: &mut Evaluator,
    is_complex: bool,
    names: &mut Names,
) -> Result<Vec<Declared>> {
    let parts: &[&str] = if is_complex { &["_re", "_im"] } else { &[""] };
    let mut variables = Vec::new();
    for unknown in &evaluator.unknowns {
        for (part, range) in parts.iter().zip(unknown.region) {
            let name = format!("{}{part}{}", unknown.name, unknown.index);
            names.add(&name, unknown.place)?;
            let term = evaluator.graph.intern(Term::Unknown(variables.len()))?;
            variables.push((term, name, range));
        }
    }
    Ok(variables)
}

/// The parameters that the roots need. Those without a name get one that is not taken.
fn parameters(evaluator: &mut Evaluator, roots: &[Id], names: &mut Names) -> Result<Vec<Declared>> {
    let graph = &evaluator.graph;
    let is_needed = graph.reachable(roots.iter().copied());
    let needed = (0..graph.size()).filter_map(|id| match graph[id] {
        Term::Parameter(index) if is_needed[id] => Some((id, index)),
        _ => None,
    });
    let needed: Vec<(Id, usize)> = needed.collect();
    for &(_, index) in &needed {
        evaluator.require_a_value(index)?;
        let parameter = &evaluator.parameters[index];
        if let Some(name) = &parameter.name {
            names.add(name, parameter.place)?;
        }
    }
    let mut new_names = (1..)
        .map(|number| format!("interval{number}"))
        .filter(|name| !names.0.contains(name));
    let declared = needed.into_iter().map(|(id, index)| {
        let parameter = &evaluator.parameters[index];
        let name = parameter.name.clone().or_else(|| new_names.next());
        (id, name.unwrap_or_default(), parameter.range)
    });
    Ok(declared.collect())
}

fn assemble(
    mut evaluator: Evaluator,
    mut roots: Vec<Id>,
    is_complex: bool,
    goal: impl Fn(&Numbering) -> Goal,
) -> Result<Statement> {
    let mut names = Names::default();
    let mut variables = unknowns(&mut evaluator, is_complex, &mut names)?;
    let unknowns = variables.len();
    variables.extend(parameters(&mut evaluator, &roots, &mut names)?);

    roots.extend(variables.iter().flat_map(|variable| variable.2).flatten());
    let numbering = Numbering::new(
        &evaluator.graph,
        &variables
            .iter()
            .map(|variable| variable.0)
            .collect::<Vec<_>>(),
        &roots,
    );
    let variable = |(_, name, range): Declared| {
        let [lower, upper] = range.map(|end| end.map(|id| numbering.node(id)));
        Variable { name, lower, upper }
    };
    Ok(Statement {
        variables: variables.into_iter().map(variable).collect(),
        unknowns,
        goal: goal(&numbering),
        nodes: numbering.into_nodes(),
    })
}
