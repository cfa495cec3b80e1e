//! The statement and its lemmas as a flat list of operations, with constants in one arithmetic.

use super::operation::Op;
use crate::arithmetic::{Interval, Real};
use miranda_traces::{Node, NodeId, Statement, Variable};

#[derive(Clone, Copy, Debug)]
pub struct Instruction {
    pub op: Op,
    /// The first and last operand or, for a sum, where its terms start and end.
    pub first: u32,
    pub last: u32,
}

/// The part of the tape below one node.
pub struct Expression {
    pub node: NodeId,
    /// Neither variables nor constants; operands first.
    pub inner: Vec<u32>,
    /// Unknowns, then parameters.
    pub variables: Vec<u32>,
    /// Whether the inner nodes are all sums, products and positive powers.
    pub polynomial: bool,
}

pub struct Tape<R> {
    pub unknowns: usize,
    pub variables: usize,
    /// How many of the nodes are the statement's.
    pub stated: usize,
    pub code: Vec<Instruction>,
    /// Terms with coefficient zero are left out.
    pub terms: Vec<(u32, R)>,
    /// The constant of each sum.
    pub offsets: Vec<R>,
    /// The value of each constant node.
    pub constants: Vec<Option<Interval<R>>>,
    /// Whether each constant node is certainly defined.
    pub sound_constant: Vec<bool>,
    pub operands: Vec<Vec<NodeId>>,
}

impl<R: Real> Tape<R> {
    pub fn new(statement: &Statement, extra: &[Node]) -> Self {
        let mut tape = Tape {
            unknowns: statement.unknowns,
            variables: statement.variables.len(),
            stated: statement.nodes.len(),
            code: Vec::new(),
            terms: Vec::new(),
            offsets: Vec::new(),
            constants: Vec::new(),
            sound_constant: Vec::new(),
            operands: Vec::new(),
        };
        let mut values = Vec::new();
        for node in statement.nodes.iter().chain(extra) {
            tape.push(node, &mut values);
        }
        tape
    }

    fn push(&mut self, node: &Node, values: &mut Vec<Interval<R>>) {
        let (id, operands) = (self.code.len(), node.operands());
        let end = |operand: Option<&NodeId>| operand.map_or(0, |&operand| operand as u32);
        let (mut first, mut last) = (end(operands.first()), end(operands.last()));
        let mut offset = R::zero();
        let op = match node {
            Node::Variable => Op::Variable,
            Node::Pi => Op::Constant,
            Node::Sum(constant, terms) => {
                first = self.terms.len() as u32;
                let weighted = terms.iter().filter(|term| term.0.0 != 0);
                self.terms
                    .extend(weighted.map(|(by, u)| (*u as u32, R::nearest_to(&by.0))));
                (last, offset) = (self.terms.len() as u32, R::nearest_to(&constant.0));
                Op::Sum
            }
            Node::Product(..) => Op::Product,
            Node::Power(_, 2) => Op::Square,
            Node::Power(_, exponent) => Op::Power(*exponent),
            Node::Unary(function, _) => Op::Unary(*function),
            Node::Binary(operation, ..) => Op::Binary(*operation),
        };
        self.code.push(Instruction { op, first, last });
        self.offsets.push(offset);
        let (mut value, mut sound) = (None, false);
        if op != Op::Variable && operands.iter().all(|&u| self.code[u].op == Op::Constant) {
            value = match node {
                Node::Pi => Some(Interval::pi()),
                Node::Sum(constant, terms) if terms.is_empty() => {
                    Some(Interval::rational(&constant.0))
                }
                _ if operands.iter().any(|&u| self.constants[u].is_none()) => None,
                _ => self.evaluate(id, values, &Interval::whole()),
            };
            let operands_sound = operands.iter().all(|&u| self.sound_constant[u]);
            sound = value.is_some() && operands_sound && self.is_continuous(id, values);
            self.code[id].op = Op::Constant;
        }
        values.push(value.clone().unwrap_or_else(Interval::whole));
        self.constants.push(value);
        self.sound_constant.push(sound);
        self.operands.push(operands);
    }

    /// Room for a value of each node, with those of the constants in place.
    pub fn blank_values(&self) -> Vec<Interval<R>> {
        let value = |constant: &Option<_>| constant.clone().unwrap_or_else(Interval::whole);
        self.constants.iter().map(value).collect()
    }

    pub fn ranges_of(statement: &Statement) -> Vec<Interval<R>> {
        Tape::new(statement, &[]).ranges(statement)
    }

    /// Encloses the range of each variable.
    pub fn ranges(&self, statement: &Statement) -> Vec<Interval<R>> {
        let end = |end: Option<NodeId>| end.and_then(|id| self.constants[id].clone());
        let range = |variable: &Variable| {
            let lower = end(variable.lower).unwrap_or_else(Interval::whole);
            let upper = end(variable.upper).unwrap_or_else(Interval::whole);
            Interval::at_least(lower.lo).clamp(&Interval::at_most(upper.hi))
        };
        statement.variables.iter().map(range).collect()
    }

    /// Which operand of a product is constant, if one is.
    pub fn constant_factor(&self, id: NodeId) -> Option<usize> {
        let Instruction {
            op: Op::Product,
            first,
            last,
        } = self.code[id]
        else {
            return None;
        };
        [first, last]
            .iter()
            .position(|&u| self.code[u as usize].op == Op::Constant)
    }

    pub fn expressions(&self, nodes: &[NodeId]) -> Vec<Expression> {
        let mut seen_by = vec![usize::MAX; self.code.len()];
        let mut expression = |(position, &node): (usize, &NodeId)| {
            let (mut inner, mut variables, mut waiting) = (Vec::new(), Vec::new(), vec![node]);
            while let Some(id) = waiting.pop() {
                if std::mem::replace(&mut seen_by[id], position) == position {
                    continue;
                }
                match self.code[id].op {
                    Op::Variable => variables.push(id as u32),
                    Op::Constant => {}
                    _ => {
                        inner.push(id as u32);
                        waiting.extend(&self.operands[id]);
                    }
                }
            }
            inner.sort_unstable();
            variables.sort_unstable();
            let polynomial = inner.iter().all(|&id| {
                matches!(
                    self.code[id as usize].op,
                    Op::Sum | Op::Product | Op::Square | Op::Power(1..)
                )
            });
            Expression {
                node,
                inner,
                variables,
                polynomial,
            }
        };
        nodes.iter().enumerate().map(&mut expression).collect()
    }

    /// Its variables, without the parameters.
    pub fn unknowns_of<'e>(&self, expression: &'e Expression) -> &'e [u32] {
        let variables = &expression.variables;
        &variables[..variables.partition_point(|&id| (id as usize) < self.unknowns)]
    }

    #[inline(always)]
    pub fn terms_of(&self, sum: &Instruction) -> &[(u32, R)] {
        &self.terms[sum.first as usize..sum.last as usize]
    }

    /// Encloses a node from the values of its operands. Values outside `bound` may be left out.
    #[inline(always)]
    pub fn evaluate(
        &self,
        id: NodeId,
        values: &[Interval<R>],
        bound: &Interval<R>,
    ) -> Option<Interval<R>> {
        let instruction = &self.code[id];
        let u = || &values[instruction.first as usize];
        let v = || &values[instruction.last as usize];
        match instruction.op {
            Op::Sum => Some(self.sum(id, values)),
            Op::Product => Some(u().mul(v())),
            Op::Square => Some(u().square()),
            Op::Variable | Op::Constant => Some(values[id].clone()),
            op => op.range(u(), v(), bound),
        }
    }

    /// Adds in rounding to nearest, and then allows for all roundings at once.
    #[inline(always)]
    fn sum(&self, id: NodeId, values: &[Interval<R>]) -> Interval<R> {
        let (terms, offset) = (self.terms_of(&self.code[id]), &self.offsets[id]);
        let (mut lo, mut hi) = (offset.clone(), offset.clone());
        let (mut lo_size, mut hi_size) = (offset.abs(), offset.abs());
        for (operand, coefficient) in terms {
            let value = &values[*operand as usize];
            let (a, b) = (value.lo.mul(coefficient), value.hi.mul(coefficient));
            let (low, high) = (a.least(&b), a.greatest(&b));
            (lo, lo_size) = (lo.add(&low), lo_size.add(&low.abs()));
            (hi, hi_size) = (hi.add(&high), hi_size.add(&high.abs()));
        }
        let in_range = lo_size.add(&hi_size) < R::huge();
        if !(in_range && lo_size.least(&hi_size) > R::tiny()) {
            return self.careful_sum(id, values);
        }
        let error = R::epsilon().times(0.5 * terms.len() as f64 + 2.0);
        Interval::new(lo.sub(&lo_size.mul(&error)), hi.add(&hi_size.mul(&error)))
    }

    /// For sums with an end that is zero, infinite or out of range.
    fn careful_sum(&self, id: NodeId, values: &[Interval<R>]) -> Interval<R> {
        let unit = Interval::new(R::of(1.0).sub(&R::epsilon()), R::of(1.0).add(&R::epsilon()));
        let mut sum = unit.scale(&self.offsets[id]);
        for (operand, coefficient) in self.terms_of(&self.code[id]) {
            sum = sum.add(&values[*operand as usize].mul(&unit.scale(coefficient)));
        }
        sum
    }

    /// Whether the node is defined and continuous for all values of its operands.
    pub fn is_continuous(&self, id: NodeId, values: &[Interval<R>]) -> bool {
        let Instruction { op, first, last } = self.code[id];
        match op {
            Op::Variable | Op::Constant | Op::Sum | Op::Product | Op::Square => true,
            _ => op.is_continuous(&values[first as usize], &values[last as usize]),
        }
    }

    /// As `enclose`, with new room for the values and for whether each is `total`.
    pub fn enclose_over(&self, variables: &[Interval<R>]) -> (Vec<Interval<R>>, Vec<bool>) {
        let mut values = self.blank_values();
        let mut total = Vec::new();
        values[..variables.len()].clone_from_slice(variables);
        self.enclose(&mut values, &mut total);
        (values, total)
    }

    /// Encloses every node over the variables' values, which `values` starts with. A node is
    /// `total` if it, and all below it, are continuous there. Others have no meaningful value.
    pub fn enclose(&self, values: &mut [Interval<R>], total: &mut Vec<bool>) {
        let whole = Interval::whole();
        total.clear();
        for id in 0..self.stated {
            total.push(match self.code[id].op {
                Op::Variable => true,
                Op::Constant => self.sound_constant[id],
                _ if !self.operands[id].iter().all(|&u| total[u]) => false,
                _ => {
                    values[id] = self.evaluate(id, values, &whole).unwrap_or(whole.clone());
                    self.is_continuous(id, values)
                }
            });
        }
    }
}
