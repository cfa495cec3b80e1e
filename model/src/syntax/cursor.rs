//! A position among the tokens, and the messages for a token that does not belong there.

use super::dialect::Clues;
use super::token::{Kind, Lexer, Token, is_keyword, plain};
use super::tree::Name;
use crate::error::{Fault, Place, Result, quote};
use crate::limits::MAX_NESTING;
use unicode_normalization::UnicodeNormalization;

pub struct Cursor<'a> {
    text: &'a str,
    source: u32,
    /// The last is always `Kind::End`.
    tokens: Vec<Token>,
    pub position: usize,
    pub nesting: usize,
    pub clues: Clues,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, source: u32) -> Result<Cursor<'a>> {
        Cursor::until(text, source, usize::MAX)
    }

    /// Looks at nothing beyond that many semicolons.
    pub fn until(text: &'a str, source: u32, mut semicolons: usize) -> Result<Cursor<'a>> {
        let mut lexer = Lexer::new(text, source);
        let mut tokens = Vec::new();
        loop {
            let token = lexer.next_token()?;
            tokens.push(token);
            semicolons -= usize::from(token.kind == Kind::Sign(';'));
            if token.kind == Kind::End || semicolons == 0 {
                tokens.push(Token {
                    kind: Kind::End,
                    start: token.end,
                    end: token.end,
                });
                break;
            }
        }
        Ok(Cursor {
            text,
            source,
            tokens,
            position: 0,
            nesting: 0,
            clues: Clues::of_comments(&lexer),
        })
    }

    fn token(&self, index: usize) -> Token {
        self.tokens[index.min(self.tokens.len() - 1)]
    }

    fn text_of(&self, token: Token) -> &'a str {
        &self.text[token.start as usize..token.end as usize]
    }

    pub fn kind(&self) -> Kind {
        self.ahead(0)
    }

    pub fn ahead(&self, distance: usize) -> Kind {
        self.token(self.position + distance).kind
    }

    pub fn text(&self) -> &'a str {
        self.text_of(self.token(self.position))
    }

    pub fn place(&self) -> Place {
        Place {
            source: self.source,
            offset: self.token(self.position).start,
        }
    }

    pub fn advance(&mut self) {
        self.position += 1;
    }

    pub fn is(&self, sign: char) -> bool {
        self.kind() == Kind::Sign(sign)
    }

    pub fn is_word(&self, word: &str) -> bool {
        self.kind() == Kind::Word && self.text().eq_ignore_ascii_case(word)
    }

    pub fn is_name(&self) -> bool {
        self.kind() == Kind::Quoted || self.kind() == Kind::Word && !is_keyword(self.text())
    }

    pub fn take(&mut self, sign: char) -> bool {
        let found = self.is(sign);
        self.position += usize::from(found);
        found
    }

    pub fn take_word(&mut self, word: &str) -> bool {
        let found = self.is_word(word);
        self.position += usize::from(found);
        found
    }

    pub fn take_in(&mut self) -> bool {
        self.take_word("in") || self.take('∈')
    }

    pub fn expect(&mut self, sign: char) -> Result<()> {
        if self.take(sign) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{sign}`")))
        }
    }

    pub fn name(&mut self) -> Result<Name> {
        let written = self.text();
        let text = match self.kind() {
            Kind::Quoted => written[1..written.len() - 1].replace("\"\"", "\""),
            Kind::Word if is_keyword(written) => {
                return Err(self.fault(format!(
                    "{} is a reserved word; choose another name",
                    quote(written)
                )));
            }
            Kind::Word if written.is_ascii() => written.to_owned(),
            // Keyboards disagree on how to spell an accented letter, and mu.
            Kind::Word => written
                .nfc()
                .map(|c| if c == '\u{B5}' { 'μ' } else { plain(c) })
                .collect(),
            _ => return Err(self.expected("a name")),
        };
        let place = self.place();
        self.advance();
        Ok(Name { place, text })
    }

    pub fn descend(&mut self) -> Result<()> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(
                Fault::limit(format!("nested more than {MAX_NESTING} deep")).at(self.place())
            );
        }
        Ok(())
    }

    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::new(message).at(self.place())
    }

    pub fn unsupported(&self, construct: &str) -> Fault {
        Fault::unsupported(construct).at(self.place())
    }

    pub fn expected(&self, what: &str) -> Fault {
        if let Some(fault) = self.decimal_comma().or_else(|| self.juxtaposition()) {
            return fault;
        }
        match self.kind() {
            Kind::End => self.fault(format!("expected {what}, but the text ends here")),
            _ => self.fault(format!("expected {what}, found {}", quote(self.text()))),
        }
    }

    /// Digits on both sides of a comma, at or shortly before a fault, and not inside closed brackets.
    fn decimal_comma(&self) -> Option<Fault> {
        let mut depth = 0;
        for index in (1..=self.position).rev().take(200) {
            let [whole, comma, fraction] =
                [index - 1, index, index + 1].map(|index| self.token(index));
            let is_earlier = index < self.position;
            match comma.kind {
                Kind::Sign(')' | ']') if is_earlier => depth += 1,
                Kind::Sign('(') if is_earlier && depth > 0 => depth -= 1,
                Kind::Sign('[') if is_earlier && depth > 0 => depth -= 1,
                Kind::Sign(';' | '[' | '=' | '≡') if is_earlier && depth == 0 => return None,
                Kind::Sign(',') if depth == 0 => {
                    let (before, after) = (self.text_of(whole), self.text_of(fraction));
                    let is_decimal = [whole.kind, fraction.kind] == [Kind::Number; 2]
                        && (whole.end, comma.end) == (comma.start, fraction.start);
                    // In `[0,1` the comma is the interval's own.
                    let is_first_end = (2..=3).any(|back| {
                        index >= back && self.token(index - back).kind == Kind::Sign('[')
                    });
                    if is_decimal && !is_first_end {
                        let message = format!(
                            "{} looks like a number with a comma in it; write decimals with a point, as in 1.5, and thousands with no separator",
                            quote(&format!("{before},{after}")),
                        );
                        return Some(Fault::new(message).at(Place {
                            source: self.source,
                            offset: comma.start,
                        }));
                    }
                    if is_earlier {
                        return None;
                    }
                }
                _ => {}
            }
        }
        None
    }

    /// Two operands with nothing between them.
    fn juxtaposition(&self) -> Option<Fault> {
        let (previous, next) = (
            self.token(self.position.checked_sub(1)?),
            self.token(self.position),
        );
        let is_operand = |token: Token| match token.kind {
            Kind::Word => {
                !is_keyword(self.text_of(token)) || matches!(self.text_of(token), "pi" | "π")
            }
            kind => matches!(kind, Kind::Number | Kind::Quoted | Kind::Superscript),
        };
        if !(is_operand(previous) || matches!(previous.kind, Kind::Sign(')' | ']')))
            || !(is_operand(next) || self.is('('))
        {
            return None;
        }
        let (left, right) = (self.text_of(previous), self.text_of(next));
        let message = if self.text[previous.end as usize..next.start as usize].contains('\n') {
            "a `;` or an operator is missing at the end of the line before this one".to_owned()
        } else if [previous.kind, next.kind] == [Kind::Number; 2] {
            format!(
                "{} and {} stand side by side; a number has no spaces and at most one point",
                quote(left),
                quote(right)
            )
        } else {
            let product = quote(&format!("{left}*{right}"));
            format!(
                "an operator is missing between {} and {}; write a product as {product}, and a function as `f(x)`",
                quote(left),
                quote(right)
            )
        };
        Some(self.fault(message))
    }
}
