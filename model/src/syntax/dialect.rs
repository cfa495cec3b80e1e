//! Which language a file is in. Minibex and RealPaver are read by one grammar, their union; they
//! differ in meaning only in the few places noted here.

use super::token::Lexer;
use crate::error::{Fault, Place, Result};
use std::cmp::Ordering;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Minibex,
    RealPaver,
    Phcpack,
    Msolve,
}

/// What speaks for one language, weightiest first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Evidence {
    /// A construct that the other language lacks.
    pub construct: bool,
    extension: bool,
    /// Its sign for equality. People mix these up, as they do separators and comments.
    pub equals: bool,
    pub punctuation: bool,
}

#[derive(Default)]
pub struct Clues {
    pub minibex: Evidence,
    pub realpaver: Evidence,
    /// The first `a^b^c`.
    pub tower: Option<Place>,
    /// The first sign as in `a/-b*c` or `a^-b*c`, which IbexSolve applies to all of `b*c`.
    pub greedy_sign: Option<Place>,
    hexadecimal: Option<Place>,
}

impl Clues {
    pub fn of_comments(lexer: &Lexer) -> Clues {
        Clues {
            minibex: Evidence {
                punctuation: lexer.saw_slash_comment,
                ..Evidence::default()
            },
            realpaver: Evidence {
                punctuation: lexer.saw_hash_comment,
                ..Evidence::default()
            },
            hexadecimal: lexer.hexadecimal,
            ..Clues::default()
        }
    }

    pub fn dialect(&self, file_name: &str) -> Result<Dialect> {
        let name = file_name.to_lowercase();
        let minibex = Evidence {
            extension: name.ends_with(".bch") || name.ends_with(".mbx"),
            ..self.minibex
        };
        let realpaver = Evidence {
            extension: name.ends_with(".rp"),
            ..self.realpaver
        };
        let verdict = minibex.cmp(&realpaver);
        if verdict == Ordering::Less {
            return Ok(Dialect::RealPaver);
        }
        if let (Ordering::Equal, Some(place)) = (verdict, self.tower) {
            let message = "this file could be Minibex, where a^b^c is (a^b)^c, or RealPaver, where it is a^(b^c); add parentheses";
            return Err(Fault::new(message).at(place));
        }
        if let Some(place) = self.greedy_sign {
            let message = "this sign is ambiguous: IbexSolve applies it to the rest of the product, reading a^-b*c as a^(-b*c); add parentheses, as in a^(-b)*c or a/(-b)*c";
            return Err(Fault::new(message).at(place));
        }
        if let Some(place) = self.hexadecimal {
            return Err(Fault::unsupported(
                "hexadecimal numbers; write a decimal, or start a comment with `//`",
            )
            .at(place));
        }
        Ok(Dialect::Minibex)
    }
}
