//! Rules `linearize` and `derive`, and the reason `linear`.

use crate::*;

impl<N: Number> Walk<'_, N> {
    pub fn linearize(&mut self, anchors: &[Dyadic], planes: &[Plane]) -> Result<()> {
        self.sweep.clear();
        let (rule, graph, mut planes) = (Rule("linearize"), self.graph, planes.iter());
        let complete = anchors.len() == self.piece.anchored.len();
        rule.require(complete, "each anchored node has an anchor")?;
        for (&id, anchor) in self.piece.anchored.iter().zip(anchors) {
            self.anchors[id] = Some(N::from_dyadic(anchor, graph.bits));
        }

        for &id in &self.piece.relaxed {
            graph.work(8 * graph.costs[id])?;
            let relaxation = if let Node::Product(..) | Node::Power(_, 2) = graph.nodes[id] {
                self.bilinear(id)
            } else {
                let plane = rule.present(planes.next(), "no plane is missing")?;
                slab(&mut self.state, id, plane)
            };
            match relaxation {
                Some((slopes, offset)) => self.sweep.relax(id, slopes, offset),
                None => self.sweep.empty = true,
            }
        }
        rule.require(planes.next().is_none(), "no plane is left over")
    }

    /// uv = bu + av + (u - a)(v - b) - ab, for any real a and b. A square has one edge, which takes
    /// both slopes.
    fn bilinear(&mut self, id: NodeId) -> Option<Relaxation<N>> {
        let [first, last] = self.graph.operands(id);
        let (u, v) = (self.state.value(first)?, self.state.value(last)?);
        let anchor = |id: NodeId, value: &Interval<N>| match &self.anchors[id] {
            Some(anchor) => anchor.clone(),
            None if value.lo.is_finite() => Interval::point(value.lo.clone()),
            None => Interval::integer(0, value.bits()),
        };
        let (a, b) = (anchor(first, &u), anchor(last, &v));
        let (slope, deviation) = match self.graph.nodes[id] {
            Node::Product(..) => (b.clone(), u.sub(&a).mul(&v.sub(&b))),
            _ => (a.add(&a), u.sub(&a).square()),
        };
        let offset = deviation.sub(&a.mul(&b));
        Some(([slope, a], offset))
    }

    pub fn derive(&mut self, derivation: &Derivation) -> Result<()> {
        let row = self.linear(&derivation.terms, among(&derivation.absorbed))?;
        self.sweep.store(row)
    }

    /// A row that is zero at every solution in the box, or `None` if there is no solution.
    pub fn linear(
        &mut self,
        terms: &[Term],
        absorbed: impl Fn(NodeId) -> bool,
    ) -> Result<Option<Row<N>>> {
        let (sweep, state) = (&mut self.sweep, &mut self.state);
        if sweep.empty {
            return Ok(None);
        }
        let row = sweep.combine(terms, |id| Ok(state.bound(id).neg()))?;
        Ok(row.absorb(absorbed, |id| state.value(id)))
    }
}

/// Slopes and an offset. In place of one, `None` says that the box holds no solution.
type Relaxation<N> = ([Interval<N>; 2], Interval<N>);

/// Encloses g = node - s·u - t·v: from the node's value, and from both ends of each stretch
/// between knots by the mean value theorem, which is exact where g is monotone.
fn slab<N: Number>(state: &mut State<N>, id: NodeId, plane: &Plane) -> Option<Relaxation<N>> {
    let (node, [first, last]) = (state.graph.nodes[id], state.graph.operands(id));
    let (value, u, v) = (state.value(id)?, state.value(first)?, state.value(last)?);
    let (bits, binary) = (u.bits(), matches!(node, Node::Binary(..)));
    let [s, t] = plane.slopes.each_ref().map(|s| N::from_dyadic(s, bits));
    let t = if binary {
        t
    } else {
        Interval::integer(0, bits)
    };
    let less_plane = |z: &Interval<N>, u: &_, v: &_| z.sub(&s.mul(u)).sub(&t.mul(v));
    let coarse = less_plane(&value, &u, &v);
    if !(u.is_bounded() && v.is_bounded() && continuous(node, &u, &v)) {
        return Some(([s, t], coarse));
    }
    let whole = Interval::whole(bits);
    let g = |u: &N, v: &N| {
        let (u, v) = (Interval::point(u.clone()), Interval::point(v.clone()));
        range(node, &u, &v, &whole).map_or(whole.clone(), |z| less_plane(&z, &u, &v))
    };
    let length = |w: &Interval<N>| Interval::new(N::integer(0, bits), w.hi.add_up(&w.lo.neg()));
    let (knots, across) = (plane.knots.iter().flatten(), length(&v));
    let knots = knots.map(|knot| N::from_dyadic(knot, bits).lo);
    let (mut start, mut fine) = (u.lo.clone(), g(&u.lo, &v.lo));
    for end in knots.chain([u.hi.clone()]) {
        let rest = Interval::new(start, u.hi.clone());
        let stretch = Interval::at_most(end).clamp(&rest);
        let [du, dv] = partials(node, &stretch, &v);
        let along = du.sub(&s).mul(&length(&stretch));
        let change = along.add(&dv.sub(&t).mul(&across));
        let from_start = g(&stretch.lo, &v.lo).add(&change);
        fine = fine.hull(&from_start.clamp(&g(&stretch.hi, &v.hi).sub(&change)));
        start = stretch.hi;
    }
    Some(([s, t], fine.clamp(&coarse)))
}
