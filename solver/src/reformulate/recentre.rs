//! Taylor expansions of polynomial equations about the middle of a region.
//!
//! Far from the origin, the curvatures of a polynomial's terms largely cancel, but their enclosures'
//! errors add up. About a nearby centre there is little left to cancel.

use super::{Draft, Formulation, polynomial::Polynomial};
use crate::{
    arithmetic::{Interval, Real, Wide},
    tape::nearest,
};
use miranda_traces::{Node, Statement};
use rug::Rational;

impl Formulation {
    /// About what `recentred` costs the solver and the checker, in the search's units of work; `None`
    /// if no equation lends itself to it.
    pub fn recentring_work(&self) -> Option<u64> {
        let size =
            |polynomial: &Polynomial| polynomial.0.len() as u64 * u64::from(polynomial.degree());
        let terms: u64 = self
            .recentrable
            .iter()
            .map(|equation| size(&equation.1))
            .sum();
        (terms > 0).then_some(20_000 + 300 * terms)
    }

    /// With expansions about the middle of the ranges in the linear enclosures, if that helps much.
    pub fn recentred(
        &self,
        statement: &Statement,
        ranges: &[Interval<Wide>],
    ) -> Option<Formulation> {
        let centre = |range: &Interval<Wide>| {
            let short = range.mid().round_to(range.width().exponent() - 3);
            let modest = range.is_bounded() && range.width().exponent().abs() < 512;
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
            let before = self.stand_ins[*number]
                .map_or(statement.equations()[*number], |old| self.lemmas[old].node);
            replaced.push([before, node]);
            draft.formulation.stand_ins[*number] = Some(lemma);
        }
        let curvatures = curvatures(statement.nodes.iter().chain(&draft.builder.nodes), ranges);
        let gain = |[before, after]: &[usize; 2]| {
            i64::from(curvatures[*before].exponent() - curvatures[*after].exponent())
        };
        let bits: i64 = replaced.iter().map(gain).sum();
        (bits as f64 >= crate::tune(27, 2.0) * replaced.len() as f64).then(|| draft.finish())
    }
}

/// The error of each polynomial node's linear enclosure on a small box, off the middle of the
/// ranges, relative to the square of that box's share of them.
fn curvatures<'a>(nodes: impl Iterator<Item = &'a Node>, ranges: &[Interval<Wide>]) -> Vec<Wide> {
    // The value, and the sums of the sizes of the terms of first and second order.
    type Jet = [Wide; 3];
    let product = |[u, du, ddu]: &Jet, [v, dv, ddv]: &Jet| {
        let (a, b) = (u.abs(), v.abs());
        [
            u.mul(v),
            a.mul(dv).add(&b.mul(du)),
            a.mul(ddv).add(&b.mul(ddu)).add(&du.mul(dv)),
        ]
    };
    let constant = |value: Wide| [value, Wide::zero(), Wide::zero()];
    let mut all: Vec<Jet> = Vec::new();
    for (id, node) in nodes.enumerate() {
        all.push(match node {
            Node::Variable if id < ranges.len() => {
                let (range, share) = (&ranges[id], [0.29, 0.73][id % 2]);
                [
                    range.lo.add(&range.width().times(share)),
                    range.width(),
                    Wide::zero(),
                ]
            }
            Node::Sum(offset, terms) => {
                terms
                    .iter()
                    .fold(constant(nearest(&offset.0)), |[z, dz, ddz], (by, u)| {
                        let (by, [u, du, ddu]) = (nearest::<Wide>(&by.0), &all[*u]);
                        [
                            z.add(&by.mul(u)),
                            dz.add(&by.abs().mul(du)),
                            ddz.add(&by.abs().mul(ddu)),
                        ]
                    })
            }
            Node::Product(u, v) => product(&all[*u], &all[*v]),
            Node::Power(u, exponent @ 0..=128) => {
                (0..*exponent).fold(constant(Wide::of(1.0)), |z, _| product(&z, &all[*u]))
            }
            _ => constant(Wide::zero()),
        });
    }
    all.into_iter().map(|[_, _, curvature]| curvature).collect()
}
