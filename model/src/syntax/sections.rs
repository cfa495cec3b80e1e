//! The sections of a Minibex or RealPaver file, and the items in them.

use super::cursor::Cursor;
use super::token::Kind;
use super::tree::{Definition, Expression, Function, Item, Symbol};
use super::vocabulary::SECTIONS;
use crate::error::{Fault, Result, quote};
use crate::spelling::suggestion;

impl Cursor<'_> {
    pub fn sections(&mut self) -> Result<Vec<Item>> {
        let mut items = Vec::new();
        while self.kind() != Kind::End {
            if self.take_word("end") {
                self.clues.minibex.construct = true;
                self.skip_separators();
                if self.kind() != Kind::End && !self.is_heading() {
                    return Err(self.fault(
                        "text follows the last `end`; remove it, or move it into its section",
                    ));
                }
            } else if self.take_word("function") {
                self.clues.minibex.construct = true;
                items.push(Item::Function(self.long_function()?));
                self.skip_separators();
            } else {
                items.append(&mut self.section()?);
            }
        }
        Ok(items)
    }

    fn is_heading(&self) -> bool {
        SECTIONS.iter().any(|heading| self.is_word(heading)) || self.is_heading_of_claims()
    }

    pub fn ends_list(&self) -> bool {
        self.kind() == Kind::End
            || self.is_heading()
            || self.is_word("end")
            || self.is_word("function")
    }

    fn skip_separators(&mut self) {
        while self.take(';') || self.take(',') {}
    }

    fn section(&mut self) -> Result<Vec<Item>> {
        let heading = if self.kind() == Kind::Word {
            self.text().to_ascii_lowercase()
        } else {
            String::new()
        };
        self.clues.realpaver.construct |= matches!(heading.as_str(), "aliases" | "functions");
        let item: fn(&mut Self) -> Result<Item> = match heading.as_str() {
            "constants" => |cursor| cursor.constant().map(Item::Constant),
            "aliases" => |cursor| cursor.definition().map(Item::Alias),
            "functions" => |cursor| cursor.short_function().map(Item::Function),
            "variables" => Cursor::unknown,
            "constraints" => Cursor::constraint_or_loop,
            "claims" => Cursor::claim_or_loop,
            "minimize" | "objectives" => {
                return Err(self.unsupported(&format!(
                    "optimisation ({}); remove the objective to solve the constraints",
                    quote(self.text())
                )));
            }
            _ => {
                return Err(self.misspelt_heading(self.position).unwrap_or_else(|| {
                    self.expected("`Constants`, `Variables` or `Constraints`, or the number of polynomials of a PHCpack file")
                }));
            }
        };
        self.advance();
        self.take(':');
        self.list(item)
    }

    fn misspelt_heading(&self, position: usize) -> Option<Fault> {
        let token = self.token(position);
        let word = self.text_of(token);
        let mend = suggestion(word, SECTIONS.into_iter())?;
        let message = format!("there is no section {}{mend}", quote(word));
        Some(Fault::new(message).at(self.place_of(token)))
    }

    pub fn list(&mut self, item: fn(&mut Self) -> Result<Item>) -> Result<Vec<Item>> {
        let mut items = Vec::new();
        self.skip_separators();
        while !self.ends_list() {
            let start = self.position;
            let parsed = item(self).and_then(|parsed| self.separator(&parsed).map(|()| parsed));
            if parsed.is_err()
                && self.position == start + 1
                && let Some(fault) = self.misspelt_heading(start)
            {
                return Err(fault);
            }
            items.push(parsed?);
        }
        Ok(items)
    }

    fn separator(&mut self, item: &Item) -> Result<()> {
        let (semicolon, comma) = (self.is(';'), self.is(','));
        if !(semicolon || comma || self.ends_list() || matches!(item, Item::Loop(..))) {
            return Err(if self.is(')') {
                self.fault("this `)` closes nothing")
            } else {
                self.expected("`;`")
            });
        }
        self.skip_separators();
        if !self.ends_list() {
            self.clues.minibex.construct |= semicolon;
            self.clues.realpaver.punctuation |= comma && !matches!(item, Item::Unknown(..));
        }
        Ok(())
    }

    pub fn symbol(&mut self) -> Result<Symbol> {
        let name = self.name()?;
        let mut dimensions = Vec::new();
        while self.is('[') {
            if dimensions.len() == 2 {
                return Err(self.unsupported("arrays of three dimensions"));
            }
            self.advance();
            dimensions.push(self.expression()?);
            if self.is(',') {
                return Err(self.fault("write a range as `x in [a,b]`, and a matrix as `x[m][n]`"));
            }
            self.expect(']')?;
            self.clues.minibex.construct = true;
        }
        Ok(Symbol { name, dimensions })
    }

    fn constant(&mut self) -> Result<Definition> {
        let (symbol, value) = (self.constant_name()?, self.expression()?);
        Ok(Definition { symbol, value })
    }

    /// What comes before the value of a constant.
    pub fn constant_name(&mut self) -> Result<Symbol> {
        // A star marks a constant that IbexSolve's library may change; here any may be overridden.
        self.take('*');
        self.defined_name()
    }

    fn defined_name(&mut self) -> Result<Symbol> {
        let symbol = self.symbol()?;
        if !(self.take('=') || self.take('≡') || self.take_in()) {
            return Err(self.expected("`=` and a value"));
        }
        Ok(symbol)
    }

    fn definition(&mut self) -> Result<Definition> {
        let (symbol, value) = (self.defined_name()?, self.expression()?);
        Ok(Definition { symbol, value })
    }

    fn unknown(&mut self) -> Result<Item> {
        let symbol = self.symbol()?;
        let range = self.range_of(&symbol)?;
        if self.take_word("tol") {
            self.clues.realpaver.construct = true;
            self.skip_tolerance()?;
        }
        Ok(Item::Unknown(symbol, range))
    }

    pub fn range_of(&mut self, symbol: &Symbol) -> Result<Option<Expression>> {
        if self.is_word("integer") || self.is_word("binary") {
            let (kind, name) = (self.text().to_lowercase(), quote(&symbol.name.text));
            return Err(self.unsupported(&format!(
                "the {kind} variable {name}; every unknown must be real"
            )));
        }
        self.clues.realpaver.construct |= self.take_word("real");
        if self.take_in() || self.ahead(1) == Kind::Sign('[') && (self.take('=') || self.take(':'))
        {
            return self.expression_before_operand().map(Some);
        }
        if !(self.is(';') || self.is(',') || self.is_word("tol") || self.ends_list()) {
            return Err(self.fault(format!(
                "expected `;` or `in [a,b]` after {}",
                quote(&symbol.name.text)
            )));
        }
        Ok(None)
    }

    /// `tol(relative, absolute)`, or the older `tol 1e-3A`. Isolating roots needs no tolerance.
    fn skip_tolerance(&mut self) -> Result<()> {
        if self.take('(') {
            return self.arguments().map(drop);
        }
        self.expression_before_operand()?;
        if self.is_word("A") || self.is_word("R") {
            self.advance();
        }
        Ok(())
    }

    fn function_arguments(&mut self) -> Result<Vec<Symbol>> {
        self.expect('(')?;
        let mut arguments = vec![self.symbol()?];
        while self.take(',') {
            arguments.push(self.symbol()?);
        }
        self.expect(')')?;
        Ok(arguments)
    }

    /// `f(x) = ...`.
    fn short_function(&mut self) -> Result<Function> {
        let (name, arguments) = (self.name()?, self.function_arguments()?);
        self.expect('=')?;
        Ok(Function {
            name,
            arguments,
            locals: Vec::new(),
            result: self.expression()?,
        })
    }

    /// What follows `function`, up to its `end`.
    fn long_function(&mut self) -> Result<Function> {
        let (name, arguments) = (self.name()?, self.function_arguments()?);
        self.skip_separators();
        let mut locals = Vec::new();
        while !self.take_word("return") {
            if !self.is_name() {
                return Err(self.expected("an assignment or `return`"));
            }
            locals.push(self.definition()?);
            self.expect(';')?;
        }
        let result = self.expression()?;
        self.skip_separators();
        if !self.take_word("end") && self.kind() != Kind::End {
            return Err(self.expected("`end`"));
        }
        Ok(Function {
            name,
            arguments,
            locals,
            result,
        })
    }

    pub fn constraint_or_loop(&mut self) -> Result<Item> {
        match self.is_word("for") {
            true => self.repetition(Cursor::constraint_or_loop),
            false => self.constraint().map(Item::Constraint),
        }
    }

    /// The loop that starts here, with such items.
    pub fn repetition(&mut self, item: fn(&mut Self) -> Result<Item>) -> Result<Item> {
        let place = self.place();
        self.advance();
        let counter = self.counter()?;
        self.descend()?;
        let body = self.list(item)?;
        self.nesting -= 1;
        if !self.take_word("end") {
            return Err(Fault::new("this loop has no `end`").at(place));
        }
        Ok(Item::Loop(counter, body))
    }
}
