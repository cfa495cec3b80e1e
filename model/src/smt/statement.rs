//! From facts to a statement, which knows only ranges, equations and inequalities.
//!
//! An atom among the facts becomes one of those. Any other fact becomes `t >= 0` for its **test** t,
//! in which `and` is the minimum, `or` the maximum, and an atom a polynomial in the sign of its
//! expression.

use super::facts::{Facts, Range};
use super::formula::{Formula, Formulas, View};
use super::signs::Signs;
use crate::algebra::{Id, Numbering, ONE, Term};
use crate::error::Result;
use crate::limits::MAX_NAME_BYTES;
use miranda_traces::{Binary, Function, Goal, Inequality, Stair, Statement, Variable};
use std::collections::{HashMap, HashSet};

/// The characters that are kept of a name that has to change.
const SHORTENED_NAME: usize = 48;

/// The statement, and the position in it of each unknown. Those that no fact needs are left out.
pub fn assemble(
    formulas: &mut Formulas,
    facts: &Facts,
    unknowns: &[(Id, String)],
) -> Result<(Statement, Vec<Option<usize>>)> {
    let mut writer = Writer {
        formulas,
        facts,
        tests: HashMap::new(),
        equations: Vec::new(),
        inequalities: Vec::new(),
    };
    for (&monic, &signs) in &facts.signs {
        writer.add_atom(monic, signs)?;
    }
    for &formula in &facts.disjunctions {
        let test = writer.test(formula)?;
        writer.inequalities.push((test, false));
    }
    writer.finish(unknowns)
}

struct Writer<'w> {
    formulas: &'w mut Formulas,
    facts: &'w Facts,
    tests: HashMap<Formula, Id>,
    equations: Vec<Id>,
    /// Each with whether it is strict.
    inequalities: Vec<(Id, bool)>,
}

impl<'w> Writer<'w> {
    /// The range that the statement gives to an unknown. Bounds that leave a point or nothing stay
    /// constraints.
    fn range(&self, id: Id) -> Option<&'w Range> {
        let range = self.facts.ranges.get(&id)?;
        let has_room = match (&range.lower, &range.upper) {
            (Some(lower), Some(upper)) => lower < upper,
            _ => true,
        };
        (has_room && matches!(self.formulas.graph[id], Term::Unknown(_))).then_some(range)
    }

    fn follows_from_range(&self, monic: Id, signs: Signs) -> bool {
        let (subject, shift) = self.formulas.as_shifted(monic);
        let (Some(range), end) = (self.range(subject), -shift) else {
            return false;
        };
        let left_by_lower = match &range.lower {
            Some(lower) if *lower > end => Signs::POSITIVE,
            Some(lower) if *lower == end => Signs::NOT_NEGATIVE,
            _ => Signs::ANY,
        };
        let left_by_upper = match &range.upper {
            Some(upper) if *upper < end => Signs::NEGATIVE,
            Some(upper) if *upper == end => Signs::NOT_POSITIVE,
            _ => Signs::ANY,
        };
        (left_by_lower & left_by_upper).is_within(signs)
    }

    /// The same atom on the one node that all atoms of this expression share. That is the node of
    /// its inequality, if the facts have one.
    fn oriented(&mut self, monic: Id, signs: Signs) -> Result<(Id, Signs)> {
        let u = self.formulas.written(monic);
        match self.facts.signs.get(&monic) {
            Some(&(Signs::NEGATIVE | Signs::NOT_POSITIVE)) => {
                Ok((self.formulas.graph.scale(-1, u)?, signs.mirrored()))
            }
            _ => Ok((u, signs)),
        }
    }

    fn add_atom(&mut self, monic: Id, signs: Signs) -> Result<()> {
        if self.follows_from_range(monic, signs) {
            return Ok(());
        }
        match self.oriented(monic, signs)? {
            (u, Signs::ZERO) => self.equations.push(u),
            (u, Signs::POSITIVE) => self.inequalities.push((u, true)),
            (u, Signs::NOT_NEGATIVE) => self.inequalities.push((u, false)),
            (u, signs) => {
                let test = self.test_of_atom(u, signs)?;
                self.inequalities.push((test, false));
            }
        }
        Ok(())
    }

    fn test_of_atom(&mut self, u: Id, signs: Signs) -> Result<Id> {
        let graph = &mut self.formulas.graph;
        let sign = graph.unary(Function::Stair(Stair::Sign), u)?;
        let square = graph.power(sign, 2)?;
        let (weight, term, constant) = match signs {
            Signs::NOT_NEGATIVE => (1, sign, 0),
            Signs::NOT_POSITIVE => (-1, sign, 0),
            Signs::POSITIVE => (1, sign, -1),
            Signs::NEGATIVE => (-1, sign, -1),
            Signs::ZERO => (-1, square, 0),
            Signs::NOT_ZERO => (1, square, -1),
            _ => return graph.rational(if signs == Signs::ANY { 0 } else { -1 }),
        };
        graph.combine([(weight.into(), term), (constant.into(), ONE)])
    }

    fn test(&mut self, root: Formula) -> Result<Id> {
        let is_new = |formula| !self.tests.contains_key(&formula);
        for formula in self.formulas.below(root, is_new) {
            let test = match self.formulas.view(formula) {
                View::Atom(monic, signs) => {
                    let (u, signs) = self.oriented(monic, signs)?;
                    self.test_of_atom(u, signs)?
                }
                View::All(parts) => self.extreme(Binary::Min, &parts, 0)?,
                View::Any(parts) => self.extreme(Binary::Max, &parts, -1)?,
            };
            self.tests.insert(formula, test);
        }
        Ok(self.tests[&root])
    }

    fn extreme(&mut self, extreme: Binary, parts: &[Formula], of_none: i32) -> Result<Id> {
        let graph = &mut self.formulas.graph;
        let mut tests = parts.iter().map(|part| self.tests[part]);
        match tests.next() {
            Some(first) => tests.try_fold(first, |left, right| graph.binary(extreme, left, right)),
            None => graph.rational(of_none),
        }
    }

    /// The ends of an unknown's range, as expressions.
    fn ends(&mut self, unknown: Id) -> Result<[Option<Id>; 2]> {
        let Range { lower, upper } = self.range(unknown).cloned().unwrap_or_default();
        let mut node = |end: Option<_>| end.map(|end| self.formulas.graph.rational(end));
        Ok([node(lower).transpose()?, node(upper).transpose()?])
    }

    fn finish(mut self, unknowns: &[(Id, String)]) -> Result<(Statement, Vec<Option<usize>>)> {
        // Ranges alone are no problem to the other readers, which should read the statement back.
        if self.equations.is_empty() && self.inequalities.is_empty() {
            self.inequalities.push((ONE, true));
        }
        let mut roots = self.equations.clone();
        roots.extend(self.inequalities.iter().map(|inequality| inequality.0));
        let is_needed = self.formulas.graph.reachable(roots.iter().copied());

        let (mut ids, mut names, mut ranges) = (Vec::new(), Vec::new(), Vec::new());
        let mut positions = Vec::new();
        for (id, name) in unknowns {
            let ends = self.ends(*id)?;
            let is_kept = is_needed[*id] || ends != [None, None];
            positions.push(is_kept.then_some(ids.len()));
            if is_kept {
                ids.push(*id);
                names.push(name.as_str());
                ranges.push(ends);
            }
        }
        // A statement must ask for something.
        if ids.is_empty() {
            let unused = self.formulas.graph.intern(Term::Unknown(unknowns.len()))?;
            self.equations.push(unused);
            ids.push(unused);
            names.push("unused");
            ranges.push([None, None]);
        }

        roots.extend(ranges.iter().flatten().flatten());
        let numbering = Numbering::new(&self.formulas.graph, &ids, &roots);
        let node = |id| numbering.node(id);
        let variable = |(name, ends): (String, [Option<Id>; 2])| {
            let [lower, upper] = ends.map(|end| end.map(node));
            Variable { name, lower, upper }
        };
        let inequality = |(id, strict)| Inequality {
            node: node(id),
            strict,
        };
        let variables = plain_names(&names).into_iter().zip(ranges);
        let statement = Statement {
            variables: variables.map(variable).collect(),
            unknowns: ids.len(),
            goal: Goal::Roots {
                equations: self.equations.into_iter().map(node).collect(),
                inequalities: self.inequalities.into_iter().map(inequality).collect(),
            },
            nodes: numbering.into_nodes(),
        };
        Ok((statement, positions))
    }
}

/// Distinct names that a certificate can hold. The first to want a plain name gets it.
fn plain_names(wishes: &[&str]) -> Vec<String> {
    let is_allowed = |c: char| c.is_alphanumeric() || c == '_' || c == '.';
    let is_plain =
        |name: &str| (1..=MAX_NAME_BYTES).contains(&name.len()) && name.chars().all(is_allowed);
    let wished: HashSet<&str> = wishes.iter().copied().collect();
    let (mut given, mut changed) = (HashSet::new(), 0);
    let mut name = |wish: &str| {
        if is_plain(wish) && given.insert(wish.to_owned()) {
            return wish.to_owned();
        }
        let letters = wish.chars().take(SHORTENED_NAME);
        let stem = String::from_iter(letters.map(|c| if is_allowed(c) { c } else { '_' }));
        loop {
            changed += 1;
            let name = format!("{stem}_{changed}");
            if !wished.contains(name.as_str()) {
                return name;
            }
        }
    };
    wishes.iter().map(|wish| name(wish)).collect()
}
