//! Rules `linearize` and `derive`, and the reason `linear`.

use crate::kernel::{
    arithmetic::{Interval, Number, continuous, partials, range},
    failure::{Result, present, require},
    state::State,
    sweep::{Row, Sweep},
};
use miranda_traces::{Derivation, Dyadic, Node, NodeId, Piece, Plane, Term};

/// Linear enclosures and rows that hold at every solution in the current box.
pub struct Enclosures<'a, N> {
    piece: &'a Piece,
    sweep: Sweep<N>,
    anchors: Vec<Option<Interval<N>>>,
    /// Building them has shown that the box holds no solution.
    empty: bool,
    /// How many intervals the rows hold.
    pub size: usize,
}

impl<'a, N: Number> Enclosures<'a, N> {
    pub fn new(piece: &'a Piece, state: &State<N>) -> Result<Self> {
        let nodes = &state.graph.nodes;
        let is_operation =
            |node: &&Node| !matches!(node, Node::Variable | Node::Pi | Node::Sum(..));
        let can_relax = |&id: &NodeId| nodes.get(id).is_some_and(is_operation);
        let relaxable = piece.relaxed.iter().all(can_relax);
        require(relaxable, "piece", "relaxed nodes are operations")?;
        let exist = piece.anchored.iter().all(|&id| id < nodes.len());
        require(exist, "piece", "anchored nodes exist")?;
        Ok(Enclosures {
            piece,
            sweep: Sweep::new(state.graph),
            anchors: vec![None; nodes.len()],
            empty: false,
            size: 0,
        })
    }

    /// Forgets all that was derived, as the walk leaves the box for which it holds.
    pub fn clear(&mut self) {
        for &id in &self.piece.relaxed {
            self.sweep.open[id] = false;
        }
        self.sweep.rows.clear();
        (self.empty, self.size) = (false, 0);
    }

    pub fn linearize(
        &mut self,
        state: &mut State<N>,
        anchors: &[Dyadic],
        planes: &[Plane],
    ) -> Result<()> {
        self.clear();
        let (graph, mut planes) = (state.graph, planes.iter());
        let complete = anchors.len() == self.piece.anchored.len();
        require(complete, "linearize", "each anchored node has an anchor")?;
        for (&id, anchor) in self.piece.anchored.iter().zip(anchors) {
            self.anchors[id] = Some(N::from_dyadic(anchor, graph.bits));
        }
        for &id in &self.piece.relaxed {
            let (node, [first, last]) = (graph.nodes[id], graph.operands(id));
            let plane = match node {
                Node::Product(..) | Node::Power(_, 2) => None,
                _ => Some(present(planes.next(), "linearize", "no plane is missing")?),
            };
            let Some((u, v)) = state.value(first).zip(state.value(last)) else {
                self.empty = true;
                continue;
            };
            let relaxation = match plane {
                Some(plane) => state.value(id).and_then(|z| slab(node, plane, &z, &u, &v)),
                None => Some(bilinear(
                    node,
                    [self.anchor(first, &u), self.anchor(last, &v)],
                    &u,
                    &v,
                )),
            };
            match relaxation {
                Some((slopes, offset)) => self.sweep.relax(id, slopes, offset),
                None => self.empty = true,
            }
        }
        require(
            planes.next().is_none(),
            "linearize",
            "no plane is left over",
        )
    }

    /// Any real number would be sound.
    fn anchor(&self, id: NodeId, value: &Interval<N>) -> Interval<N> {
        match &self.anchors[id] {
            Some(anchor) => anchor.clone(),
            None if value.lo.is_finite() => Interval::point(value.lo.clone()),
            None => Interval::integer(0, value.bits()),
        }
    }

    pub fn derive(&mut self, state: &mut State<N>, derivation: &Derivation) -> Result<()> {
        let absorbed = |column| derivation.absorbed.contains(&column);
        match self.linear(state, &derivation.terms, absorbed)? {
            Some(row) => {
                self.size += row.columns.len() + 1;
                self.sweep.rows.push(row);
            }
            None => self.empty = true,
        }
        Ok(())
    }

    /// A row that is zero at every solution in the box, or `None` if there is no solution.
    pub fn linear(
        &mut self,
        state: &mut State<N>,
        terms: &[Term],
        absorbed: impl Fn(NodeId) -> bool,
    ) -> Result<Option<Row<N>>> {
        if self.empty {
            return Ok(None);
        }
        let mut row = self.sweep.combine(terms, |id| Ok(state.bound(id).neg()))?;
        Ok(row.absorb(absorbed, |id| state.value(id)).map(|()| row))
    }
}

type Relaxation<N> = ([Interval<N>; 2], Interval<N>);

/// uv = bu + av + (u - a)(v - b) - ab. A square has one edge, which takes both slopes.
fn bilinear<N: Number>(
    node: &Node,
    [a, b]: [Interval<N>; 2],
    u: &Interval<N>,
    v: &Interval<N>,
) -> Relaxation<N> {
    let (slope, deviation) = match node {
        Node::Product(..) => (b.clone(), u.sub(&a).mul(&v.sub(&b))),
        _ => (a.add(&a), u.sub(&a).square()),
    };
    let offset = deviation.sub(&a.mul(&b));
    ([slope, a], offset)
}

/// Encloses g = node - s·u - t·v: from the node's value, and from both ends of each stretch
/// between knots by the mean value theorem, which is exact where g is monotone.
fn slab<N: Number>(
    node: &Node,
    plane: &Plane,
    value: &Interval<N>,
    u: &Interval<N>,
    v: &Interval<N>,
) -> Option<Relaxation<N>> {
    let (bits, binary) = (u.bits(), matches!(node, Node::Binary(..)));
    let [s, t] = plane.slopes.each_ref().map(|s| N::from_dyadic(s, bits));
    let less_plane = |z: &Interval<N>, u: &Interval<N>, v: &Interval<N>| match binary {
        true => z.sub(&u.mul(&s)).sub(&v.mul(&t)),
        false => z.sub(&u.mul(&s)),
    };
    let coarse = less_plane(value, u, v);
    if !(u.is_bounded() && v.is_bounded() && continuous(node, u, v)) {
        return Some(([s, t], coarse));
    }
    let whole = Interval::whole(bits);
    let g = |u: &N, v: &N| {
        let (u, v) = (Interval::point(u.clone()), Interval::point(v.clone()));
        Some(less_plane(&range(node, &u, &v, &whole)?, &u, &v))
    };
    let length = |w: &Interval<N>| Interval::new(N::integer(0, bits), w.hi.add_up(&w.lo.neg()));
    let knots = plane.knots.iter().flatten();
    let (mut start, mut fine) = (u.lo.clone(), g(&u.lo, &v.lo)?);
    for end in knots
        .map(|k| N::from_dyadic(k, bits).lo)
        .chain([u.hi.clone()])
    {
        let rest = Interval::new(start.clone(), u.hi.clone());
        let stretch = rest.clamp(&Interval::at_most(end)).clamp(&rest);
        let [du, dv] = partials(node, &stretch, v);
        let mut change = du.sub(&s).mul(&length(&stretch));
        if binary {
            change = change.add(&dv.sub(&t).mul(&length(v)));
        }
        let from_start = g(&stretch.lo, &v.lo)?.add(&change);
        fine = fine.hull(&from_start.clamp(&g(&stretch.hi, &v.hi)?.sub(&change)));
        start = stretch.hi;
    }
    let offset = fine.clamp(&coarse);
    Some(([s, t], offset))
}
