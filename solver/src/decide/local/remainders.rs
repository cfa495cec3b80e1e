//! Simplifies an inequality by an equation in one symbol, such as s² = 3.
//!
//! Intervals cannot see that terms cancel at an irrational value. The remainder no longer has them.

use super::{
    dichotomy::never_zero,
    knowledge::{Knowledge, Range},
    leeway::{Close, Leeway},
    margins::margins,
    relations::Relations,
    signs::symbols_in,
    steps::{Tree, after, by_sign, equality, once},
    workshop::Workshop,
};
use crate::{
    algebra::ideal::Outcome,
    arithmetic::{Real, Tight},
    proof::script::Symbols,
};
use miranda_traces::{Fact, Identity, NodeId};
use rug::Rational;

/// The margin of a side equals a node with fewer terms, wherever the known zeros are zero.
pub struct Remainder {
    side: NodeId,
    margin: NodeId,
    rest: NodeId,
    /// `rest` - `margin`, and the identities that show it to be zero.
    gap: NodeId,
    identities: Vec<Identity>,
}

pub fn find(workshop: &mut Workshop, known: &mut Knowledge) -> Outcome<Option<Remainder>> {
    workshop.with_algebra(|workshop| {
        let mut facts = Vec::new();
        for zero in known.zeros() {
            let symbols = &mut Symbols::default();
            let form = workshop.pool.expand(zero, symbols, workshop.budget)?;
            if form.numerator.degree() > 1 && symbols_in(&form.numerator).len() == 1 {
                facts.push((Fact::Zero(zero), zero));
            }
        }
        if facts.is_empty() {
            return Ok(None);
        }
        let mut relations = Relations::of_facts(workshop, &facts)?;
        for side in known.sides.clone() {
            let [margin] = margins(workshop, known, side)[..] else {
                continue;
            };
            let (polynomial, denominator) = relations.polynomial(workshop, margin)?;
            let reduced = relations.ideal.remainder(&polynomial, workshop.budget)?;
            if reduced.numerator.terms().len() >= polynomial.terms().len() {
                continue;
            }
            let scale = Rational::from((1, denominator * reduced.denominator));
            let rest = workshop
                .pool
                .polynomial(&reduced.numerator, &relations.symbols);
            let rest = workshop.sum(0, &[(scale, rest)]);
            let gap = workshop.difference(rest, margin);
            let remainder = |identities| Remainder {
                side,
                margin,
                rest,
                gap,
                identities,
            };
            return Ok(relations.show_zero(workshop, gap, 1)?.map(remainder));
        }
        Ok(None)
    })
}

impl Remainder {
    /// The remainder takes the place of the inequality.
    pub fn conclude(
        mut self,
        workshop: &mut Workshop,
        mut known: Knowledge,
        leeway: Leeway,
        close: Close,
    ) -> Outcome<Option<Tree>> {
        let (margin, rest) = (self.margin, self.rest);
        let is_strict = known.is_never_zero(&workshop.pool, margin);
        known.narrow(rest, &Range::at_least(Tight::zero()));
        known.sides.retain(|&side| side != self.side);
        known.sides.push(rest);
        if is_strict {
            known.take_nonzero(rest);
        }
        let Some(mut tree) = close(workshop, known, leeway)? else {
            return Ok(None);
        };

        let by_gap = |identity| Identity {
            multiples: vec![once(Fact::Zero(self.gap))],
            ..identity
        };
        if is_strict {
            let backwards = Identity {
                factor: Some(workshop.pool.constant(-1)),
                ..by_gap(equality(margin, rest))
            };
            tree = by_sign(rest, after(vec![backwards], never_zero(margin)), tree);
        }
        let forwards = by_gap(equality(rest, margin));
        self.identities.push(forwards);
        Ok(Some(after(self.identities, tree)))
    }
}
