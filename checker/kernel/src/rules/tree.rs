//! The rules that shape a tree: `split` and `cut`, and its leaves.

use super::{linear, reason::enclosure};
use crate::arithmetic::{Interval, Number};
use crate::cuboid::Cuboid;
use crate::failure::{Result, Rule};
use crate::findings::{Basis, region_key};
use crate::limits::cost;
use crate::walk::{Child, Walk};
use miranda_traces::{Cause, Dyadic, NodeId, Reason, Span, Term};

pub fn split<N: Number>(
    walk: &mut Walk<N>,
    node: NodeId,
    at: &Dyadic,
    upper_first: bool,
) -> Result<()> {
    let rule = Rule("split");
    walk.graph.exists(node, rule)?;
    let at = Interval::<N>::dyadic(at, walk.graph.bits);
    rule.require(at.within(walk.state.bound(node)), "it lies in the box")?;

    let mut children = [Interval::at_most(at.hi), Interval::at_least(at.lo)];
    if upper_first {
        children.reverse();
    }
    walk.divide(node, children.map(Child::Within));
    Ok(())
}

pub fn cut<N: Number>(
    walk: &mut Walk<N>,
    node: NodeId,
    keep: &Span,
    reason: &Reason,
) -> Result<()> {
    let rule = Rule("cut");
    let keep = walk.graph.bound(node, keep, rule)?;
    let finite = |end: &N| end.is_finite().then(|| end.clone());
    let below = finite(&keep.lo).map(Interval::at_most);
    let above = finite(&keep.hi).map(Interval::at_least);
    let slabs = [below, above];
    let refuted = if let Reason::Linear(terms) = reason {
        row_refutes(walk, node, &slabs, terms)?
    } else {
        reason_refutes(walk, node, &slabs, reason)?
    };
    rule.require(refuted, "its enclosure misses zero on each slab")?;
    walk.state.narrow(node, &keep);
    Ok(())
}

/// What a cut removes at the lower and at the upper end.
type Slabs<N> = [Option<Interval<N>>; 2];

fn reason_refutes<N: Number>(
    walk: &mut Walk<N>,
    node: NodeId,
    slabs: &Slabs<N>,
    reason: &Reason,
) -> Result<bool> {
    let mark = walk.state.mark();
    let mut refuted = true;
    for slab in slabs.iter().flatten() {
        walk.state.narrow(node, slab);
        refuted &= enclosure(walk, reason)?.is_none_or(|zero| zero.misses_zero());
        walk.state.undo(mark);
    }
    Ok(refuted)
}

/// One row serves both slabs, since only the cut node's column differs.
fn row_refutes<N: Number>(
    walk: &mut Walk<N>,
    node: NodeId,
    slabs: &Slabs<N>,
    terms: &[Term],
) -> Result<bool> {
    let row = linear::row(walk, terms, |column| column != node)?;
    let Some((row, value)) = row.zip(walk.state.value(node)) else {
        return Ok(true);
    };
    let slabs = slabs.iter().flatten();
    let mut parts = slabs.filter_map(|slab| slab.intersect(&value));
    Ok(parts.all(|part| row.at(&part).misses_zero()))
}

pub fn exclude<N: Number>(walk: &mut Walk<N>, reason: &Reason, evidence: &Span) -> Result<()> {
    let rule = Rule("exclude");
    let evidence = Interval::span(evidence, walk.graph.bits).filter(Interval::misses_zero);
    let evidence = rule.present(evidence, "its evidence misses zero")?;
    let holds = enclosure(walk, reason)?.is_none_or(|zero| zero.within(&evidence));
    rule.require(holds, "its enclosure lies in its evidence")
}

pub fn covered<N: Number>(walk: &mut Walk<N>, root: usize) -> Result<()> {
    let rule = Rule("covered");
    let root = rule.present(walk.found.roots.get(root), "its root exists")?;
    if let Basis::Shared(_, nodes) | Basis::Own(nodes) = &root.basis {
        let are_zero = nodes.iter().all(|&node| walk.state.is_zero(node));
        rule.require(are_zero, "the nodes of its root are zero")?;
    }
    let holds = walk.state.lies_in(&root.uniqueness);
    rule.require(holds, "the box lies in the uniqueness box")
}

pub fn defer<N: Number>(walk: &mut Walk<N>, region: &[(NodeId, Span)]) -> Result<()> {
    let rule = Rule("defer");
    for (node, span) in region {
        // A later piece has other nodes of its own.
        let is_shared = *node < walk.scope.shared;
        rule.require(is_shared, "it bounds no node of the piece")?;
        let holds = walk.state.lies_in_span(*node, span);
        rule.require(holds, "the box lies in its region")?;
    }

    let region = region_key(walk.scope.name, region);
    walk.found.bytes += region.len() + cost::OPEN_REGION;
    *walk.found.deferred.entry(region).or_default() += 1;
    Ok(())
}

pub fn undecided<N: Number>(walk: &mut Walk<N>, region: &[Span], cause: Cause) -> Result<()> {
    let ranges = left_open(walk, region, cause)?;
    walk.found.undecided.push((ranges, cause));
    Ok(())
}

pub fn gap<N: Number>(walk: &mut Walk<N>, region: &[Span], cause: Cause) -> Result<()> {
    let ranges = left_open(walk, region, cause)?;
    walk.found.cover.gaps.push((ranges, cause));
    Ok(())
}

/// The region of an `undecided` or a `gap`, as it is reported.
fn left_open<N: Number>(walk: &mut Walk<N>, region: &[Span], cause: Cause) -> Result<Cuboid> {
    let rule = Rule("undecided");
    let bits = walk.graph.bits;
    rule.require(cause != Cause::Unproved, "its cause claims nothing")?;
    let is_sized = region.len() == walk.graph.statement().unknowns;
    rule.require(is_sized, "it has a range for each unknown")?;
    let ranges = region.iter().map(|span| Interval::span(span, bits));
    let ranges: Cuboid = rule.present(ranges.collect(), "its ranges are in order")?;
    rule.require(walk.state.lies_in(&ranges), "the box lies in its region")?;

    walk.found.bytes += 3 * cost::cuboid_bytes(ranges.len(), bits);
    walk.found.unsettled.insert(walk.scope.case);
    Ok(ranges)
}
