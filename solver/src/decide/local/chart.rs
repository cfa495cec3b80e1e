//! The algebra of a patch: which nodes are its basis, and why their zeros are those of the equations.
//!
//! A **chart** is found once, in one small box, and then serves wherever its conditions hold. Where
//! x·(y - 1) = 0 and z·(y - 1) = 0, the first equation alone is a basis as long as x is not 0.

use super::{
    basis::independent,
    deduce::{from_extreme, simplify},
    knowledge::{Knowledge, Range, below, sides_of},
    pinned::Point,
    steps::{copy_nodes, numbers_in_identity},
    workshop::Workshop,
};
use crate::{
    algebra::ideal::{Budget, Outcome},
    arithmetic::{DOUBLE_BITS, Interval, Wide},
    assignment::Assignment,
    proof::script::Script,
    tuning,
};
use miranda_traces::{Fact, Identity, Node, NodeId, Place, Region, Statement};

#[derive(Clone, PartialEq)]
pub struct Chart {
    pub basis: Vec<NodeId>,
    pub necessary: Vec<Identity>,
    pub sufficient: Vec<Identity>,
}

/// The charts so far, and their nodes, which are numbered after the statement's.
#[derive(Clone, Default)]
pub struct Atlas {
    pub nodes: Vec<Node>,
    pub charts: Vec<Chart>,
}

impl Atlas {
    /// With the equations as they stand, if they leave some unknown free.
    pub fn new(statement: &Statement) -> Atlas {
        let mut atlas = Atlas::default();
        if statement.equations().len() < statement.unknowns {
            atlas.charts.push(Chart {
                basis: statement.equations().to_vec(),
                necessary: Vec::new(),
                sufficient: Vec::new(),
            });
        }
        atlas
    }

    /// The atlas with one more chart, if a new one is found for a box of all variables.
    pub fn extended(
        &self,
        assignment: &Assignment,
        cuboid: &[Interval<f64>],
        budget: &mut Budget,
    ) -> Outcome<Option<Atlas>> {
        let statement = assignment.statement();
        let empty = Atlas::default().pool(statement);
        let mut workshop = Workshop::new(assignment, 0, empty, DOUBLE_BITS, budget);
        let found = Wide::with_bits(DOUBLE_BITS, || {
            find(&mut workshop, &Interval::convert_all(cuboid))
        })?;
        let Some(mut chart) = found else {
            return Ok(None);
        };
        let mut pool = self.pool(statement);
        let named = Vec::from_iter(chart.numbers().map(|id| *id));
        let copies = copy_nodes(&named, &workshop.pool, &mut pool);
        for id in chart.numbers() {
            *id = copies.get(id).copied().unwrap_or(*id);
        }
        let is_new = !self.charts.contains(&chart);
        Ok(is_new.then(|| Atlas {
            nodes: pool.added_nodes().to_vec(),
            charts: [&self.charts[..], &[chart]].concat(),
        }))
    }

    /// `Inside` or `Boundary`, if the checker will accept a chart for a patch with this room and box.
    pub fn place(
        &self,
        assignment: &Assignment,
        chart: &Chart,
        [room, cuboid]: [&[Interval<f64>]; 2],
    ) -> Option<Place> {
        let statement = assignment.statement();
        let mut budget = Budget::new(0, &|| false);
        let workshop = Workshop::new(
            assignment,
            0,
            self.pool(statement),
            DOUBLE_BITS,
            &mut budget,
        );
        let pool = &workshop.pool;
        let place = Wide::with_bits(DOUBLE_BITS, || {
            let mut known = Knowledge::new(Interval::convert_all(room));
            replay(&mut known, pool, statement.equations(), &chart.necessary)?;
            let is_zero = |&node: &NodeId| known.is_zero(pool, node);
            chart.basis.iter().all(is_zero).then_some(())?;

            let mut point = Point::anywhere(&workshop, Interval::convert_all(cuboid));
            replay(&mut point.known, pool, &chart.basis, &chart.sufficient)?;
            point.identities.clone_from(&chart.sufficient);
            Some(point.place(&workshop))
        });
        place.filter(|place| matches!(place, Place::Inside | Place::Boundary))
    }

    fn pool<'a>(&self, statement: &'a Statement) -> Script<'a> {
        let mut pool = Script::new(statement, 0, Region::new());
        for node in &self.nodes {
            pool.node(node.clone());
        }
        pool
    }
}

impl Chart {
    /// Whether it needs no argument.
    pub fn is_plain(&self, statement: &Statement) -> bool {
        self.basis == statement.equations() && self.sufficient.is_empty()
    }

    fn numbers(&mut self) -> impl Iterator<Item = &mut NodeId> {
        let identities = self.necessary.iter_mut().chain(&mut self.sufficient);
        identities
            .flat_map(numbers_in_identity)
            .chain(&mut self.basis)
    }
}

/// Tries the equations as a basis, and then ever simpler zeros that follow from them.
fn find(workshop: &mut Workshop, cuboid: &[Range]) -> Outcome<Option<Chart>> {
    let mut known = Knowledge::new(cuboid.to_vec());
    known.sides = sides_of(workshop.statement());
    let equations = workshop.statement().equations();
    equations.iter().for_each(|&equation| known.pin(equation));
    let mut necessary = Vec::new();
    for _ in 0..tuning::CHART_SIMPLIFICATIONS {
        let mut zeros = known.zeros();
        zeros.sort_by_key(|&node| below(&workshop.pool, &[node], |_| true).len());
        let basis = independent(workshop, &mut Knowledge::new(cuboid.to_vec()), &zeros);
        if basis.len() == workshop.statement().unknowns {
            return Ok(None);
        }
        let mut point = Point::anywhere(workshop, cuboid.to_vec());
        point.pin_all(workshop, &basis, equations)?;
        if matches!(point.place(workshop), Place::Inside | Place::Boundary) {
            return Ok(Some(Chart {
                basis,
                necessary,
                sufficient: point.identities,
            }));
        }
        let deduction = match from_extreme(workshop, &known) {
            None => simplify(workshop, &known)?,
            found => found,
        };
        let Some((identities, after)) = deduction else {
            break;
        };
        necessary.extend(identities);
        known = after;
    }
    Ok(None)
}

/// Pins the zeros, and applies the identities. `None` unless their conditions hold in this box.
fn replay(
    known: &mut Knowledge,
    pool: &Script,
    zeros: &[NodeId],
    identities: &[Identity],
) -> Option<()> {
    zeros.iter().for_each(|&node| known.pin(node));
    for identity in identities {
        let named = Vec::from_iter(
            numbers_in_identity(&mut identity.clone())
                .into_iter()
                .map(|id| *id),
        );
        let mut facts = identity.multiples.iter().map(|multiple| multiple.fact);
        let holds = known.defines(pool, &named)
            && (identity.factor.iter()).all(|&factor| known.is_never_zero(pool, factor))
            && facts.all(|fact| match fact {
                Fact::Zero(node) => known.is_zero(pool, node),
                Fact::Law(_) | Fact::Addition(..) => true,
            });
        holds.then_some(())?;
        let value = match identity.equals {
            Some(other) => known.value(pool, other)?,
            None => Range::of(0.0),
        };
        known.narrow(identity.node, &value);
    }
    (!known.is_empty).then_some(())
}
