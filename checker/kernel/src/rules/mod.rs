//! One function for each rule of `docs/certificate.md`, under the name that it has there. Each
//! condition is a call of `require` or `present`, with its words from that page.
//!
//! The rules here are those of every proof, and three that build on them: `isolate`, `patch` and
//! `claim`. `rare` has the others that few certificates use.

pub mod census;
pub mod claim;
mod coverage;
pub mod file;
mod isolate;
mod jacobian;
mod linear;
mod miranda;
mod patch;
mod piece;
mod place;
mod rare;
mod reason;
mod root;
mod statement;
mod tree;
