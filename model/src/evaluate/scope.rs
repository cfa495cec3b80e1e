//! What names stand for.

use super::matrix::Matrix;
use crate::error::{Fault, Place, Result, quote};
use crate::syntax::Function;
use indexmap::IndexMap;
use std::collections::HashMap;

#[derive(Clone)]
pub enum Meaning<'a> {
    Unknown(Matrix),
    Value(Matrix),
    /// A name given a value among the constraints.
    Temporary(Matrix),
    Function(&'a Function),
}

impl Meaning<'_> {
    /// Whether parentheses can follow its name: it is a function, or has entries.
    pub fn is_callable(&self) -> bool {
        match self {
            Meaning::Function(_) => true,
            Meaning::Unknown(value) | Meaning::Value(value) | Meaning::Temporary(value) => {
                !value.is_scalar()
            }
        }
    }
}

struct Global<'a> {
    meaning: Meaning<'a>,
    place: Place,
    is_used: bool,
}

#[derive(Default)]
pub struct Scope<'a> {
    globals: IndexMap<&'a str, Global<'a>>,
    /// Counters, and the names of the function being expanded. Its callers' are set aside.
    pub locals: HashMap<&'a str, Matrix>,
    /// The functions being expanded.
    pub calls: Vec<&'a str>,
}

impl<'a> Scope<'a> {
    pub fn declare(&mut self, name: &'a str, place: Place, meaning: Meaning<'a>) -> Result<()> {
        match self.globals.insert(
            name,
            Global {
                meaning,
                place,
                is_used: false,
            },
        ) {
            Some(_) => Err(declared_twice(name).at(place)),
            None => Ok(()),
        }
    }

    pub fn contains(&self, name: &str) -> bool {
        self.locals.contains_key(name) || self.globals.contains_key(name)
    }

    pub fn find(&mut self, name: &str) -> Option<Meaning<'a>> {
        if let Some(value) = self.locals.get(name) {
            return Some(Meaning::Value(value.clone()));
        }
        let global = self.globals.get_mut(name)?;
        global.is_used = true;
        Some(global.meaning.clone())
    }

    pub fn is_used(&self, name: &str) -> bool {
        self.globals.get(name).is_some_and(|global| global.is_used)
    }

    /// Most likely an equation for an unknown that was never declared.
    pub fn unused_temporary(&self) -> Option<(&'a str, Place)> {
        let is_idle =
            |global: &Global| matches!(global.meaning, Meaning::Temporary(_)) && !global.is_used;
        self.globals
            .iter()
            .find(|entry| is_idle(entry.1))
            .map(|(name, global)| (*name, global.place))
    }

    pub fn callable_names(&self) -> impl Iterator<Item = &'a str> {
        let globals = self.globals.iter();
        globals.filter_map(|(name, global)| global.meaning.is_callable().then_some(*name))
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.globals.keys().chain(self.locals.keys()).copied()
    }
}

pub fn declared_twice(name: &str) -> Fault {
    Fault::new(format!(
        "{} is declared twice; remove or rename one",
        quote(name)
    ))
}
