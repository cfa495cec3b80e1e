//! How a square system changes across a box, seen through a matrix C. The rules `jacobian`,
//! `miranda` and `strict` all read their answer from these enclosures.
//!
//! Between two points x and y of a box, f(x) - f(y) = S·(x - y) for a real slope matrix S.

use crate::arithmetic::{Interval, Number, partials};
use crate::cuboid::{Cuboid, Side};
use crate::failure::{Result, Rule};
use crate::graph::Graph;
use crate::sweep::{Sweep, among};
use miranda_traces::{Node, NodeId, Preconditioner};
use rug::Float;
use std::collections::BTreeMap;

const ROOT: Rule = Rule("root");

/// For each unknown, an interval at the lower and one at the upper face of a cuboid.
pub type Faces<N> = Vec<[Interval<N>; 2]>;

/// As many nodes f as there are unknowns, for all parameters of a case.
pub struct System<'a, N> {
    pub nodes: &'a [NodeId],
    /// In a patch, each free unknown is among the nodes, and stands for itself less any number in
    /// its range here. That changes no slope.
    pub free: &'a [(NodeId, Side)],
    pub parameters: &'a [Interval<N>],
    /// The graph for slopes and rows.
    pub graph: &'a Graph<'a, N>,
    /// The graph for values at points, which cancel and so need more bits.
    pub fine: &'a Graph<'a, Float>,
}

impl<N: Number> System<'_, N> {
    /// The ranges of the unknowns, and then those of the parameters.
    pub fn variables<M: Number>(&self, unknowns: &Cuboid, bits: u32) -> Vec<Interval<M>> {
        let parameters = self.parameters.iter().map(|range| range.convert(bits));
        let unknowns = unknowns.iter().map(|range| range.convert(bits));
        unknowns.chain(parameters).collect()
    }

    /// Between two points of the cuboid, each node of the system changes by its slopes times its
    /// operands' changes. So each is open, with offset 0.
    pub fn slopes(&self, over: &Cuboid) -> Result<Sweep<'_, N>> {
        let graph = self.graph;
        let values = graph.enclose(self.variables(over, graph.bits));
        let mut sweep = Sweep::new(graph);
        for id in graph.below(self.nodes, |_| true) {
            let continuous = graph.is_continuous(id, &values);
            ROOT.require(continuous, "the equations are continuous on its boxes")?;
            if let Node::Sum(..) = graph.nodes[id] {
                sweep.offsets[id] = Some(graph.integer(0));
            } else if !graph.edges[id].is_empty()
                && let [Some(u), Some(v)] = graph.operands(id).map(|operand| &values[operand])
            {
                sweep.relax(id, partials(graph.nodes[id], u, v), graph.integer(0));
            }
        }
        Ok(sweep)
    }

    /// Encloses (C·S·t)ᵢ, for every slope matrix S of the cuboid and every t between the `ends`
    /// that has its i-th entry at one of them.
    pub fn changes(&self, over: &Cuboid, by: &Preconditioner, ends: Faces<N>) -> Result<Faces<N>> {
        self.faces(over, by, |_| self.graph.integer(0), ends)
    }

    /// Encloses (C·f)ᵢ on the two i-th faces of the cuboid, by the mean value form at its centre.
    pub fn mean_value(&self, over: &Cuboid, by: &Preconditioner) -> Result<Faces<N>> {
        let bits = self.graph.bits;
        let point = |at: &Float| Interval::point(at.clone());
        let mut centre = Cuboid::new();
        let mut ends = Faces::new();
        for range in over {
            let middle = point(&(range.lo.add_down(&range.hi) >> 1u32)).clamp(range);
            ends.push([&range.lo, &range.hi].map(|end| point(end).sub(&middle).convert(bits)));
            centre.push(middle);
        }
        let mut values = self.fine.enclose(self.variables(&centre, self.fine.bits));
        for (unknown, range) in self.free {
            values[*unknown] = Some(centre[*unknown].sub(range));
        }
        let at_centre = |id: NodeId| match &values[id] {
            Some(value) => value.convert(bits),
            None => self.graph.whole(),
        };
        self.faces(over, by, at_centre, ends)
    }

    /// As `changes`, for C·(c + S·t), where `shift` gives the entries of c.
    fn faces(
        &self,
        over: &Cuboid,
        by: &Preconditioner,
        shift: impl Fn(NodeId) -> Interval<N>,
        ends: Faces<N>,
    ) -> Result<Faces<N>> {
        let _scratch = self.graph.meter.scratch();
        let mut sweep = self.slopes(over)?;
        let shifts = BTreeMap::from_iter(self.nodes.iter().map(|&id| (id, shift(id))));
        let shift = |id| ROOT.present(shifts.get(&id).cloned(), "the matrix combines equations");
        // Parameters and constants are the same at both ends of a secant.
        let change = |column: NodeId| match ends.get(column) {
            Some([lower, upper]) => Some(lower.hull(upper)),
            None => Some(self.graph.integer(0)),
        };
        for line in &by.program {
            let row = sweep.combine(&line.terms, shift)?;
            sweep.store(row.absorb(among(&line.absorbed), change))?;
        }

        ROOT.require(by.rows.len() == ends.len(), "the matrix is square")?;
        let mut faces = Faces::new();
        for (axis, &line) in by.rows.iter().enumerate() {
            let row = sweep.copy(line)?;
            let row = row.and_then(|row| row.absorb(|column| column != axis, change));
            let row = ROOT.present(row, "the matrix's rows exist")?;
            faces.push(ends[axis].each_ref().map(|end| row.at(end)));
        }
        Ok(faces)
    }
}
