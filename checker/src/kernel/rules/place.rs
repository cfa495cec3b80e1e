//! Rule `place`: whether an isolated zero lies in the region and meets the inequalities.

use super::root::{Isolated, System};
use crate::kernel::{
    arithmetic::{Interval, Number},
    exact::{self, Exact},
    failure::{Result, require},
    graph::{Enclosure, Graph},
};
use miranda_traces::{NodeId, Place, Ratio, Statement};
use rug::Float;

pub fn place<N>(system: &System<N>, root: &Isolated, witness: Option<&[Ratio]>) -> Result<()> {
    let (statement, graph) = (system.problem.statement(), system.fine);
    let site = match witness {
        None => Site::cuboid(graph, &[&root.existence, system.parameters].concat()),
        Some(point) => {
            let inside =
                |(at, range): (&Ratio, &Interval<Float>)| range.lo <= at.0 && at.0 <= range.hi;
            let sized = point.len() == root.uniqueness.len();
            let near = sized && point.iter().zip(&root.uniqueness).all(inside);
            require(near, "place", "the witness lies in the uniqueness box")?;
            let site = Site::point(graph, point, system.parameters);
            let zero = |&id: &NodeId| site.all[id].value.as_ref().is_some_and(Interval::is_zero);
            let solves = statement.equations().iter().all(zero);
            require(solves, "place", "the witness solves the equations")?;
            site
        }
    };
    let proved = root.place == Place::Boundary || root.place == site.place(statement);
    require(proved, "place", "the root lies where it is placed")
}

/// What is known of every node over a cuboid, or at a rational point.
pub struct Site {
    pub all: Vec<Enclosure<Float>>,
    exact: Vec<Option<Exact>>,
}

impl Site {
    fn cuboid(graph: &Graph<Float>, variables: &[Interval<Float>]) -> Site {
        Site {
            all: graph.enclose(variables, |_| None),
            exact: vec![None; graph.nodes.len()],
        }
    }

    pub fn point(graph: &Graph<Float>, point: &[Ratio], parameters: &[Interval<Float>]) -> Site {
        let exact = exact::evaluate(&graph.nodes, point, graph.bits);
        let known = |id: NodeId| {
            let value = exact[id].as_ref().filter(|value| value.degree == 0)?;
            Some(Interval::rational(&value.factor, graph.bits))
        };
        let unknowns = point.iter().map(|at| Interval::rational(&at.0, graph.bits));
        let variables: Vec<_> = unknowns.chain(parameters.iter().cloned()).collect();
        let all = graph.enclose(&variables, known);
        Site { all, exact }
    }

    pub fn place(&self, statement: &Statement) -> Place {
        let mut places = Vec::new();
        for (id, variable) in statement.variables[..statement.unknowns].iter().enumerate() {
            places.extend(variable.lower.map(|lower| self.compare(id, lower)));
            places.extend(variable.upper.map(|upper| self.compare(upper, id)));
        }
        for inequality in statement.inequalities() {
            places.push(sign(
                self.all[inequality.node].value.clone(),
                inequality.strict,
            ));
        }
        let defined = self.all.iter().all(|node| node.total);
        match places.contains(&Place::Outside) {
            true => Place::Outside,
            false if defined && !places.contains(&Place::Boundary) => Place::Inside,
            false => Place::Boundary,
        }
    }

    /// The condition that one node is at least another.
    fn compare(&self, greater: NodeId, less: NodeId) -> Place {
        match (&self.exact[greater], &self.exact[less]) {
            (Some(a), Some(b)) if a == b => Place::Inside,
            _ => {
                let values = self.all[greater]
                    .value
                    .as_ref()
                    .zip(self.all[less].value.as_ref());
                sign(values.map(|(a, b)| a.sub(b)), false)
            }
        }
    }
}

/// The condition that a value is at least zero, or above zero if strict.
fn sign(value: Option<Interval<Float>>, strict: bool) -> Place {
    let holds = |end: &Float| end.sign().is_gt() || !strict && end.sign().is_eq();
    match value {
        Some(value) if holds(&value.lo) => Place::Inside,
        Some(value) if holds(&value.hi) => Place::Boundary,
        _ => Place::Outside,
    }
}
