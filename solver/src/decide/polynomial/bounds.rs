//! Bounds on the unknowns of a system whose coefficients, such as π, are only symbols to algebra.
//!
//! For each unknown, the ideal has a polynomial in that unknown and the constants alone. Far out its
//! leading term outweighs the others, so one cut removes both tails. The search does the rest.

use super::{
    Settlement, equations::Equations, factored::tail_bound, kinds::Kinds, line::cut_tails,
    relay::finish,
};
use crate::{
    algebra::ideal::{Budget, Halt, LemmaId, Multivariate, Outcome, require},
    arithmetic::{Interval, Real, Wide},
    assignment::Assignment,
    expression::tape::Tape,
    proof::{
        census::has_both_ends,
        piece::{OpenRegion, checker_precision},
        script::{Script, Symbols},
    },
    tuning,
};
use miranda_traces::{NodeId, Region, Step};
use std::collections::{BTreeMap, btree_map::Entry};

/// A lemma that keeps an unknown within ±2^`exponent`.
struct Bound {
    lemma: LemmaId,
    exponent: u32,
}

/// A piece for each unbounded region, which defers a bounded one.
pub fn confine(
    assignment: &Assignment,
    kinds: &Kinds,
    equations: &mut Equations,
    regions: &[OpenRegion],
    budget: &mut Budget,
) -> Outcome<Settlement> {
    let (mut settlement, mut bounds) = (Settlement::default(), BTreeMap::new());
    for open in regions {
        let sides = assignment.box_of(open).into_iter().enumerate();
        let unbounded = sides.filter(|side| !has_both_ends(&side.1));
        for (unknown, _) in unbounded.clone() {
            if let Entry::Vacant(entry) = bounds.entry(unknown) {
                entry.insert(find_bound(assignment, kinds, equations, unknown, budget)?);
            }
        }
        let own = BTreeMap::from_iter(unbounded.map(|(unknown, _)| (unknown, &bounds[&unknown])));
        if own.is_empty() {
            settlement.rest.push(open.clone());
            continue;
        }
        let region = bounded_part(assignment, open, &own);
        let mut script = Script::new(assignment.statement(), open.case, open.region.clone());
        cut_all_tails(&mut script, equations, &own);
        script.push(&Step::Defer(region.clone()));
        settlement.chapters.push(finish(script, budget)?);
        require(settlement.chapters.len() <= tuning::MOST_CONFINED_REGIONS)?;
        settlement.rest.push(OpenRegion { region, ..*open });
    }
    Ok(settlement)
}

fn find_bound(
    assignment: &Assignment,
    kinds: &Kinds,
    equations: &mut Equations,
    unknown: NodeId,
    budget: &mut Budget,
) -> Outcome<Bound> {
    let Equations { ideal, symbols, .. } = equations;
    let symbol = symbols.of(unknown)?;
    let mut allowed = Vec::from_iter(0..symbols.nodes.len());
    allowed.retain(|&other| other == symbol || kinds.is_constant(symbols.node(other)));
    let exponent_of = |f: &Multivariate| {
        Wide::with_bits(tuning::FIRST_WIDE_BITS, || {
            let tape = Tape::new(assignment.statement(), &[]);
            root_bound(f, symbol, symbols, &tape)
        })
    };
    let found = ideal.member_in(&allowed, |f| exponent_of(f).is_some(), budget)?;
    let polynomial = found.ok_or(Halt::Beyond)?;
    let exponent = exponent_of(&polynomial).ok_or(Halt::Beyond)?;
    require(i64::from(exponent) <= tuning::EXTREME_EXPONENT)?;
    let proof = ideal.prove(&polynomial, budget)?.ok_or(Halt::Beyond)?;
    let lemma = ideal.chain.conclude(polynomial, proof, budget)?;
    Ok(Bound { lemma, exponent })
}

/// See [`tail_bound`]. `None` unless the leading coefficient in `symbol` is seen not to be zero.
fn root_bound(
    f: &Multivariate,
    symbol: usize,
    symbols: &Symbols,
    tape: &Tape<Wide>,
) -> Option<u32> {
    let degree = f.degree_in(symbol) as usize;
    let mut sums = vec![Interval::<Wide>::of(0.0); degree + 1];
    for (monomial, coefficient) in f.terms() {
        let mut term = Interval::rational(&coefficient.into());
        for (constant, exponent) in monomial.factors().filter(|factor| factor.0 != symbol) {
            let value = tape.constants[symbols.node(constant)].as_ref()?;
            term = term.mul(&value.power(exponent as i32)?);
        }
        // Below the leading power, the checker lets no terms cancel.
        let gap = degree - monomial.exponent(symbol) as usize;
        sums[gap] = sums[gap].add(&if gap == 0 { term } else { term.abs() });
    }
    (sums[0].misses_zero() && sums.iter().all(Interval::is_bounded)).then_some(())?;
    let lower = sums[1..].iter().map(|sum| sum.hi.exponent().into());
    Some(tail_bound(sums[0].abs().lo.exponent().into(), lower))
}

fn cut_all_tails(script: &mut Script, equations: &Equations, bounds: &BTreeMap<NodeId, &Bound>) {
    let Equations { ideal, symbols, .. } = equations;
    script.precision = checker_precision(tuning::FIRST_WIDE_BITS);
    let mut citations = equations.citations.clone();
    let wanted = bounds.values().map(|bound| bound.lemma);
    for identity in script.lemmas(&ideal.chain, wanted, &mut citations, symbols) {
        script.push(&Step::Identity(Box::new(identity)));
    }
    for (&unknown, bound) in bounds {
        let node = script.polynomial(&ideal.chain[bound.lemma].polynomial, symbols);
        cut_tails(script, unknown, node, bound.exponent);
    }
}

fn bounded_part(
    assignment: &Assignment,
    open: &OpenRegion,
    bounds: &BTreeMap<NodeId, &Bound>,
) -> Region {
    let sides = assignment.box_of(open);
    // Doubles hold these ends exactly, and so does the checker.
    Wide::with_bits(f64::MANTISSA_DIGITS, || {
        let span = |unknown: NodeId| {
            let side = Interval::<Wide>::from_floats(&sides[unknown].lo, &sides[unknown].hi);
            let limit = bounds.get(&unknown);
            let limit = limit.map(|bound| Wide::two_to(bound.exponent as i32));
            let within = limit.map(|limit| Interval::around_zero(limit).clamp(&side));
            (unknown, within.unwrap_or(side).to_span())
        };
        (0..sides.len()).map(span).collect()
    })
}
