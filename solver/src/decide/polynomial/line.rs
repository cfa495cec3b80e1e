//! Sweeps the line of the form t from left to right, and leaves one box at each root of q.

use super::{
    factored::{Factored, root_bound},
    leaf::{Leaves, Spot},
    root::settle,
};
use crate::{
    algebra::{
        aberth::Approximations,
        ideal::{Budget, Multivariate, NAME, Outcome},
    },
    arithmetic::Interval,
    proof::{
        piece::checker_precision,
        script::{Chapter, Script},
    },
};
use miranda_traces::{Dyadic, Fact, NodeId, Reason, Span, Step};
use rug::Integer;

/// The number `mantissa` · 2^`exponent`.
fn dyadic(mantissa: &Integer, exponent: i64) -> Dyadic {
    let zeros = mantissa.find_one(0).unwrap_or(0);
    Dyadic {
        mantissa: Integer::from(mantissa >> zeros).into(),
        exponent: exponent + i64::from(zeros),
    }
}

/// Completes the tree of a piece that knows the lemmas of `leaves`, and returns the chapters of the
/// branches that it enters. `None` if so many bits are too few; the script must then be rolled back.
pub fn sweep(
    script: &mut Script,
    leaves: &mut Leaves,
    approximations: &mut Approximations,
    bits: u32,
    budget: &mut Budget,
) -> Outcome<Option<Vec<Chapter>>> {
    let eliminant = &leaves.zeros.representation.eliminant;
    let bound = root_bound(eliminant);
    let Some(grid) = bits.checked_sub(bound) else {
        return Ok(None);
    };
    // The roots lose to cancellation as many bits as the residual will.
    approximations.refine(eliminant, 2 * bits, budget)?;
    let Some(factored) = Factored::new(eliminant, approximations, grid, budget)? else {
        return Ok(None);
    };
    let Some(intervals) = factored.intervals() else {
        return Ok(None);
    };
    let far = Integer::from(1) << bits;
    let is_within = |ends: &[Integer; 2]| ends.iter().all(|end| end.cmp_abs(&far).is_lt());
    let spots = intervals
        .iter()
        .map(|ends| leaves.spot(ends, grid, bits, budget));
    let spots: Option<Vec<Spot>> = spots.collect::<Outcome<_>>()?;
    let Some(spots) = spots.filter(|_| intervals.iter().all(is_within)) else {
        return Ok(None);
    };
    script.precision = checker_precision(bits.max(f64::MANTISSA_DIGITS + 1));
    let name = leaves.symbols.node(NAME);
    let (symbol, product) = factored.nodes(script, name);
    let stretched = (
        Fact::Zero(leaves.eliminant),
        Multivariate::constant(factored.stretch()),
    );
    let identity = script.identity(product, None, [stretched], &leaves.symbols);
    script.push(&Step::Identity(Box::new(identity)));
    cut_tails(script, name, leaves.eliminant, bound);
    let (mut position, mut chapters) = (-far.clone(), Vec::new());
    for ([lo, hi], spot) in intervals.into_iter().zip(spots) {
        let Some(slabs) = factored.slabs(&position, &lo, budget)? else {
            return Ok(None);
        };
        cut_slabs(script, symbol, product, &slabs);
        script.push(&Step::Split {
            node: symbol,
            at: dyadic(&hi, 0),
            upper_first: false,
        });
        if !settle(leaves, script, symbol, &spot, &mut chapters, budget)? {
            return Ok(None);
        }
        position = hi;
    }
    let Some(slabs) = factored.slabs(&position, &far, budget)? else {
        return Ok(None);
    };
    cut_slabs(script, symbol, product, &slabs[..slabs.len() - 1]);
    let at_least_one = Interval::at_least(1.0);
    script
        .sink
        .exclude(Reason::Range(product), Some(&at_least_one));
    Ok(Some(chapters))
}

/// Keeps `name` within ±2^`bound`, where the leading term of `eliminant` outweighs the others.
pub fn cut_tails(script: &mut Script, name: NodeId, eliminant: NodeId, bound: u32) {
    let end = |sign: i32| Some(dyadic(&sign.into(), bound.into()));
    script.push(&Step::Cut {
        node: name,
        keep: Span {
            lower: end(-1),
            upper: end(1),
        },
        reason: Reason::Growth {
            node: eliminant,
            subject: name,
            order: 0,
        },
    });
}

fn cut_slabs(script: &mut Script, symbol: NodeId, product: NodeId, ends: &[Integer]) {
    for end in ends {
        script.push(&Step::Cut {
            node: symbol,
            keep: Span {
                lower: Some(dyadic(end, 0)),
                upper: None,
            },
            reason: Reason::Range(product),
        });
    }
}
