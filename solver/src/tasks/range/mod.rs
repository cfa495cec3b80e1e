//! The tight range of an expression over a box.
//!
//! Emiris and Fateman evaluate at the critical points of the box and of its faces. That misses
//! kinks and critical points that are not isolated, and proves nothing to a checker. So here branch
//! and bound finds the face and the neighbourhood of each extremum, and its tree is the proof that
//! no value lies beyond; the critical point there is the witness that the bound is nearly attained.
//!
//! A maximum is sought as the minimum of the negated expression.

mod bound;
mod bound_tree;
mod critical;
mod domain;
mod driver;
mod extrema;
mod extremum;
mod naive;
mod polish;
mod sign;
mod squares;
mod witness;

pub use domain::Domain;
pub use driver::range;
pub use extrema::{Extrema, Quality};
pub use sign::{Sign, sign};
