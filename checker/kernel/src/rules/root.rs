//! Rule `root`, with its parts `miranda`, `jacobian` and `strict`. The box plays no part in them.

use crate::*;

const ROOT: Rule = Rule("root");

/// For all parameters of the case, `existence` holds a zero and `uniqueness` holds no other.
#[derive(Clone, Debug)]
pub struct Isolated {
    pub case: usize,
    pub existence: Cuboid,
    pub uniqueness: Cuboid,
    pub place: Place,
}

/// For each direction, enclosures of something on the lower and the upper face of a cuboid.
type Faces<N> = Vec<[Interval<N>; 2]>;
type Matrix = Preconditioner;
/// An interval for each equation.
type Shift<N> = BTreeMap<NodeId, Interval<N>>;
/// The graph for values at points, which cancel. Slopes and rows need fewer bits.
pub type Fine<'a> = Graph<'a, Float>;

impl<N: Number> Walk<'_, N> {
    pub fn root(&mut self, step: &Root) -> Result<()> {
        let (graph, statement, matrix) = (self.graph, self.graph.statement(), &step.preconditioner);
        let bits = graph.meter.bits(step.precision)?.max(graph.bits);
        let fine = &Graph::new(graph.problem, &[], bits, graph.meter)?;
        let cuboid = |spans: &[Span]| -> Result<Cuboid> {
            let sized = spans.len() == statement.unknowns && !statement.equations().is_empty();
            ROOT.require(sized, "its boxes have a range for each equation")?;
            let range = |span| Interval::span(span, bits).filter(Interval::is_bounded);
            let ranges = spans.iter().map(range).collect();
            ROOT.present(ranges, "its ranges are finite and in order")
        };
        let root = Isolated {
            case: self.piece.case,
            existence: cuboid(&step.existence)?,
            uniqueness: cuboid(&step.uniqueness)?,
            place: step.place,
        };
        let nested = within(&root.existence, &root.uniqueness);
        ROOT.require(nested, "the existence box lies in the uniqueness box")?;
        match &step.test {
            Uniqueness::Jacobian(rows) => self.jacobian(&root.uniqueness, matrix, rows)?,
            Uniqueness::Strict {
                preconditioner,
                faces,
                bisections,
                parts,
            } => {
                let cuboids = bisection(&root.uniqueness, bisections, graph.meter)?;
                self.strict(&cuboids, parts)?;
                let enclosures = self.face_by_face(fine, &root.uniqueness, preconditioner)?;
                miranda(enclosures, faces)?;
            }
        }
        miranda(self.mean_value(fine, &root.existence, matrix)?, &step.faces)?;
        self.place(fine, &root, step.witness.as_deref())?;
        self.found.bytes += 5 * (statement.unknowns + 2) * Float::bytes(bits);
        self.found.roots.push(root);
        Ok(())
    }

    fn jacobian(&self, over: &Cuboid, matrix: &Matrix, rows: &[Dominance]) -> Result<()> {
        let (rule, bits) = (Rule("jacobian"), self.graph.bits);
        rule.require(rows.len() == over.len(), "each unknown has a scale")?;
        let scale = |row: &Dominance| N::from_dyadic(&row.scale, bits);
        let ends: Faces<N> = rows.iter().map(|r| [scale(r).neg(), scale(r)]).collect();
        let scaled = ends.iter().all(|[_, scale]| scale.is_positive());
        rule.require(scaled, "scales are positive")?;
        let zeros = self.graph.each_equation(|_| Interval::integer(0, bits));
        for (row, [_, upper]) in rows.iter().zip(self.faces(over, matrix, zeros, ends)?) {
            let margin = N::from_dyadic(&row.margin, bits);
            rule.require(margin.is_positive(), "margins are positive")?;
            rule.require(upper.lo >= margin.lo, "each row is dominant by its margin")?;
        }
        Ok(())
    }

    /// The Jacobian is continuous and regular all over the parts.
    fn strict(&self, parts: &[Cuboid], proofs: &[(Matrix, Vec<Dominance>)]) -> Result<()> {
        use {Binary::Max, Binary::Min, Function::Abs};
        let kink = |node: &Node| matches!(node, Node::Unary(Abs, _) | Node::Binary(Min | Max, ..));
        let nodes = &self.graph.statement().nodes;
        Rule("strict").require(parts.len() == proofs.len(), "each part has a proof")?;
        for (part, (matrix, rows)) in parts.iter().zip(proofs) {
            let mut slopes = self.slopes(part)?.edges.into_iter().flatten();
            let smooth = !nodes.iter().any(kink) && slopes.all(|(_, slope)| slope.is_bounded());
            Rule("strict").require(smooth, "the equations are smooth")?;
            self.jacobian(part, matrix, rows)?;
        }
        Ok(())
    }

    /// As `mean_value`, but about the centre of each face.
    fn face_by_face(&self, fine: &Fine, over: &Cuboid, matrix: &Matrix) -> Result<Faces<N>> {
        let face = |axis: usize, end: &Float| -> Result<Interval<N>> {
            let mut face = over.clone();
            face[axis] = Interval::point(end.clone());
            Ok(self.mean_value(fine, &face, matrix)?[axis][0].clone())
        };
        let both = |axis| Ok([face(axis, &over[axis].lo)?, face(axis, &over[axis].hi)?]);
        (0..over.len()).map(both).collect()
    }

    /// Encloses each preconditioned equation on its two faces, by the mean value form.
    fn mean_value(&self, fine: &Fine, over: &Cuboid, matrix: &Matrix) -> Result<Faces<N>> {
        let (bits, point) = (self.graph.bits, |at: &Float| Interval::point(at.clone()));
        let (mut centre, mut ends) = (Vec::new(), Vec::new());
        for range in over {
            let middle = point(&(range.lo.add_down(&range.hi) >> 1u32)).clamp(range);
            ends.push([&range.lo, &range.hi].map(|end| point(end).sub(&middle).convert(bits)));
            centre.push(middle);
        }
        let (values, _) = fine.enclose(self.variables(&centre, fine.bits))?;
        let whole = Interval::whole(bits);
        let value = |id: NodeId| values[id].as_ref().unwrap_or(&whole).convert(bits);
        self.faces(over, matrix, self.graph.each_equation(value), ends)
    }

    /// Encloses row i of C·(c + S·t), for every slope matrix S of the cuboid and every t between the
    /// `ends` that has its i-th entry at one of them.
    fn faces(&self, over: &Cuboid, by: &Matrix, c: Shift<N>, ends: Faces<N>) -> Result<Faces<N>> {
        let (mut sweep, graph) = (self.slopes(over)?, self.graph);
        let zero = Interval::integer(0, graph.bits);
        let shift = |id| ROOT.present(c.get(&id).cloned(), "the matrix combines equations");
        // Parameters and constants are the same at both ends of a secant.
        let offset = |id: NodeId| Some(ends.get(id).map_or(zero.clone(), |[a, b]| a.hull(b)));
        let (room, mut faces) = (graph.meter.room.get(), Vec::new());
        for line in &by.program {
            let row = sweep.combine(&line.terms, shift)?;
            sweep.store(row.absorb(among(&line.absorbed), offset))?;
        }
        ROOT.require(by.rows.len() == ends.len(), "the matrix is square")?;
        for (axis, &line) in by.rows.iter().enumerate() {
            graph.work(sweep.rows.get(line).map_or(0, |row| row.columns.len()))?;
            let row = sweep.rows.get(line).cloned();
            let row = row.and_then(|row| row.absorb(|id| id != axis, offset));
            let row = ROOT.present(row, "the matrix's rows exist")?;
            faces.push(ends[axis].each_ref().map(|end| row.at(end)));
        }
        graph.meter.room.set(room);
        Ok(faces)
    }

    /// Between two points of the cuboid, each node changes by its slopes times its operands' changes.
    fn slopes(&self, over: &Cuboid) -> Result<Sweep<'_, N>> {
        let (graph, zero) = (self.graph, Interval::integer(0, self.graph.bits));
        let (values, total) = graph.enclose(self.variables(over, graph.bits))?;
        let continuous = graph.statement().equations().iter().all(|&id| total[id]);
        ROOT.require(continuous, "the equations are continuous on its boxes")?;
        let mut sweep = Sweep::new(graph);
        for (id, node) in graph.statement().nodes.iter().enumerate() {
            if let Node::Sum(..) = node {
                sweep.offsets[id] = Some(zero.clone());
            } else if total[id]
                && !graph.edges[id].is_empty()
                && let [Some(u), Some(v)] = graph.operands(id).map(|u| &values[u])
            {
                sweep.relax(id, partials(node, u, v), zero.clone());
            }
        }
        Ok(sweep)
    }

    /// Values for the unknowns, and then for the case's parameters.
    pub fn variables<M: Number>(&self, unknowns: &[Interval<Float>], bits: u32) -> Values<M> {
        let parameters = self.parameters.iter().map(|range| range.convert(bits));
        let unknowns = unknowns.iter().map(|range| range.convert(bits));
        unknowns.chain(parameters).map(Some).collect()
    }
}

fn miranda<N: Number>(enclosures: Faces<N>, evidence: &[[Span; 2]]) -> Result<()> {
    let rule = Rule("miranda");
    rule.require(enclosures.len() == evidence.len(), "each face has evidence")?;
    for ([low, high], evidence) in enclosures.iter().zip(evidence) {
        let [lower, upper] = evidence.each_ref().map(|e| Interval::span(e, low.bits()));
        let (lower, upper) = rule.present(lower.zip(upper), "evidence is in order")?;
        rule.require(lower.is_negative(), "evidence is negative on lower faces")?;
        rule.require(upper.is_positive(), "evidence is positive on upper faces")?;
        rule.require(low.within(&lower), "lower faces lie in their evidence")?;
        rule.require(high.within(&upper), "upper faces lie in their evidence")?;
    }
    Ok(())
}

pub fn within(inner: &[Interval<Float>], outer: &[Interval<Float>]) -> bool {
    inner.iter().zip(outer).all(|(a, b)| a.within(b))
}
