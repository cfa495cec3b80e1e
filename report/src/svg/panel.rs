//! One subdivision, or one view of a set, with its axes, its curves and its roots.

use super::{
    set,
    shapes::{INK, marker, outline, ring, stroke, text},
};
use crate::{
    axis::Axis,
    curves::{self, Line, Point},
    rectangle::Rectangle,
    rules::{LEGEND, Rule},
    scene::{Curve, Scene},
    set::coarsened,
    tiles::{Tile, Tiling},
};
use miranda_check::Location;
use std::collections::BTreeSet;

pub const SIDE: f64 = 480.0;
/// Room for the ticks and the name at the left of a panel.
pub const LEFT: f64 = 76.0;
/// Steps at which a graph is sampled, and grid cells along each side for a zero curve.
const GRAPH_STEPS: u32 = 1200;
const GRID_CELLS: usize = 200;
/// In pixels. A thinner box is not drawn, has no key in the legend, or has no outline.
const THINNEST_DRAWN: f64 = 0.05;
const THINNEST_KEYED: f64 = 0.5;
const THINNEST_OUTLINED: f64 = 1.5;
/// An undecided region is drawn at least this large, so that it is seen.
const SMALLEST_REGION: f64 = 9.0;
/// Of patches and gaps, in one panel.
pub const MOST_SET_BOXES: usize = 12_000;

/// One case, with its upper left corner at the origin.
pub struct Panel<'a> {
    scene: &'a Scene<'a>,
    case: usize,
    /// The horizontal and the vertical axis.
    shown: [usize; 2],
    height: f64,
    across: &'a Axis,
    /// An unknown or, if there is only one, the values of the graphs.
    up: Axis,
    /// The lines of each of the scene's curves.
    lines: Vec<Vec<Line>>,
}

impl<'a> Panel<'a> {
    pub fn new(scene: &'a Scene, case: usize, shown: [usize; 2], height: f64) -> Panel<'a> {
        let [across, up] = shown.map(|at| &scene.axes[at]);
        let value = |curve: &Curve, shares: &[f64]| {
            let mut point = [&vec![0.0; shares.len()][..], &scene.cases[case].constants].concat();
            for (&at, &share) in shown.iter().zip(shares) {
                point[at] = scene.axes[at].value(share);
            }
            scene.formula.evaluate(&point)[curve.node]
        };
        let share = |step| f64::from(step) / f64::from(GRAPH_STEPS);
        let (up, lines) = match scene.axes.len() {
            1 => {
                let samples =
                    |curve| (0..=GRAPH_STEPS).map(move |step| value(curve, &[share(step)]));
                let samples: Vec<Vec<_>> =
                    scene.curves.iter().map(|c| samples(c).collect()).collect();
                let up = curves::value_axis("value", &samples, !scene.is_range());
                let lines = samples.iter().map(|samples| curves::graph(samples, &up));
                (up.clone(), lines.collect())
            }
            2 => {
                let trace = |curve| curves::zero_set(|at| value(curve, &at), GRID_CELLS);
                (up.clone(), scene.curves.iter().map(trace).collect())
            }
            _ => (up.clone(), Vec::new()),
        };
        Panel {
            scene,
            case,
            shown,
            height,
            across,
            up,
            lines,
        }
    }

    fn pixel(&self, [x, y]: Point) -> Point {
        [x * SIDE, (1.0 - y) * self.height]
    }

    /// The upper left corner, the width and the height.
    fn frame(&self, bounds: &Rectangle) -> [f64; 4] {
        let [i, j] = self.shown;
        let x = bounds[i].map(|end| self.across.share(end));
        let y = if i == j {
            [0.0, 1.0]
        } else {
            bounds[j].map(|end| self.up.share(end))
        };
        let ([left, top], [right, bottom]) = (self.pixel([x[0], y[1]]), self.pixel([x[1], y[0]]));
        [left, top, right - left, bottom - top]
    }

    /// Adds the rules that can be seen to `used`.
    pub fn draw(&self, tiling: &Tiling, used: &mut BTreeSet<usize>) -> String {
        let (name, height) = (&self.scene.cases[self.case].name, self.height);
        let title = if name.is_empty() {
            String::new()
        } else {
            text([SIDE / 2.0, -10.0], "middle", name)
        };
        let boxes = match self.scene.set.is_empty() {
            true => self.tiles(tiling, used),
            false => self.set(used),
        };
        // An inner picture clips what it holds.
        format!(
            "{title}<svg width=\"{SIDE}\" height=\"{height}\">\n{}{}</svg>\n{}{}",
            boxes,
            self.curves(),
            self.axes(),
            self.marks()
        )
    }

    fn set(&self, used: &mut BTreeSet<usize>) -> String {
        let boxes = coarsened(
            &self.scene.set,
            &self.scene.axes,
            &self.shown,
            MOST_SET_BOXES,
        );
        used.extend(boxes.iter().map(|own| own.rule as usize));
        let framed = boxes.iter().map(|own| (own.rule, self.frame(&own.bounds)));
        set::draw(&Vec::from_iter(framed))
    }

    /// The undecided regions that get an outline. Of a set, those are the parts too small to be seen.
    pub fn outlined(&self) -> impl Iterator<Item = [f64; 4]> {
        let frames = self.scene.undecided.iter().map(|bounds| self.frame(bounds));
        frames.filter(|frame| {
            self.scene.set.is_empty() || frame[2].max(frame[3]) < SMALLEST_REGION / 2.0
        })
    }

    fn tiles(&self, tiling: &Tiling, used: &mut BTreeSet<usize>) -> String {
        let own = tiling.tiles.iter().filter(|tile| tile.case == self.case);
        let mut framed: Vec<_> = own.map(|tile| (self.frame(&tile.bounds), tile)).collect();
        framed.retain(|(frame, _)| frame[2].min(frame[3]) >= THINNEST_DRAWN);
        let visible = framed
            .iter()
            .filter(|(frame, _)| frame[2].min(frame[3]) >= THINNEST_KEYED);
        used.extend(visible.map(|(_, tile)| tile.rule as usize));
        // Where boxes overlap, those that matter most, and then the small ones, lie on top.
        let rank = |(frame, tile): &([f64; 4], &Tile)| {
            let layer = match tile.rule {
                Rule::CutRange | Rule::CutLinear | Rule::CutPole => 0,
                Rule::Merged => 1,
                Rule::Covered | Rule::Undecided => 3,
                _ => 2,
            };
            (layer, -frame[2] * frame[3])
        };
        framed.sort_by(|a, b| {
            rank(a)
                .partial_cmp(&rank(b))
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        let opacity = if self.scene.axes.len() > 2 { 0.45 } else { 1.0 };
        let mut body = format!(
            "<g stroke=\"{INK}\" stroke-opacity=\".4\" stroke-width=\".4\" fill-opacity=\"{opacity}\">\n"
        );
        for ([x, y, width, height], tile) in framed {
            let colour = LEGEND[tile.rule as usize].colour;
            // Outlines would paint a crowd of thin boxes black.
            let plain = if width.min(height) < THINNEST_OUTLINED {
                " stroke=\"none\""
            } else if tile.rule == Rule::Merged && opacity < 1.0 {
                // Hundreds of them lie over each other in a projection, and would hide all else.
                " fill-opacity=\".02\""
            } else {
                ""
            };
            body += &format!(
                "<rect x=\"{x:.2}\" y=\"{y:.2}\" width=\"{width:.2}\" height=\"{height:.2}\" fill=\"{colour}\"{plain}/>\n"
            );
        }
        body + "</g>\n"
    }

    fn curves(&self) -> String {
        let mut body = String::new();
        if self.scene.axes.len() == 1 {
            let y = self.pixel([0.0, self.up.unclamped(0.0).clamp(-1.0, 2.0)])[1];
            body +=
                &format!("<path d=\"M0 {y:.1}h{SIDE}\" stroke=\"{INK}\" stroke-width=\".7\"/>\n");
        }
        let path = |line: &Line| {
            let points = line.iter().map(|&at| self.pixel(at));
            let points: Vec<_> = points.map(|[x, y]| format!("{x:.1} {y:.1}")).collect();
            format!("M{}", points.join(" "))
        };
        for (curve, lines) in self.scene.curves.iter().zip(&self.lines) {
            let (path, stroke): (String, _) = (lines.iter().map(path).collect(), stroke(curve));
            body += &format!("<path d=\"{path}\" {stroke} stroke-linejoin=\"round\"/>\n");
        }
        body
    }

    fn axes(&self) -> String {
        let (mut body, height) = (String::new(), self.height);
        let mut path = format!("M0 0h{SIDE}v{height}h-{SIDE}z");
        for (value, label) in self.across.ticks() {
            let x = self.across.share(value) * SIDE;
            path += &format!("M{x:.1} {height}v5");
            body += &text([x, height + 19.0], "middle", &label);
        }
        for (value, label) in self.up.ticks() {
            let y = (1.0 - self.up.share(value)) * height;
            path += &format!("M0 {y:.1}h-5");
            body += &text([-8.0, y + 4.5], "end", &label);
        }
        body += &text([SIDE / 2.0, height + 38.0], "middle", &self.across.label());
        let name = text([-height / 2.0, 20.0 - LEFT], "middle", &self.up.label());
        format!(
            "{body}<g transform=\"rotate(-90)\">{name}</g>\n<path d=\"{path}\" fill=\"none\" stroke=\"{INK}\"/>\n"
        )
    }

    /// Undecided regions and points. Those that fall on the same spot are drawn once.
    fn marks(&self) -> String {
        let (scene, [i, j]) = (self.scene, self.shown);
        let region = |frame| match scene.set.is_empty() {
            true => outline(set::grown(frame, SMALLEST_REGION)),
            false => ring(frame),
        };
        let point = |(at, location): (&Vec<f64>, Location)| {
            let y = if i == j {
                scene.height(self.case, at)
            } else {
                at[j]
            };
            marker(
                self.pixel([self.across.share(at[i]), self.up.share(y)]),
                location,
            )
        };
        let locations = scene.report.roots().iter().map(|root| root.location);
        let witness = scene.cases[self.case].witness.iter();
        let points = scene
            .roots
            .iter()
            .zip(locations)
            .chain(witness.map(|at| (at, Location::Inside)));
        let regions: BTreeSet<_> = self.outlined().map(region).collect();
        let points: BTreeSet<_> = points.map(point).collect();
        regions.into_iter().chain(points).collect()
    }
}
