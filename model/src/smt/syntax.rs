//! The lexicon of SMT-LIB, and its brackets.

use crate::error::{FILE, Fault, Place, Result, quote};
use crate::limits::{MAX_SCRIPT_NESTING, MAX_TOKENS};
use crate::terminal::harmless;

/// What a simple symbol may hold beside letters and digits.
const SYMBOL_MARKS: &str = "~!@$%^&*_-+=<>.?/";

pub enum Kind<'a> {
    List(Vec<Item<'a>>),
    /// A simple symbol, a reserved word or a number.
    Word(&'a str),
    /// What stands between two bars. It is a symbol, even if it reads as a reserved word or a number.
    Quoted(&'a str),
    /// With its colon.
    Keyword(&'a str),
    /// A string, in which `""` is one quote.
    Text,
    /// Such as `#x1F` or `#b101`.
    Bits,
    /// `[`, `,` or `]`, with which dReal writes a range.
    Mark,
}

/// A token, or a list of items in brackets.
pub struct Item<'a> {
    pub kind: Kind<'a>,
    pub place: Place,
    /// As it was written.
    pub text: &'a str,
}

impl<'a> Item<'a> {
    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::new(message).at(self.place)
    }

    pub fn expected(&self, what: &str) -> Fault {
        self.fault(format!("expected {what}, but found {}", quote(self.text)))
    }

    pub fn unsupported(&self, construct: impl std::fmt::Display) -> Fault {
        Fault::unsupported(construct).at(self.place)
    }

    pub fn list(&self, what: &str) -> Result<&[Item<'a>]> {
        match &self.kind {
            Kind::List(items) => Ok(items),
            _ => Err(self.expected(what)),
        }
    }

    pub fn symbol(&self) -> Result<&'a str> {
        match self.kind {
            Kind::Word(word) if is_simple_symbol(word) => Ok(word),
            Kind::Quoted(name) => Ok(name),
            _ => Err(self.expected("a symbol")),
        }
    }

    /// The item on one line, without its comments.
    pub fn one_line(&self) -> String {
        let mut lexer = Lexer::new(self.text);
        let mut line = String::new();
        while let Ok(Some((token, start))) = lexer.token() {
            let is_first = line.is_empty() || line.ends_with('(');
            if !is_first && !matches!(token, Token::Close) {
                line.push(' ');
            }
            line.push_str(&harmless(&self.text[start..lexer.offset]));
        }
        line
    }
}

/// The compiler's own drop would recurse as deep as the lists nest.
impl Drop for Item<'_> {
    fn drop(&mut self) {
        let Kind::List(items) = &mut self.kind else {
            return;
        };
        let mut pending = std::mem::take(items);
        while let Some(mut item) = pending.pop() {
            if let Kind::List(inner) = &mut item.kind {
                pending.append(inner);
            }
        }
    }
}

fn is_in_symbol(c: char) -> bool {
    c.is_alphanumeric() || SYMBOL_MARKS.contains(c)
}

fn is_simple_symbol(word: &str) -> bool {
    const RESERVED: [&str; 8] = ["!", "_", "as", "exists", "forall", "let", "match", "par"];
    !word.starts_with(|c: char| c.is_ascii_digit()) && !RESERVED.contains(&word)
}

/// Whether the word is a number without a sign: `12` or `1.5`, or dReal's `1.`, `.5` and `1e-3`.
pub fn is_number(word: &str) -> bool {
    let are_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    let (mantissa, exponent) = word.split_once(['e', 'E']).unwrap_or((word, "0"));
    let exponent = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    are_digits(&mantissa.replacen('.', "", 1)) && are_digits(exponent)
}

enum Token<'a> {
    Open,
    Close,
    Other(Kind<'a>),
}

pub struct Lexer<'a> {
    text: &'a str,
    offset: usize,
    tokens: usize,
}

fn place(offset: usize) -> Place {
    Place {
        source: FILE,
        offset: offset as u32,
    }
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Lexer<'a> {
        Lexer {
            text,
            offset: 0,
            tokens: 0,
        }
    }

    pub fn place(&self) -> Place {
        place(self.offset)
    }

    /// The word after the first bracket, if the text starts in that way.
    pub fn first_command(mut self) -> Option<&'a str> {
        match (self.token().ok()??.0, self.token().ok()??.0) {
            (Token::Open, Token::Other(Kind::Word(word))) => Some(word),
            _ => None,
        }
    }

    /// The next item that stands in no list.
    pub fn item(&mut self) -> Result<Option<Item<'a>>> {
        let mut open: Vec<(usize, Vec<Item<'a>>)> = Vec::new();
        while let Some((token, offset)) = self.token()? {
            let (start, kind) = match token {
                Token::Open if open.len() == MAX_SCRIPT_NESTING => {
                    let message = format!("brackets nest more than {MAX_SCRIPT_NESTING} deep");
                    return Err(Fault::limit(message).at(place(offset)));
                }
                Token::Open => {
                    open.push((offset, Vec::new()));
                    continue;
                }
                Token::Close => {
                    let stray = || Fault::new("this `)` closes nothing").at(place(offset));
                    let (start, items) = open.pop().ok_or_else(stray)?;
                    (start, Kind::List(items))
                }
                Token::Other(kind) => (offset, kind),
            };
            let item = Item {
                kind,
                place: place(start),
                text: &self.text[start..self.offset],
            };
            match open.last_mut() {
                Some((_, items)) => items.push(item),
                None => return Ok(Some(item)),
            }
        }
        match open.first() {
            Some((start, _)) => Err(Fault::new("this `(` is never closed").at(place(*start))),
            None => Ok(None),
        }
    }

    /// The next token, and where it starts.
    fn token(&mut self) -> Result<Option<(Token<'a>, usize)>> {
        self.skip_blanks_and_comments();
        let start = self.offset;
        let Some(first) = self.rest().chars().next() else {
            return Ok(None);
        };
        self.offset += first.len_utf8();
        self.tokens += 1;
        let token = match first {
            _ if self.tokens > MAX_TOKENS => {
                Err(Fault::limit(format!("more than {MAX_TOKENS} tokens")))
            }
            '(' => Ok(Token::Open),
            ')' => Ok(Token::Close),
            _ => self.rest_of_token(first, start).map(Token::Other),
        };
        Ok(Some((token.map_err(|it| it.at(place(start)))?, start)))
    }

    fn rest_of_token(&mut self, first: char, start: usize) -> Result<Kind<'a>> {
        match first {
            '[' | ',' | ']' => Ok(Kind::Mark),
            '|' => match self.up_to('|')? {
                // Some solvers would read on, and so see another script.
                name if name.ends_with('\\') => Err(Fault::new(
                    "this symbol ends in a backslash, but SMT-LIB has no way to escape a `|`",
                )),
                name => Ok(Kind::Quoted(name)),
            },
            '"' => {
                self.up_to('"')?;
                while self.rest().starts_with('"') {
                    self.offset += 1;
                    self.up_to('"')?;
                }
                Ok(Kind::Text)
            }
            _ if first == ':' || first == '#' || is_in_symbol(first) => {
                self.skip_while(is_in_symbol);
                let word = &self.text[start..self.offset];
                Ok(match first {
                    ':' => Kind::Keyword(word),
                    '#' => Kind::Bits,
                    _ => Kind::Word(word),
                })
            }
            _ => Err(Fault::new(format!(
                "the character {} (U+{:04X}) has no meaning in SMT-LIB",
                quote(&first.to_string()),
                u32::from(first)
            ))),
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn skip_while(&mut self, test: impl Fn(char) -> bool) {
        self.offset = self.text.len() - self.rest().trim_start_matches(test).len();
    }

    fn skip_blanks_and_comments(&mut self) {
        self.skip_while(char::is_whitespace);
        while self.rest().starts_with(';') {
            self.skip_while(|c| c != '\n' && c != '\r');
            self.skip_while(char::is_whitespace);
        }
    }

    /// The text before the closing mark, which is passed too.
    fn up_to(&mut self, mark: char) -> Result<&'a str> {
        let unclosed = || Fault::new(format!("this `{mark}` is never closed"));
        let (inside, _) = self.rest().split_once(mark).ok_or_else(unclosed)?;
        self.offset += inside.len() + 1;
        Ok(inside)
    }
}
