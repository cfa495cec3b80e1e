//! Isolates the zero of a square system of nodes, and places it with what is known to be exact there.

use super::leaf::Spot;
use crate::{
    algebra::ideal::{Budget, Outcome},
    arithmetic::{Interval, Wide},
    assignment::Assignment,
    decide::isolation::{isolate, system_of},
    expression::{
        exact::{Evaluation, Exact},
        tape::Tape,
    },
    isolate::place::Site,
    proof::{piece::checker_precision, script::Script},
    tuning,
};
use miranda_traces::{Identity, Isolation, NodeId, Place, Root, Statement, Step};
use rug::Rational;

/// A square system, and what follows at its zero.
pub struct Proved {
    pub nodes: Vec<NodeId>,
    /// They show that the equations are zero, and the edges on which the root lies.
    pub identities: Vec<Identity>,
    /// Those that a node of the system pins.
    pub coordinates: Vec<Option<Exact>>,
}

impl Proved {
    /// Writes the root step, and the leaf that it covers. Returns false if the spot is too wide.
    pub fn isolate(
        self,
        script: &mut Script,
        assignment: &Assignment,
        spot: &Spot,
        budget: &mut Budget,
    ) -> Outcome<bool> {
        let nodes = [&script.statement.nodes, script.added_nodes()].concat();
        let system = system_of(script.statement, nodes, self.nodes.clone());
        let ladder = assignment.ladder;
        let mut bits = spot.least_bits;
        let mut root = loop {
            let isolated = isolate(&system, assignment, &spot.cuboid, bits..=spot.bits, budget)?;
            let Some((mut root, taken)) = isolated else {
                return Ok(false);
            };
            let fine = root.precision - tuning::CHECKER_BITS;
            let place = Wide::with_bits(fine, || self.place(script.statement, &system, &root));
            script.precision = checker_precision(taken);
            match place {
                None if ladder.ends_at(taken) => return Ok(false),
                Some(place) if place != Place::Boundary || ladder.ends_at(taken) => {
                    root.place = place;
                    break root;
                }
                _ => bits = ladder.above(taken),
            }
        };
        let exact_bits = Evaluation::exactly(&script.statement.nodes, &self.coordinates).bits;
        root.precision = root.precision.max(exact_bits + tuning::CHECKER_BITS);
        let isolation = Isolation {
            nodes: self.nodes,
            identities: self.identities,
            root: *root,
        };
        script.push(&Step::Isolate(Box::new(isolation)));
        script.push(&Step::Covered(0));
        Ok(true)
    }

    /// `None` if the existence box is too wide for the identities.
    fn place(&self, statement: &Statement, system: &Statement, root: &Root) -> Option<Place> {
        let mut cuboid: Vec<Interval<Wide>> =
            root.existence.iter().map(Interval::from_span).collect();
        let (tape, mut total) = (Tape::new(system, &[]), Vec::new());
        let mut values = tape.blank_values();
        values[..cuboid.len()].clone_from_slice(&cuboid);
        tape.enclose(&mut values, &mut total);
        let mut factors = self
            .identities
            .iter()
            .filter_map(|identity| identity.factor);
        let holds = factors.all(|factor| total[factor] && values[factor].misses_zero())
            && statement.equations().iter().all(|&node| total[node]);
        let mut evaluation = Evaluation::exactly(&statement.nodes, &self.coordinates);
        // An end that an unknown is proved to equal has no more to say.
        let mut placed = statement.clone();
        for identity in &self.identities {
            if identity.equals.is_some() {
                let variable = &mut placed.variables[identity.node];
                for end in [&mut variable.lower, &mut variable.upper] {
                    end.take_if(|end| Some(*end) == identity.equals);
                }
            } else if let Some(value) = evaluation.values.get_mut(identity.node) {
                *value = Some((Rational::new(), 0));
            }
        }
        for (range, value) in cuboid.iter_mut().zip(&evaluation.values) {
            if let Some((value, _)) = value {
                *range = Interval::rational(value);
            }
        }
        let site = Site::new(
            statement,
            &Tape::new(statement, &[]),
            &cuboid,
            Some(evaluation),
        );
        holds.then(|| site.place(&placed))
    }
}
