//! Text to trees. Nothing here knows what a name stands for.

mod claim;
mod comments;
mod condition;
mod constraint;
mod cursor;
mod dialect;
mod expression;
mod file;
mod juxtaposition;
mod mistakes;
mod msolve;
mod options;
mod phcpack;
mod sections;
mod stray;
mod sweep;
mod token;
mod tree;
mod vocabulary;

pub use comments::review_comments;
pub use dialect::Dialect;
pub use file::{parse_file, semicolons_read};
pub use juxtaposition::two_readings;
pub use options::{Options, Region};
pub use sweep::{Setting, Several, Values};
pub use tree::*;
pub use vocabulary::{Vocabulary, is_keyword};
