//! Reads a term: resolves its names and checks its sorts. Scripts nest `let` thousands deep, so the
//! work waits on a list, and not on the call stack.

use super::builtin::{Builder, Builtin};
use super::syntax::{Item, Kind, is_number};
use super::terms::{Operator, Sort, TermId, Terms};
use crate::error::{Fault, Result, count, quote};
use crate::spelling::suggestion;
use std::collections::{HashMap, HashSet};

/// What a declared or defined symbol stands for.
pub struct Definition {
    pub parameters: Vec<Sort>,
    pub body: TermId,
}

#[derive(Default)]
pub struct Scope<'a> {
    pub terms: Terms,
    definitions: HashMap<&'a str, Definition>,
    /// For each name that is bound by `let` or is a parameter, its values, the innermost last.
    bound: HashMap<&'a str, Vec<TermId>>,
}

/// Each takes its terms from the end of the list of results.
enum Task<'i, 'a> {
    Read(&'i Item<'a>),
    Apply(&'i Item<'a>, &'i [Item<'a>]),
    Bind(Vec<&'a str>),
    Unbind(Vec<&'a str>),
    /// Defines the symbol of a `:named` attribute.
    Name(&'i Item<'a>),
}

impl<'a> Scope<'a> {
    pub fn define(&mut self, symbol: &Item<'a>, definition: Definition) -> Result<()> {
        let name = symbol.symbol()?;
        if Builtin::standard(name).is_some() {
            return Err(symbol.fault(format!("{} already has a meaning", quote(name))));
        }
        match self.definitions.insert(name, definition) {
            Some(_) => Err(symbol.fault(format!("{} is declared twice", quote(name)))),
            None => Ok(()),
        }
    }

    pub fn bind(&mut self, names: &[&'a str], values: &[TermId]) {
        for (name, &value) in names.iter().zip(values) {
            self.bound.entry(name).or_default().push(value);
        }
    }

    pub fn unbind(&mut self, names: &[&'a str]) {
        for name in names {
            self.bound.entry(name).or_default().pop();
        }
    }

    pub fn term_of_sort(&mut self, item: &Item<'a>, sort: Sort) -> Result<TermId> {
        let term = self.term(item)?;
        self.require_sort(item, term, sort)?;
        Ok(term)
    }

    pub fn term(&mut self, item: &Item<'a>) -> Result<TermId> {
        let (mut tasks, mut results) = (vec![Task::Read(item)], Vec::new());
        while let Some(task) = tasks.pop() {
            match task {
                Task::Read(item) => match &item.kind {
                    Kind::List(parts) => tasks.extend(plan(item, parts)?.into_iter().rev()),
                    _ => results.push(self.leaf(item)?),
                },
                Task::Apply(head, items) => {
                    let arguments = results.split_off(results.len() - items.len());
                    results.push(self.apply(head, items, &arguments)?);
                }
                Task::Bind(names) => {
                    let values = results.split_off(results.len() - names.len());
                    self.bind(&names, &values);
                }
                Task::Unbind(names) => self.unbind(&names),
                Task::Name(symbol) => self.name(symbol, results[results.len() - 1])?,
            }
        }
        Ok(results[0])
    }

    fn name(&mut self, symbol: &Item<'a>, body: TermId) -> Result<()> {
        if self.terms.has_parameter(body) {
            return Err(symbol.fault("a named term cannot depend on a function's parameters"));
        }
        let parameters = Vec::new();
        self.define(symbol, Definition { parameters, body })
    }

    fn bound_value(&self, name: &str) -> Option<TermId> {
        self.bound.get(name)?.last().copied()
    }

    fn leaf(&mut self, item: &Item<'a>) -> Result<TermId> {
        match item.kind {
            Kind::Word(word) if self.reads_as_number(word) => self.number(item, word),
            Kind::Word(word) if word.starts_with(|c: char| c.is_ascii_digit()) => {
                Err(item.expected("a decimal number"))
            }
            Kind::Word(_) | Kind::Quoted(_) => self.apply(item, &[], &[]),
            Kind::Bits => Err(item.unsupported("bit vectors")),
            Kind::Text => Err(item.unsupported("strings as terms")),
            Kind::List(_) | Kind::Keyword(_) | Kind::Mark => Err(item.expected("a term")),
        }
    }

    /// To the standard `-1` and `.5` are symbols. They are numbers unless the script says otherwise.
    fn reads_as_number(&self, word: &str) -> bool {
        is_number(word.strip_prefix(['+', '-']).unwrap_or(word))
            && (word.starts_with(|c: char| c.is_ascii_digit())
                || self.bound_value(word).is_none() && !self.definitions.contains_key(word))
    }

    fn number(&mut self, item: &Item<'a>, word: &str) -> Result<TermId> {
        let digits = Operator::Number(word.trim_start_matches(['+', '-']).into());
        let magnitude = self.terms.add(digits, &[], item.place)?;
        match word.starts_with('-') {
            true => self.terms.add(Operator::Negation, &[magnitude], item.place),
            false => Ok(magnitude),
        }
    }

    fn apply(&mut self, head: &Item<'a>, items: &[Item], arguments: &[TermId]) -> Result<TermId> {
        let name = head.symbol()?;
        if let Some(value) = self.bound_value(name) {
            require_arity(head, 0, 0, items.len())?;
            return Ok(value);
        }
        if let Some(Definition { parameters, body }) = self.definitions.get(name) {
            require_arity(head, parameters.len(), parameters.len(), items.len())?;
            for ((item, &argument), &sort) in items.iter().zip(arguments).zip(parameters) {
                self.require_sort(item, argument, sort)?;
            }
            return self.terms.call(*body, arguments, head.place);
        }
        let builtin = Builtin::standard(name).or_else(|| Builtin::extension(name));
        let builtin = builtin.ok_or_else(|| self.undeclared(head, name))?;
        let (least, most) = builtin.arity().into_inner();
        require_arity(head, least, most, items.len())?;
        let sorts = Vec::from_iter(arguments.iter().map(|&id| self.terms.sort(id)));
        for (position, item) in items.iter().enumerate() {
            self.require_sort(item, arguments[position], builtin.sort_at(position, &sorts))?;
        }
        let (terms, place) = (&mut self.terms, head.place);
        Builder { terms, place }.apply(builtin, arguments)
    }

    fn require_sort(&self, item: &Item, term: TermId, sort: Sort) -> Result<()> {
        match self.terms.sort(term) {
            found if found == sort => Ok(()),
            found => Err(item.fault(format!(
                "expected a term of sort {sort}, but this has sort {found}"
            ))),
        }
    }

    fn undeclared(&self, head: &Item, name: &str) -> Fault {
        let quoted = quote(name);
        match name {
            "div" | "mod" | "rem" | "to_int" | "to_real" | "is_int" => {
                head.unsupported(format!("integers ({quoted})"))
            }
            "select" | "store" => head.unsupported(format!("arrays ({quoted})")),
            "integral" => head.unsupported(format!("differential equations ({quoted})")),
            "pi" => head.fault("`pi` is not declared; π is `real.pi`"),
            "ln" => head.fault("`ln` is not declared; the natural logarithm is `log`"),
            _ => {
                let mend = suggestion(name, self.definitions.keys().copied());
                let mend = mend.unwrap_or_default();
                head.fault(format!("{quoted} is not declared{mend}"))
            }
        }
    }
}

fn require_arity(head: &Item, least: usize, most: usize, found: usize) -> Result<()> {
    if (least..=most).contains(&found) {
        return Ok(());
    }
    let (name, arguments) = (quote(head.text), count(least, "argument"));
    let more = if most > least { " or more" } else { "" };
    Err(head.fault(format!("{name} takes {arguments}{more}, but has {found}")))
}

/// The tasks that read a term in brackets, in their order.
fn plan<'i, 'a>(item: &'i Item<'a>, parts: &'i [Item<'a>]) -> Result<Vec<Task<'i, 'a>>> {
    let [head, rest @ ..] = parts else {
        return Err(item.expected("a term"));
    };
    let name = quote(head.text);
    match (&head.kind, rest) {
        (Kind::Word("let"), [bindings, body]) => plan_let(bindings, body),
        (Kind::Word("let"), _) => Err(item.expected("`(let ((name term) ...) term)`")),
        (Kind::Word("!"), [term, attributes @ ..]) => plan_annotation(term, attributes),
        (Kind::Word("forall" | "exists" | "forall_t"), _) => {
            Err(head.unsupported(format!("quantifiers ({name})")))
        }
        (Kind::Word("match" | "lambda" | "as"), _) => Err(head.unsupported(name)),
        (Kind::Word("_"), _) => Err(item.unsupported(indexed(item))),
        (Kind::List(inner), _) if inner.first().is_some_and(|first| first.text == "_") => {
            Err(head.unsupported(indexed(head)))
        }
        (Kind::Word("and" | "or"), []) => Ok(vec![Task::Apply(head, rest)]),
        (_, []) => Err(item.expected("a function with its arguments")),
        _ => {
            let arguments = rest.iter().map(Task::Read);
            Ok(arguments.chain([Task::Apply(head, rest)]).collect())
        }
    }
}

fn indexed(item: &Item) -> String {
    format!("indexed symbols ({})", quote(item.text))
}

/// All values are read before any name is bound.
fn plan_let<'i, 'a>(bindings: &'i Item<'a>, body: &'i Item<'a>) -> Result<Vec<Task<'i, 'a>>> {
    let (names, values) = pairs(bindings, "`(name term)`")?;
    let mut tasks = Vec::from_iter(values.into_iter().map(Task::Read));
    tasks.push(Task::Bind(names.clone()));
    tasks.push(Task::Read(body));
    tasks.push(Task::Unbind(names));
    Ok(tasks)
}

/// No attribute changes what a term means.
fn plan_annotation<'i, 'a>(
    term: &'i Item<'a>,
    attributes: &'i [Item<'a>],
) -> Result<Vec<Task<'i, 'a>>> {
    let is_keyword = |item: &&Item| matches!(item.kind, Kind::Keyword(_));
    let mut tasks = vec![Task::Read(term)];
    let mut items = attributes.iter().peekable();
    while let Some(keyword) = items.next() {
        let value = items.next_if(|item| !is_keyword(item));
        match (&keyword.kind, value) {
            (Kind::Keyword(":named"), Some(symbol)) => tasks.push(Task::Name(symbol)),
            (Kind::Keyword(":named"), None) => return Err(keyword.fault("`:named` needs a symbol")),
            (Kind::Keyword(_), _) => {}
            _ => return Err(keyword.expected("an attribute, such as `:named a`")),
        }
    }
    Ok(tasks)
}

/// The distinct names in a list such as `((x Real) (y Real))`, and the item beside each.
pub fn pairs<'i, 'a>(list: &'i Item<'a>, form: &str) -> Result<(Vec<&'a str>, Vec<&'i Item<'a>>)> {
    let (mut seen, mut names, mut seconds) = (HashSet::new(), Vec::new(), Vec::new());
    for pair in list.list("a list in brackets")? {
        let [symbol, second] = pair.list(form)? else {
            return Err(pair.expected(form));
        };
        let name = symbol.symbol()?;
        if !seen.insert(name) {
            return Err(symbol.fault(format!("{} stands twice in this list", quote(name))));
        }
        names.push(name);
        seconds.push(second);
    }
    Ok((names, seconds))
}
