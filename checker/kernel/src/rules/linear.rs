//! Rules `linearize` and `derive`, and the rows of the reason `linear`.

use crate::arithmetic::{Interval, Number, continuous, partials, range};
use crate::failure::{Result, Rule};
use crate::state::State;
use crate::sweep::{Row, among};
use crate::walk::Walk;
use miranda_traces::{Derivation, Dyadic, Node, NodeId, Plane, Term};

/// A row that is 0 at every solution in the box, or `None` if there is no solution.
pub fn row<N: Number>(
    walk: &mut Walk<N>,
    terms: &[Term],
    is_absorbed: impl Fn(NodeId) -> bool,
) -> Result<Option<Row<N>>> {
    let Walk { sweep, state, .. } = walk;
    if sweep.empty {
        return Ok(None);
    }
    let row = sweep.combine(terms, |id| Ok(state.bound(id).neg()))?;
    Ok(row.absorb(is_absorbed, |id| state.value(id)))
}

pub fn derive<N: Number>(walk: &mut Walk<N>, derivation: &Derivation) -> Result<()> {
    let row = row(walk, &derivation.terms, among(&derivation.absorbed))?;
    walk.sweep.store(row)
}

pub fn linearize<N: Number>(
    walk: &mut Walk<N>,
    anchors: &[Dyadic],
    planes: &[Plane],
) -> Result<()> {
    let rule = Rule("linearize");
    let graph = walk.graph;
    let anchored = &walk.piece.anchored;
    let is_sized = anchors.len() == anchored.len();
    rule.require(is_sized, "each anchored node has an anchor")?;
    for (&id, anchor) in anchored.iter().zip(anchors) {
        walk.anchors[id] = Some(Interval::dyadic(anchor, graph.bits));
    }

    walk.sweep.clear();
    let mut planes = planes.iter();
    for &id in &walk.piece.relaxed {
        graph.work(8 * graph.costs[id])?;
        let relaxation = if let Node::Product(..) | Node::Power(_, 2) = graph.nodes[id] {
            bilinear(walk, id)
        } else {
            let plane = rule.present(planes.next(), "no plane is missing")?;
            between_planes(&mut walk.state, id, plane)
        };
        match relaxation {
            Some(Relaxation { slopes, offset }) => walk.sweep.relax(id, slopes, offset),
            None => walk.sweep.empty = true,
        }
    }
    rule.require(planes.next().is_none(), "no plane is left over")
}

/// A node is the offset plus the slopes times its first and last operand. In place of one, `None`
/// says that the box holds no solution.
struct Relaxation<N> {
    slopes: [Interval<N>; 2],
    offset: Interval<N>,
}

/// uv = bu + av + (u - a)(v - b) - ab, for any real a and b. A square has one edge, which takes
/// both slopes.
fn bilinear<N: Number>(walk: &mut Walk<N>, id: NodeId) -> Option<Relaxation<N>> {
    let [first, last] = walk.graph.operands(id);
    let u = walk.state.value(first)?;
    let v = walk.state.value(last)?;
    let anchor = |id: NodeId, value: &Interval<N>| match &walk.anchors[id] {
        Some(anchor) => anchor.clone(),
        None if value.lo.is_finite() => Interval::point(value.lo.clone()),
        None => walk.graph.integer(0),
    };
    let a = anchor(first, &u);
    let b = anchor(last, &v);
    let (slope, deviation) = if let Node::Product(..) = walk.graph.nodes[id] {
        (b.clone(), u.sub(&a).mul(&v.sub(&b)))
    } else {
        (a.add(&a), u.sub(&a).square())
    };
    Some(Relaxation {
        offset: deviation.sub(&a.mul(&b)),
        slopes: [slope, a],
    })
}

/// Any other node z has the plane's slopes s and t, and an offset that encloses z - s·u - t·v.
fn between_planes<N: Number>(
    state: &mut State<N>,
    id: NodeId,
    plane: &Plane,
) -> Option<Relaxation<N>> {
    let graph = state.graph;
    let [first, last] = graph.operands(id);
    let value = state.value(id)?;
    let mut gap = Gap {
        node: graph.nodes[id],
        u: state.value(first)?,
        v: state.value(last)?,
        s: Interval::dyadic(&plane.slopes[0], graph.bits),
        t: graph.integer(0),
    };
    if let Node::Binary(..) = gap.node {
        gap.t = Interval::dyadic(&plane.slopes[1], graph.bits);
    }

    let mut offset = gap.less_plane(&value, &gap.u, &gap.v);
    if gap.u.is_bounded() && gap.v.is_bounded() && continuous(gap.node, &gap.u, &gap.v) {
        let knots = plane.knots.iter().flatten();
        let knots = knots.map(|knot| Interval::dyadic(knot, graph.bits).lo);
        offset = gap.by_stretches(knots).intersect(&offset)?;
    }
    Some(Relaxation {
        slopes: [gap.s, gap.t],
        offset,
    })
}

/// The function g = node - s·u - t·v, where the node's operands range over `u` and `v`.
struct Gap<'a, N> {
    node: &'a Node,
    u: Interval<N>,
    v: Interval<N>,
    s: Interval<N>,
    t: Interval<N>,
}

impl<N: Number> Gap<'_, N> {
    fn less_plane(&self, value: &Interval<N>, u: &Interval<N>, v: &Interval<N>) -> Interval<N> {
        value.sub(&self.s.mul(u)).sub(&self.t.mul(v))
    }

    fn at(&self, u: &N, v: &N) -> Interval<N> {
        let whole = Interval::whole(u.bits());
        let [u, v] = [u, v].map(|end| Interval::point(end.clone()));
        match range(self.node, &u, &v, &whole) {
            Some(value) => self.less_plane(&value, &u, &v),
            None => whole,
        }
    }

    /// The hull of g over the stretches into which the knots divide `u`.
    fn by_stretches(&self, knots: impl Iterator<Item = N>) -> Interval<N> {
        let mut rest = self.u.clone();
        let mut all = self.at(&self.u.lo, &self.v.lo);
        for end in knots.chain([self.u.hi.clone()]) {
            let stretch = Interval::at_most(end).clamp(&rest);
            all = all.hull(&self.on(&stretch));
            rest.lo = stretch.hi;
        }
        all
    }

    /// The mean value theorem from two opposite corners, which is exact where g is monotone.
    fn on(&self, stretch: &Interval<N>) -> Interval<N> {
        let zero = N::integer(0, stretch.bits());
        let way = |side: &Interval<N>| Interval::new(zero.clone(), side.hi.add_up(&side.lo.neg()));
        let [du, dv] = partials(self.node, stretch, &self.v);
        let along = du.sub(&self.s).mul(&way(stretch));
        let across = dv.sub(&self.t).mul(&way(&self.v));
        let change = along.add(&across);
        let from_start = self.at(&stretch.lo, &self.v.lo).add(&change);
        let from_end = self.at(&stretch.hi, &self.v.hi).sub(&change);
        from_start.clamp(&from_end)
    }
}
