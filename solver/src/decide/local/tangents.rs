//! Bounds a function by its own Taylor polynomials, as in sin u ≤ u and exp u ≥ 1 + u.
//!
//! The bounds are guessed from samples, and one is proved only once a certificate has used it. That
//! proof is along the operand alone, so it serves a claim that is tight on a whole line or surface.

use super::{
    beside::exclude_beside,
    dichotomy::Dichotomy,
    knowledge::{Knowledge, Range, is_constant},
    leaves::contradiction,
    series::{Solved, exclude_by_series},
    steps::{Tree, after, by_split, equality, once},
    taylor::Number,
    workshop::Workshop,
};
use crate::{
    algebra::ideal::Outcome,
    arithmetic::{
        Interval, Real, Tight,
        functions::{Shape, facts},
    },
    tuning,
};
use miranda_traces::{Fact, Function, Identity, Node, NodeId};
use rug::Rational;

/// A function of the operand that seems never to be negative, and is zero at the centre.
#[derive(Clone, Copy)]
pub struct Tangent {
    pub node: NodeId,
    /// That of the Taylor polynomial.
    pub degree: usize,
    operand: NodeId,
    centre: i32,
}

/// Those for a symbol, if it is a function whose operand may be where its series is exact.
pub fn tangents(workshop: &mut Workshop, known: &mut Knowledge, symbol: NodeId) -> Vec<Tangent> {
    let Node::Unary(function, operand) = *workshop.pool.node_at(symbol) else {
        return Vec::new();
    };
    let range = known.range(&workshop.pool, operand);
    let Some((centre, coefficients)) = series_of(function) else {
        return Vec::new();
    };
    if !Range::of(centre.into()).within(&range) || is_constant(&workshop.pool, operand) {
        return Vec::new();
    }
    let offset = workshop.sum(-centre, &[(1.into(), operand)]);
    let (mut tangents, mut terms) = (Vec::new(), vec![(1.into(), symbol)]);
    for degree in (1..coefficients.len()).filter(|&degree| coefficients[degree] != 0) {
        let power = workshop.power(offset, degree as i32);
        terms.push((-coefficients[degree].clone(), power));
        let remainder = workshop.sum(-coefficients[0].clone(), &terms);
        let sign = |side| sampled_sign(function, centre, &coefficients[..=degree], &range, side);
        let (sign, node) = match (sign(-1.0), sign(1.0)) {
            (None, _) | (_, None) | (Some(0), Some(0)) => continue,
            (Some(left), Some(right)) if left * right >= 0 => ((left + right).signum(), remainder),
            (_, Some(right)) => (right, workshop.pool.node(Node::Product(offset, remainder))),
        };
        tangents.push(Tangent {
            node: workshop.sum(0, &[(sign.into(), node)]),
            degree,
            operand,
            centre,
        });
    }
    tangents
}

/// A point at which the function's first Taylor coefficients are fractions, and those.
fn series_of(function: Function) -> Option<(i32, Vec<Rational>)> {
    let facts = facts(function);
    let (centre, _) = facts.exact_at.filter(|_| facts.shape != Shape::Apart)?;
    let numbers = Number::of(centre).coefficients(function, tuning::TANGENT_DEGREE)?;
    let fraction = |number: Number| Some(number.exact.filter(|exact| exact.1 == 0)?.0);
    Some((
        centre,
        numbers.into_iter().map(fraction).collect::<Option<_>>()?,
    ))
}

/// The sign of the function less a polynomial, on one `side` of the centre: 0 if the range has no
/// such side, and `None` if both signs occur.
fn sampled_sign(
    function: Function,
    centre: i32,
    coefficients: &[Rational],
    range: &Range,
    side: f64,
) -> Option<i32> {
    let mut sign = 0;
    for distance in tuning::TANGENT_SAMPLES {
        let at = (f64::from(centre) + side * distance).clamp(range.lo.to_f64(), range.hi.to_f64());
        let offset = at - f64::from(centre);
        let terms = coefficients.iter().rev();
        let polynomial = terms.fold(0.0, |sum, by| sum * offset + by.to_f64());
        let remainder = (facts(function).double)(at) - polynomial;
        if remainder.abs() > polynomial.abs() * tuning::TANGENT_NOISE {
            let here = remainder.signum() as i32;
            (sign != -here).then_some(())?;
            sign = here;
        }
    }
    Some(sign)
}

impl Tangent {
    /// With the tree for the part of the box in which the bound fails.
    pub fn prove(
        &self,
        workshop: &mut Workshop,
        known: &Knowledge,
    ) -> Outcome<Option<(Dichotomy, Tree)>> {
        let dichotomy = Dichotomy::of(workshop, self.node);
        let mut failing = dichotomy.negative(known);
        failing.sides = vec![self.node];
        let tree = self.exclude(workshop, failing, tuning::TANGENT_HALVINGS)?;
        log::trace!(
            "a tangent of degree {} is proved: {}",
            self.degree,
            tree.is_some()
        );
        Ok(tree.map(|tree| (dichotomy, tree)))
    }

    /// By series about the centre and far out, and by intervals between.
    fn exclude(
        &self,
        workshop: &mut Workshop,
        mut known: Knowledge,
        halvings: usize,
    ) -> Outcome<Option<Tree>> {
        if let Some(leaf) = contradiction(workshop, &mut known)? {
            return Ok(Some(vec![leaf]));
        }
        let range = known.range(&workshop.pool, self.operand);
        let centre = Range::of(self.centre.into());
        let by_series = if centre.within(&range) {
            self.about_centre(workshop, &known)?
        } else if range.misses_zero() && !range.is_bounded() {
            exclude_by_series(workshop, &mut known, self.operand, &Solved::new())?
        } else {
            None
        };
        if by_series.is_some() || halvings == 0 {
            return Ok(by_series);
        }
        let Some(at) = division(&range.convert(), self.centre.into()).map(Tight::of) else {
            return Ok(None);
        };
        let [below, above] = known.split(self.operand, &at);
        let Some(below) = self.exclude(workshop, below, halvings - 1)? else {
            return Ok(None);
        };
        let above = self.exclude(workshop, above, halvings - 1)?;
        Ok(above.map(|above| by_split(self.operand, &at, below, above)))
    }

    fn about_centre(&self, workshop: &mut Workshop, known: &Knowledge) -> Outcome<Option<Tree>> {
        let offset = workshop.sum(-self.centre, &[(1.into(), self.operand)]);
        let Some(beside) = exclude_beside(workshop, known, &[offset])? else {
            return Ok(None);
        };
        let is_centre = Identity {
            multiples: vec![once(Fact::Zero(offset))],
            ..equality(self.operand, workshop.pool.constant(self.centre))
        };
        let mut at_centre = (beside.rest).within(self.operand, &Range::of(self.centre.into()));
        let leaf = contradiction(workshop, &mut at_centre)?;
        Ok(leaf.map(|leaf| beside.around(after(vec![is_centre], vec![leaf]))))
    }
}

/// Where to split a range, so that the centre stays well within one part.
fn division(range: &Interval<f64>, centre: f64) -> Option<f64> {
    let (near, far) = match range.hi - centre > centre - range.lo {
        true => (range.lo.max(centre), range.hi),
        false => (range.hi.min(centre), range.lo),
    };
    let step = ((far - near).abs() / 2.0).min((near - centre).abs().max(tuning::TANGENT_REACH));
    let at = near + step.copysign(far - near);
    (range.lo < at && at < range.hi).then_some(at)
}
