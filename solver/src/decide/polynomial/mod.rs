//! Settles a whole region, bounded or not, of a polynomial or rational system with finitely many
//! complex solutions. It writes a complete proof, or nothing.
//!
//! | file | its part of the proof |
//! |---|---|
//! | `kinds`, `equations` | the statement as an ideal |
//! | `zeros` | lemmas q(t) = 0 and d(t)·x = g(t), for a linear form t |
//! | `relay` | their chain, from branch to branch |
//! | `factored`, `line` | a tiny interval around each real root of q, and nothing between them |
//! | `leaf` | a tiny box of the unknowns for each of these |
//! | `root` | a root step there, an ordinary one if that will do |
//! | `exact`, `site` | otherwise a simpler system, and its zero |
//! | `cleared`, `argument` | the identities that make its zero a solution |
//! | `bounds` | with constants such as π, no more than a bounded region for the search |

mod argument;
mod bounds;
mod cleared;
mod equations;
mod exact;
mod factored;
mod kinds;
mod leaf;
mod line;
mod relay;
mod root;
mod site;
mod zeros;

use super::entry::{bounds_around, enter_all};
use crate::{
    algebra::{
        aberth::Approximations,
        ideal::{Budget, Halt, LemmaId, NAME, Outcome, require},
    },
    arithmetic::Interval,
    assignment::Assignment,
    proof::{census::are_told_apart, piece::OpenRegion, script::Chapter},
    tuning,
};
use cleared::{Cleared, edges};
use equations::{Equations, coordinates, law_of};
use kinds::{Kind, Kinds};
use leaf::Leaves;
use miranda_traces::Reason;
use relay::{Relay, finish, named, require_checkable};
use zeros::{Counts, Finder, Parametrised, Zeros};

/// What has become of some regions.
#[derive(Default)]
pub struct Settlement {
    pub chapters: Vec<Chapter>,
    /// What is left to the search.
    pub rest: Vec<OpenRegion>,
}

/// Keeps what it has found when its work is spent, and goes on from there.
pub struct Prover<'a> {
    assignment: &'a Assignment<'a>,
    kinds: Kinds,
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
        let statement = assignment.statement();
        let fits = (1..=NAME).contains(&statement.unknowns)
            && statement.unknowns == statement.variables.len()
            && statement.unknowns <= statement.equations().len();
        let kinds = fits.then(|| Kinds::new(statement))?;
        (kinds.of_all(statement.equations()) < Kind::Other).then(|| Prover {
            assignment,
            kinds,
            equations: None,
            finder: Finder::default(),
            zeros: None,
            sweep: Sweep {
                approximations: None,
                bits: tuning::FIRST_WIDE_BITS.min(assignment.ladder.ceiling),
            },
        })
    }

    /// Whether it can do no more than bound the unknowns.
    pub fn only_bounds(&self) -> bool {
        self.kinds.of_all(self.assignment.statement().equations()) == Kind::Opaque
    }

    /// For these regions, of which there is at least one.
    pub fn settle(&mut self, regions: &[OpenRegion], budget: &mut Budget) -> Outcome<Settlement> {
        let (statement, only_bounds) = (self.assignment.statement(), self.only_bounds());
        let kinds = &self.kinds;
        let first = coordinates(statement, if only_bounds { &[] } else { &kinds.radicals });
        require(first.nodes.len() <= NAME)?;
        let coordinates = first.nodes.len();
        let equations = match &mut self.equations {
            Some(equations) => equations,
            none => none.insert(Equations::new(statement, kinds, first, budget)?),
        };
        if only_bounds {
            return bounds::confine(self.assignment, kinds, equations, regions, budget);
        }
        let counts = Counts {
            unknowns: statement.unknowns,
            coordinates,
            symbols: equations.symbols.nodes.len(),
        };
        let zeros = match &mut self.zeros {
            Some(zeros) => zeros,
            none => none.insert(self.finder.find(&mut equations.ideal, counts, budget)?),
        };
        let bounds = bounds_around(regions, statement.unknowns);
        let (mut chapters, script) = enter_all(self.assignment, regions, &bounds);
        let mut relay = Relay::new(script, bounds, equations);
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
                let (assignment, sweep) = (self.assignment, &mut self.sweep);
                leaves = sweep.run(assignment, kinds, &mut relay, equations, zeros, budget)?;
            }
        }
        chapters.append(&mut relay.chapters);
        chapters.push(finish(relay.script, budget)?);
        chapters.append(&mut leaves);
        require_checkable(&chapters)?;
        let rest = Vec::new();
        Ok(Settlement { chapters, rest })
    }
}

impl Sweep {
    /// Sweeps with ever more bits, until the tree is complete.
    fn run(
        &mut self,
        assignment: &Assignment,
        kinds: &Kinds,
        relay: &mut Relay,
        equations: &Equations,
        zeros: &Parametrised,
        budget: &mut Budget,
    ) -> Outcome<Vec<Chapter>> {
        let statement = assignment.statement();
        let cleared = |&node: &usize| Cleared::new(statement, kinds, (node, None), budget);
        let cleared: Vec<_> = statement
            .equations()
            .iter()
            .map(cleared)
            .collect::<Outcome<_>>()?;
        let mut symbols = equations.symbols.clone();
        let law = |&node: &usize| law_of(statement, node, &mut symbols, budget);
        let laws = kinds.radicals.iter().map(law).collect::<Outcome<_>>()?;
        let node_of = |(&symbol, &lemma)| Some((symbol, relay.node_of(lemma)?));
        let mut leaves = Leaves {
            assignment,
            least_bits: assignment.first_precision(),
            zeros,
            equations: &cleared,
            edges: &edges(statement, kinds, budget)?,
            laws,
            bounds: &relay.bounds,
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
                Some(chapters) if are_apart(&chapters) => return Ok(chapters),
                // The boxes of close roots overlap, so they need all bits that have parted them.
                Some(_) if leaves.least_bits < self.bits => {
                    script.roll_back(mark);
                    leaves.least_bits = self.bits;
                    continue;
                }
                Some(chapters) if ladder.ends_at(self.bits) => return Ok(chapters),
                None if ladder.ends_at(self.bits) => return Err(Halt::Beyond),
                Some(_) | None => script.roll_back(mark),
            }
            // The proof grows with the bits, so they rise in smaller steps than the ladder's.
            self.bits = (self.bits + self.bits / 2).min(ladder.ceiling);
        }
    }
}

fn are_apart(chapters: &[Chapter]) -> bool {
    let roots = chapters.iter().flat_map(|chapter| &chapter.piece.roots);
    are_told_apart(&Vec::from_iter(roots.cloned()))
}
