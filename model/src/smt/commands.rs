//! Reads a script's commands.
//!
//! A certificate is about one question. So a script has one `check-sat`, and after it nothing that
//! could seem to belong to that question.

use super::builtin::{Builder, Builtin, Relation};
use super::scope::{Definition, Scope, pairs};
use super::syntax::{Item, Kind, Lexer};
use super::terms::{Operator, Sort, TermId, Terms};
use crate::error::{Fault, Result, quote};

/// In these, what can be read here means what it does in QF_NRA. All else is refused where it stands.
const LOGICS: [&str; 15] = [
    "QF_NRA",
    "QF_NRAT",
    "QF_NRA_ODE",
    "QF_LRA",
    "QF_RDL",
    "QF_UFNRA",
    "QF_UFNRAT",
    "QF_UFLRA",
    "QF_NIRA",
    "QF_LIRA",
    "NRA",
    "LRA",
    "UFNRA",
    "UFLRA",
    "ALL",
];

/// A declared constant.
pub struct Variable {
    pub name: String,
    /// As the declaration has it, with any bars.
    pub symbol: String,
    pub term: TermId,
}

/// A command that is answered after `check-sat`.
pub enum Request {
    Model,
    /// Each term, with its text.
    Values(Vec<(String, TermId)>),
    /// A string literal.
    Echo(String),
    /// `get-info` or `get-option`.
    Setting,
}

pub struct Commands {
    pub terms: Terms,
    pub variables: Vec<Variable>,
    pub assertions: Vec<TermId>,
    pub requests: Vec<Request>,
}

/// How a command is written, if it is one that is read.
fn form(command: &str) -> Option<&'static str> {
    Some(match command {
        "set-logic" => "`(set-logic QF_NRA)`",
        "set-info" => "`(set-info :keyword value)`",
        "set-option" => "`(set-option :keyword value)`",
        "declare-const" => "`(declare-const name sort)`",
        "declare-fun" => "`(declare-fun name () sort)`",
        "define-const" => "`(define-const name sort term)`",
        "define-fun" => "`(define-fun name ((name sort) ...) sort term)`",
        "assert" => "`(assert term)`",
        "check-sat" => "`(check-sat)`",
        "get-model" => "`(get-model)`",
        "get-value" => "`(get-value (term ...))`",
        "get-info" => "`(get-info :keyword)`",
        "get-option" => "`(get-option :keyword)`",
        "echo" => "`(echo \"text\")`",
        "exit" => "`(exit)`",
        _ => return None,
    })
}

/// What a command belongs to, if it is one that is known and refused.
fn feature(command: &str) -> Option<&'static str> {
    Some(match command {
        "push" | "pop" | "reset" | "reset-assertions" | "check-sat-assuming" => {
            "incremental scripts"
        }
        "declare-sort" | "define-sort" => "new sorts",
        "declare-datatype" | "declare-datatypes" => "datatypes",
        "define-fun-rec" | "define-funs-rec" => "recursive functions",
        "define-ode" => "differential equations",
        "minimize" | "maximize" | "assert-soft" => "optimisation",
        "get-unsat-core" | "get-unsat-assumptions" => "unsatisfiable cores",
        "get-proof" => "proofs as text; -o writes the certificate",
        "get-assertions" | "get-assignment" => "this request",
        _ => return None,
    })
}

pub fn is_command(word: &str) -> bool {
    form(word).or_else(|| feature(word)).is_some()
}

pub fn read(text: &str) -> Result<Commands> {
    let (mut lexer, mut reader) = (Lexer::new(text), Reader::default());
    while !reader.has_exited
        && let Some(item) = lexer.item()?
    {
        reader.command(&item)?;
    }
    // The rest of a script that was cut short may well be satisfiable.
    if !reader.has_asked {
        let message = "the script ends without `(check-sat)`, so it asks nothing";
        return Err(Fault::new(message).at(lexer.place()));
    }
    Ok(Commands {
        terms: reader.scope.terms,
        variables: reader.variables,
        assertions: reader.assertions,
        requests: reader.requests,
    })
}

#[derive(Default)]
struct Reader<'a> {
    scope: Scope<'a>,
    variables: Vec<Variable>,
    assertions: Vec<TermId>,
    requests: Vec<Request>,
    has_asked: bool,
    has_exited: bool,
}

impl<'a> Reader<'a> {
    fn command(&mut self, item: &Item<'a>) -> Result<()> {
        const COMMAND: &str = "a command, such as `(assert ...)`";
        let [head, arguments @ ..] = item.list(COMMAND)? else {
            return Err(item.expected(COMMAND));
        };
        let name = quote(head.text);
        let form = form(head.text).ok_or_else(|| match feature(head.text) {
            Some(feature) => head.unsupported(format!("{name} ({feature})")),
            None => head.fault(format!("{name} is no command of SMT-LIB")),
        })?;
        self.require_order(head)?;
        let is_keyword = |item: &Item| matches!(item.kind, Kind::Keyword(_));
        match (head.text, arguments) {
            ("set-logic", [logic]) => require_logic(logic)?,
            ("set-info" | "set-option", [keyword] | [keyword, _]) if is_keyword(keyword) => {}
            ("declare-const", [symbol, sort, range @ ..]) => self.declare(symbol, sort, range)?,
            ("declare-fun", [symbol, parameters, sort, range @ ..]) => {
                if !parameters.list("`()`")?.is_empty() {
                    let name = quote(symbol.text);
                    let construct = format!("uninterpreted functions with arguments ({name})");
                    return Err(symbol.unsupported(construct));
                }
                self.declare(symbol, sort, range)?;
            }
            ("define-const", [symbol, sort, body]) => self.define(symbol, None, sort, body)?,
            ("define-fun", [symbol, parameters, sort, body]) => {
                self.define(symbol, Some(parameters), sort, body)?;
            }
            ("assert", [term]) => {
                let assertion = self.scope.term_of_sort(term, Sort::Bool)?;
                self.assertions.push(assertion);
            }
            ("check-sat", []) => self.has_asked = true,
            ("get-model", []) => self.requests.push(Request::Model),
            ("get-value", [terms]) => self.ask_for_values(terms)?,
            ("get-info" | "get-option", [keyword]) if is_keyword(keyword) => {
                self.requests.push(Request::Setting);
            }
            ("echo", [text]) if matches!(text.kind, Kind::Text) => {
                self.requests.push(Request::Echo(text.one_line()));
            }
            ("exit", []) => self.has_exited = true,
            _ => return Err(item.expected(form)),
        }
        Ok(())
    }

    fn require_order(&self, head: &Item) -> Result<()> {
        let name = quote(head.text);
        match (head.text, self.has_asked) {
            ("check-sat", true) => Err(head.unsupported(
                "a second `check-sat`; a certificate answers one question, so give each its own script",
            )),
            ("assert" | "declare-const" | "declare-fun", true) => Err(head.unsupported(format!(
                "{name} after `check-sat`, which the answer would not cover"
            ))),
            ("get-model" | "get-value", false) => {
                Err(head.fault(format!("{name} must come after `check-sat`")))
            }
            _ => Ok(()),
        }
    }

    fn declare(&mut self, symbol: &Item<'a>, sort: &Item, range: &[Item<'a>]) -> Result<()> {
        let sort = read_sort(sort)?;
        let variable = Operator::Variable(self.variables.len(), sort);
        let term = self.scope.terms.add(variable, &[], symbol.place)?;
        match range {
            [] => {}
            [open, lower, comma, upper, close]
                if sort == Sort::Real && [open.text, comma.text, close.text] == ["[", ",", "]"] =>
            {
                self.assert_range(lower, term, upper)?;
            }
            [first, ..] => return Err(first.expected("`)`, or for a Real a range `[0, 1]`")),
        }
        self.variables.push(Variable {
            name: symbol.symbol()?.to_owned(),
            symbol: symbol.one_line(),
            term,
        });
        let (parameters, body) = (Vec::new(), term);
        self.scope.define(symbol, Definition { parameters, body })
    }

    fn assert_range(&mut self, lower: &Item<'a>, variable: TermId, upper: &Item<'a>) -> Result<()> {
        let chain = [
            self.scope.term_of_sort(lower, Sort::Real)?,
            variable,
            self.scope.term_of_sort(upper, Sort::Real)?,
        ];
        let (terms, place) = (&mut self.scope.terms, lower.place);
        let bounds = Builder { terms, place }.apply(Builtin::Chain(Relation::AtMost), &chain)?;
        self.assertions.push(bounds);
        Ok(())
    }

    fn define(
        &mut self,
        symbol: &Item<'a>,
        parameters: Option<&Item<'a>>,
        sort: &Item,
        body: &Item<'a>,
    ) -> Result<()> {
        let parameters = parameters.map(|list| pairs(list, "`(name sort)`"));
        let (names, sorts) = parameters.transpose()?.unwrap_or_default();
        let (mut parameters, mut values) = (Vec::new(), Vec::new());
        for (position, item) in sorts.into_iter().enumerate() {
            let sort = read_sort(item)?;
            let parameter = Operator::Parameter(position, sort);
            values.push(self.scope.terms.add(parameter, &[], item.place)?);
            parameters.push(sort);
        }
        self.scope.bind(&names, &values);
        let body = self.scope.term_of_sort(body, read_sort(sort)?)?;
        self.scope.unbind(&names);
        self.scope.define(symbol, Definition { parameters, body })
    }

    fn ask_for_values(&mut self, list: &Item<'a>) -> Result<()> {
        let items = list.list("terms in brackets, such as `(x y)`")?.iter();
        let terms = items.map(|item| Ok((item.one_line(), self.scope.term(item)?)));
        let terms = terms.collect::<Result<_>>()?;
        self.requests.push(Request::Values(terms));
        Ok(())
    }
}

fn require_logic(logic: &Item) -> Result<()> {
    match LOGICS.contains(&logic.symbol()?) {
        true => Ok(()),
        false => Err(logic.unsupported(format!(
            "the logic {}; only real arithmetic is read, as in QF_NRA",
            quote(logic.text)
        ))),
    }
}

fn read_sort(item: &Item) -> Result<Sort> {
    match item.symbol() {
        Ok("Real") => Ok(Sort::Real),
        Ok("Bool") => Ok(Sort::Bool),
        Ok("Int") => Err(item.unsupported("integers (the sort `Int`)")),
        _ => Err(item.unsupported(format!(
            "the sort {}; the sorts are Real and Bool",
            quote(item.text)
        ))),
    }
}
