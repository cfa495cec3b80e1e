//! A position among the tokens.

use super::dialect::Clues;
use super::token::{Kind, Lexer, Token, plain};
use super::tree::Name;
use super::vocabulary::{Vocabulary, is_keyword, stored_name};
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
    /// How many `|` are open, so that the next one closes.
    pub open_bars: usize,
    /// The nesting at which an operand beside another starts something new, and is no factor.
    pub ends_at_juxtaposition: Option<usize>,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, source: u32, vocabulary: &Vocabulary) -> Result<Cursor<'a>> {
        Cursor::until(text, source, vocabulary, usize::MAX)
    }

    /// Looks at nothing beyond that many semicolons.
    pub fn until(
        text: &'a str,
        source: u32,
        vocabulary: &Vocabulary,
        mut semicolons: usize,
    ) -> Result<Cursor<'a>> {
        let mut lexer = Lexer::new(text, source, vocabulary);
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
            open_bars: 0,
            ends_at_juxtaposition: None,
            clues: Clues::of_comments(&lexer),
        })
    }

    pub fn token(&self, index: usize) -> Token {
        self.tokens[index.min(self.tokens.len() - 1)]
    }

    pub fn source_text(&self) -> &'a str {
        self.text
    }

    pub fn text_of(&self, token: Token) -> &'a str {
        token.text(self.text)
    }

    /// The rest of the token's line, comments included.
    pub fn line_from(&self, token: Token) -> &'a str {
        let rest = &self.text[token.start as usize..];
        rest.lines().next().unwrap_or_default()
    }

    /// Lets an option use, as they are written here, the names that are not plain words.
    pub fn vocabulary_for_options(&self) -> Vocabulary {
        let names = self.tokens.iter().filter(|token| token.kind == Kind::Name);
        let names = names.map(|&token| self.text_of(token));
        let unusual = names.filter(|name| is_keyword(name) || name.contains(['[', '{', '.', '\'']));
        Vocabulary::Beside(unusual.map(stored_name).collect())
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
        self.place_of(self.token(self.position))
    }

    pub fn place_of(&self, token: Token) -> Place {
        Place {
            source: self.source,
            offset: token.start,
        }
    }

    /// A measure of how many items were read.
    pub fn separators_passed(&self) -> usize {
        let passed = self.tokens.iter().take(self.position);
        passed
            .filter(|token| matches!(token.kind, Kind::Sign(';' | ',')))
            .count()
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
        match self.kind() {
            Kind::Word => !is_keyword(self.text()),
            kind => matches!(kind, Kind::Name | Kind::Quoted),
        }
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
            Kind::Word => normalised(written),
            Kind::Name => stored_name(&normalised(written)),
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
}

/// Keyboards disagree on how to spell an accented letter, and mu.
fn normalised(word: &str) -> String {
    if word.is_ascii() {
        return word.to_owned();
    }
    let letters = word.nfc();
    letters
        .map(|c| if c == '\u{B5}' { 'μ' } else { plain(c) })
        .collect()
}
