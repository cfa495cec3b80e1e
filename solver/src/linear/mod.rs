//! Linear algebra that proposes multipliers. A fault in it costs time, never soundness.

pub mod blocks;
pub mod elimination;
pub mod ordering;
pub mod simplex;
