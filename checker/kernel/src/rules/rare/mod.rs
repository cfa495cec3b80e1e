//! The rules that only some certificates use.

pub mod bisection;
pub mod extremum;
pub mod growth;
pub mod lemma;
pub mod nonzero;
pub mod parameters;
pub mod strict;
