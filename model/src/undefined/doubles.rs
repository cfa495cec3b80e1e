//! A statement's values at a point, roughly. NaN stands for a value that is undefined.

use super::restriction::{is_broken, needed_by};
use crate::functions;
use miranda_traces::{Node, NodeId, Statement};

pub struct Doubles<'a> {
    statement: &'a Statement,
    /// What the suspects and the inequalities need: first variables, then operations.
    variables: Vec<NodeId>,
    operations: Vec<Operation>,
    values: Vec<f64>,
    size: usize,
}

struct Operation {
    node: NodeId,
    /// For a sum, its constant and its coefficients.
    numbers: Vec<f64>,
}

impl Operation {
    fn new(statement: &Statement, node: NodeId) -> Operation {
        let mut numbers = Vec::new();
        if let Node::Sum(constant, terms) = &statement.nodes[node] {
            numbers.push(constant.0.to_f64());
            numbers.extend(terms.iter().map(|term| term.0.0.to_f64()));
        }
        Operation { node, numbers }
    }

    fn value(&self, statement: &Statement, values: &[f64]) -> f64 {
        let node = &statement.nodes[self.node];
        if fails(node, values) {
            return f64::NAN;
        }
        match *node {
            Node::Variable => values[self.node],
            Node::Pi => std::f64::consts::PI,
            Node::Sum(_, ref terms) => {
                let multiples = terms.iter().zip(&self.numbers[1..]);
                multiples.fold(self.numbers[0], |sum, (term, by)| sum + by * values[term.1])
            }
            Node::Product(u, v) => values[u] * values[v],
            Node::Power(u, exponent) => values[u].powi(exponent),
            Node::Unary(function, u) => (functions::unary(function).approximate)(values[u]),
            Node::Binary(_, u, v) if values[u].is_nan() || values[v].is_nan() => f64::NAN,
            Node::Binary(operation, u, v) => {
                (functions::binary(operation).approximate)(values[u], values[v])
            }
        }
    }
}

fn fails(node: &Node, values: &[f64]) -> bool {
    is_broken(node, |operand| {
        let value = &values[operand];
        (!value.is_nan()).then_some([value, value])
    })
}

impl<'a> Doubles<'a> {
    pub fn new(statement: &'a Statement, suspects: &[NodeId]) -> Doubles<'a> {
        let inequalities = statement.inequalities().iter().map(|side| side.node);
        let needed = needed_by(statement, suspects.iter().copied().chain(inequalities));
        let first_operation = needed.partition_point(|&node| node < statement.variables.len());
        let (variables, operations) = needed.split_at(first_operation);
        let operations = operations.iter().map(|&id| Operation::new(statement, id));
        let operations: Vec<Operation> = operations.collect();
        let numbers: usize = operations.iter().map(|each| each.numbers.len()).sum();
        Doubles {
            statement,
            size: needed.len() + numbers + statement.inequalities().len(),
            variables: variables.to_vec(),
            operations,
            values: vec![f64::NAN; statement.nodes.len()],
        }
    }

    /// About how many operations one point takes.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The variables for which a point has coordinates.
    pub fn variables(&self) -> impl Iterator<Item = NodeId> {
        self.variables.iter().copied()
    }

    /// The ends of each of those variables.
    pub fn ranges(&mut self) -> Vec<[f64; 2]> {
        let statement = self.statement;
        let variables = self.variables.iter().map(|&at| &statement.variables[at]);
        let ends = variables.clone().flat_map(|each| [each.lower, each.upper]);
        for node in needed_by(statement, ends.flatten()) {
            self.values[node] = Operation::new(statement, node).value(statement, &self.values);
        }
        let end = |end: Option<NodeId>, infinity| end.map_or(infinity, |node| self.values[node]);
        variables
            .map(|each| {
                [
                    end(each.lower, -f64::INFINITY),
                    end(each.upper, f64::INFINITY),
                ]
            })
            .collect()
    }

    pub fn evaluate(&mut self, point: &[f64]) {
        for (&variable, &coordinate) in self.variables.iter().zip(point) {
            self.values[variable] = coordinate;
        }
        for operation in &self.operations {
            self.values[operation.node] = operation.value(self.statement, &self.values);
        }
    }

    /// Whether no inequality rules out the latest point. One that is undefined there does not.
    pub fn meets_inequalities(&self) -> bool {
        !self.statement.inequalities().iter().any(|side| {
            let value = self.values[side.node];
            value < 0.0 || side.strict && value == 0.0
        })
    }

    /// Whether the node's operands are outside its domain at the latest point.
    pub fn fails_at(&self, node: NodeId) -> bool {
        fails(&self.statement.nodes[node], &self.values)
    }
}
