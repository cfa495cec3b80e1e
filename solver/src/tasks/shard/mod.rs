//! Spreads one search over many processes, which share nothing but files.
//!
//! `split` searches the top of the tree. It writes that as the *base*, a partial certificate, and
//! deals the open regions out to *shards*. A shard has the form of a certificate whose first pieces
//! treat those regions, and not the whole. So solving it is resuming it, the result is a shard
//! again, and it can be split in turn. `merge` grafts the shards' pieces onto the base.

mod file;
mod frontier;
mod graft;
mod merge;
mod resume;
mod split;

pub use file::{Input, peek};
pub use merge::{Merge, Merged};
pub use resume::{Remainder, solve};
pub use split::Split;
