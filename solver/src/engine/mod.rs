//! Takes boxes through the contractors and the root tests, and decides what is searched next, with
//! how many bits and for how long.
//!
//! Every search shares the `budget`, the box loop of `subdivide`, the choice of a side in `branch`,
//! and `undecided`. The rest is the default search, from the top down:
//!
//! | file | decides about |
//! |---|---|
//! | `schedule`, `group`, `cluster` | rounds, and what is given up |
//! | `locals`, `detours` | the work for local proofs, and pieces that have led nowhere |
//! | `stragglers` | simple roots within large regions that are given up |
//! | `turns` | when exact algebra takes over |
//! | `workers`, `runner` | the thread, arithmetic and formulation of a piece |
//! | `walk` | the boxes of one piece |
//! | `search`, `influence` | one box |
//! | `cover`, `tiling` | solutions that are not isolated |

pub mod branch;
pub mod budget;
pub mod cluster;
pub mod cover;
mod detours;
mod group;
mod influence;
mod locals;
pub mod probe;
pub mod runner;
pub mod schedule;
mod search;
mod stragglers;
pub mod subdivide;
mod tiling;
mod turns;
pub mod undecided;
pub mod walk;
mod workers;
