//! One function for each rule of `docs/certificate.md`, under the name that it has there. Each
//! condition is a call of `require` or `present`, with its words from that page.
//!
//! The rules here are those of every proof, and `isolate`, which extends `root`. `rare` has those
//! that few certificates use.

pub mod census;
mod coverage;
pub mod file;
mod isolate;
mod jacobian;
mod linear;
mod miranda;
mod piece;
mod place;
pub mod rare;
mod reason;
mod root;
mod statement;
mod tree;
