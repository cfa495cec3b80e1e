//! The subdivision, or the set of solutions, as a picture for print: plain shapes and text, without scripts or style sheets.

mod panel;
mod set;
mod shapes;

use crate::{
    rules::LEGEND,
    scene::Scene,
    text::grouped,
    tiles::{Budget, Tiling},
};
use miranda_check::Location;
use panel::{LEFT, MOST_SET_BOXES, Panel, SIDE};
use shapes::{document, marker, outline, ring, stroke, text};
use std::collections::BTreeSet;

/// Room for the ticks and the name below a panel.
const BELOW: f64 = 46.0;
/// The distance between lines of text, and between the keys of the legend.
const ROW: f64 = 19.0;
const KEY: f64 = 160.0;

pub fn budget(scene: &Scene) -> Budget {
    Budget {
        tiles: (400_000 / scene.axes.len().max(1)).clamp(40, 4000),
        evidence: 0,
        root_evidence: 0,
        all_root_evidence: 0,
    }
}

/// A picture that is only a line of text.
pub fn notice(words: &str) -> String {
    document(600.0, 40.0, words, &text([12.0, 25.0], "start", words))
}

pub fn picture(scene: &Scene, tiling: &Tiling) -> String {
    let title = format!("{}: {}", scene.verdict(), scene.report.summary());
    if scene.axes.is_empty() {
        return notice(&format!(
            "{}: the expression has no unknown",
            scene.verdict()
        ));
    }
    // Each extremum of a range has a subdivision of its own.
    let views: Vec<(usize, [usize; 2])> = match scene.is_range() {
        true => (0..scene.cases.len().min(4))
            .map(|case| (case, scene.shown))
            .collect(),
        false => scene.projections.iter().map(|&shown| (0, shown)).collect(),
    };
    let panels = views.len();
    let height = if scene.axes.len() == 1 {
        0.6 * SIDE
    } else {
        SIDE
    };
    let above = if scene.cases[0].name.is_empty() {
        12.0
    } else {
        30.0
    };
    let (across, down) = (LEFT + SIDE + 24.0, above + height + BELOW);
    let (mut body, mut used) = (String::new(), BTreeSet::new());
    let columns = if panels == 3 { 3 } else { panels.min(2) };
    let mut has_outlines = false;
    for (number, (case, shown)) in views.into_iter().enumerate() {
        let (column, row) = ((number % columns) as f64, (number / columns) as f64);
        let (x, y) = (column * across + LEFT, row * down + above);
        let panel = Panel::new(scene, case, shown, height);
        has_outlines |= panel.outlined().next().is_some();
        let panel = panel.draw(tiling, &mut used);
        body += &format!("<g transform=\"translate({x} {y})\">\n{panel}</g>\n");
    }
    let width = columns as f64 * across;
    let mut y = panels.div_ceil(columns) as f64 * down + 14.0;
    body += &legend(scene, used, has_outlines, width, &mut y);
    for note in notes(scene, tiling) {
        y += ROW;
        body += &text([LEFT, y], "start", &note);
    }
    document(width, y + 12.0, &title, &body)
}

fn notes(scene: &Scene, tiling: &Tiling) -> Vec<String> {
    let mut notes = Vec::new();
    if !scene.set.is_empty() {
        notes.push("Every solution is a root, or lies in a patch or a gap.".into());
    } else if !scene.report.is_complete() {
        notes.push("Partial: nothing is claimed in the undecided regions.".into());
    }
    if scene.set.len() > MOST_SET_BOXES {
        let count = grouped(scene.set.len());
        notes.push(format!(
            "Neighbours among the {count} patches and gaps are drawn as one box."
        ));
    }
    if scene.axes.len() > 2 {
        let count = scene.axes.len();
        notes.push(format!(
            "Projected from {count} unknowns, so boxes overlap."
        ));
    }
    if scene.has_unplaced() {
        notes
            .push("A zero on the boundary may lie outside, and is not proved to be a root.".into());
    }
    if let Some(merged) = tiling.merged().filter(|_| scene.set.is_empty()) {
        let [all, steps] = [tiling.steps(), merged.steps].map(grouped);
        let boxes = grouped(merged.boxes);
        notes.push(format!(
            "{steps} of {all} steps are merged into {boxes} grey boxes."
        ));
    }
    if !scene.is_range() && scene.all_cases() > 1 {
        let count = scene.all_cases();
        notes.push(format!(
            "The first of {count} cells of the interval constants."
        ));
    }
    notes
}

/// Rows of keys from the baseline `y` on, which is left at the last one.
fn legend(
    scene: &Scene,
    used: BTreeSet<usize>,
    has_outlines: bool,
    width: f64,
    y: &mut f64,
) -> String {
    let swatch = |rule: usize| {
        let colour = LEGEND[rule].colour;
        let shape = format!(
            "<path d=\"M0 -11h16v13h-16z\" fill=\"{colour}\" stroke=\"#666\" stroke-width=\".5\"/>"
        );
        (shape, LEGEND[rule].name)
    };
    let mut keys: Vec<_> = used.into_iter().map(swatch).collect();
    for curve in scene.curves.iter().filter(|_| scene.axes.len() <= 2) {
        keys.push((
            format!("<path d=\"M0 -4.5h16\" {}/>", stroke(curve)),
            &curve.name,
        ));
    }
    for (location, name) in [
        (Location::Inside, "root"),
        (Location::Boundary, "zero on the boundary"),
    ] {
        let mut roots = scene.report.roots().iter();
        if roots.any(|root| root.location == location) {
            keys.push((marker([8.0, -4.5], location), name));
        }
    }
    if scene.cases.iter().any(|case| case.witness.is_some()) {
        keys.push((marker([8.0, -4.5], Location::Inside), "best point"));
    }
    if has_outlines {
        keys.push(match scene.set.is_empty() {
            true => (outline([1.0, -10.0, 14.0, 11.0]), "undecided region"),
            false => (ring([8.0, -4.0, 0.0, 0.0]), "very small part"),
        });
    }
    let (mut body, mut x) = (String::new(), LEFT);
    for (shape, name) in keys {
        if x + KEY > width {
            (x, *y) = (LEFT, *y + ROW);
        }
        let name = text([22.0, 0.0], "start", name);
        body += &format!("<g transform=\"translate({x} {y})\">{shape}{name}</g>\n");
        x += KEY;
    }
    body
}
