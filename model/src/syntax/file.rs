//! A whole file, in whichever language it is.

use super::cursor::Cursor;
use super::dialect::Dialect;
use super::token::{Kind, Lexer};
use super::tree::Item;
use super::vocabulary::Vocabulary;
use super::{msolve, phcpack};
use crate::error::{FILE, Fault, Result, Source};

pub struct File {
    pub dialect: Dialect,
    pub items: Vec<Item>,
    /// Lets the options refer to the file's names, whatever they are.
    pub vocabulary: Vocabulary,
    pub notes: Vec<Fault>,
}

pub fn parse_file(source: &Source) -> Result<File> {
    let first = Lexer::new(&source.text, FILE, &Vocabulary::Common).next_token()?;
    match first.kind {
        Kind::End => Err(Fault::new(format!(
            "{} holds no problem: it is empty",
            source.name
        ))),
        Kind::Number => {
            let system = phcpack::parse(&source.text)?;
            Ok(File {
                dialect: Dialect::Phcpack,
                items: system.items,
                vocabulary: system.vocabulary,
                notes: system.notes,
            })
        }
        _ if msolve::is_system(&source.text) => {
            let (items, vocabulary) = msolve::parse(&source.text)?;
            Ok(File {
                dialect: Dialect::Msolve,
                items,
                vocabulary,
                notes: Vec::new(),
            })
        }
        _ => sections(source),
    }
}

/// The number of semicolons after which the rest of a file is not read.
pub fn semicolons_read(source: &Source) -> usize {
    phcpack::header(&source.text).map_or(usize::MAX, |header| header.polynomials)
}

/// Tries each vocabulary. If none fits, the fault is that of the one that read the most items.
fn sections(source: &Source) -> Result<File> {
    let attempt = |vocabulary: &Vocabulary| {
        let mut cursor = Cursor::new(&source.text, FILE, vocabulary).map_err(|fault| (0, fault))?;
        // Only RealPaver takes `end` or `for` as a name.
        cursor.clues.realpaver.construct = matches!(vocabulary, Vocabulary::RealPaver);
        match cursor.sections() {
            Ok(items) => Ok((cursor, items)),
            Err(fault) => Err((cursor.separators_passed(), fault)),
        }
    };
    let mut outcome = attempt(&Vocabulary::Common);
    for vocabulary in [Vocabulary::Minibex, Vocabulary::RealPaver] {
        if let Err((most, fault)) = &outcome
            && !fault.is_limit()
        {
            match attempt(&vocabulary) {
                Err((passed, _)) if passed <= *most => {}
                better => outcome = better,
            }
        }
    }
    let (cursor, items) = outcome.map_err(|failure| failure.1)?;
    Ok(File {
        dialect: cursor.clues.dialect(&source.name)?,
        items,
        vocabulary: cursor.vocabulary_for_options(),
        notes: Vec::new(),
    })
}
