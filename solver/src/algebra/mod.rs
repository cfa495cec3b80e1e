//! Exact algebra on the equations. What it finds goes into the certificate as lemmas.

pub mod builder;
pub mod combine;
pub mod formulation;
#[allow(dead_code, unused_imports, reason = "the provers that use it follow")]
pub mod ideal;
pub mod polynomial;
pub mod recentre;
