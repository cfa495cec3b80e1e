//! The functions that need no definition, and what to say about those that are not among them.

mod domain;
mod foreign;
mod table;

pub use domain::{Domain, PairDomain, is_zero};
pub use foreign::{advice, advice_on_two_arguments, is_unsupported};
pub use table::{Complex, Exact, Recipe, binary, unary};

use std::ops::RangeInclusive;

/// Every name that can be called, with how a call is built.
pub fn all() -> impl Iterator<Item = (&'static str, Recipe)> {
    let named = |names: &'static [&'static str], recipe| names.iter().map(move |&n| (n, recipe));
    let of_one = table::UNARY.iter();
    let of_one = of_one.flat_map(move |&f| named(unary(f).names, Recipe::Unary(f)));
    let of_two = table::BINARY.iter();
    let of_two = of_two.flat_map(move |&f| named(binary(f).names, Recipe::Binary(f)));
    of_one.chain(of_two).chain(table::DERIVED)
}

/// Case does not matter.
pub fn find(name: &str) -> Option<Recipe> {
    let found = all().find(|entry| entry.0.eq_ignore_ascii_case(name));
    found.map(|entry| entry.1)
}

pub fn is_builtin(name: &str) -> bool {
    find(name).is_some()
}

/// The name of a function that the one given can only be a slip of the fingers for. A name that is
/// merely close, as `cosd` is to `cos`, is most often another function.
pub fn meant_by(name: &str) -> Option<&'static str> {
    let name = name.to_lowercase();
    let mut names = all().map(|entry| entry.0);
    names.find(|candidate| crate::spelling::is_slip(&name, candidate))
}

impl Recipe {
    /// How many arguments a call may have.
    pub fn arity(self) -> RangeInclusive<usize> {
        match self {
            Recipe::Unary(_) | Recipe::Quotient(_) | Recipe::Power(_) | Recipe::Along(_) => 1..=1,
            Recipe::Binary(operation) if binary(operation).takes_more => 2..=usize::MAX,
            Recipe::Binary(_) | Recipe::Raise => 2..=2,
        }
    }
}
