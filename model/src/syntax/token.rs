//! Characters to tokens. Typeset signs become their plain forms here.

use super::stray::stray;
use super::vocabulary::{Vocabulary, is_keyword};
use crate::error::{Fault, Place, Result, is_control};
use crate::functions::is_module;
use crate::limits::MAX_TOKENS;
use unicode_ident::{is_xid_continue, is_xid_start};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    Word,
    /// A name that another language would take for a keyword, or for several tokens.
    Name,
    /// A name in double quotes, which is never a keyword.
    Quoted,
    /// A name after that of a well-known module, such as `np.sin`.
    Qualified,
    /// An exponent such as `²` or `⁻¹`.
    Superscript,
    /// An operator or a bracket. `<=`, `>=`, `==`, `!=` and `->` are `≤`, `≥`, `≡`, `≠` and `→`.
    /// MATLAB's `.*`, `./` and `.^` are `⊙`, `⊘` and `⊕`.
    Sign(char),
    End,
}

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
}

impl Token {
    pub fn text(self, source: &str) -> &str {
        &source[self.start as usize..self.end as usize]
    }

    pub fn is_word(self) -> bool {
        matches!(
            self.kind,
            Kind::Word | Kind::Name | Kind::Quoted | Kind::Qualified
        )
    }

    fn is_operand(self, source: &str) -> bool {
        let text = self.text(source);
        match self.kind {
            Kind::Word => !is_keyword(text) || matches!(text, "pi" | "π"),
            Kind::Number | Kind::Name | Kind::Quoted | Kind::Qualified => true,
            Kind::Superscript | Kind::Sign(_) | Kind::End => false,
        }
    }

    pub fn starts_operand(self, source: &str) -> bool {
        self.is_operand(source) || self.kind == Kind::Sign('(')
    }

    pub fn ends_operand(self, source: &str) -> bool {
        self.is_operand(source) || matches!(self.kind, Kind::Superscript | Kind::Sign(')' | ']'))
    }
}

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

/// The plain form of a superscript's character.
pub fn lowered(c: char) -> Option<char> {
    SUPERSCRIPTS
        .chars()
        .zip("0123456789-".chars())
        .find(|pair| pair.0 == c)
        .map(|pair| pair.1)
}

/// The ASCII sign that a typeset or full-width one stands for.
pub fn plain(c: char) -> char {
    match c {
        '−' | '‐' | '‑' | '‒' | '–' | '—' | '﹣' => '-',
        '×' | '·' | '⋅' | '∙' | '∗' => '*',
        '÷' | '∕' | '⁄' => '/',
        '’' | '′' => '\'',
        '⩽' | '≦' => '≤',
        '⩾' | '≧' => '≥',
        '\u{FF01}'..='\u{FF5E}' => char::from((c as u32 - 0xFEE0) as u8),
        _ => c,
    }
}

/// Blanks include the invisible marks that pasting leaves behind, and the end-of-file mark of DOS.
fn is_blank(c: char) -> bool {
    c.is_whitespace()
        || matches!(
            c,
            '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' | '\u{1A}'
        )
}

fn continues_word(c: char) -> bool {
    c != '·' && !is_blank(c) && is_xid_continue(c) || ('₀'..='₉').contains(&c)
}

pub struct Lexer<'a> {
    text: &'a str,
    source: u32,
    vocabulary: &'a Vocabulary,
    offset: usize,
    last_end: u32,
    count: usize,
    pub saw_slash_comment: bool,
    pub saw_hash_comment: bool,
    /// The first `#` before a hexadecimal number, which to Minibex is not a comment.
    pub hexadecimal: Option<Place>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, source: u32, vocabulary: &'a Vocabulary) -> Lexer<'a> {
        Lexer {
            text: text.trim_end_matches('\0'),
            source,
            vocabulary,
            offset: 0,
            last_end: 0,
            count: 0,
            saw_slash_comment: false,
            saw_hash_comment: false,
            hexadecimal: None,
        }
    }

    pub fn next_token(&mut self) -> Result<Token> {
        self.skip_blanks_and_comments()?;
        let place = self.place();
        let Some(first) = self.rest().chars().next() else {
            // What is missing at the end is missing just after the last token.
            return Ok(Token {
                kind: Kind::End,
                start: self.last_end,
                end: self.last_end,
            });
        };
        self.count += 1;
        if self.count > MAX_TOKENS {
            return Err(
                Fault::limit(format!("more than {MAX_TOKENS} names, numbers and signs")).at(place),
            );
        }
        let kind = self.scan(first).map_err(|fault| fault.at(place))?;
        self.last_end = self.offset as u32;
        Ok(Token {
            kind,
            start: place.offset,
            end: self.last_end,
        })
    }

    fn place(&self) -> Place {
        Place {
            source: self.source,
            offset: self.offset as u32,
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    /// The character that many places ahead, in its plain form.
    fn ahead(&self, distance: usize) -> char {
        self.rest().chars().nth(distance).map_or('\0', plain)
    }

    fn advance(&mut self, characters: usize) {
        self.offset += self
            .rest()
            .chars()
            .take(characters)
            .map(char::len_utf8)
            .sum::<usize>();
    }

    fn skip_while(&mut self, test: impl Fn(char) -> bool) {
        self.offset = self.text.len() - self.rest().trim_start_matches(test).len();
    }

    fn skip_blanks_and_comments(&mut self) -> Result<()> {
        loop {
            self.skip_while(is_blank);
            if let Some(comment) = self.rest().strip_prefix("/*") {
                let unclosed =
                    || Fault::new("this comment never ends; close it with `*/`").at(self.place());
                self.offset += comment.find("*/").ok_or_else(unclosed)? + 4;
                self.saw_slash_comment = true;
            } else if self.rest().starts_with("//") {
                self.skip_while(|c| c != '\n');
                self.saw_slash_comment = true;
            } else if let Some(comment) = self.rest().strip_prefix('#') {
                let word = comment
                    .split(|c: char| !c.is_alphanumeric())
                    .next()
                    .unwrap_or_default();
                let is_number =
                    word.chars().all(|c| c.is_ascii_hexdigit()) && (word == "0" || word.len() >= 8);
                if is_number {
                    self.hexadecimal = self.hexadecimal.or(Some(self.place()));
                }
                self.skip_while(|c| c != '\n');
                self.saw_hash_comment = true;
            } else {
                return Ok(());
            }
        }
    }

    fn scan(&mut self, first: char) -> Result<Kind> {
        let (sign, length) = match (plain(first), self.ahead(1)) {
            ('0'..='9', _) | ('.', '0'..='9') => return Ok(self.number()),
            _ if first == '"' => return self.quoted(),
            _ if first == '_' || is_xid_start(first) => return Ok(self.word()),
            ('.', '*') => ('⊙', 2),
            ('.', '/') => ('⊘', 2),
            ('.', '^') => ('⊕', 2),
            ('.', '\'') => ('\'', 2),
            ('*', '*') => ('^', 2),
            ('<', '=') => ('≤', 2),
            ('>', '=') => ('≥', 2),
            ('=', '=') => ('≡', 2),
            ('!', '=') | ('<', '>') => ('≠', 2),
            ('-', '>') => ('→', 2),
            (':', '=') => ('=', 2),
            (sign, _) if "+-*/^()[]{},;:|'=<>≤≥≠∈∞".contains(sign) => (sign, 1),
            _ if lowered(first).is_some() => {
                self.skip_while(|c| lowered(c).is_some());
                return Ok(Kind::Superscript);
            }
            _ => return Err(stray(first, &self.text[..self.offset], self.rest())),
        };
        self.advance(length);
        Ok(Kind::Sign(sign))
    }

    fn word(&mut self) -> Kind {
        let start = self.offset;
        self.advance(1);
        self.skip_while(continues_word);
        let length = self.offset - start;
        let name = self.vocabulary.name_at(&self.text[start..], length);
        let is_module = is_module(&self.text[start..self.offset]) && self.continues_path();
        match name {
            Some(whole) if whole > length || !is_module => {
                self.offset = start + whole;
                Kind::Name
            }
            _ if is_module => {
                while self.continues_path() {
                    self.advance(1);
                    self.skip_while(continues_word);
                }
                Kind::Qualified
            }
            _ => Kind::Word,
        }
    }

    fn continues_path(&self) -> bool {
        self.ahead(0) == '.' && self.ahead(1).is_ascii_alphabetic()
    }

    /// Digits, with single underscores between them.
    fn digits(&mut self) {
        let start = self.offset;
        self.skip_while(|c| plain(c).is_ascii_digit());
        while self.offset > start && self.ahead(0) == '_' && self.ahead(1).is_ascii_digit() {
            self.advance(1);
            self.skip_while(|c| plain(c).is_ascii_digit());
        }
    }

    fn number(&mut self) -> Kind {
        self.digits();
        if self.ahead(0) == '.' {
            self.advance(1);
            self.digits();
        }
        if let ('e' | 'E', '0'..='9', _) | ('e' | 'E', '+' | '-', '0'..='9') =
            (self.ahead(0), self.ahead(1), self.ahead(2))
        {
            self.advance(2);
            self.digits();
        }
        Kind::Number
    }

    /// A quote inside the name is written twice.
    fn quoted(&mut self) -> Result<Kind> {
        let start = self.offset;
        while self.rest().starts_with('"') {
            self.advance(1);
            self.skip_while(|c| c != '"' && !c.is_whitespace() && !is_control(c));
            if !self.rest().starts_with('"') {
                return Err(Fault::new(
                    "a quoted name holds no spaces and ends with `\"`",
                ));
            }
            self.advance(1);
        }
        if self.offset == start + 2 {
            return Err(Fault::new("a name cannot be empty"));
        }
        Ok(Kind::Quoted)
    }
}
