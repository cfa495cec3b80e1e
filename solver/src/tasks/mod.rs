//! What a user can ask for: roots, also for every value of interval constants, ranges and signs,
//! and one search spread over many processes.

pub mod claim;
mod first;
pub mod local;
pub mod parameters;
pub mod prove;
pub mod range;
pub mod region;
pub mod satisfy;
pub mod shard;
pub mod solve;
pub mod trial;
