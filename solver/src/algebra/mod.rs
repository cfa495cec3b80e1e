//! Exact algebra on the equations. What it finds goes into the certificate as lemmas.

pub mod aberth;
pub mod builder;
pub mod combine;
pub mod formulation;
pub mod ideal;
pub mod polynomial;
pub mod recentre;
