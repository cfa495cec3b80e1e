//! The patches and gaps of one panel.

use crate::rules::{LEGEND, Rule};

/// In pixels. Gaps are what a reader must not overlook.
const SMALLEST_PATCH: f64 = 0.8;
const SMALLEST_GAP: f64 = 3.0;
/// A gap with no side shorter than this lies under the patches, and not over them.
const LARGE_GAP: f64 = 12.0;

/// Each box comes as its upper left corner, its width and its height.
pub fn draw(boxes: &[(Rule, [f64; 4])]) -> String {
    let is_large = |frame: &[f64; 4]| frame[2].min(frame[3]) >= LARGE_GAP;
    let layer = |rule: Rule, is_wanted: &dyn Fn(&[f64; 4]) -> bool| {
        let own = boxes
            .iter()
            .filter(|own| own.0 == rule && is_wanted(&own.1));
        let least = if rule == Rule::Gap {
            SMALLEST_GAP
        } else {
            SMALLEST_PATCH
        };
        let path: String = own.map(|own| outline(grown(own.1, least))).collect();
        match path.is_empty() {
            true => path,
            false => format!("<path d=\"{path}\" {}/>\n", paint(rule)),
        }
    };
    [
        layer(Rule::Gap, &is_large),
        layer(Rule::Patch, &|_| true),
        layer(Rule::BoundaryPatch, &|_| true),
        layer(Rule::Gap, &|frame| !is_large(frame)),
    ]
    .concat()
}

/// Small boxes come out solid, and large ones show their edges.
pub fn paint(rule: Rule) -> String {
    let colour = LEGEND[rule as usize].colour;
    format!("fill=\"{colour}\" fill-opacity=\".55\" stroke=\"{colour}\" stroke-width=\".8\"")
}

/// About its middle, until no side is shorter than `least`.
pub fn grown([x, y, width, height]: [f64; 4], least: f64) -> [f64; 4] {
    let [wider, higher] = [width, height].map(|side| (least - side).max(0.0));
    [
        x - wider / 2.0,
        y - higher / 2.0,
        width + wider,
        height + higher,
    ]
}

fn outline([x, y, width, height]: [f64; 4]) -> String {
    format!("M{x:.1} {y:.1}h{width:.1}v{height:.1}h-{width:.1}z")
}
