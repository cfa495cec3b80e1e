//! The coordinates of a root that are known exactly.

use crate::cuboid::Side;
use crate::exact::{self, Exact, size};
use crate::failure::Result;
use crate::findings::RootBox;
use crate::limits::{Meter, cost};
use miranda_traces::Statement;
use rug::{Integer, Rational, ops::Pow};

/// Longer fractions are no use to a reader, and longer values are not followed in a test.
const MOST_BITS: u32 = 256;
/// Any narrow side holds fractions with long denominators, so those are not worth a test.
const DENOMINATOR_BITS: u32 = 20;

pub type Coordinates = Vec<Option<Rational>>;

/// What the step says, however long. A program that asked for one solution may want to test it.
pub fn stated(witness: &RootBox, meter: &Meter) -> Result<Coordinates> {
    for at in witness.exact.iter().flatten() {
        meter.work(1, cost::digits(size(at) / 3))?;
    }
    Ok(witness.exact.clone())
}

/// What the root's step says, or else the simplest fractions in its box if they are the root.
pub fn coordinates(statement: &Statement, root: &RootBox, meter: &Meter) -> Result<Coordinates> {
    let short = |at: &Option<Rational>| at.clone().filter(|at| size(at) <= MOST_BITS as usize);
    let stated = root.exact.iter().map(short).collect();
    // With room, the box holds only one zero, and the equations are defined on all of it.
    if root.room.is_none() {
        return Ok(stated);
    }
    meter.work(root.cuboid.len(), 16 * cost::CONVERSION)?;
    let guess = root.cuboid.iter().map(|side| simplest(side).map(Some));
    let Some(guess) = guess.collect::<Option<Coordinates>>() else {
        return Ok(stated);
    };

    meter.work(statement.nodes.len(), 4)?;
    let point = Vec::from_iter(guess.iter().map(|at| Some(Exact::new(at.as_ref()?, 0))));
    let values = exact::evaluate(&Vec::from_iter(&statement.nodes), &point, MOST_BITS, meter);
    let zero = Some(Exact::new(0, 0));
    let is_zero = statement.equations().iter().all(|&id| values[id] == zero);
    Ok(if is_zero { guess } else { stated })
}

/// A fraction on the side, by the continued fraction of its middle.
fn simplest(side: &Side) -> Option<Rational> {
    if !side.misses_zero() {
        return Some(Rational::new());
    }
    let middle = rug::Float::with_val(128, &side.lo + &side.hi) / 2u32;
    (middle.get_exp()?.abs() < 64).then_some(())?;
    let (mut rest, mut divisor) = middle.to_rational()?.into_numer_denom();
    let mut earlier = [Integer::new(), Integer::from(1)];
    let mut latest = [Integer::from(1), Integer::new()];
    while divisor != 0 && latest[1].significant_bits() <= DENOMINATOR_BITS {
        let (quotient, remainder) = rest.div_rem_floor(divisor.clone());
        (rest, divisor) = (divisor, remainder);
        let next = [0, 1].map(|part| quotient.clone() * &latest[part] + &earlier[part]);
        earlier = std::mem::replace(&mut latest, next);
        let fraction = Rational::from((&latest[0], &latest[1]));
        if side.lo <= fraction && fraction <= side.hi {
            return Some(fraction);
        }
    }
    None
}

/// A decimal if a short one is exact, and otherwise a fraction.
pub fn text(value: &Rational) -> String {
    let shifted = |places: u32| value.clone().abs() * Integer::from(10).pow(places);
    let Some(places) = (1..=12).find(|&places| !value.is_integer() && shifted(places).is_integer())
    else {
        return value.to_string();
    };
    let digits = format!("{:0>1$}", shifted(places).to_string(), places as usize + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    format!("{}{whole}.{fraction}", if *value < 0 { "-" } else { "" })
}
