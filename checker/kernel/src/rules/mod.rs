//! One function for each rule of `docs/certificate.md`, under the name that it has there.
//! The rules that only shape the tree (`split`, `cut`, `exclude`, …) are in `walk`.

pub mod census;
pub mod extremum;
pub mod growth;
pub mod lemma;
pub mod linear;
pub mod place;
pub mod root;
