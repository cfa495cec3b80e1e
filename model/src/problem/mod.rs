//! Puts a file and the options together.

mod constant;
mod counts;
mod notes;
mod statement;
mod sweep;
mod texts;

pub use constant::constant;
pub use sweep::{Sweep, Value};

use crate::algebra::Id;
use crate::error::{Error, FILE, Fault, Result, Source, quote};
use crate::evaluate::{Evaluator, declared_twice};
use crate::input::{Input, Reading};
use crate::limits::STACK_BYTES;
use crate::spelling::suggestion;
use crate::syntax::{
    self, Definition, Dialect, Expression, Item, Name, Options, Region, Vocabulary,
};
use miranda_traces::Statement;
use notes::Notes;
use std::collections::HashSet;
use texts::{Role, texts};

/// Reads a system or a claim, or the range of the expression if there is one, with the notes on how it was read.
pub fn read(input: &Input, expression: Option<&str>) -> std::result::Result<Reading, Error> {
    on_own_stack(|| {
        let (roles, sources) = texts(input, expression).map_err(|fault| fault.show(&[], &[]))?;
        let mut notes = Notes::default();
        let statement = Problem::parse(&roles, &sources, &mut notes)
            .and_then(|problem| problem.statement(input.complex, &mut notes));
        let notes = notes.lines(&sources);
        match statement {
            Ok(statement) => Ok(Reading { statement, notes }),
            Err(fault) => Err(fault.show(&sources, &notes)),
        }
    })
}

/// Parsing and evaluation recurse, so they get a stack whose size does not depend on the caller.
fn on_own_stack<T: Send>(
    work: impl FnOnce() -> std::result::Result<T, Error> + Send,
) -> std::result::Result<T, Error> {
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
        match builder.spawn_scoped(scope, work) {
            Ok(reader) => reader
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(error) => {
                let message = format!("the system refused a thread to read the problem: {error}");
                Err(Fault::limit(message).show(&[], &[]))
            }
        }
    })
}

#[derive(Default)]
struct Problem {
    file: Option<(String, Dialect)>,
    items: Vec<Item>,
    constants: Vec<Definition>,
    regions: Vec<Region>,
    /// And claims.
    constraints: Vec<Item>,
    /// The strict inequalities of ranges such as `0 < x < 5`.
    open_ends: Vec<Item>,
    expression: Option<Expression>,
}

impl Problem {
    fn parse(roles: &[Role], sources: &[Source], notes: &mut Notes) -> Result<Problem> {
        let file = (roles.first() == Some(&Role::File)).then(|| &sources[FILE as usize]);
        notes.extend(syntax::review_comments(
            sources,
            file.map(syntax::semicolons_read),
        )?);
        let mut problem = Problem::default();
        let mut options = Options {
            sources,
            vocabulary: Vocabulary::Common,
        };
        for (index, role) in roles.iter().enumerate() {
            match role {
                Role::File => {
                    let file = syntax::parse_file(&sources[index])?;
                    problem.file = Some((sources[index].name.clone(), file.dialect));
                    problem.items = file.items;
                    options.vocabulary = file.vocabulary;
                    notes.extend(file.notes);
                }
                Role::Constants => problem.constants.extend(options.constants(index)?),
                Role::Variables => {
                    let (regions, open_ends) = options.regions(index)?;
                    problem.regions.extend(regions);
                    problem.open_ends.extend(open_ends);
                }
                Role::Constraints => problem.constraints.extend(options.constraints(index)?),
                Role::Claims => problem.constraints.extend(options.claims(index)?),
                Role::Expression => problem.expression = Some(options.expression(index)?),
            }
        }
        Ok(problem)
    }

    fn statement(&self, is_complex: bool, notes: &mut Notes) -> Result<Statement> {
        let mut evaluator = Evaluator::new(self.file.as_ref().map(|file| file.1), is_complex);
        self.define_constants(&mut evaluator)?;
        self.evaluate_file(&mut evaluator)?;
        let expression = self.evaluate_options(&mut evaluator)?;
        notes.add_from(&evaluator);
        self.set_regions(&mut evaluator)?;
        self.check_constants_are_used(&evaluator)?;
        let file = self.file.as_ref().map(|file| file.0.as_str());
        match expression {
            Some(expression) => statement::range(evaluator, expression, is_complex),
            None if !evaluator.denials.is_empty() => statement::claim(evaluator),
            None => {
                notes.extend(counts::review(&evaluator, file)?);
                statement::system(evaluator, is_complex)
            }
        }
    }

    /// The options' new unknowns come after the file's, and before any constraint that follows those.
    fn evaluate_file<'a>(&'a self, evaluator: &mut Evaluator<'a>) -> Result<()> {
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
        self.declare_unknowns(evaluator)?;
        rest.iter().try_for_each(|item| evaluator.item(item))
    }

    /// Gives the value of the expression, if there is one.
    fn evaluate_options<'a>(&'a self, evaluator: &mut Evaluator<'a>) -> Result<Option<Id>> {
        let is_common = |region: &Region| matches!(region, Region::Common(_));
        let has_common_range = self.regions.iter().any(is_common);
        // A file declares its names, and an expression needs a range for each.
        let is_whole_line = !has_common_range && self.file.is_none() && self.expression.is_none();
        evaluator.declares_on_use = has_common_range || is_whole_line;
        let declared = evaluator.unknowns.len();
        let mut constraints = self.constraints.iter().chain(&self.open_ends);
        constraints.try_for_each(|item| evaluator.item(item))?;
        if is_whole_line && declared > 0 {
            evaluator.review_unknowns_from(declared)?;
        }
        let expression = self.expression.as_ref();
        let value = expression.map(|expression| evaluator.scalar(expression));
        evaluator.declares_on_use = false;
        value.transpose()
    }

    /// The more specific range wins, whatever the order of the options.
    fn set_regions<'a>(&'a self, evaluator: &mut Evaluator<'a>) -> Result<()> {
        let mut regions: Vec<&Region> = self.regions.iter().collect();
        regions.sort_by_key(|region| match region {
            Region::Common(_) => 0,
            Region::Whole(..) => 1,
            Region::Entries(..) => 2,
        });
        regions
            .into_iter()
            .try_for_each(|region| evaluator.set_region(region))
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
