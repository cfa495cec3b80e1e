//! What the search needs to know of a problem, worked out once for all its boxes.

use crate::{
    algebra::formulation::Formulation,
    arithmetic::{Interval, Real},
    expression::{
        blocks::blocks,
        operation::Op,
        ordering::band_order,
        tape::{Expression, Tape},
    },
    tuning,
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
    /// The factors of the products below the rows, and all nodes there that are not sums. A piece
    /// lists both, and a `linearize` step has an entry for each.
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
    /// `stated` are the nodes of the equations and the other constraints.
    pub fn new(statement: &Statement, stated: &[NodeId], formulation: &Formulation) -> Self {
        let tape: Tape<R> = Tape::new(statement, &formulation.nodes);
        let lemmas = formulation.lemmas.iter().map(|lemma| lemma.node);
        let nodes: Vec<_> = stated.iter().copied().chain(lemmas).collect();
        let constraints = tape.expressions(&nodes);
        let mut uses = vec![Vec::new(); tape.variables];
        for number in formulation.propagated(constraints.len()) {
            for &variable in &constraints[number].variables {
                uses[variable as usize].push(number as u32);
            }
        }

        let rows = formulation.rows(constraints.len());
        let mut rows_above = vec![0; tape.code.len()];
        for &id in rows.iter().flat_map(|&row| &constraints[row].inner) {
            rows_above[id as usize] += 1;
        }
        let mut below_rows: Vec<_> = (0..tape.code.len() as u32).collect();
        below_rows.retain(|&id| rows_above[id as usize] > 0);
        let mut relaxed: Vec<_> = below_rows.iter().map(|&id| id as usize).collect();
        relaxed.retain(|&id| tape.code[id].op != Op::Sum);
        let mut anchored = Vec::new();
        let mut shared = vec![None; tape.code.len()];
        let mut shared_count = 0;
        for &id in relaxed
            .iter()
            .filter(|&&id| tape.constant_factor(id).is_none())
        {
            if matches!(tape.code[id].op, Op::Product | Op::Square) {
                anchored.extend(&tape.operands[id]);
            }
            if rows_above[id] > 1 {
                shared[id] = Some(shared_count as u32);
                shared_count += 1;
            }
        }
        anchored.sort_unstable();
        anchored.dedup();

        let equations = statement.equations().len();
        let supports = constraints[..equations]
            .iter()
            .map(|equation| tape.unknowns_of(equation));
        let supports: Vec<_> = supports.collect();
        // More or fewer equations tie the unknowns together, in no order that would help.
        let blocks = match equations != tape.unknowns && equations > 0 {
            true => vec![(0..tape.unknowns as u32).collect()],
            false => blocks(&supports),
        };
        let entries: usize = supports.iter().map(|support| support.len()).sum();
        let has_at_most_one_in = |places: usize| places * entries < equations * equations;
        let largest_block = blocks.iter().map(Vec::len).max().unwrap_or(0);
        let banded =
            equations > tuning::BANDED_UNKNOWNS && has_at_most_one_in(tuning::BANDED_SPARSITY);
        let sparse =
            largest_block >= tuning::SPARSE_UNKNOWNS && has_at_most_one_in(tuning::SPARSITY);

        let unit = |range: Interval<R>| match range.width() {
            width if width.is_positive() => width.least(&R::of(1.0)),
            _ => R::of(1.0),
        };
        System {
            order: band_order(tape.unknowns, supports.iter().copied()),
            blocks,
            sparse: sparse || banded,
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

    /// Whether there is just one equation for each unknown, as the tests for a root ask.
    pub fn is_square(&self) -> bool {
        self.equations == self.tape.unknowns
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
        let last_place = range.abs().lo.greatest(&least).mul(&R::epsilon());
        last_place.times(tuning::RESOLUTION)
    }

    /// The least width of a range whose parts are still above the resolution.
    #[inline(always)]
    pub fn divisible_width(&self, variable: usize, range: &Interval<R>) -> R {
        self.resolution(variable, range)
            .times(tuning::DIVISIBLE_WIDTH)
    }

    #[inline(always)]
    pub fn can_divide(&self, variable: usize, range: &Interval<R>) -> bool {
        range.width() > self.divisible_width(variable, range)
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
