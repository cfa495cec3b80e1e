//! Exact algebra on the equations. What it finds goes into the certificate as lemmas.

pub mod aberth;
pub mod builder;
pub mod combine;
pub mod formulation;
#[allow(dead_code, reason = "local proofs will use the rest of it")]
pub mod ideal;
pub mod polynomial;
pub mod recentre;
