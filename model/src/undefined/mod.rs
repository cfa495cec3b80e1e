//! Finds the expressions that are undefined on a part of the region that is not tiny.
//!
//! "No root" is true there, but often not what the user asked: `x^(1/3) = -2` has none. So the
//! statement is evaluated in doubles at a bounded number of `samples`. Where an operand leaves its
//! domain, the point is rounded to few digits, and interval arithmetic must `confirm` the finding.
//! So every note is true, while a part that no sample hits gets none.

mod confirm;
mod doubles;
mod restriction;
mod samples;

use crate::error::harmless;
use crate::print::excerpt;
use doubles::Doubles;
use miranda_traces::{NodeId, Statement};
use samples::Samples;
use std::collections::BTreeMap;

const MOST_NOTES: usize = 3;
/// The operations on doubles that sampling may take, and the bounds on its number of points.
const SAMPLING_WORK: usize = 2_000_000;
const FEWEST_SAMPLES: usize = 16;
const MOST_SAMPLES: usize = 1024;
/// The samples that are kept for each expression, in case rounding errors caused the first.
const KEPT_SAMPLES: usize = 4;
/// No further sample is followed up once this many interval operations are spent.
const CONFIRMING_WORK: usize = 20_000;
/// Following up a sample in doubles costs about one interval operation for so many operations.
const DOUBLES_PER_INTERVAL: usize = 8;
/// Statements that need more operations for one point are not examined.
const LARGEST: usize = 500_000;
/// The numbers of significant digits with which a point is tried.
const DIGITS: [usize; 8] = [1, 2, 3, 4, 6, 9, 12, 17];

/// The samples at which one node is undefined, although its operands are defined.
#[derive(Default)]
struct Hits {
    count: usize,
    first: Vec<usize>,
}

/// A sentence for each of a few expressions that are undefined on a part of the region, with a point
/// at which that is proved. The statement must be well formed, as for [`print`](crate::print()).
pub fn undefined_parts(statement: &Statement) -> Vec<String> {
    let suspects = restriction::suspects(statement);
    if suspects.is_empty() {
        return Vec::new();
    }
    let mut doubles = Doubles::new(statement, &suspects);
    if doubles.size() > LARGEST {
        return Vec::new();
    }
    let samples = Samples::new(doubles.ranges());
    let mut notes = Vec::new();
    let mut work = 0;
    for (node, hits) in sample(&mut doubles, &samples, &suspects) {
        for index in hits.first {
            if work > CONFIRMING_WORK || notes.len() == MOST_NOTES {
                return notes;
            }
            work += doubles.size() / DOUBLES_PER_INTERVAL;
            let Some(point) = plain_point(&mut doubles, &samples, index, node) else {
                continue;
            };
            let point: BTreeMap<NodeId, f64> = doubles.variables().zip(point).collect();
            if let Some(place) = confirm::undefined_at(statement, node, &point, &mut work) {
                notes.push(note(statement, node, &place));
                break;
            }
        }
    }
    notes
}

/// The nodes that are undefined at some sample, those with the most samples first.
fn sample(doubles: &mut Doubles, samples: &Samples, suspects: &[NodeId]) -> Vec<(NodeId, Hits)> {
    let mut found: BTreeMap<NodeId, Hits> = BTreeMap::new();
    for index in 0..(SAMPLING_WORK / doubles.size()).clamp(FEWEST_SAMPLES, MOST_SAMPLES) {
        doubles.evaluate(&samples.point(index));
        if !doubles.meets_inequalities() {
            continue;
        }
        for &node in suspects.iter().filter(|&&node| doubles.fails_at(node)) {
            let hits = found.entry(node).or_default();
            hits.count += 1;
            if hits.first.len() < KEPT_SAMPLES {
                hits.first.push(index);
            }
        }
    }
    let mut found = Vec::from_iter(found);
    found.sort_by_key(|(_, hits)| std::cmp::Reverse(hits.count));
    found
}

/// The sample with as few digits as will do. The node must also be undefined a step to either side,
/// which it is not at a pole, or in a tiny gap that the sample happened to hit.
fn plain_point(
    doubles: &mut Doubles,
    samples: &Samples,
    index: usize,
    node: NodeId,
) -> Option<Vec<f64>> {
    let sample = samples.point(index);
    let mut points = DIGITS.iter().map(|&digits| {
        let rounded = |x: &f64| format!("{x:.0$e}", digits - 1).parse().unwrap_or(*x);
        sample.iter().map(rounded).collect::<Vec<f64>>()
    });
    points.find(|point| {
        let mut fails = |at: &[f64]| {
            doubles.evaluate(at);
            doubles.meets_inequalities() && doubles.fails_at(node)
        };
        samples.is_inside(point)
            && fails(point)
            && fails(&samples.beside(point, 1.0))
            && fails(&samples.beside(point, -1.0))
    })
}

fn note(statement: &Statement, node: NodeId, place: &[(NodeId, String)]) -> String {
    let coordinate = |(variable, value): &(NodeId, String)| {
        format!("{} = {value}", statement.variables[*variable].name)
    };
    let part = match place {
        [] => "all of the region".to_owned(),
        [(_, common), _, _, _, ..] if place.iter().all(|at| at.1 == *common) => {
            format!("a part of the region, as where all of its variables are {common}")
        }
        _ => {
            let coordinates: Vec<String> = place.iter().map(coordinate).collect();
            format!("a part of the region, as at {}", coordinates.join(", "))
        }
    };
    let rule = restriction::rule(&statement.nodes[node]);
    let expression = excerpt(statement, node);
    harmless(&format!(
        "`{expression}` is undefined on {part} ({rule}); no such point counts as a root"
    ))
}
