//! Ends single boxes with patches and gaps. `cover` decides which boxes, and how finely.
//!
//! | file | decides about |
//! |---|---|
//! | `scout` | when the default search has met a set |
//! | `charts` | when algebra looks for a basis |
//! | `grain` | how finely one pass works |
//! | `treat`, `tile` | one box, and its patch |

pub mod charts;
pub mod grain;
pub mod scout;
pub mod tile;
pub mod treat;
