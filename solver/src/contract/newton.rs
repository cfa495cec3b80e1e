//! One round of contraction by linear enclosures, with the algebra that suits the system.

use super::{
    cell::{Cell, Excluded},
    gauss,
    polytope::Polytope,
    relax::Relaxer,
    system::System,
};
use crate::{arithmetic::Real, proof::sink::Sink};

/// A stage whose unknowns are all this many bits narrow is passed over while others are not.
const SETTLED_BITS: i32 = 22;
/// Blocks are solved together while that keeps to this many unknowns.
const STAGE_UNKNOWNS: usize = 12;

pub struct Newton<R> {
    pub relaxer: Relaxer<R>,
    /// A linear program for each stage of the block triangular form. Without any, elimination is used.
    stages: Vec<Polytope>,
    reversed: Vec<u32>,
    rounds: usize,
    /// Rounds of elimination since one has gained anything.
    idle: usize,
    widths: Vec<R>,
}

/// What a round has achieved.
pub struct Gain {
    /// Whether another round on this box is promising.
    pub again: bool,
    /// The greatest share of its width that any unknown has kept.
    pub kept: f64,
}

impl<R: Real> Newton<R> {
    pub fn new(system: &System<R>) -> Self {
        let stages = if R::FAST && !system.banded {
            stages(system)
        } else {
            None
        };
        Newton {
            relaxer: Relaxer::new(system),
            stages: stages.unwrap_or_default(),
            reversed: system.order.iter().rev().copied().collect(),
            rounds: 0,
            idle: 0,
            widths: vec![R::zero(); system.tape.unknowns],
        }
    }

    /// Forgets earlier pieces, which other threads may not have seen.
    pub fn reset(&mut self) {
        (self.rounds, self.idle) = (0, 0);
        self.relaxer.forget();
    }

    pub fn round(
        &mut self,
        system: &System<R>,
        cell: &mut Cell<R>,
        sink: &mut Sink,
    ) -> Result<Gain, Excluded> {
        self.widths
            .iter_mut()
            .zip(&cell.value)
            .for_each(|(width, range)| *width = range.width());
        if self.stages.is_empty() {
            return self.eliminate(system, cell, sink);
        }
        self.relaxer.relax(system, cell, sink)?;
        let is_open = |stage: &Polytope, cell: &Cell<R>| {
            stage
                .unknowns()
                .iter()
                .any(|&id| !system.is_narrow(id as usize, &cell.value[id as usize], SETTLED_BITS))
        };
        let count = self.stages.len();
        let first = if count > 1 {
            self.stages.iter().position(|stage| is_open(stage, cell))
        } else {
            None
        };
        let turns = first.map_or(0..count, |first| first..first + 1);
        let (mut least, mut kept) = (1.0f64, 0.0f64);
        for stage in &mut self.stages[turns.clone()] {
            stage.contract(system, &mut self.relaxer, cell, sink)?;
            let shares = cell.shares(system, stage.unknowns(), &self.widths);
            (least, kept) = (least.min(shares.0), kept.max(shares.1));
        }
        let more_to_come = self.stages[turns.end..]
            .iter()
            .any(|stage| is_open(stage, cell));
        Ok(Gain {
            again: least < 0.6,
            kept: if more_to_come { 1.0 } else { kept },
        })
    }

    /// An echelon form passes bounds along a band one way only, and the narrowest enclosures can
    /// spoil a monotone matrix. So a banded system takes both ways and both kinds in turn.
    fn eliminate(
        &mut self,
        system: &System<R>,
        cell: &mut Cell<R>,
        sink: &mut Sink,
    ) -> Result<Gain, Excluded> {
        let variants = if system.banded { 4 } else { 1 };
        let variant = self.rounds % variants;
        self.rounds += 1;
        self.relaxer.cautious = variant == 1 || variant == 2;
        self.relaxer.relax(system, cell, sink)?;
        let order = if variant.is_multiple_of(2) {
            &system.order
        } else {
            &self.reversed
        };
        gauss::contract(system, &mut self.relaxer, order, cell, sink)
            .inspect_err(|_| self.idle = 0)?;
        let (least, kept) = cell.shares(system, &system.order, &self.widths);
        self.idle = if least < 0.5 { 0 } else { self.idle + 1 };
        let again = self.idle < variants;
        self.idle %= variants;
        Ok(Gain { again, kept })
    }
}

fn stages<R: Real>(system: &System<R>) -> Option<Vec<Polytope>> {
    let mut groups: Vec<Vec<u32>> = Vec::new();

    // A range has no equations, and so no blocks.
    for block in system
        .blocks
        .iter()
        .chain(system.blocks.is_empty().then_some(&system.order))
    {
        match groups.last_mut() {
            Some(last) if last.len() + block.len() <= STAGE_UNKNOWNS => last.extend(block),
            _ => groups.push(block.clone()),
        }
    }
    let mut stage_of = vec![0; system.tape.variables];
    for (stage, group) in groups.iter().enumerate() {
        group.iter().for_each(|&id| stage_of[id as usize] = stage);
    }
    let mut rows = vec![Vec::new(); groups.len()];
    for (row, &number) in system.rows.iter().enumerate() {
        let last = system.constraints[number]
            .variables
            .iter()
            .map(|&id| stage_of[id as usize])
            .max();
        rows[last.unwrap_or(0)].push(row);
    }
    groups
        .into_iter()
        .zip(rows)
        .map(|(unknowns, rows)| Polytope::new(system, unknowns, rows))
        .collect()
}
