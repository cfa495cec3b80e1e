//! The subdivision as a picture for print: plain shapes and text, without scripts or style sheets.

use super::{
    axis::Axis,
    curves::{self, Line, Point},
    escape, grouped,
    rules::{LEGEND, Rule},
    scene::{Curve, Rectangle, Scene},
    tiles::{Budget, Tile, Tiling},
};
use std::collections::BTreeSet;

const SIDE: f64 = 480.0;
/// Room for the ticks and names at the left of a panel, and below it.
const LEFT: f64 = 76.0;
const BELOW: f64 = 46.0;
const ROW: f64 = 19.0;
const INK: &str = "#1c2128";
const ALARM: &str = "#c4271d";

pub fn budget(scene: &Scene) -> Budget {
    Budget {
        tiles: (400_000 / scene.axes.len().max(1)).clamp(40, 4000),
        evidence: 0,
        root_evidence: 0,
        all_root_evidence: 0,
    }
}

fn document(width: f64, height: f64, title: &str, body: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"Helvetica, Arial, sans-serif\" \
         font-size=\"13\" fill=\"{INK}\" role=\"img\">\n<title>{}</title>\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{body}</svg>\n",
        escape(title)
    )
}

fn text([x, y]: Point, anchor: &str, words: &str) -> String {
    let words = escape(words);
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{words}</text>\n")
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
    let panels = if scene.is_range() {
        scene.cases.len().min(4)
    } else {
        1
    };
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
    for case in 0..panels {
        let (column, row) = ((case % 2) as f64, (case / 2) as f64);
        let (x, y) = (column * across + LEFT, row * down + above);
        let panel = Panel::new(scene, case, height).draw(tiling, &mut used);
        body += &format!("<g transform=\"translate({x} {y})\">\n{panel}</g>\n");
    }
    let width = panels.min(2) as f64 * across;
    let mut y = panels.div_ceil(2) as f64 * down + 14.0;
    body += &legend(scene, used, width, &mut y);
    for note in notes(scene, tiling) {
        y += ROW;
        body += &text([LEFT, y], "start", &note);
    }
    document(width, y + 12.0, &title, &body)
}

fn notes(scene: &Scene, tiling: &Tiling) -> Vec<String> {
    let mut notes = Vec::new();
    if !scene.report.is_complete() {
        notes.push("Partial: nothing is claimed in the undecided regions.".into());
    }
    if scene.axes.len() > 2 {
        let count = scene.axes.len();
        notes.push(format!(
            "Projected from {count} unknowns, so boxes overlap."
        ));
    }
    if let (boxes @ 1.., steps) = tiling.merged() {
        let [all, steps, boxes] = [tiling.counts.iter().sum(), steps, boxes].map(grouped);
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

fn stroke(curve: &Curve) -> String {
    let dashes = if curve.dashed {
        " stroke-dasharray=\"5 4\""
    } else {
        ""
    };
    format!(
        "fill=\"none\" stroke=\"{}\" stroke-width=\"1.6\"{dashes}",
        curve.colour
    )
}

fn marker([x, y]: Point) -> String {
    format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"3.5\" stroke=\"#fff\"/>\n")
}

fn outline([x, y, width, height]: [f64; 4]) -> String {
    format!(
        "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" \
         fill=\"none\" stroke=\"{ALARM}\" stroke-width=\"2\"/>\n"
    )
}

/// Rows of keys from the baseline `y` on, which is left at the last one.
fn legend(scene: &Scene, used: BTreeSet<usize>, width: f64, y: &mut f64) -> String {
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
    if !scene.roots.is_empty() {
        keys.push((marker([8.0, -4.5]), "root"));
    }
    if scene.cases.iter().any(|case| case.witness.is_some()) {
        keys.push((marker([8.0, -4.5]), "best point"));
    }
    if !scene.undecided.is_empty() {
        keys.push((outline([1.0, -10.0, 14.0, 11.0]), "undecided region"));
    }
    let (mut body, mut x) = (String::new(), LEFT);
    for (shape, name) in keys {
        if x + 150.0 > width {
            (x, *y) = (LEFT, *y + ROW);
        }
        let name = text([22.0, 0.0], "start", name);
        body += &format!("<g transform=\"translate({x} {y})\">{shape}{name}</g>\n");
        x += 160.0;
    }
    body
}

/// One case, with its upper left corner at the origin.
struct Panel<'a> {
    scene: &'a Scene<'a>,
    case: usize,
    height: f64,
    across: &'a Axis,
    /// An unknown or, if there is only one, the values of the graphs.
    up: Axis,
    /// The lines of each of the scene's curves.
    lines: Vec<Vec<Line>>,
}

impl<'a> Panel<'a> {
    fn new(scene: &'a Scene, case: usize, height: f64) -> Panel<'a> {
        let [across, up] = scene.shown.map(|at| &scene.axes[at]);
        let value = |curve: &Curve, shares: &[f64]| {
            let mut point = [&vec![0.0; shares.len()][..], &scene.cases[case].constants].concat();
            for (&at, &share) in scene.shown.iter().zip(shares) {
                point[at] = scene.axes[at].value(share);
            }
            scene.formula.evaluate(&point)[curve.node]
        };
        let (up, lines) = match scene.axes.len() {
            1 => {
                let samples =
                    |curve| (0..=1200).map(move |k| value(curve, &[f64::from(k) / 1200.0]));
                let samples: Vec<Vec<_>> =
                    scene.curves.iter().map(|c| samples(c).collect()).collect();
                let up = curves::value_axis("value", &samples, !scene.is_range());
                let lines = samples.iter().map(|samples| curves::graph(samples, &up));
                (up.clone(), lines.collect())
            }
            2 => {
                let trace = |curve| curves::zero_set(|at| value(curve, &at), 200);
                (up.clone(), scene.curves.iter().map(trace).collect())
            }
            _ => (up.clone(), Vec::new()),
        };
        Panel {
            scene,
            case,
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
        let [i, j] = self.scene.shown;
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
    fn draw(&self, tiling: &Tiling, used: &mut BTreeSet<usize>) -> String {
        let (name, height) = (&self.scene.cases[self.case].name, self.height);
        let title = if name.is_empty() {
            String::new()
        } else {
            text([SIDE / 2.0, -10.0], "middle", name)
        };
        // An inner picture clips what it holds.
        format!(
            "{title}<svg width=\"{SIDE}\" height=\"{height}\">\n{}{}</svg>\n{}{}",
            self.tiles(tiling, used),
            self.curves(),
            self.axes(),
            self.marks()
        )
    }

    fn tiles(&self, tiling: &Tiling, used: &mut BTreeSet<usize>) -> String {
        let own = tiling.tiles.iter().filter(|tile| tile.case == self.case);
        let mut framed: Vec<_> = own.map(|tile| (self.frame(&tile.bounds), tile)).collect();
        framed.retain(|(frame, _)| frame[2].min(frame[3]) >= 0.05);
        let visible = framed
            .iter()
            .filter(|(frame, _)| frame[2].min(frame[3]) >= 0.5);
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
            let plain = if width.min(height) < 1.5 {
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
        let (scene, [i, j]) = (self.scene, self.scene.shown);
        let region = |bounds: &Rectangle| {
            let [x, y, width, height] = self.frame(bounds);
            let [wider, higher] = [width, height].map(|side| (9.0 - side).max(0.0));
            outline([
                x - wider / 2.0,
                y - higher / 2.0,
                width + wider,
                height + higher,
            ])
        };
        let point = |at: &Vec<f64>| {
            let y = if i == j {
                scene.height(self.case, at)
            } else {
                at[j]
            };
            marker(self.pixel([self.across.share(at[i]), self.up.share(y)]))
        };
        let points = scene.roots.iter().chain(&scene.cases[self.case].witness);
        let regions: BTreeSet<_> = scene.undecided.iter().map(region).collect();
        let points: BTreeSet<_> = points.map(point).collect();
        regions.into_iter().chain(points).collect()
    }
}
