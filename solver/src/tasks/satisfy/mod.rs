//! Decides whether a problem has a solution at all.

use super::solve::solve;
use crate::{
    Error, Options, Problem,
    proof::{census::Outcome, ledger::Progress, stats::Stats},
};
use std::io::{self, Write};

/// Writes a certificate that proves a solution, or that there is none, if it finds either proof.
pub fn satisfy(
    problem: &Problem,
    options: &Options,
    certificate: impl Write,
    watch: &mut dyn FnMut(Progress),
) -> Result<(Outcome, Stats), Error> {
    solve(problem, options, None::<io::Empty>, certificate, watch)
}
