//! The report as one page. All that is proved is plain HTML; only the picture needs the script.
//!
//! The words and the markup are in `templates/`, where every value is escaped unless it says `safe`.

mod data;

use crate::{
    rules::{LEGEND, Legend},
    scene::{Case, Scene},
    set::{SetBox, coarsened},
    text::grouped,
    tiles::{Budget, Tiling},
};
use askama::Template;
use miranda_check::{Bounds, Report, Root, Undecided, internal::harmless};
use std::collections::BTreeSet;

const STYLE: &str = include_str!("../../templates/page.css");
const SCRIPT: &str = concat!(
    include_str!("../../templates/special.js"),
    "\n",
    include_str!("../../templates/curves.js"),
    "\n",
    include_str!("../../templates/page.js")
);

// Bytes of the page, at most, for each of its parts.
const TILE_BYTES: usize = 4_500_000;
const SET_BYTES: usize = 2_500_000;
const ROOT_BYTES: usize = 300_000;
const REGION_BYTES: usize = 100_000;
const PROBLEM_BYTES: usize = 200_000;

pub fn budget(scene: &Scene) -> Budget {
    let unknowns = scene.axes.len();
    let evidence = (160 + 40 * unknowns).min(600);
    // Its numbers, the ends of its box, and evidence of half the greatest length.
    let bytes_of_a_tile = 50 + 12 * unknowns + evidence / 2;
    let bytes = TILE_BYTES - if scene.set.is_empty() { 0 } else { SET_BYTES };
    Budget {
        tiles: (bytes / bytes_of_a_tile).max(20),
        evidence,
        root_evidence: 6000,
        all_root_evidence: 1_000_000,
    }
}

#[derive(Template)]
#[template(path = "rejection.html")]
struct Rejection<'a> {
    name: String,
    verdict: &'static str,
    reason: &'a str,
}

#[derive(Template)]
#[template(path = "page.html")]
struct Page<'a> {
    name: String,
    verdict: &'static str,
    report: &'a Report,
    scene: &'a Scene<'a>,
    tiling: &'a Tiling,
    /// The patches and gaps, as they are drawn.
    set: Vec<SetBox>,
    /// The first ones, for which there is room.
    roots: &'a [Root],
    regions: &'a [Undecided],
}

pub fn rejection(reason: &str, title: Option<&str>) -> String {
    let rejection = Rejection {
        name: name(title),
        verdict: "REJECTED",
        reason,
    };
    rejection.to_string()
}

pub fn page(scene: &Scene, tiling: &Tiling, title: Option<&str>) -> String {
    let report = scene.report;
    let all_axes = Vec::from_iter(0..scene.axes.len());
    // Its words, and the ends of its box, which it seldom shares.
    let bytes_of_a_box = 50 + 45 * all_axes.len();
    let page = Page {
        set: coarsened(
            &scene.set,
            &scene.axes,
            &all_axes,
            SET_BYTES / bytes_of_a_box,
        ),
        name: name(title),
        verdict: scene.verdict(),
        report,
        scene,
        tiling,
        roots: fitting(report.roots(), |root| &root.bounds, ROOT_BYTES),
        regions: fitting(report.undecided(), |region| &region.bounds, REGION_BYTES),
    };
    page.to_string()
}

/// On one line.
fn name(title: Option<&str>) -> String {
    harmless(title.unwrap_or("Certificate"))
}

/// The first boxes, up to the one with which they take so many bytes.
fn fitting<T>(boxes: &[T], bounds: impl Fn(&T) -> &Vec<Bounds>, bytes: usize) -> &[T] {
    const MARKUP_BYTES: usize = 20;
    let (mut count, mut used) = (0, 0);
    while count < boxes.len() && used < bytes {
        for side in bounds(&boxes[count]) {
            used += MARKUP_BYTES + side.lower.len() + side.upper.len();
        }
        count += 1;
    }
    &boxes[..count]
}

impl Page<'_> {
    /// Each extremum with its enclosure, which it lacks if the expression is defined nowhere.
    fn extrema(&self) -> impl Iterator<Item = (&Case, Option<Bounds>)> {
        let ranges = self.report.ranges().into_iter();
        let enclosures = ranges.flat_map(|range| match range {
            Some(range) => [Some(range.min), Some(range.max)],
            None => [None, None],
        });
        self.scene.cases.iter().zip(enclosures)
    }

    fn best_point(&self, case: &Case) -> String {
        let values = self.scene.axes.iter().zip(case.witness.iter().flatten());
        let values = values.map(|(axis, at)| format!("{} = {at:?}", axis.name));
        values.collect::<Vec<_>>().join(", ")
    }

    /// Each root for which there is room, with its coordinates as `check` prints them.
    fn root_rows(&self) -> impl Iterator<Item = (&Root, &[String])> {
        let digits = (0..).map(|root| self.report.digits(root));
        self.roots.iter().zip(digits)
    }

    /// Each reason once, with its hint.
    fn hints(&self) -> BTreeSet<(&str, &str)> {
        let regions = self.regions.iter();
        regions.map(|region| (region.reason, region.hint)).collect()
    }

    fn rules_used(&self) -> impl Iterator<Item = (&Legend, u64)> {
        let counted = LEGEND.iter().zip(self.tiling.counts);
        counted.filter(|&(_, count)| count > 0)
    }

    fn data(&self) -> String {
        data::json(
            self.scene,
            self.tiling,
            &self.set,
            self.roots.len(),
            self.regions.len(),
        )
    }
}
