//! The certificate while it is made: steps, pieces and the file.

pub mod census;
pub mod earlier;
pub mod ledger;
pub mod piece;
pub mod script;
pub mod sink;
pub mod stats;
pub mod tree;
pub mod verdict;
