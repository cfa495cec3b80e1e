//! Places the zero of a basis: shows that the equations vanish there too, or that it is no solution.

use super::{
    jumps::jump_of,
    knowledge::{Knowledge, Range, below, sides_of},
    relations::{Relations, Setting},
    steps::{equality, once},
    suspects::{edges, remarkable},
    workshop::Workshop,
};
use crate::{
    algebra::ideal::Outcome,
    arithmetic::{Interval, Real, Tight},
    expression::exact::{Evaluation, Exact},
    tuning,
};
use miranda_traces::{Fact, Identity, Isolation, Node, NodeId, Place, Ratio, Root};
use rug::Rational;

/// The zero, as the checker sees it while it places it.
pub struct Point {
    pub known: Knowledge,
    exact: Evaluation,
    pub identities: Vec<Identity>,
}

/// The step for a root of the `basis`, placed as well as can be. The `hints` are nodes that are zero
/// if the root is a solution.
pub fn place(
    workshop: &mut Workshop,
    basis: &[NodeId],
    mut root: Root,
    hints: &[NodeId],
) -> Outcome<Isolation> {
    let existence = Vec::from_iter(root.existence.iter().map(Interval::from_span));
    let mut coordinates = vec![None; existence.len()];
    for (unknown, value) in basis.iter().filter_map(|&node| coordinate(workshop, node)) {
        coordinates[unknown].get_or_insert(value);
    }
    if let Some(witness) = witness(workshop, basis, &existence, &coordinates) {
        coordinates = witness.iter().map(|at| Some((at.clone(), 0))).collect();
        root.witness = Some(witness.into_iter().map(Ratio).collect());
    }

    let mut point = Point::new(workshop, basis, existence, &coordinates);
    point.pin_all(workshop, basis, hints)?;
    root.place = point.place(workshop);
    root.precision = root.precision.max(point.exact.bits + tuning::CHECKER_BITS);
    Ok(Isolation {
        nodes: basis.to_vec(),
        identities: point.identities,
        root,
    })
}

/// The unknown whose exact value a node of the basis gives, as the checker reads it.
pub fn coordinate(workshop: &Workshop, node: NodeId) -> Option<(NodeId, Exact)> {
    let (unknown, value) = match workshop.pool.node_at(node) {
        Node::Sum(constant, terms) => match &terms[..] {
            [(by, x)] if by.0 != 0 => (*x, (-Rational::from(&constant.0 / &by.0), 0)),
            [(by, x), (turns, pi)]
                if constant.0 == 0 && by.0 != 0 && *workshop.pool.node_at(*pi) == Node::Pi =>
            {
                (*x, (-Rational::from(&turns.0 / &by.0), 1))
            }
            _ => return None,
        },
        _ => (node, (Rational::new(), 0)),
    };
    (unknown < workshop.statement().unknowns).then_some((unknown, value))
}

/// The zero as a rational point, if it is a simple one that the basis does not give already.
fn witness(
    workshop: &Workshop,
    basis: &[NodeId],
    existence: &[Range],
    given: &[Option<Exact>],
) -> Option<Vec<Rational>> {
    given.contains(&None).then_some(())?;
    let guess = |(range, given): (&Range, &Option<Exact>)| match given {
        Some((value, degree)) => (*degree == 0).then(|| value.clone()),
        None => remarkable(range),
    };
    let witness: Vec<Rational> = existence
        .iter()
        .zip(given)
        .map(guess)
        .collect::<Option<_>>()?;
    let coordinates = Vec::from_iter(witness.iter().map(|at| Some((at.clone(), 0))));
    let mut point = Point::new(workshop, basis, existence.to_vec(), &coordinates);
    let solves = basis
        .iter()
        .all(|&node| point.known.is_zero(&workshop.pool, node));
    solves.then_some(witness)
}

impl Point {
    fn new(
        workshop: &Workshop,
        basis: &[NodeId],
        existence: Vec<Range>,
        coordinates: &[Option<Exact>],
    ) -> Point {
        let all =
            Vec::from_iter((0..workshop.statement().nodes.len()).chain(basis.iter().copied()));
        let exact = Evaluation::exactly(&workshop.only(&all), coordinates);
        let mut known = Knowledge::new(existence);
        known.sides = sides_of(workshop.statement());
        for (id, value) in exact.values.iter().enumerate() {
            if let Some((value, 0)) = value {
                known.narrow(id, &Range::rational(value));
            }
        }
        Point {
            known,
            exact,
            identities: Vec::new(),
        }
    }

    /// Somewhere in a box of all variables.
    pub fn anywhere(workshop: &Workshop, cuboid: Vec<Range>) -> Point {
        let coordinates = vec![None; cuboid.len()];
        Point::new(workshop, &[], cuboid, &coordinates)
    }

    /// Pins the basis, and then as many `hints` and edges as it takes to place the point.
    pub fn pin_all(
        &mut self,
        workshop: &mut Workshop,
        basis: &[NodeId],
        hints: &[NodeId],
    ) -> Outcome<()> {
        for &node in basis {
            self.known.pin(node);
        }
        let stated = workshop.statement().nodes.len();
        for stair in 0..stated {
            self.try_to_land(workshop, stair)?;
        }
        let mut open = edges(workshop, &mut self.known);
        open.extend(hints.iter().filter(|&&hint| hint < stated));
        // A node that is pinned may make those above it zero, or defined.
        open.sort_by_key(|&node| below(&workshop.pool, &[node], |_| true).len());
        for node in open {
            if matches!(self.place(workshop), Place::Inside | Place::Outside) {
                break;
            }
            self.try_to_pin(workshop, node)?;
        }
        Ok(())
    }

    /// If the node is a staircase that may jump here, shows that it is exactly at its jump.
    fn try_to_land(&mut self, workshop: &mut Workshop, stair: NodeId) -> Outcome<()> {
        let Some(jump) = jump_of(workshop, &mut self.known, stair) else {
            return Ok(());
        };
        let is_at_jump = self.known.is_zero(&workshop.pool, jump.offset);
        if is_at_jump && self.known.defines(&workshop.pool, &[jump.offset]) {
            self.identities.push(jump.land(workshop, &mut self.known));
            return Ok(());
        }
        self.try_to_pin(workshop, jump.offset)
    }

    fn try_to_pin(&mut self, workshop: &mut Workshop, node: NodeId) -> Outcome<()> {
        let known = &mut self.known;
        if !known.may_be_zero(&workshop.pool, node) || !known.defines(&workshop.pool, &[node]) {
            return Ok(());
        }
        let shown = workshop.with_algebra(|workshop| {
            Relations::new(workshop, known, &[node], Setting::Point)?
                .show_zero_here(workshop, known, node)
        })?;
        let Some(identities) = shown else {
            return Ok(());
        };
        self.identities.extend(identities);
        self.known.pin(node);
        if let Some([first, second]) = self.sides(workshop, node) {
            // The statement has the two sides, and not their difference.
            self.identities.push(Identity {
                multiples: vec![once(Fact::Zero(node))],
                ..equality(first, second)
            });
            let value = self.known.range(&workshop.pool, second);
            self.known.narrow(first, &value);
        }
        Ok(())
    }

    /// The u and v of a node u - v that is not the statement's.
    fn sides(&self, workshop: &mut Workshop, node: NodeId) -> Option<[NodeId; 2]> {
        (node >= workshop.statement().nodes.len()).then_some(())?;
        let Node::Sum(constant, terms) = workshop.pool.node_at(node).clone() else {
            return None;
        };
        match &terms[..] {
            [(one, u)] if one.0 == 1 => Some([*u, workshop.pool.constant(-constant.0)]),
            [(one, u), (less, v)] if one.0 == 1 && less.0 == -1 && constant.0 == 0 => {
                Some([*u, *v])
            }
            _ => None,
        }
    }

    /// Encloses a - b.
    fn difference(&mut self, workshop: &Workshop, a: NodeId, b: NodeId) -> Option<Range> {
        let values = &self.exact.values;
        let equates = |identity: &Identity| {
            identity.equals.is_some_and(|other| {
                [identity.node, other] == [a, b] || [other, identity.node] == [a, b]
            })
        };
        let are_equal =
            values[a].is_some() && values[a] == values[b] || self.identities.iter().any(equates);
        let difference = self
            .known
            .value(&workshop.pool, a)?
            .sub(&self.known.value(&workshop.pool, b)?);
        Some(if are_equal {
            Range::of(0.0)
        } else {
            difference
        })
    }

    pub fn place(&mut self, workshop: &Workshop) -> Place {
        let (statement, pool) = (workshop.statement(), &workshop.pool);
        let mut signs = Vec::new();
        for side in statement.inequalities() {
            signs.push((self.known.value(pool, side.node), side.strict));
        }
        for (id, variable) in statement.variables.iter().enumerate() {
            let ends = [
                variable.lower.map(|end| (id, end)),
                variable.upper.map(|end| (end, id)),
            ];
            for (greater, less) in ends.into_iter().flatten() {
                signs.push((self.difference(workshop, greater, less), false));
            }
        }
        let holds_at = |end: fn(&Range) -> &Tight| {
            let holds = |(value, strict): &(Option<Range>, bool)| {
                value
                    .as_ref()
                    .map(end)
                    .is_some_and(|end| end.is_positive() || !strict && end.is_zero())
            };
            signs.iter().all(holds)
        };

        let equations = statement.equations();
        let may_vanish = |&id: &NodeId| {
            self.known
                .value(pool, id)
                .is_some_and(|value| !value.misses_zero())
        };
        if !holds_at(|range| &range.hi) || !equations.iter().all(may_vanish) {
            return Place::Outside;
        }
        if !self.known.defines(pool, equations)
            || !equations.iter().all(|&id| self.known.is_zero(pool, id))
        {
            return Place::Unproved;
        }
        let all_nodes = Vec::from_iter(0..statement.nodes.len());
        match holds_at(|range| &range.lo) && self.known.defines(pool, &all_nodes) {
            true => Place::Inside,
            false => Place::Boundary,
        }
    }
}
