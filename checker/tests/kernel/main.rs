//! The kernel against exact arithmetic, and against certificates that are forged by hand.

mod arithmetic;
#[path = "../builder.rs"]
mod builder;
mod decimals;
mod formulas;
mod ieee1788;
mod limits;
mod oracle;
mod planted;
mod rules;
mod soundness;
mod special;
