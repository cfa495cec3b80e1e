//! Puts a file and the options together.

mod statement;

use crate::error::{Error, Fault, Result, Source, quote, suggestion};
use crate::evaluate::{Evaluator, declared_twice};
use crate::limits::{MAX_FILE_BYTES, STACK_BYTES};
use crate::syntax::{self, Definition, Dialect, Expression, FILE, Item, Name, Region};
use crate::{Input, decode};
use miranda_traces::Statement;
use std::collections::HashSet;

/// Reads a system, or the range of the expression if there is one.
pub fn read(input: &Input, expression: Option<&str>) -> std::result::Result<Statement, Error> {
    let work = || {
        let mut sources = Vec::new();
        let statement = Problem::parse(input, expression, &mut sources)
            .and_then(|problem| problem.statement(input.complex));
        statement.map_err(|fault| fault.show(&sources))
    };
    // Parsing and evaluation recurse, so they get a stack whose size does not depend on the caller.
    std::thread::scope(|scope| {
        match std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn_scoped(scope, work)
        {
            Ok(reader) => reader
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(error) => Err(Fault::limit(format!(
                "the system refused a thread to read the problem: {error}"
            ))
            .show(&[])),
        }
    })
}

#[derive(Default)]
struct Problem {
    file: Option<(String, Dialect)>,
    items: Vec<Item>,
    constants: Vec<Definition>,
    regions: Vec<Region>,
    constraints: Vec<Item>,
    expression: Option<Expression>,
}

fn check_size(name: &str, bytes: usize) -> Result<()> {
    if bytes > MAX_FILE_BYTES {
        return Err(Fault::limit(format!(
            "{name} is larger than {} MiB",
            MAX_FILE_BYTES >> 20
        )));
    }
    Ok(())
}

fn parse_option<T>(
    name: &str,
    text: &str,
    sources: &mut Vec<Source>,
    parse: fn(&str, u32) -> Result<T>,
) -> Result<T> {
    check_size(name, text.len())?;
    let index = sources.len();
    sources.push(Source::new(name, text));
    parse(&sources[index].text, index as u32)
}

impl Problem {
    fn parse(
        input: &Input,
        expression: Option<&str>,
        sources: &mut Vec<Source>,
    ) -> Result<Problem> {
        let mut problem = Problem::default();
        if let Some((name, bytes)) = &input.file {
            check_size(name, bytes.len())?;
            sources.push(Source::new(name, &decode(bytes)));
            let (dialect, items) = syntax::parse_file(&sources[FILE as usize])?;
            (problem.file, problem.items) = (Some((name.clone(), dialect)), items);
        }
        for text in &input.constants {
            problem.constants.extend(parse_option(
                "--const",
                text,
                sources,
                syntax::parse_constants,
            )?);
        }
        for text in &input.variables {
            problem
                .regions
                .extend(parse_option("--var", text, sources, syntax::parse_regions)?);
        }
        for text in &input.constraints {
            problem.constraints.extend(parse_option(
                "--eq",
                text,
                sources,
                syntax::parse_constraints,
            )?);
        }
        problem.expression = expression
            .map(|text| parse_option("expression", text, sources, syntax::parse_expression))
            .transpose()?;
        Ok(problem)
    }

    fn statement(&self, is_complex: bool) -> Result<Statement> {
        let mut evaluator = Evaluator::new(self.file.as_ref().map(|file| file.1), is_complex);
        self.define_constants(&mut evaluator)?;
        // New unknowns come after the file's, and before any constraint that follows those.
        let declarations = self
            .items
            .iter()
            .rposition(|item| matches!(item, Item::Unknown(..)))
            .map_or(0, |last| last + 1);
        let constants = self.items[declarations..]
            .iter()
            .take_while(|item| matches!(item, Item::Constant(_)))
            .count();
        let (declarations, rest) = self.items.split_at(declarations + constants);
        declarations
            .iter()
            .try_for_each(|item| evaluator.item(item))?;
        self.declare_unknowns(&mut evaluator)?;
        rest.iter().try_for_each(|item| evaluator.item(item))?;

        evaluator.declares_on_use = self
            .regions
            .iter()
            .any(|region| matches!(region, Region::Common(_)));
        self.constraints
            .iter()
            .try_for_each(|item| evaluator.item(item))?;
        let expression = self
            .expression
            .as_ref()
            .map(|expression| evaluator.scalar(expression))
            .transpose()?;
        evaluator.declares_on_use = false;

        // The more specific range wins, whatever the order of the options.
        let mut regions: Vec<&Region> = self.regions.iter().collect();
        regions.sort_by_key(|region| {
            (
                matches!(region, Region::Entries(..)),
                matches!(region, Region::Whole(..)),
            )
        });
        regions
            .into_iter()
            .try_for_each(|region| evaluator.set_region(region))?;
        self.check_constants_are_used(&evaluator)?;
        match expression {
            Some(expression) => statement::range(evaluator, expression, is_complex),
            None => statement::system(
                evaluator,
                self.file.as_ref().map(|file| file.0.as_str()),
                is_complex,
            ),
        }
    }

    fn constants_of_file(&self) -> HashSet<&str> {
        let names = self.items.iter().filter_map(|item| match item {
            Item::Constant(definition) => Some(definition.symbol.name.text.as_str()),
            _ => None,
        });
        names.collect()
    }

    /// An override takes the place of the file's definition. New constants come before the file.
    fn define_constants<'a>(&'a self, evaluator: &mut Evaluator<'a>) -> Result<()> {
        let of_file = self.constants_of_file();
        for definition in &self.constants {
            let Name { text, place } = &definition.symbol.name;
            if evaluator.overrides.insert(text, definition).is_some() {
                return Err(declared_twice(text).at(*place));
            }
            if !of_file.contains(text.as_str()) {
                evaluator.constant(definition)?;
            }
        }
        Ok(())
    }

    /// A misspelt override would otherwise leave the file's value in force without a word.
    fn check_constants_are_used(&self, evaluator: &Evaluator) -> Result<()> {
        let of_file = self.constants_of_file();
        let mut names = self
            .constants
            .iter()
            .map(|definition| &definition.symbol.name);
        match names.find(|name| {
            !of_file.contains(name.text.as_str()) && !evaluator.scope.is_used(&name.text)
        }) {
            Some(Name { text, place }) if self.file.is_some() => {
                let mend = suggestion(text, of_file.into_iter()).unwrap_or_default();
                Err(
                    Fault::new(format!("the problem has no constant {}{mend}", quote(text)))
                        .at(*place),
                )
            }
            _ => Ok(()),
        }
    }

    fn declare_unknowns<'a>(&'a self, evaluator: &mut Evaluator<'a>) -> Result<()> {
        let (mut named, mut has_common_range) = (HashSet::new(), false);
        for region in &self.regions {
            match region {
                Region::Common(range) if std::mem::replace(&mut has_common_range, true) => {
                    return Err(Fault::new(
                        "only one range can go without a name; write `x in [a,b]`",
                    )
                    .at(range.place));
                }
                Region::Whole(symbol, _) if !named.insert(&symbol.name.text) => {
                    return Err(declared_twice(&symbol.name.text).at(symbol.name.place));
                }
                Region::Whole(symbol, _) if !evaluator.scope.contains(&symbol.name.text) => {
                    drop(evaluator.declare_unknowns(symbol)?)
                }
                _ => {}
            }
        }
        Ok(())
    }
}
