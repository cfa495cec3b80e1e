//! The patches and gaps of a set of solutions, as a bounded number of boxes to draw.
//!
//! Where they are too many, those of one kind that reach over the same cells of a grid are drawn as
//! their hull. That moves no edge by more than a cell, and never joins distant parts of the set.

use crate::{
    axis::Axis,
    rectangle::{Rectangle, rectangle},
    rules::Rule,
};
use miranda_check::Report;
use miranda_traces::Place;
use std::collections::BTreeMap;

/// The finest grid has 2 to this power cells along an axis.
const FINEST_GRID: u32 = 16;

/// One patch or gap, or the hull of several.
#[derive(Clone)]
pub struct SetBox {
    pub rule: Rule,
    pub bounds: Rectangle,
    pub count: usize,
    /// The position of the first among the report's patches, or among its gaps.
    pub first: usize,
}

/// Empty unless the certificate has a cover of its own.
pub fn boxes(report: &Report) -> Vec<SetBox> {
    if !report.has_cover() {
        return Vec::new();
    }
    let cover = &report.outcome().census.cover;
    let patches = cover.patches.iter().map(|patch| match patch.place {
        Place::Inside => (Rule::Patch, &patch.cuboid),
        _ => (Rule::BoundaryPatch, &patch.cuboid),
    });
    let gaps = cover.gaps.iter().map(|gap| (Rule::Gap, &gap.0));
    let numbered = patches.enumerate().chain(gaps.enumerate());
    let single = |(first, (rule, cuboid))| SetBox {
        rule,
        bounds: rectangle(cuboid),
        count: 1,
        first,
    };
    numbered.map(single).collect()
}

/// At most so many boxes, or one of each kind. Only the `shown` axes keep two boxes apart.
pub fn coarsened(boxes: &[SetBox], axes: &[Axis], shown: &[usize], most: usize) -> Vec<SetBox> {
    let mut boxes = boxes.to_vec();
    for level in (0..=FINEST_GRID).rev() {
        if boxes.len() <= most {
            break;
        }
        let cells = f64::from(1 << level);
        let mut merged: BTreeMap<(usize, Vec<u32>), SetBox> = BTreeMap::new();
        for own in boxes {
            let cell =
                |axis: usize, end: f64| (axes[axis].share(end) * cells).min(cells - 1.0) as u32;
            let reach = |&axis: &usize| own.bounds[axis].map(|end| cell(axis, end));
            let key = (own.rule as usize, shown.iter().flat_map(reach).collect());
            match merged.get_mut(&key) {
                Some(hull) => hull.take_in(&own),
                None => drop(merged.insert(key, own)),
            }
        }
        boxes = merged.into_values().collect();
    }
    boxes
}

impl SetBox {
    fn take_in(&mut self, other: &SetBox) {
        for (own, [low, high]) in self.bounds.iter_mut().zip(&other.bounds) {
            *own = [own[0].min(*low), own[1].max(*high)];
        }
        self.count += other.count;
    }

    /// What a reader is told who asks about it.
    pub fn words(&self, report: &Report) -> String {
        let number = self.first + 1;
        match (self.rule, self.count) {
            (Rule::Gap, 1) => format!("Gap {number} ({}).", report.gaps()[self.first].reason),
            (_, 1) => {
                let (names, free) = (report.variables(), &report.patches()[self.first].free);
                let free = Vec::from_iter(free.iter().map(|&unknown| names[unknown]));
                format!("Patch {number}. Free: {}.", free.join(", "))
            }
            (_, count) => format!("{count} such boxes are drawn as this one."),
        }
    }
}

/// An axis for a set that leaves most of the range empty, as it does any unbounded one. The view
/// holds every root, and every finite end of a patch or a gap.
pub fn fitted_axis(name: &str, [low, high]: [f64; 2], ends: impl Iterator<Item = f64>) -> Axis {
    const LEAST_SHARE: f64 = 0.25;
    const MARGIN: f64 = 0.08;
    let nothing = [f64::INFINITY, f64::NEG_INFINITY];
    let finite = ends.filter(|end| end.abs() < 1e290);
    let [least, most] = finite.fold(nothing, |[least, most], end| {
        [least.min(end), most.max(end)]
    });
    let extent = most - least;
    if extent <= 0.0 {
        return Axis::new(name, [low, high], &[]);
    }
    if extent >= LEAST_SHARE * (high - low) {
        return Axis::linear(name, [low, high]);
    }
    let margin = MARGIN * extent;
    Axis::linear(name, [low.max(least - margin), high.min(most + margin)])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn many_boxes_become_few_that_cover_them_and_stay_near() {
        const COUNT: usize = 100_000;
        let on_diagonal = |first: usize| SetBox {
            rule: if first == 500 { Rule::Gap } else { Rule::Patch },
            bounds: vec![[first, first + 1].map(|end| end as f64 / COUNT as f64); 2],
            count: 1,
            first,
        };
        let boxes = Vec::from_iter((0..COUNT).map(on_diagonal));
        let axes = ["x", "y"].map(|name| Axis::linear(name, [0.0, 1.0]));
        let few = coarsened(&boxes, &axes, &[0, 1], 1000);
        assert!((250..=1000).contains(&few.len()));
        assert_eq!(few.iter().map(|hull| hull.count).sum::<usize>(), COUNT);
        let widths = || few.iter().map(|hull| hull.bounds[0][1] - hull.bounds[0][0]);
        assert!(widths().sum::<f64>() > 0.999_999 && widths().all(|width| width < 0.01));
        let gaps = Vec::from_iter(few.iter().filter(|hull| hull.rule == Rule::Gap));
        assert_eq!((gaps.len(), &gaps[0].bounds), (1, &boxes[500].bounds));
    }
}
