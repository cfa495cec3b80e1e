//! What several subcommands have in common.

pub mod arguments;
pub mod delivery;
pub mod exit;
pub mod logging;
pub mod operands;
pub mod shard;
pub mod streams;
pub mod trace;
pub mod work;
