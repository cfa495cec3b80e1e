//! Proves that a box holds exactly one zero of the equations, and places that zero.
//!
//! An `attempt` finds the root by `newton`'s method. The test of `jacobian` shows that a box around
//! the current one holds no other, and that of `existence` that a tiny box around the root holds
//! one. `finish` makes the root step, with the help of `place` and `sharpen`.

mod attempt;
mod existence;
mod finish;
mod frame;
pub mod isolator;
pub mod jacobian;
mod newton;
pub mod patch;
pub mod place;
mod sharpen;
