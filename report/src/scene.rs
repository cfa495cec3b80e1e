//! All that a picture shows beside the subdivision: axes, cases, curves, roots, and what is not decided.

use crate::{
    axis::Axis,
    formula::Formula,
    rectangle::{Rectangle, rectangle},
    set::{self, SetBox},
    text::shortened,
};
use miranda_check::internal::{Cuboid, harmless};
use miranda_check::{Location, Report};
use miranda_solver::{Error, approximate_ranges};
use miranda_traces::{Dyadic, Int, NodeId, Span};
use rug::Float;

/// The cells of interval constants beyond these are counted, but not drawn.
const MOST_CASES: usize = 16;
/// Curves are not drawn if one evaluation takes more operations.
const MOST_COST: usize = 5000;
const INKS: [&str; 6] = [
    "#143d8f", "#a8380b", "#0b6b57", "#7a2a8c", "#5b4a00", "#333333",
];

/// One subdivision of the whole region.
pub struct Case {
    pub name: String,
    /// The values of the interval constants at which curves are drawn.
    pub constants: Vec<f64>,
    /// For a range: where the extremum is nearly reached.
    pub witness: Option<Vec<f64>>,
}

pub struct Curve {
    pub name: String,
    pub node: NodeId,
    pub colour: &'static str,
    pub dashed: bool,
}

pub struct Scene<'a> {
    pub report: &'a Report,
    pub ranges: Rectangle,
    pub axes: Vec<Axis>,
    /// The horizontal and the vertical axis. With one unknown, both are 0.
    pub shown: [usize; 2],
    pub cases: Vec<Case>,
    pub formula: Formula,
    pub curves: Vec<Curve>,
    pub roots: Vec<Vec<f64>>,
    pub undecided: Vec<Rectangle>,
    /// Every patch and gap, if the certificate has a cover.
    pub set: Vec<SetBox>,
    /// The pairs of axes for a picture that cannot be turned.
    pub projections: Vec<[usize; 2]>,
}

pub fn double(value: &Dyadic) -> f64 {
    match (&value.mantissa, value.exponent) {
        (Int::Small(small), -900..=900) => *small as f64 * 2f64.powi(value.exponent as i32),
        (mantissa, exponent) => {
            (Float::with_val(53, mantissa.to_integer()) << exponent as i32).to_f64()
        }
    }
}

/// The part of `range` that lies in the span.
pub fn narrowed([low, high]: [f64; 2], span: &Span) -> [f64; 2] {
    [
        span.lower.as_ref().map_or(low, |end| double(end).max(low)),
        span.upper
            .as_ref()
            .map_or(high, |end| double(end).min(high)),
    ]
}

fn middle([low, high]: [f64; 2]) -> f64 {
    match low.is_finite() && high.is_finite() {
        true => low.midpoint(high),
        false => 0f64.max(low).min(high).clamp(f64::MIN, f64::MAX),
    }
}

impl<'a> Scene<'a> {
    pub fn new(report: &'a Report, axes: Option<&[String; 2]>) -> Result<Scene<'a>, Error> {
        let (statement, census) = (report.statement(), &report.outcome().census);
        let ends = |range: &[f64; 2]| range.map(tidy);
        let mut ranges: Rectangle = approximate_ranges(statement).iter().map(ends).collect();
        let cases = cases(report, ranges.split_off(statement.unknowns));
        let centre = |cuboid: &Cuboid| rectangle(cuboid).into_iter().map(middle).collect();
        let roots: Vec<Vec<f64>> = census
            .roots
            .iter()
            .map(|root| centre(&root.cuboid))
            .collect();
        let witnesses = cases.iter().filter_map(|case| case.witness.as_ref());
        let landmarks: Vec<_> = roots.iter().chain(witnesses).collect();
        let set = set::boxes(report);
        let axis = |(at, name): (usize, &str)| {
            let landmarks: Vec<_> = landmarks.iter().map(|point| point[at]).collect();
            if set.is_empty() {
                return Axis::new(name, ranges[at], &landmarks);
            }
            let ends = set.iter().flat_map(|own| own.bounds[at]);
            set::fitted_axis(name, ranges[at], ends.chain(landmarks))
        };
        let shown = shown(&report.variables(), axes)?;
        let projections = match axes.is_none() && !set.is_empty() && statement.unknowns > 2 {
            true => vec![[0, 1], [0, 2], [1, 2]],
            false => vec![shown],
        };
        let formula = Formula::new(statement);
        Ok(Scene {
            report,
            axes: report
                .variables()
                .into_iter()
                .enumerate()
                .map(axis)
                .collect(),
            shown,
            projections,
            curves: match formula.cost() {
                // They would hide the patches and gaps, which follow the same lines.
                _ if !set.is_empty() && statement.unknowns > 1 => Vec::new(),
                ..=MOST_COST => curves(report),
                _ => Vec::new(),
            },
            undecided: census.undecided.iter().map(|r| rectangle(&r.0)).collect(),
            ranges,
            cases,
            formula,
            roots,
            set,
        })
    }

    pub fn is_range(&self) -> bool {
        !self.report.outcome().header.extrema.is_empty()
    }

    /// Whether a listed zero may lie outside the region, and so be no root.
    pub fn has_unplaced(&self) -> bool {
        let mut roots = self.report.roots().iter();
        roots.any(|root| root.location != Location::Inside)
    }

    /// How many cases the certificate has, drawn or not.
    pub fn all_cases(&self) -> usize {
        let header = &self.report.outcome().header;
        (header.cells.len() + 1).max(header.extrema.len())
    }

    /// Where a root or a best point lies on the graph.
    pub fn height(&self, case: usize, at: &[f64]) -> f64 {
        let expression = self.report.statement().expressions().get(case / 2);
        let value = expression.map(|&node| self.formula.evaluate(at)[node]);
        value.filter(|value| value.is_finite()).unwrap_or(0.0)
    }

    pub fn verdict(&self) -> &'static str {
        match self.report.is_complete() {
            true => "VERIFIED",
            false => "PARTIAL",
        }
    }
}

/// Takes back the outward rounding of a range's end, so that 0.1 is shown as 0.1.
fn tidy(end: f64) -> f64 {
    let rounded = format!("{end:.14e}").parse().unwrap_or(end);
    match end.abs() {
        ..1e-290 => 0.0,
        1e290.. => end * f64::INFINITY,
        _ => rounded,
    }
}

fn shown(names: &[&str], axes: Option<&[String; 2]>) -> Result<[usize; 2], Error> {
    let Some([first, second]) = axes else {
        return Ok([0, usize::from(names.len() > 1)]);
    };
    let find = |wanted: &String| {
        names.iter().position(|name| name == wanted).ok_or_else(|| {
            let known = shortened(names.join(", "), 200);
            let wanted = harmless(wanted);
            Error::input(format!(
                "there is no unknown `{wanted}`; there are: {known}"
            ))
        })
    };
    match [find(first)?, find(second)?] {
        [a, b] if a == b => Err(Error::input("the two axes must be different unknowns")),
        both => Ok(both),
    }
}

fn cases(report: &Report, constants: Rectangle) -> Vec<Case> {
    let (header, statement) = (&report.outcome().header, report.statement());
    let extremum = |(case, extremum): (usize, &miranda_traces::Extremum)| Case {
        name: match (["minimum", "maximum"][case % 2], header.extrema.len()) {
            (side, 2) => side.into(),
            (side, _) => format!("{side} of {}", expression(report, case / 2)),
        },
        constants: Vec::new(),
        witness: (extremum.witness.as_ref()).map(|at| at.iter().map(|x| x.0.to_f64()).collect()),
    };
    if !header.extrema.is_empty() {
        let extrema = header.extrema.iter().take(MOST_CASES);
        return extrema.enumerate().map(extremum).collect();
    }
    let mut cells = vec![constants];
    for bisection in header.cells.iter().filter(|cut| cut.cell < MOST_CASES) {
        let (constant, at) = (
            bisection.variable - statement.unknowns,
            double(&bisection.at),
        );
        let mut upper = cells[bisection.cell].clone();
        let [low, high] = upper[constant];
        (cells[bisection.cell][constant][1], upper[constant][0]) = (at.min(high), at.max(low));
        cells.extend((cells.len() < MOST_CASES).then_some(upper));
    }
    let case = |cell: Rectangle| {
        let short = |end: f64| format!("{end:.6e}").parse().unwrap_or(end);
        let constants = statement.variables[statement.unknowns..].iter().zip(&cell);
        let ranges = constants.map(|(v, ends)| format!("{} in {:?}", v.name, ends.map(short)));
        Case {
            name: shortened(ranges.collect::<Vec<_>>().join(", "), 80),
            constants: cell.into_iter().map(middle).collect(),
            witness: None,
        }
    };
    cells.into_iter().map(case).collect()
}

fn expression(report: &Report, position: usize) -> String {
    match (report.statement().expressions().len(), position) {
        (1, _) => "the expression".into(),
        (2, 0) => "the real part".into(),
        (2, _) => "the imaginary part".into(),
        _ => format!("expression {}", position + 1),
    }
}

/// Equations and inequalities, whose zeros matter, or the expression of a range in one unknown.
fn curves(report: &Report) -> Vec<Curve> {
    let statement = report.statement();
    let equations = (statement.equations().iter().zip(1..))
        .map(|(&node, number)| (format!("equation {number}"), node, false));
    let sides = (statement.inequalities().iter().zip(1..))
        .map(|(side, number)| (format!("inequality {number}"), side.node, true));
    let expressions = (statement.expressions().iter().enumerate())
        .map(|(position, &node)| (expression(report, position), node, false))
        .filter(|_| statement.unknowns == 1);
    let all: Vec<_> = equations.chain(sides).chain(expressions).collect();
    // Among more curves than there are inks, none could be told apart.
    let most = if statement.unknowns > INKS.len() {
        0
    } else {
        2 * INKS.len()
    };
    let curve = |((name, node, dashed), colour)| Curve {
        name,
        node,
        colour,
        dashed,
    };
    let inked = all.into_iter().zip(INKS.into_iter().cycle());
    inked.take(most).map(curve).collect()
}
