//! Contractors: each narrows or excludes the box, and writes the steps that prove it.
//!
//! They read the `system`, change the `state`, and implement the trait of `contractor`. From the
//! cheapest up they are `contradiction`, `hc4`, `growth`, `linear` and `shave`.

pub mod contractor;
pub mod contradiction;
pub mod gauss;
pub mod growth;
pub mod hc4;
pub mod linear;
mod plane;
mod polytope;
pub mod relax;
pub mod shave;
mod slabs;
pub mod state;
pub mod system;
