//! Proves that a box holds exactly one zero of the equations, and places that zero.

pub mod existence;
pub mod finish;
pub mod isolator;
pub mod jacobian;
pub mod place;
pub mod sharpen;
