//! Decides whether a problem has a solution at all. `docs/deciding.md` describes the method.
//!
//! | file | its part |
//! |---|---|
//! | `signs`, `formula` | comparisons as signs of nodes, and the Boolean structure above them |
//! | `tree`, `case` | the division into conjunctions, and their turns |
//! | `group` | unknowns that constraints tie together |
//! | `prune`, `side`, `slopes` | refutation by intervals |
//! | `tight` | refutation by exact reasoning |
//! | `point` | the search for a solution |
//! | `answer` | the certificate |

mod answer;
mod case;
mod formula;
mod group;
mod inquiry;
mod point;
mod prune;
mod side;
mod signs;
mod slopes;
mod tight;
mod tree;

#[cfg(test)]
mod tests;

use super::solve::solve;
use crate::{
    Error, Options, Problem,
    arithmetic::Work,
    assignment::{Assignment, Clock},
    proof::{
        census::Outcome,
        ledger::{Progress, plain_header},
        stats::Stats,
    },
};
use answer::Answer;
use inquiry::Inquiry;
use std::io::{self, Write};
use tree::{Tree, Turn};

/// Writes a certificate that proves a solution, or that there is none, if it finds either proof.
pub fn satisfy(
    problem: &Problem,
    options: &Options,
    mut certificate: impl Write,
    watch: &mut dyn FnMut(Progress),
) -> Result<(Outcome, Stats), Error> {
    let statement = &problem.statement;
    // With parameters, a solution would be one for each of their values.
    if statement.unknowns == 0 || statement.variables.len() > statement.unknowns {
        return solve(problem, options, None::<io::Empty>, certificate, watch);
    }
    let clock = Clock::start(options);
    options.validate()?;
    let header = plain_header(statement.clone());
    let assignment = Assignment::new(&header, options, &clock);
    let inquiry = Inquiry::new(&assignment);
    let mut answer = decide(&inquiry, watch)?;
    log::info!("the search ends after {} units of work", inquiry.work());
    certificate.write_all(&answer.bytes)?;
    certificate.flush()?;
    answer.stats.boxes = inquiry.boxes();
    Ok((answer.outcome, answer.stats))
}

/// A certificate about one statement, and what it says of a solution.
pub struct Attempt {
    pub certificate: Vec<u8>,
    pub exists: Option<bool>,
    /// Whether it is undecided, and might not be with more of the work that the options allow.
    pub wants_more: bool,
}

/// As [`satisfy`] with at most so much work, for a statement with unknowns and no parameter.
pub fn attempt(
    assignment: &Assignment,
    allowed: Work,
    watch: &mut dyn FnMut(Progress),
) -> io::Result<Attempt> {
    let mut inquiry = Inquiry::new(assignment);
    let is_limited = inquiry.limit_to(allowed);
    let answer = decide(&inquiry, watch)?;
    let exists = answer.outcome.census.exists();
    // A task halts before the step that it cannot pay for, so some work is always left.
    let has_run_out = is_limited && inquiry.work() >= allowed / 2;
    Ok(Attempt {
        certificate: answer.bytes,
        exists,
        wants_more: exists.is_none() && has_run_out,
    })
}

fn decide(inquiry: &Inquiry, watch: &mut dyn FnMut(Progress)) -> io::Result<Answer> {
    let mut tree = Tree::new(inquiry);
    while !inquiry.is_over() {
        match tree.advance() {
            Turn::Continue => {}
            Turn::Try(case, point) => match answer::by_point(inquiry, &point)? {
                Some(answer) => return Ok(answer),
                None => tree.reject(case, &point),
            },
            Turn::End => break,
        }
        watch(Progress::searching(inquiry.boxes(), tree.waiting()));
    }
    let (chapters, left) = tree.into_proof();
    answer::by_cases(inquiry, chapters, left)
}
