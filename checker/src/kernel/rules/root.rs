//! Rule `root`, with its conditions `miranda`, `jacobian` and `strict`.

use super::place::place;
use crate::kernel::{
    arithmetic::{Interval, Number, partials},
    failure::{Result, present, require},
    graph::{Enclosure, Graph},
    problem::{Cuboid, Problem, bisect},
    sweep::Sweep,
};
use miranda_traces::{
    Bisection, Dominance, Function, Node, Place, Preconditioner, Root, Span, Uniqueness,
};
use rug::Float;

/// For all parameters of the case, `existence` holds a zero and `uniqueness` holds no other.
#[derive(Clone, Debug)]
pub struct Isolated {
    pub case: usize,
    pub existence: Cuboid,
    pub uniqueness: Cuboid,
    pub place: Place,
}

/// The equations over the parameters of one case.
pub struct System<'a, N> {
    pub problem: &'a Problem,
    pub case: usize,
    pub parameters: &'a [Interval<Float>],
    /// For slopes and rows, which need few bits.
    pub graph: &'a Graph<'a, N>,
    /// For values at points, which cancel.
    pub fine: &'a Graph<'a, Float>,
}

/// Enclosures of something on the lower and the upper face of a cuboid, in one direction.
type Faces<N> = [Interval<N>; 2];

impl<N: Number> System<'_, N> {
    pub fn root(&self, root: &Root) -> Result<Isolated> {
        let existence = self.cuboid(&root.existence)?;
        let uniqueness = self.cuboid(&root.uniqueness)?;
        let nested = within(&existence, &uniqueness);
        require(
            nested,
            "root",
            "the existence box lies in the uniqueness box",
        )?;
        match &root.test {
            Uniqueness::Jacobian(rows) => self.jacobian(&uniqueness, &root.preconditioner, rows)?,
            Uniqueness::Strict {
                preconditioner,
                faces,
                bisections,
                parts,
            } => {
                self.strict(&uniqueness, bisections, parts)?;
                let mut enclosures = Vec::new();
                for (axis, range) in uniqueness.iter().enumerate() {
                    let on_face = |end: &Float| -> Result<Interval<N>> {
                        let mut face = uniqueness.clone();
                        face[axis] = Interval::point(end.clone());
                        Ok(self.mean_value(&face, preconditioner)?[axis][0].clone())
                    };
                    enclosures.push([on_face(&range.lo)?, on_face(&range.hi)?]);
                }
                miranda(&enclosures, faces)?;
            }
        }
        miranda(
            &self.mean_value(&existence, &root.preconditioner)?,
            &root.faces,
        )?;
        let isolated = Isolated {
            case: self.case,
            existence,
            uniqueness,
            place: root.place,
        };
        place(self, &isolated, root.witness.as_deref())?;
        Ok(isolated)
    }

    fn cuboid(&self, spans: &[Span]) -> Result<Cuboid> {
        let statement = self.problem.statement();
        let sized = spans.len() == statement.unknowns && !statement.equations().is_empty();
        require(sized, "root", "its boxes have a range for each equation")?;
        let range = |span| Interval::span(span, self.fine.bits).filter(Interval::is_bounded);
        let ranges = spans.iter().map(range).collect();
        present(ranges, "root", "its ranges are finite and in order")
    }

    fn jacobian(&self, over: &Cuboid, matrix: &Preconditioner, rows: &[Dominance]) -> Result<()> {
        let (bits, complete) = (self.graph.bits, rows.len() == over.len());
        require(complete, "jacobian", "each unknown has a scale")?;
        let scale = |row: &Dominance| N::from_dyadic(&row.scale, bits);
        let ends: Vec<_> = rows.iter().map(|r| [scale(r).neg(), scale(r)]).collect();
        let scaled = ends.iter().all(|[_, scale]| scale.is_positive());
        require(scaled, "jacobian", "scales are positive")?;
        let zeros = vec![Interval::integer(0, bits); self.fine.nodes.len()];
        for (row, [_, upper]) in rows.iter().zip(self.faces(over, matrix, &zeros, &ends)?) {
            let margin = N::from_dyadic(&row.margin, bits);
            require(margin.is_positive(), "jacobian", "margins are positive")?;
            let dominant = upper.lo >= margin.lo;
            require(dominant, "jacobian", "each row is dominant by its margin")?;
        }
        Ok(())
    }

    /// The Jacobian is continuous and regular all over the cuboid.
    fn strict(
        &self,
        over: &Cuboid,
        bisections: &[Bisection],
        proofs: &[(Preconditioner, Vec<Dominance>)],
    ) -> Result<()> {
        let parts = bisect(over.clone(), bisections, &self.problem.limits)?;
        require(
            parts.len() == proofs.len(),
            "strict",
            "each part has a proof",
        )?;
        for (part, (matrix, rows)) in parts.iter().zip(proofs) {
            let sweep = self.slopes(part)?;
            for (id, node) in self.fine.nodes.iter().enumerate() {
                use miranda_traces::Binary::{Max, Min};
                let kink = matches!(
                    node,
                    Node::Unary(Function::Abs, _) | Node::Binary(Min | Max, ..)
                );
                let steep = sweep.edges[id].iter().any(|edge| !edge.slope.is_bounded());
                require(!kink && !steep, "strict", "the equations are smooth")?;
            }
            self.jacobian(part, matrix, rows)?;
        }
        Ok(())
    }

    /// Encloses each preconditioned equation on its two faces, by the mean value form.
    fn mean_value(&self, over: &Cuboid, matrix: &Preconditioner) -> Result<Vec<Faces<N>>> {
        let (bits, point) = (self.graph.bits, |at: &Float| Interval::point(at.clone()));
        let middle = |r: &Interval<Float>| point(&(r.lo.add_down(&r.hi) >> 1u32)).clamp(r);
        let centre: Cuboid = over.iter().map(middle).collect();
        let value = |enclosure: &Enclosure<Float>| match &enclosure.value {
            Some(value) => value.convert(bits),
            None => Interval::whole(bits),
        };
        let at_centre = self
            .fine
            .enclose(&[&centre, self.parameters].concat(), |_| None);
        let values: Vec<_> = at_centre.iter().map(value).collect();
        let offsets = |(range, centre): (&Interval<Float>, _)| {
            [&range.lo, &range.hi].map(|end| point(end).sub(centre).convert(bits))
        };
        let ends: Vec<_> = over.iter().zip(&centre).map(offsets).collect();
        self.faces(over, matrix, &values, &ends)
    }

    /// Encloses row i of C·(`values` + S·t) for every slope matrix S of the cuboid and every t
    /// between the `ends` that has its i-th entry at one of them.
    fn faces(
        &self,
        over: &Cuboid,
        matrix: &Preconditioner,
        values: &[Interval<N>],
        ends: &[Faces<N>],
    ) -> Result<Vec<Faces<N>>> {
        let (mut sweep, mut size) = (self.slopes(over)?, 0);
        // Parameters and constants are the same at both ends of a secant.
        let offset = |id: usize| match ends.get(id) {
            Some([lower, upper]) => Some(lower.hull(upper)),
            None => Some(Interval::integer(0, self.graph.bits)),
        };
        let value = |id: usize| {
            let is_equation = self.problem.is_equation.get(id) == Some(&true);
            require(is_equation, "root", "the preconditioner combines equations")?;
            Ok(values[id].clone())
        };
        for line in &matrix.program {
            let mut row = sweep.combine(&line.terms, value)?;
            row.absorb(|id| line.absorbed.contains(&id), offset);
            size += row.columns.len() + 1;
            self.problem.limits.room(size, self.graph.bits)?;
            sweep.rows.push(row);
        }
        let complete = matrix.rows.len() == ends.len();
        require(complete, "root", "the preconditioner is square")?;
        let mut faces = Vec::new();
        for (axis, &line) in matrix.rows.iter().enumerate() {
            let row = sweep.rows.get(line).cloned();
            let mut row = present(row, "root", "the preconditioner's rows exist")?;
            row.absorb(|id| id != axis, offset);
            faces.push(ends[axis].each_ref().map(|end| row.at(end)));
        }
        Ok(faces)
    }

    /// Between two points of the cuboid, each node changes by its slopes times its operands' changes.
    fn slopes(&self, over: &Cuboid) -> Result<Sweep<N>> {
        let (graph, variables) = (self.graph, over.iter().chain(self.parameters));
        let variables: Vec<_> = variables.map(|range| range.convert(graph.bits)).collect();
        let all = graph.enclose(&variables, |_| None);
        let equations = self.problem.statement().equations();
        let total = equations.iter().all(|&id| all[id].total);
        require(total, "root", "the equations are continuous on its boxes")?;
        let (mut sweep, zero) = (Sweep::new(graph), Interval::integer(0, graph.bits));
        sweep.offsets.fill(zero.clone());
        for id in (0..self.fine.nodes.len()).filter(|&id| all[id].total) {
            if !sweep.open[id]
                && !graph.edges[id].is_empty()
                && let [Some(u), Some(v)] = graph.operands(id).map(|u| &all[u].value)
            {
                sweep.relax(id, partials(graph.nodes[id], u, v), zero.clone());
            }
        }
        Ok(sweep)
    }
}

fn miranda<N: Number>(enclosures: &[Faces<N>], evidence: &[[Span; 2]]) -> Result<()> {
    let rule = |holds, condition| require(holds, "miranda", condition);
    rule(enclosures.len() == evidence.len(), "each face has evidence")?;
    for (faces, evidence) in enclosures.iter().zip(evidence) {
        let [lower, upper] = evidence
            .each_ref()
            .map(|e| Interval::span(e, faces[0].bits()));
        let (lower, upper) = present(lower.zip(upper), "miranda", "evidence is in order")?;
        rule(lower.is_negative(), "evidence is negative on lower faces")?;
        rule(upper.is_positive(), "evidence is positive on upper faces")?;
        rule(faces[0].within(&lower), "lower faces lie in their evidence")?;
        rule(faces[1].within(&upper), "upper faces lie in their evidence")?;
    }
    Ok(())
}

pub fn within(inner: &[Interval<Float>], outer: &[Interval<Float>]) -> bool {
    inner.iter().zip(outer).all(|(a, b)| a.within(b))
}
