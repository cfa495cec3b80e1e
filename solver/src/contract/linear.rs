//! Contraction by linear enclosures, with the algebra that suits the system: linear programs for
//! small systems in doubles, and Gaussian elimination for all others.

use super::{
    contractor::{Contractor, Gain},
    gauss,
    polytope::Polytope,
    relax::Relaxer,
    state::{Excluded, State},
    system::System,
};
use crate::{arithmetic::Real, proof::sink::Sink, tuning};

pub struct LinearContractor<R> {
    pub relaxer: Relaxer<R>,
    /// A linear program for each stage of the block triangular form. Without any, elimination is used.
    stages: Vec<Polytope>,
    reversed: Vec<u32>,
    rounds: usize,
    /// Rounds of elimination since one has gained anything.
    idle: usize,
    /// Of the unknowns, when the round began.
    widths: Vec<R>,
}

/// One way to make a round of elimination.
struct Variant {
    reversed: bool,
    cautious: bool,
}

/// An echelon form passes bounds along a band one way only, and the narrowest enclosures can spoil a
/// monotone matrix. So a banded system takes both ways and both kinds in turn. Others take the first.
const VARIANTS: [Variant; 4] = [
    Variant {
        reversed: false,
        cautious: false,
    },
    Variant {
        reversed: true,
        cautious: true,
    },
    Variant {
        reversed: false,
        cautious: true,
    },
    Variant {
        reversed: true,
        cautious: false,
    },
];

impl<R: Real> Contractor<R> for LinearContractor<R> {
    fn contract(
        &mut self,
        system: &System<R>,
        state: &mut State<R>,
        sink: &mut Sink,
    ) -> Result<Gain, Excluded> {
        state.note_widths(&mut self.widths);
        if self.stages.is_empty() {
            self.eliminate(system, state, sink)
        } else {
            self.optimize(system, state, sink)
        }
    }

    fn reset(&mut self) {
        self.rounds = 0;
        self.idle = 0;
        self.relaxer.forget();
    }
}

impl<R: Real> LinearContractor<R> {
    pub fn new(system: &System<R>) -> Self {
        let stages = if R::FAST && !system.banded {
            stages(system)
        } else {
            None
        };
        LinearContractor {
            relaxer: Relaxer::new(system),
            stages: stages.unwrap_or_default(),
            reversed: system.order.iter().rev().copied().collect(),
            rounds: 0,
            idle: 0,
            widths: vec![R::zero(); system.tape.unknowns],
        }
    }

    /// Works on the first stage that is not settled, since later ones wait for its values. If all
    /// are settled, works on all.
    fn optimize(
        &mut self,
        system: &System<R>,
        state: &mut State<R>,
        sink: &mut Sink,
    ) -> Result<Gain, Excluded> {
        self.relaxer.relax(system, state, sink)?;
        let is_open = |stage: &Polytope, state: &State<R>| {
            let mut unknowns = stage.unknowns().iter().map(|&id| id as usize);
            unknowns.any(|id| !system.is_narrow(id, &state.value[id], tuning::SETTLED_STAGE_BITS))
        };
        let first_open = match self.stages.len() {
            1 => None,
            _ => self.stages.iter().position(|stage| is_open(stage, state)),
        };
        let turns = first_open.map_or(0..self.stages.len(), |first| first..first + 1);
        let mut again = false;
        let mut kept = 0.0f64;
        for stage in &mut self.stages[turns.clone()] {
            stage.contract(system, &mut self.relaxer, state, sink)?;
            let shares = state.shares(system, stage.unknowns(), &self.widths);
            again |= shares.least < tuning::PROMISING_PROGRAM_SHARE;
            kept = kept.max(shares.greatest);
        }
        let more_to_come = self.stages[turns.end..]
            .iter()
            .any(|stage| is_open(stage, state));
        Ok(Gain {
            again,
            kept: if more_to_come { 1.0 } else { kept },
        })
    }

    /// Another round is promising until every variant in a row has gained little.
    fn eliminate(
        &mut self,
        system: &System<R>,
        state: &mut State<R>,
        sink: &mut Sink,
    ) -> Result<Gain, Excluded> {
        let variants = if system.banded { VARIANTS.len() } else { 1 };
        let variant = &VARIANTS[self.rounds % variants];
        self.rounds += 1;
        self.relaxer.cautious = variant.cautious;
        self.relaxer.relax(system, state, sink)?;
        let order = if variant.reversed {
            &self.reversed
        } else {
            &system.order
        };
        gauss::contract(system, &mut self.relaxer, order, state, sink)
            .inspect_err(|_| self.idle = 0)?;
        let shares = state.shares(system, &system.order, &self.widths);
        let gained = shares.least < tuning::PROMISING_ELIMINATION_SHARE;
        self.idle = if gained { 0 } else { self.idle + 1 };
        let again = self.idle < variants;
        self.idle %= variants;
        Ok(Gain {
            again,
            kept: shares.greatest,
        })
    }
}

/// `None` if a stage is too large for a linear program.
fn stages<R: Real>(system: &System<R>) -> Option<Vec<Polytope>> {
    // A range has no equations, and so no blocks.
    let blocks = match system.blocks.is_empty() {
        true => std::slice::from_ref(&system.order),
        false => &system.blocks,
    };
    let mut unknowns: Vec<Vec<u32>> = Vec::new();
    for block in blocks {
        match unknowns.last_mut() {
            Some(last) if last.len() + block.len() <= tuning::STAGE_UNKNOWNS => last.extend(block),
            _ => unknowns.push(block.clone()),
        }
    }
    let mut stage_of = vec![0; system.tape.variables];
    for (stage, own) in unknowns.iter().enumerate() {
        own.iter().for_each(|&id| stage_of[id as usize] = stage);
    }
    // A row belongs to the last stage of which it has an unknown.
    let mut rows = vec![Vec::new(); unknowns.len()];
    for (row, &number) in system.rows.iter().enumerate() {
        let variables = system.constraints[number].variables.iter();
        let last = variables.map(|&id| stage_of[id as usize]).max();
        rows[last.unwrap_or(0)].push(row);
    }
    let stages = unknowns.into_iter().zip(rows);
    stages
        .map(|(unknowns, rows)| Polytope::new(system, unknowns, rows))
        .collect()
}
