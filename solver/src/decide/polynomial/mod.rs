//! Settles a whole region, bounded or not, of a polynomial or rational system with finitely many
//! complex solutions. It writes a complete proof, or nothing.
//!
//! | file | its part of the proof |
//! |---|---|
//! | `equations` | the statement as an ideal |
//! | `zeros` | lemmas q(t) = 0 and d(t)·x = g(t), for a linear form t |
//! | `relay` | their chain, from branch to branch |
//! | `factored`, `line` | a tiny interval around each real root of q, and nothing between them |
//! | `leaf` | a tiny box of the unknowns for each of these |
//! | `plain` | an ordinary root step there, for a simple root |
//! | `exact`, `site` | a root step on a smaller system, for any other |

mod equations;
mod exact;
mod factored;
mod leaf;
mod line;
mod plain;
mod relay;
mod site;
mod zeros;

use super::entry::{bounds_around, enter_all};
use crate::{
    algebra::{
        aberth::Approximations,
        ideal::{Budget, Halt, LemmaId, Outcome},
    },
    arithmetic::Interval,
    engine::assignment::Assignment,
    proof::{piece::OpenRegion, script::Chapter},
    tuning,
};
use equations::{Cleared, Equations, edges, is_rational};
use leaf::Leaves;
use miranda_traces::{Reason, Region};
use relay::{Relay, finish, named};
use zeros::{Finder, Parametrised, Zeros};

/// Keeps what it has found when its work is spent, and goes on from there.
pub struct Prover<'a> {
    assignment: &'a Assignment<'a>,
    equations: Option<Equations>,
    finder: Finder,
    zeros: Option<Zeros>,
    sweep: Sweep,
}

/// How far the sweep along the line has come.
struct Sweep {
    approximations: Option<Approximations>,
    /// Fewer have been too few.
    bits: u32,
}

impl<'a> Prover<'a> {
    /// `None` unless the equations are rational, and no fewer than the unknowns.
    pub fn new(assignment: &'a Assignment<'a>) -> Option<Self> {
        is_rational(assignment.statement()).then(|| Prover {
            assignment,
            equations: None,
            finder: Finder::default(),
            zeros: None,
            sweep: Sweep {
                approximations: None,
                bits: tuning::FIRST_WIDE_BITS.min(assignment.ladder.ceiling),
            },
        })
    }

    /// The pieces for these regions, of which there is at least one, and for all that they enter.
    pub fn settle(&mut self, regions: &[OpenRegion], budget: &mut Budget) -> Outcome<Vec<Chapter>> {
        let statement = self.assignment.statement();
        let equations = match &mut self.equations {
            Some(equations) => equations,
            none => none.insert(Equations::new(statement, budget)?),
        };
        let zeros = match &mut self.zeros {
            Some(zeros) => zeros,
            none => {
                let (ideal, symbols) = (&mut equations.ideal, equations.symbols.nodes.len());
                none.insert(
                    self.finder
                        .find(ideal, statement.unknowns, symbols, budget)?,
                )
            }
        };
        let bounds = bounds_around(regions, statement.unknowns);
        let (mut chapters, script) = enter_all(self.assignment, regions, &bounds);
        let mut relay = Relay::new(script, bounds.clone(), equations);
        let mut leaves = Vec::new();
        match zeros {
            Zeros::None(constant) => {
                let node = relay.prove_constant(equations, &self.finder, *constant, budget)?;
                relay
                    .script
                    .sink
                    .exclude(Reason::Range(node), Some(&Interval::point(1.0)));
            }
            Zeros::Some(zeros) => {
                let mut wanted: Vec<LemmaId> = zeros.coordinates.values().copied().collect();
                wanted.push(zeros.eliminant);
                relay.prove(equations, &self.finder, &wanted, budget)?;
                leaves = self.sweep.run(
                    self.assignment,
                    &mut relay,
                    equations,
                    zeros,
                    &bounds,
                    budget,
                )?;
            }
        }
        chapters.append(&mut relay.chapters);
        chapters.push(finish(relay.script, budget)?);
        chapters.append(&mut leaves);
        Ok(chapters)
    }
}

impl Sweep {
    /// Sweeps with ever more bits, until the tree is complete.
    fn run(
        &mut self,
        assignment: &Assignment,
        relay: &mut Relay,
        equations: &Equations,
        zeros: &Parametrised,
        bounds: &Region,
        budget: &mut Budget,
    ) -> Outcome<Vec<Chapter>> {
        let statement = assignment.statement();
        let cleared = |&node: &usize| Cleared::new(statement, node, budget);
        let cleared: Vec<_> = statement
            .equations()
            .iter()
            .map(cleared)
            .collect::<Outcome<_>>()?;
        let node_of = |(&symbol, &lemma)| Some((symbol, relay.node_of(lemma)?));
        let mut leaves = Leaves {
            assignment,
            zeros,
            equations: &cleared,
            edges: &edges(statement, budget)?,
            bounds,
            eliminant: relay.node_of(zeros.eliminant).ok_or(Halt::Beyond)?,
            coordinates: zeros.coordinates.iter().filter_map(node_of).collect(),
            symbols: named(&mut relay.script, &equations.symbols, &zeros.form),
            divisors: Default::default(),
        };
        let start = || Approximations::new(&zeros.representation.eliminant);
        let approximations = self.approximations.get_or_insert_with(start);
        let (script, ladder) = (&mut relay.script, assignment.ladder);
        let mark = script.mark();
        loop {
            match line::sweep(script, &mut leaves, approximations, self.bits, budget)? {
                Some(chapters) => return Ok(chapters),
                None if ladder.ends_at(self.bits) => return Err(Halt::Beyond),
                None => script.roll_back(mark),
            }
            // The proof grows with the bits, so they rise in smaller steps than the ladder's.
            self.bits = (self.bits + self.bits / 2).min(ladder.ceiling);
        }
    }
}
