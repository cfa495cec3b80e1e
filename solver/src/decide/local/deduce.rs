//! Tactics that derive new zeros, with no branching: from a sum at its extreme, and by algebra.

use super::{
    knowledge::{Knowledge, Range, is_constant},
    relations::{Relations, Setting},
    steps::equality,
    workshop::Workshop,
};
use crate::{
    algebra::ideal::{Monomial, Multivariate, Outcome},
    arithmetic::Real,
    tuning,
};
use miranda_traces::{Identity, Node, NodeId, Ratio};
use rug::Rational;

/// Identities, and what is known after them.
pub type Deduction = (Vec<Identity>, Knowledge);

/// If a sum can only just reach its bound, each of its terms is at an extreme.
pub fn from_extreme(workshop: &mut Workshop, known: &Knowledge) -> Option<Deduction> {
    let mut known = known.clone();
    let mut identities = Vec::new();
    for sum in workshop.constraints(&known) {
        let Node::Sum(constant, terms) = workshop.pool.node_at(sum).clone() else {
            continue;
        };
        let gap = known.extension(&workshop.pool, sum)?.sub(&known.bound(sum));
        if gap.lo.is_zero() == gap.hi.is_zero() {
            continue;
        }
        for (position, (_, node)) in terms.iter().enumerate().filter(|term| term.1.0.0 != 0) {
            let solved = solved_for(workshop, sum, &constant, &terms, position);
            let (before, value) = (
                known.range(&workshop.pool, *node),
                known.range(&workshop.pool, solved),
            );
            if before.lo != before.hi
                && before
                    .intersect(&value)
                    .is_some_and(|both| both.lo == both.hi)
            {
                identities.push(equality(*node, solved));
                known.narrow(*node, &value);
            }
        }
    }
    (!identities.is_empty()).then_some((identities, known))
}

/// A node that equals the operand of one term of a sum, in terms of the sum and the others.
fn solved_for(
    workshop: &mut Workshop,
    sum: NodeId,
    constant: &Ratio,
    terms: &[(Ratio, NodeId)],
    position: usize,
) -> NodeId {
    let by = &terms[position].0.0;
    let others = terms.iter().enumerate().filter(|other| other.0 != position);
    let mut rest =
        Vec::from_iter(others.map(|(_, (weight, id))| (-Rational::from(&weight.0 / by), *id)));
    rest.push((by.clone().recip(), sum));
    workshop.sum(-Rational::from(&constant.0 / by), &rest)
}

/// Narrows an unknown by a constraint that is a sum with that term, if it so gets a finite end or a
/// sign, or if the sum has no other unknown and halves its range.
pub fn confine(workshop: &mut Workshop, known: &Knowledge) -> Option<Deduction> {
    let mut known = known.clone();
    let mut identities = Vec::new();
    for sum in workshop.constraints(&known) {
        let Node::Sum(constant, terms) = workshop.pool.node_at(sum).clone() else {
            continue;
        };
        let varying = terms
            .iter()
            .filter(|term| !is_constant(&workshop.pool, term.1));
        let is_alone = varying.count() == 1;
        for (position, &(ref by, unknown)) in terms.iter().enumerate() {
            if unknown >= workshop.statement().unknowns || by.0 == 0 {
                continue;
            }
            let solved = solved_for(workshop, sum, &constant, &terms, position);
            let before = known.range(&workshop.pool, unknown);
            let value = known.range(&workshop.pool, solved);
            let after = before.clamp(&value);
            let traits = |range: &Range| {
                (
                    range.lo.is_finite(),
                    range.hi.is_finite(),
                    range.straddles_zero(),
                )
            };
            let is_halved = after.width().times(2.0) < before.width();
            if traits(&before) != traits(&after) || is_alone && is_halved {
                identities.push(equality(unknown, solved));
                known.narrow(unknown, &value);
            }
        }
    }
    (!identities.is_empty()).then_some((identities, known))
}

/// Shows that some of the `suspects` are zero, as far as algebra can.
pub fn confirm(
    workshop: &mut Workshop,
    known: &Knowledge,
    suspects: &[NodeId],
) -> Outcome<Option<Deduction>> {
    if suspects.is_empty() {
        return Ok(None);
    }
    workshop.with_algebra(|workshop| {
        let mut known = known.clone();
        let mut relations = Relations::new(workshop, &mut known, suspects, Setting::Solutions)?;
        for &suspect in suspects {
            if let Some(identities) = relations.show_zero_here(workshop, &mut known, suspect)? {
                known.pin(suspect);
                return Ok(Some((identities, known)));
            }
        }
        Ok(None)
    })
}

/// Derives simpler zeros: the Gröbner basis, and a polynomial in each single symbol, all without
/// their repeated factors. Other constraints are rewritten in their simplest form.
pub fn simplify(workshop: &mut Workshop, known: &Knowledge) -> Outcome<Option<Deduction>> {
    workshop.with_algebra(|workshop| {
        let mut known = known.clone();
        let mut others = workshop.constraints(&known);
        others.retain(|&node| !known.bound(node).is_zero());
        let mut relations = Relations::new(workshop, &mut known, &others, Setting::Solutions)?;
        let mut identities = Vec::new();
        for polynomial in consequences(workshop, &mut relations)? {
            let plain = polynomial.square_free(workshop.budget)?;
            let node = factored(workshop, &relations, &plain);
            if !known.bound(node).is_zero()
                && let Some(shown) =
                    relations.show_zero(workshop, node, polynomial.degree().max(1))?
            {
                identities.extend(shown);
                known.pin(node);
            }
        }
        for node in others {
            identities.extend(rewrite(workshop, &mut known, &mut relations, node)?);
        }
        Ok((!identities.is_empty()).then_some((identities, known)))
    })
}

fn consequences(workshop: &mut Workshop, relations: &mut Relations) -> Outcome<Vec<Multivariate>> {
    let ideal = &mut relations.ideal;
    let mut found = Vec::new();
    for symbol in 0..relations.symbols.nodes.len() {
        let form = Multivariate::symbol(symbol);
        let eliminant = ideal.eliminant(&form, tuning::LOCAL_ELIMINANT_DEGREE, workshop.budget)?;
        found.extend(eliminant.map(|eliminant| eliminant.in_symbol(symbol)));
    }
    let basis = ideal
        .basis(workshop.budget)?
        .into_iter()
        .take(tuning::LOCAL_BASIS_ELEMENTS);
    found.extend(basis.map(|lemma| ideal.chain[lemma].polynomial.clone()));
    Ok(found)
}

/// A node for the polynomial in which the symbols that divide it stand as factors.
fn factored(workshop: &mut Workshop, relations: &Relations, polynomial: &Multivariate) -> NodeId {
    let divides = |&symbol: &usize| {
        polynomial
            .terms()
            .iter()
            .all(|term| term.0.exponent(symbol) > 0)
    };
    let symbols = (0..relations.symbols.nodes.len()).filter(divides);
    let common = symbols.fold(Monomial::ONE, |product, symbol| {
        product.times(&Monomial::power(symbol, 1))
    });
    let rest = polynomial
        .terms()
        .iter()
        .map(|(monomial, by)| (monomial.over(&common), by.clone()));
    let rest = workshop
        .pool
        .polynomial(&rest.collect(), &relations.symbols);
    let times = |product, (symbol, _)| {
        workshop
            .pool
            .node(Node::Product(product, relations.symbols.node(symbol)))
    };
    common.factors().fold(rest, times)
}

/// Narrows a node to the value of its remainder by the ideal, if that says more.
fn rewrite(
    workshop: &mut Workshop,
    known: &mut Knowledge,
    relations: &mut Relations,
    node: NodeId,
) -> Outcome<Vec<Identity>> {
    let (polynomial, denominator) = relations.polynomial(workshop, node)?;
    let remainder = relations.ideal.remainder(&polynomial, workshop.budget)?;
    let numerator = workshop
        .pool
        .polynomial(&remainder.numerator, &relations.symbols);
    let simplest = workshop.sum(
        0,
        &[(
            Rational::from(remainder.denominator * denominator).recip(),
            numerator,
        )],
    );
    let value: Range = known.range(&workshop.pool, simplest);
    if known.range(&workshop.pool, node).within(&value) {
        return Ok(Vec::new());
    }
    let gap = workshop.difference(node, simplest);
    let mut identities = relations.show_zero(workshop, gap, 1)?.unwrap_or_default();
    if let Some(last) = identities.last_mut() {
        last.node = node;
        last.equals = Some(simplest);
        known.narrow(node, &value);
    }
    Ok(identities)
}
