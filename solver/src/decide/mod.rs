//! Exact proofs for what contraction and splitting never finish.

pub mod entry;
pub mod isolation;
pub mod local;
pub mod polynomial;
mod positive;
