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
}

#[derive(Default)]
pub struct Clues {
    /// Whether the file has a construct that only that language has.
    pub minibex: bool,
    pub realpaver: bool,
    /// People write `==` and any kind of comment in both languages, so these count last.
    pub double_equals: bool,
    slash_comment: bool,
    hash_comment: bool,
    /// The first `a^b^c`.
    pub tower: Option<Place>,
    /// The first sign as in `a/-b*c` or `a^-b*c`, which IbexSolve applies to all of `b*c`.
    pub greedy_sign: Option<Place>,
    hexadecimal: Option<Place>,
}

impl Clues {
    pub fn of_comments(lexer: &Lexer) -> Clues {
        Clues {
            slash_comment: lexer.saw_slash_comment,
            hash_comment: lexer.saw_hash_comment,
            hexadecimal: lexer.hexadecimal,
            ..Clues::default()
        }
    }

    pub fn dialect(&self, file_name: &str) -> Result<Dialect> {
        let name = file_name.to_lowercase();
        let minibex = (
            self.minibex,
            name.ends_with(".bch") || name.ends_with(".mbx"),
            self.slash_comment,
        );
        let realpaver = (
            self.realpaver,
            name.ends_with(".rp"),
            self.hash_comment || self.double_equals,
        );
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
