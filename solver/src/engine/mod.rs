//! Takes boxes through the contractors and the root tests, and decides what is searched next, with
//! how many bits and for how long.

pub mod goal;
pub mod group;
pub mod influence;
pub mod probe;
pub mod schedule;
pub mod search;
pub mod split;
pub mod subdivision;
pub mod undecided;
pub mod workers;
