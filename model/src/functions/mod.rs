//! The functions that need no definition, and what to say about those that are not among them.

mod dialects;
mod domain;
mod entry;
mod foreign;
mod formulas;
mod special;
mod table;

pub use dialects::{bracketed, is_module, unqualified};
pub use domain::{Domain, Except, PairDomain, is_zero};
pub use entry::{Complex, Exact};
pub use foreign::{advice, advice_on_two_arguments, is_unsupported};
pub use formulas::{Formula, Piecewise, Recipe};
pub use table::{binary, unary};

use std::ops::RangeInclusive;

/// The functions of the first release. Any later one gives way to a name of the user's, so that
/// each problem keeps its meaning.
const RESERVED: &str = "sqrt exp ln log sin cos tan asin arcsin acos arccos atan arctan sinh cosh \
    tanh asinh acosh atanh abs min max atan2 powr sqr pow inf mid sup";

/// Every name that can be called, with how a call is built.
pub fn all() -> impl Iterator<Item = (&'static str, Recipe)> {
    let named = |names: &'static [&'static str], recipe| names.iter().map(move |&n| (n, recipe));
    let of_one = table::UNARY.iter();
    let of_one = of_one.flat_map(move |&f| named(unary(f).names, Recipe::Unary(f)));
    let of_two = table::BINARY.iter();
    let of_two = of_two.flat_map(move |&f| named(binary(f).names, Recipe::Binary(f)));
    of_one
        .chain(of_two)
        .chain(formulas::DERIVED)
        .chain(formulas::SPECIAL)
        .chain(formulas::all())
}

/// Case does not matter.
pub fn find(name: &str) -> Option<Recipe> {
    let found = all().find(|entry| entry.0.eq_ignore_ascii_case(name));
    found.map(|entry| entry.1)
}

pub fn is_builtin(name: &str) -> bool {
    find(name).is_some()
}

/// Whether the name stands for a function even with no parentheses after it.
pub fn is_reserved(name: &str) -> bool {
    let mut names = RESERVED.split_whitespace();
    names.any(|known| known.eq_ignore_ascii_case(name))
}

/// Whether a printed statement may call a function by this name, or a reader reserves it.
pub fn is_taken(name: &str) -> bool {
    let is_spelt_out = formulas::all().any(|entry| entry.0.eq_ignore_ascii_case(name));
    is_reserved(name) || is_builtin(name) && !is_spelt_out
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
            Recipe::Formula(formula) => formula.arity(),
            Recipe::Derivative => 2..=usize::MAX,
            Recipe::Piecewise(Piecewise::Ceil | Piecewise::Round) => 1..=1,
            Recipe::Bessel(_) | Recipe::Piecewise(Piecewise::Mod) => 2..=2,
            Recipe::Choice => 3..=3,
        }
    }
}
