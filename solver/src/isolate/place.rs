//! Places a root: inside the region and the inequalities, outside, or on their boundary.

use crate::{
    arithmetic::{Interval, Real, Wide},
    expression::{
        exact::{Evaluation, simplest},
        operation::Op,
        tape::Tape,
    },
    tuning,
};
use miranda_traces::{Node, NodeId, Place, Ratio, Statement};
use rug::Rational;

pub struct Placement {
    pub place: Place,
    pub witness: Option<Vec<Ratio>>,
    /// The precision that the witness needs.
    pub bits: u32,
}

impl Placement {
    pub fn unwitnessed(place: Place) -> Placement {
        Placement {
            place,
            witness: None,
            bits: 0,
        }
    }
}

/// Whether a box on which the equations are continuous is inside the region, with no more to ask.
pub fn is_clearly_inside<R: Real>(
    statement: &Statement,
    tape: &Tape<R>,
    cuboid: &[Interval<R>],
) -> bool {
    let holds = |end: Option<NodeId>, test: &dyn Fn(&Interval<R>) -> bool| {
        end.is_none_or(|end| {
            tape.sound_constant[end] && tape.constants[end].as_ref().is_some_and(test)
        })
    };
    let inside = |(variable, range): (&miranda_traces::Variable, &Interval<R>)| {
        holds(variable.lower, &|end| end.hi < range.lo)
            && holds(variable.upper, &|end| range.hi < end.lo)
    };
    statement.inequalities().is_empty() && statement.variables.iter().zip(cuboid).all(inside)
}

/// `cuboid` is the existence box, and then the parameters.
pub fn place(statement: &Statement, tape: &Tape<Wide>, cuboid: &[Interval<Wide>]) -> Placement {
    let place = Site::new(statement, tape, cuboid, None).place(statement);
    if place == Place::Boundary
        && let Some(settled) = settle(statement, tape, cuboid)
        && settled.place != Place::Boundary
    {
        return settled;
    }
    Placement::unwitnessed(place)
}

/// Guesses that the root is rational: on an end of its range, or else as simple as can be.
fn settle(
    statement: &Statement,
    tape: &Tape<Wide>,
    cuboid: &[Interval<Wide>],
) -> Option<Placement> {
    let guess = |(variable, range): (&miranda_traces::Variable, &Interval<Wide>)| {
        let exact = |end: &Wide| {
            (end.is_zero() || end.exponent().abs() < tuning::WITNESS_EXPONENT)
                .then(|| end.to_float().to_rational())?
        };
        let (lo, hi) = (exact(&range.lo)?, exact(&range.hi)?);
        let on_end = |end: Option<NodeId>| match &statement.nodes[end?] {
            Node::Sum(value, terms) if terms.is_empty() && lo <= value.0 && value.0 <= hi => {
                Some(value.0.clone())
            }
            _ => None,
        };
        let on_end = on_end(variable.lower).or(on_end(variable.upper));
        // Any interval has a fraction whose denominator is about the root of its inverse width.
        let remarkable = |at: &Rational| {
            let by_chance = 2 * at.denom().significant_bits() as i32 + tuning::REMARKABLE_BITS;
            at.is_integer() || by_chance < -range.width().exponent()
        };
        on_end.or_else(|| Some(simplest(lo, hi)).filter(remarkable))
    };
    let point: Vec<Rational> = statement.variables[..statement.unknowns]
        .iter()
        .zip(cuboid)
        .map(guess)
        .collect::<Option<_>>()?;
    let site = Site::at(statement, tape, &point, &cuboid[point.len()..]);
    let solves = statement
        .equations()
        .iter()
        .all(|&id| site.values[id].as_ref().is_some_and(Interval::is_zero));
    solves.then(|| Placement {
        place: site.place(statement),
        bits: site.bits(),
        witness: Some(point.into_iter().map(Ratio).collect()),
    })
}

/// The enclosure of each node over a box or at a rational point; `None` where it is undefined.
pub struct Site {
    pub values: Vec<Option<Interval<Wide>>>,
    exact: Option<Evaluation>,
    /// Whether every node is continuous here.
    total: bool,
}

impl Site {
    pub fn at(
        statement: &Statement,
        tape: &Tape<Wide>,
        point: &[Rational],
        parameters: &[Interval<Wide>],
    ) -> Site {
        let variables: Vec<_> = point
            .iter()
            .map(Interval::rational)
            .chain(parameters.iter().cloned())
            .collect();
        Site::new(
            statement,
            tape,
            &variables,
            Some(Evaluation::at(&statement.nodes, point)),
        )
    }

    pub fn new(
        statement: &Statement,
        tape: &Tape<Wide>,
        variables: &[Interval<Wide>],
        exact: Option<Evaluation>,
    ) -> Site {
        let (mut values, whole) = (tape.blank_values(), Interval::whole());
        values[..variables.len()].clone_from_slice(variables);
        let mut site = Site {
            values: Vec::new(),
            exact,
            total: true,
        };
        // The equations are known to be continuous, so without more to ask they are passed over.
        let plain = site.exact.is_none() && statement.inequalities().is_empty();
        for id in 0..tape.stated {
            let known = site
                .exact
                .as_ref()
                .and_then(|exact| exact.values[id].as_ref());
            let known = known
                .filter(|value| value.1 == 0)
                .map(|value| Interval::rational(&value.0));
            let value = match tape.code[id].op {
                Op::Constant => {
                    site.total &= tape.sound_constant[id];
                    known.or(tape.constants[id].clone())
                }
                Op::Variable => Some(values[id].clone()),
                _ if plain => Some(whole.clone()),
                _ if tape.operands[id].iter().any(|&u| site.values[u].is_none()) => None,
                _ => {
                    site.total &= tape.is_continuous(id, &values);
                    known.or_else(|| tape.evaluate(id, &values, &whole))
                }
            };
            values[id] = value.clone().unwrap_or(whole.clone());
            site.total &= value.is_some();
            site.values.push(value);
        }
        site
    }

    pub fn bits(&self) -> u32 {
        self.exact.as_ref().map_or(0, |exact| exact.bits)
    }

    pub fn place(&self, statement: &Statement) -> Place {
        let exact = |id: NodeId| {
            self.exact
                .as_ref()
                .and_then(|exact| exact.values[id].as_ref())
        };
        let difference = |(a, b): (NodeId, NodeId)| match exact(a).is_some() && exact(a) == exact(b)
        {
            true => Some(Interval::of(0.0)),
            false => Some(self.values[a].as_ref()?.sub(self.values[b].as_ref()?)),
        };
        let unknowns = statement.variables[..statement.unknowns].iter().enumerate();
        let ends = unknowns
            .flat_map(|(id, v)| [v.lower.map(|end| (id, end)), v.upper.map(|end| (end, id))]);
        let sides = statement
            .inequalities()
            .iter()
            .map(|side| (self.values[side.node].clone(), side.strict));
        let mut certain = self.total;
        for (value, strict) in ends
            .flatten()
            .map(|pair| (difference(pair), false))
            .chain(sides)
        {
            let meets = |end: &Wide| end.is_positive() || !strict && end.is_zero();
            match value {
                Some(value) if meets(&value.hi) => certain &= meets(&value.lo),
                _ => return Place::Outside,
            }
        }
        if certain {
            Place::Inside
        } else {
            Place::Boundary
        }
    }
}
