//! Taylor expansions of polynomial equations about the middle of a region.
//!
//! Far from the origin, the curvatures of a polynomial's terms largely cancel, but their enclosures'
//! errors add up. About a nearby centre there is little left to cancel.

use super::{
    formulation::{Draft, Formulation},
    polynomial::Polynomial,
};
use crate::{
    arithmetic::{Interval, Real, Wide, Work},
    tuning,
};
use miranda_traces::{Node, NodeId, Ratio, Statement};
use rug::Rational;
use std::array::from_fn;

impl Formulation {
    /// About what `recentred` costs the solver and the checker, in the search's units of work.
    /// `None` unless the curvatures of the equations' terms largely cancel in these ranges.
    pub fn recentring_work<R: Real>(
        &self,
        statement: &Statement,
        ranges: &[Interval<R>],
    ) -> Option<Work> {
        if self.recentrable.is_empty() {
            return None;
        }
        let jets = jets(statement.nodes.iter().chain(&self.nodes), ranges);
        let cancelled = |(number, _): &(usize, Polynomial)| {
            let [apart, together @ ..] = &jets[self.row_node(statement, *number)].curvatures;
            i64::from(apart.exponent() - together[0].abs().add(&together[1].abs()).exponent())
        };
        let size = |(_, polynomial): &(_, Polynomial)| {
            polynomial.0.len() as u64 * u64::from(polynomial.degree())
        };
        let severe = self.recentrable.iter().map(cancelled).max()? >= tuning::CANCELLED_BITS;
        severe.then(|| tuning::RECENTRING_WORK.given(self.recentrable.iter().map(size).sum()))
    }

    fn row_node(&self, statement: &Statement, equation: usize) -> NodeId {
        self.stand_ins[equation].map_or(statement.equations()[equation], |lemma| {
            self.lemmas[lemma].node
        })
    }

    /// With expansions about the middle of the ranges in the linear enclosures, if that helps much.
    pub fn recentred(
        &self,
        statement: &Statement,
        ranges: &[Interval<Wide>],
    ) -> Option<Formulation> {
        let centre = |range: &Interval<Wide>| {
            let short = range
                .mid()
                .round_to(range.width().exponent() - tuning::CENTRE_BITS);
            let modest =
                range.is_bounded() && range.width().exponent().abs() < tuning::RECENTRING_EXPONENT;
            modest.then(|| short.to_float().to_rational())?
        };
        let centre: Vec<Rational> = ranges.iter().map(centre).collect::<Option<_>>()?;
        let mut draft = Draft {
            statement,
            builder: self.builder.clone()?,
            formulation: self.clone(),
        };
        let mut replaced = Vec::new();
        for (number, polynomial) in &self.recentrable {
            let symbols: Vec<_> = polynomial.occurrences().into_keys().collect();
            let shift =
                |shifted: Polynomial, &symbol: &usize| shifted.shifted(symbol, &centre[symbol]);
            let shifted = symbols.iter().try_fold(polynomial.clone(), shift)?;
            let mut offset = |(symbol, exponent): (usize, u32)| {
                (draft.builder.offset(symbol, &centre[symbol]), exponent)
            };
            let terms = shifted
                .0
                .into_iter()
                .map(|(monomial, by)| (monomial.into_iter().map(&mut offset).collect(), by));
            let in_offsets = Polynomial(terms.collect());
            let form = draft.builder.expanded(&in_offsets);
            let node = draft.builder.sum(form);
            let lemma = draft.lemma(node, vec![(*number, 1.into())], false);
            replaced.push([self.row_node(statement, *number), node]);
            draft.formulation.stand_ins[*number] = Some(lemma);
        }
        let jets = jets(statement.nodes.iter().chain(&draft.builder.nodes), ranges);
        let error = |node: NodeId| i64::from(jets[node].curvatures[0].exponent());
        let bits: i64 = replaced
            .iter()
            .map(|&[before, after]| error(before) - error(after))
            .sum();
        (bits >= tuning::RECENTRING_GAIN_BITS * replaced.len() as i64).then(|| draft.finish())
    }
}

/// A node's value at a point, with its terms of first and second order in three ways: the sums of
/// their sizes, which is what a linear enclosure's error follows, and their sums along two lines.
#[derive(Clone)]
struct Jet<R> {
    value: R,
    slopes: [R; 3],
    curvatures: [R; 3],
}

impl<R: Real> Jet<R> {
    fn constant(value: R) -> Self {
        let zeros = || from_fn(|_| R::zero());
        Jet {
            value,
            slopes: zeros(),
            curvatures: zeros(),
        }
    }

    /// The point and the second line are skew, so that no symmetry makes terms cancel there.
    fn variable(id: usize, range: &Interval<R>) -> Self {
        const POSITIONS: [f64; 2] = [0.29, 0.73];
        const DIRECTIONS: [f64; 3] = [0.9, -1.0, 0.7];
        let width = range.width();
        let at = range.lo.add(&width.times(POSITIONS[id % POSITIONS.len()]));
        let along = [1.0, 1.0, DIRECTIONS[id % DIRECTIONS.len()]];
        Jet {
            slopes: along.map(|along| width.times(along)),
            ..Jet::constant(at)
        }
    }

    fn add(&self, other: &Self) -> Self {
        Jet {
            value: self.value.add(&other.value),
            slopes: from_fn(|way| self.slopes[way].add(&other.slopes[way])),
            curvatures: from_fn(|way| self.curvatures[way].add(&other.curvatures[way])),
        }
    }

    fn mul(&self, other: &Self) -> Self {
        let [u, v] =
            [self, other].map(|jet| [jet.value.abs(), jet.value.clone(), jet.value.clone()]);
        let cross = |own: &[R; 3], others: &[R; 3], way: usize| {
            u[way].mul(&others[way]).add(&v[way].mul(&own[way]))
        };
        Jet {
            value: self.value.mul(&other.value),
            slopes: from_fn(|way| cross(&self.slopes, &other.slopes, way)),
            curvatures: from_fn(|way| {
                cross(&self.curvatures, &other.curvatures, way)
                    .add(&self.slopes[way].mul(&other.slopes[way]))
            }),
        }
    }
}

/// The jets of the polynomial nodes, off the middle of the ranges and in units of their widths.
fn jets<'a, R: Real>(nodes: impl Iterator<Item = &'a Node>, ranges: &[Interval<R>]) -> Vec<Jet<R>> {
    let mut all: Vec<Jet<R>> = Vec::new();
    for (id, node) in nodes.enumerate() {
        all.push(match node {
            Node::Variable if id < ranges.len() => Jet::variable(id, &ranges[id]),
            Node::Sum(offset, terms) => {
                let term =
                    |(by, u): &(Ratio, NodeId)| Jet::constant(R::nearest_to(&by.0)).mul(&all[*u]);
                terms
                    .iter()
                    .fold(Jet::constant(R::nearest_to(&offset.0)), |sum, t| {
                        sum.add(&term(t))
                    })
            }
            Node::Product(u, v) => all[*u].mul(&all[*v]),
            Node::Power(u, exponent @ 1..)
                if exponent.unsigned_abs() <= tuning::POLYNOMIAL_DEGREE =>
            {
                (1..*exponent).fold(all[*u].clone(), |z, _| z.mul(&all[*u]))
            }
            _ => Jet::constant(R::zero()),
        });
    }
    all
}
