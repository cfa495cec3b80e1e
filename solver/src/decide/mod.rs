//! Exact proofs for what contraction and splitting never finish.

mod entry;
mod isolation;
pub mod local;
pub mod polynomial;
