//! What is to be proved, and under which demands.

use crate::{
    Options,
    arithmetic::{Interval, Real, Wide},
    expression::tape::Tape,
    isolate::finish::Demands,
    proof::piece::Task,
};
use miranda_traces::{Header, Node, NodeId, Ratio, Span, Statement};
use std::{collections::HashSet, sync::atomic::Ordering, time::Instant};

pub struct Goal<'a> {
    pub header: &'a Header,
    /// For each case, the bounds that single it out.
    cases: Vec<Vec<(NodeId, Span)>>,
    width: Option<rug::Float>,
    pub max_precision: u32,
    /// Enclosures of the unknowns' ranges.
    pub ranges: Vec<Span>,
    /// The search stops after this much work, which unlike time is the same on every run.
    pub most_work: u64,
    options: &'a Options,
    deadline: Option<Instant>,
}

impl<'a> Goal<'a> {
    /// The timeout counts from `start`.
    pub fn new(header: &'a Header, options: &'a Options, start: Instant) -> Self {
        let mut cases = vec![Vec::new()];
        for bisection in &header.cells {
            let mut upper = cases[bisection.cell].clone();
            let at = || Some(bisection.at.clone());
            upper.push((
                bisection.variable,
                Span {
                    lower: at(),
                    upper: None,
                },
            ));
            cases[bisection.cell].push((
                bisection.variable,
                Span {
                    lower: None,
                    upper: at(),
                },
            ));
            cases.push(upper);
        }
        let beyond = |(case, extremum): (usize, &miranda_traces::Extremum)| {
            let bound = |side| extremum.bound.clone().filter(|_| case % 2 == side);
            vec![(
                header.statement.expressions()[case / 2],
                Span {
                    lower: bound(1),
                    upper: bound(0),
                },
            )]
        };
        if !header.extrema.is_empty() {
            cases = header.extrema.iter().enumerate().map(beyond).collect();
        }
        let statement = &header.statement;
        let ranges = Wide::with_bits(128, || Tape::<Wide>::ranges_of(statement));
        let width = options.width.as_ref().map(|width| width.0.clone());
        // A width is a demand of its own, so it may take more bits than a stall is allowed.
        let size = ranges
            .iter()
            .map(|range| range.magnitude().exponent().clamp(0, 1024))
            .max();
        let for_width = width
            .as_ref()
            .and_then(rug::Float::get_exp)
            .map(|width| size.unwrap_or(0) - width + 256);
        Goal {
            header,
            cases,
            width,
            max_precision: options
                .max_precision
                .max(for_width.filter(|&bits| bits > 320).unwrap_or(0) as u32),
            ranges: ranges[..statement.unknowns]
                .iter()
                .map(Interval::to_span)
                .collect(),
            most_work: u64::MAX,
            options,
            deadline: options
                .timeout
                .and_then(|timeout| start.checked_add(timeout)),
        }
    }

    /// Whether the time is up or the caller has asked to stop. Pieces then defer what they have left.
    pub fn is_stopped(&self) -> bool {
        self.options.stop.load(Ordering::Relaxed)
            || self.deadline.is_some_and(|end| Instant::now() >= end)
    }

    /// Doubles, unless a constant is beyond their range.
    pub fn first_precision(&self) -> u32 {
        let bits = |whole: &rug::Integer| i64::from(whole.significant_bits());
        let exponent = |value: &Ratio| bits(value.0.numer()) - bits(value.0.denom());
        let variables = self.statement().variables.iter();
        let ends: HashSet<_> = variables
            .flat_map(|variable| [variable.lower, variable.upper])
            .flatten()
            .collect();
        let operands: HashSet<_> = self
            .statement()
            .nodes
            .iter()
            .flat_map(Node::operands)
            .collect();
        let extreme = |(id, node): (usize, &Node)| match node {
            // Doubles take the far end of a range for infinite, and get more bits only if they go there.
            Node::Sum(value, terms)
                if terms.is_empty() && ends.contains(&id) && !operands.contains(&id) =>
            {
                exponent(value) < -800
            }
            Node::Sum(constant, terms) => terms
                .iter()
                .map(|term| &term.0)
                .chain([constant])
                .any(|c| exponent(c).abs() > 800),
            _ => false,
        };
        if self.statement().nodes.iter().enumerate().any(extreme) {
            128
        } else {
            f64::bits()
        }
    }

    /// Whether the task's region is unbounded only because its arithmetic cannot reach the range's end.
    pub fn is_cut_off(&self, task: &Task) -> bool {
        task.bits <= f64::bits()
            && task
                .region
                .iter()
                .zip(&self.ranges)
                .any(|((_, span), range)| {
                    span.lower.is_none() && range.lower.is_some()
                        || span.upper.is_none() && range.upper.is_some()
                })
    }

    pub fn statement(&self) -> &'a Statement {
        &self.header.statement
    }

    pub fn cases(&self) -> usize {
        self.cases.len()
    }

    /// The nodes that a solution must keep within bounds: the equations first.
    pub fn constraints(&self, case: usize) -> Vec<NodeId> {
        let statement = self.statement();
        let inequalities = statement.inequalities().iter().map(|side| side.node);
        let expression = statement.expressions().get(case / 2).copied();
        statement
            .equations()
            .iter()
            .copied()
            .chain(inequalities)
            .chain(expression)
            .collect()
    }

    /// The ranges of the variables within a case, before any constraint narrows them.
    pub fn cell<R: Real>(&self, case: usize) -> Vec<Interval<R>> {
        let mut ranges = Tape::<R>::ranges_of(self.statement());
        for (node, span) in self.cases[case]
            .iter()
            .filter(|_| self.header.extrema.is_empty())
        {
            ranges[*node] = ranges[*node].clamp(&Interval::from_span(span));
        }
        ranges
    }

    /// The bounds with which the checker starts each piece of a case.
    pub fn targets<R: Real>(&self, case: usize) -> Vec<(NodeId, Interval<R>)> {
        let statement = self.statement();
        let of_case = self.cases[case]
            .iter()
            .map(|(node, span)| (*node, Interval::from_span(span)));
        let equations = statement
            .equations()
            .iter()
            .map(|&node| (node, Interval::of(0.0)));
        let sides = statement
            .inequalities()
            .iter()
            .map(|side| (side.node, Interval::at_least(R::zero())));
        of_case.chain(equations).chain(sides).collect()
    }

    pub fn demands(&self) -> Demands {
        Demands {
            width: self.width.clone(),
            max_precision: self.max_precision,
        }
    }
}
