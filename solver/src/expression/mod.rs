//! The statement as something to compute with: its nodes as a tape, their exact values at a
//! rational point, and which unknowns each equation has.

pub mod blocks;
pub mod exact;
pub mod gradient;
pub mod operation;
pub mod ordering;
pub mod tape;
