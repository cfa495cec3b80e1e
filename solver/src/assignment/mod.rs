//! What a search is given: the certificate's header, the options, and the clock.

mod clock;

pub use clock::Clock;

use crate::{
    Options,
    algebra::formulation::Formulation,
    arithmetic::{DOUBLE_BITS, Interval, Ladder, Real, Wide},
    contract::{contradiction::Contradiction, state::State, system::System},
    expression::tape::Tape,
    isolate::isolator::Demands,
    proof::{
        census::{Cuboid, cuboid_of, has_both_ends},
        piece::OpenRegion,
    },
    tuning,
};
use miranda_traces::{Header, Node, NodeId, Ratio, Span, Statement};
use std::collections::HashSet;

pub struct Assignment<'a> {
    pub header: &'a Header,
    pub options: &'a Options,
    pub clock: Clock,
    pub ladder: Ladder,
    /// Enclosures of the unknowns' ranges.
    pub ranges: Vec<Span>,
    /// For each case, the bounds that single it out.
    cases: Vec<Vec<(NodeId, Span)>>,
}

/// One case in one arithmetic, before any box is searched.
pub struct Setup<R> {
    pub system: System<R>,
    pub state: State<R>,
    /// The ranges of the parameters over the whole case.
    pub parameters: Vec<Interval<R>>,
    pub contradiction: Contradiction<R>,
}

impl<'a> Assignment<'a> {
    pub fn new(header: &'a Header, options: &'a Options, clock: &Clock) -> Self {
        let statement = &header.statement;
        let ranges = Wide::with_bits(tuning::FIRST_WIDE_BITS, || {
            Tape::<Wide>::ranges_of(statement)
        });
        let ceiling = options.max_precision.max(bits_for_width(options, &ranges));
        Assignment {
            header,
            options,
            clock: clock.clone(),
            ladder: Ladder::up_to(ceiling),
            ranges: ranges[..statement.unknowns]
                .iter()
                .map(Interval::to_span)
                .collect(),
            cases: if header.extrema.is_empty() {
                cells(header)
            } else {
                beyond_extrema(header)
            },
        }
    }

    /// The same options and clock for another header.
    pub fn with_header<'b>(&self, header: &'b Header) -> Assignment<'b>
    where
        'a: 'b,
    {
        Assignment::new(header, self.options, &self.clock)
    }

    /// Whether the time is up or the caller has asked to stop. Pieces then defer what they have left.
    pub fn is_stopped(&self) -> bool {
        self.clock.is_stopped()
    }

    pub fn statement(&self) -> &'a Statement {
        &self.header.statement
    }

    pub fn cases(&self) -> usize {
        self.cases.len()
    }

    pub fn resolution(&self) -> Option<f64> {
        let resolution = self.options.resolution.as_ref();
        resolution.map(|width| width.0.to_f64().min(tuning::GREATEST_EXTENT))
    }

    /// Whether solutions are asked for, and there are too few equations to isolate them.
    pub fn is_underdetermined(&self) -> bool {
        let statement = self.statement();
        statement.expressions().is_empty() && statement.equations().len() < statement.unknowns
    }

    pub fn demands(&self) -> Demands {
        Demands {
            width: self.options.width.as_ref().map(|width| width.0.clone()),
            ladder: self.ladder,
        }
    }

    /// Doubles, unless a constant is beyond their range.
    pub fn first_precision(&self) -> u32 {
        let Statement {
            variables, nodes, ..
        } = self.statement();
        let ends = variables
            .iter()
            .flat_map(|variable| [variable.lower, variable.upper]);
        let ends: HashSet<_> = ends.flatten().collect();
        let operands: HashSet<_> = nodes.iter().flat_map(Node::operands).collect();
        let is_extreme = |(id, node): (usize, &Node)| {
            let Node::Sum(constant, terms) = node else {
                return false;
            };
            // Doubles take the far end of a range for infinite, and get more bits only if they go there.
            if terms.is_empty() && ends.contains(&id) && !operands.contains(&id) {
                return exponent_of(constant) < -tuning::EXTREME_EXPONENT;
            }
            let mut numbers = terms.iter().map(|term| &term.0).chain([constant]);
            numbers.any(|number| exponent_of(number).abs() > tuning::EXTREME_EXPONENT)
        };
        if nodes.iter().enumerate().any(is_extreme) {
            tuning::FIRST_WIDE_BITS
        } else {
            DOUBLE_BITS
        }
    }

    /// Whether a region is unbounded only because its arithmetic cannot reach the range's end.
    pub fn is_cut_off(&self, open: &OpenRegion) -> bool {
        let has_lost_an_end = |((_, span), range): (&(NodeId, Span), &Span)| {
            span.lower.is_none() && range.lower.is_some()
                || span.upper.is_none() && range.upper.is_some()
        };
        open.bits <= DOUBLE_BITS && open.region.iter().zip(&self.ranges).any(has_lost_an_end)
    }

    /// The ranges of the unknowns in a region.
    pub fn box_of(&self, open: &OpenRegion) -> Cuboid {
        let mut spans: Vec<&Span> = self.ranges.iter().collect();
        for (node, span) in &open.region {
            if let Some(of_unknown) = spans.get_mut(*node) {
                *of_unknown = span;
            }
        }
        cuboid_of(spans, open.bits.max(tuning::FIRST_WIDE_BITS))
    }

    pub fn is_tail(&self, open: &OpenRegion) -> bool {
        !self.box_of(open).iter().all(has_both_ends)
    }

    pub fn set_up<R: Real>(&self, case: usize, formulation: &Formulation) -> Setup<R> {
        let system = System::new(self.statement(), &self.constraints(case), formulation);
        let mut targets = self.targets::<R>(case);
        targets.extend(
            formulation
                .lemmas
                .iter()
                .map(|lemma| (lemma.node, Interval::of(0.0))),
        );
        let mut ranges = self.ranges_in::<R>(case);
        let contradiction = Contradiction::find(&system, &ranges, &targets);
        let bounds: Vec<_> = ranges.iter().cloned().enumerate().chain(targets).collect();
        Setup {
            state: State::new(&system, &bounds),
            parameters: ranges.split_off(system.tape.unknowns),
            contradiction,
            system,
        }
    }

    /// The nodes that a solution must keep within bounds: the equations first.
    fn constraints(&self, case: usize) -> Vec<NodeId> {
        let statement = self.statement();
        let mut nodes = statement.equations().to_vec();
        nodes.extend(statement.inequalities().iter().map(|side| side.node));
        nodes.extend(statement.expressions().get(case / 2));
        nodes
    }

    /// The ranges of the variables within a case, before any constraint narrows them.
    fn ranges_in<R: Real>(&self, case: usize) -> Vec<Interval<R>> {
        let mut ranges = Tape::<R>::ranges_of(self.statement());
        if self.header.extrema.is_empty() {
            for (parameter, span) in &self.cases[case] {
                ranges[*parameter] = ranges[*parameter].clamp(&Interval::from_span(span));
            }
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
        let inequalities = statement
            .inequalities()
            .iter()
            .map(|side| (side.node, Interval::at_least(R::zero())));
        of_case.chain(equations).chain(inequalities).collect()
    }
}

/// The bounds on the parameters in each cell.
fn cells(header: &Header) -> Vec<Vec<(NodeId, Span)>> {
    let mut cells = vec![Vec::new()];
    for bisection in &header.cells {
        let below = Span {
            lower: None,
            upper: Some(bisection.at.clone()),
        };
        let above = Span {
            lower: Some(bisection.at.clone()),
            upper: None,
        };
        let mut upper = cells[bisection.cell].clone();
        upper.push((bisection.variable, above));
        cells[bisection.cell].push((bisection.variable, below));
        cells.push(upper);
    }
    cells
}

/// For each extremum, the values of its expression that it claims are never taken.
fn beyond_extrema(header: &Header) -> Vec<Vec<(NodeId, Span)>> {
    let mut cases = Vec::new();
    for (case, extremum) in header.extrema.iter().enumerate() {
        let bound = extremum.bound.clone();
        let beyond = if case.is_multiple_of(2) {
            Span {
                lower: None,
                upper: bound,
            }
        } else {
            Span {
                lower: bound,
                upper: None,
            }
        };
        cases.push(vec![(header.statement.expressions()[case / 2], beyond)]);
    }
    cases
}

/// A width is a demand of its own, so it may take more bits than a stall is allowed.
fn bits_for_width(options: &Options, ranges: &[Interval<Wide>]) -> u32 {
    let Some(width) = options.width.as_ref().and_then(|width| width.0.get_exp()) else {
        return 0;
    };
    let size = |range: &Interval<Wide>| range.magnitude().exponent().clamp(0, f64::MAX_EXP);
    let digits = ranges.iter().map(size).max().unwrap_or(0) - width;
    if digits > tuning::ORDINARY_WIDTH_BITS {
        digits as u32 + tuning::WIDTH_HEADROOM_BITS
    } else {
        0
    }
}

/// About the binary logarithm of a number's size.
fn exponent_of(Ratio(value): &Ratio) -> i64 {
    i64::from(value.numer().significant_bits()) - i64::from(value.denom().significant_bits())
}
