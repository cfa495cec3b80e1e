//! Contractors: each narrows or excludes the box, and writes the steps that prove it.

pub mod cell;
pub mod gauss;
pub mod growth;
pub mod hc4;
pub mod newton;
mod plane;
mod polytope;
pub mod relax;
pub mod shave;
mod slabs;
pub mod system;
