//! What the search needs to know of a problem, worked out once for all its boxes.

use crate::{
    algebra::formulation::Formulation,
    arithmetic::{Interval, Real},
    expression::{
        blocks::blocks,
        ordering::band_order,
        tape::{Expression, Op, Tape},
    },
};
use miranda_traces::{NodeId, Statement};

pub struct System<R> {
    pub tape: Tape<R>,
    /// The equations come first, then inequalities, the expression of a range, and lemmas.
    pub constraints: Vec<Expression>,
    pub equations: usize,
    /// For each variable, the propagated constraints and the nodes that depend on it.
    pub uses: Vec<Vec<u32>>,
    pub dependents: Vec<Vec<u32>>,
    /// The constraints that are enclosed linearly, and all inner nodes below them.
    pub rows: Vec<usize>,
    pub below_rows: Vec<u32>,
    pub anchored: Vec<NodeId>,
    pub relaxed: Vec<NodeId>,
    /// For each nonlinear node that several rows share, its number among those.
    pub shared: Vec<Option<u32>>,
    pub shared_count: usize,
    /// Nodes of the statement that are undefined or jump for some operands.
    pub partial: Vec<NodeId>,
    /// The unknowns in an order that keeps elimination sparse.
    pub order: Vec<u32>,
    /// Groups of unknowns that can be solved for one after another.
    pub blocks: Vec<Vec<u32>>,
    /// Whether many unknowns hang together, though each equation has few of them.
    pub sparse: bool,
    /// Whether the system is also so large that dense algebra would cost more than it gains.
    pub banded: bool,
    /// The scale of each variable, for values near zero: the width of its range, up to 1.
    pub unit: Vec<R>,
}

impl<R: Real> System<R> {
    /// `goals` are the nodes of the equations and the other constraints.
    pub fn new(statement: &Statement, goals: &[NodeId], formulation: &Formulation) -> Self {
        let tape: Tape<R> = Tape::new(statement, &formulation.nodes);
        let lemmas = formulation.lemmas.iter().map(|lemma| lemma.node);
        let nodes: Vec<_> = goals.iter().copied().chain(lemmas).collect();
        let constraints = tape.expressions(&nodes);
        let (count, variables) = (tape.code.len(), tape.variables);
        let rows = formulation.rows(constraints.len());
        let mut uses = vec![Vec::new(); variables];
        for number in formulation.propagated(constraints.len()) {
            for &variable in &constraints[number].variables {
                uses[variable as usize].push(number as u32);
            }
        }
        let mut row_count = vec![0; count];
        for &id in rows.iter().flat_map(|&row| &constraints[row].inner) {
            row_count[id as usize] += 1;
        }
        let below_rows: Vec<_> = (0..count as u32)
            .filter(|&id| row_count[id as usize] > 0)
            .collect();
        let mut relaxed: Vec<_> = below_rows.iter().map(|&id| id as usize).collect();
        relaxed.retain(|&id| tape.code[id].op != Op::Sum);
        let (mut anchored, mut shared, mut shared_count) = (Vec::new(), vec![None; count], 0);
        for &id in relaxed
            .iter()
            .filter(|&&id| tape.constant_factor(id).is_none())
        {
            if matches!(tape.code[id].op, Op::Product | Op::Square) {
                anchored.extend(&tape.operands[id]);
            }
            if row_count[id] > 1 {
                shared[id] = Some(shared_count as u32);
                shared_count += 1;
            }
        }
        anchored.sort_unstable();
        anchored.dedup();
        let equations = statement.equations().len();
        let unknowns = |c: &Expression| {
            c.variables
                .partition_point(|&id| (id as usize) < tape.unknowns)
        };
        let supports: Vec<_> = constraints[..equations]
            .iter()
            .map(|c| &c.variables[..unknowns(c)])
            .collect();
        let unit = |range: Interval<R>| match range.width() {
            width if width.is_positive() => width.least(&R::of(1.0)),
            _ => R::of(1.0),
        };
        let (blocks, entries) = (
            blocks(&supports),
            supports.iter().map(|support| support.len()).sum::<usize>(),
        );
        let largest_block = blocks.iter().map(Vec::len).max().unwrap_or(0);
        let banded = equations > 45 && 5 * entries < equations * equations;
        System {
            order: band_order(tape.unknowns, supports.iter().copied()),
            blocks,
            sparse: banded || largest_block >= 14 && 3 * entries < equations * equations,
            banded,
            partial: (0..tape.stated)
                .filter(|&id| tape.code[id].op.is_partial())
                .collect(),
            dependents: dependents(&tape),
            unit: tape.ranges(statement).into_iter().map(unit).collect(),
            tape,
            constraints,
            equations,
            uses,
            rows,
            below_rows,
            anchored,
            relaxed,
            shared,
            shared_count,
        }
    }

    /// Whether a variable's range is narrower than about 2^-`bits` of its size.
    #[inline(always)]
    pub fn is_narrow(&self, variable: usize, range: &Interval<R>, bits: i32) -> bool {
        let size = range.magnitude().greatest(&self.unit[variable]).exponent();
        range.is_bounded() && range.width().exponent() < size.saturating_sub(bits)
    }

    /// The width below which this arithmetic cannot usefully narrow a variable.
    #[inline(always)]
    pub fn resolution(&self, variable: usize, range: &Interval<R>) -> R {
        let least = self.unit[variable].mul(&R::epsilon());
        range
            .abs()
            .lo
            .greatest(&least)
            .mul(&R::epsilon())
            .times(64.0)
    }
}

fn dependents<R>(tape: &Tape<R>) -> Vec<Vec<u32>> {
    let mut users = vec![Vec::new(); tape.code.len()];
    for (id, operands) in tape.operands.iter().enumerate() {
        operands.iter().for_each(|&u| users[u].push(id as u32));
    }
    let mut seen_by = vec![usize::MAX; users.len()];
    let above = |variable: usize| {
        let (mut found, mut waiting) = (Vec::new(), users[variable].clone());
        while let Some(id) = waiting.pop() {
            if std::mem::replace(&mut seen_by[id as usize], variable) != variable {
                found.push(id);
                waiting.extend(&users[id as usize]);
            }
        }
        found
    };
    (0..tape.variables).map(above).collect()
}
