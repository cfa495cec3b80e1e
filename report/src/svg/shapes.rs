//! The elements of a picture. Words get into it only through `document` and `text`, which escape them.

use crate::{curves::Point, scene::Curve, text::escape};
use miranda_check::Location;

pub const INK: &str = "#1c2128";
const ALARM: &str = "#c4271d";

pub fn document(width: f64, height: f64, title: &str, body: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"Helvetica, Arial, sans-serif\" \
         font-size=\"13\" fill=\"{INK}\" role=\"img\">\n<title>{}</title>\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{body}</svg>\n",
        escape(title)
    )
}

pub fn text([x, y]: Point, anchor: &str, words: &str) -> String {
    let words = escape(words);
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{words}</text>\n")
}

pub fn stroke(curve: &Curve) -> String {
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

/// A dot, which is hollow for a zero that may lie outside the region.
pub fn marker([x, y]: Point, location: Location) -> String {
    let paint = match location {
        Location::Inside => "stroke=\"#fff\"".into(),
        _ => format!("fill=\"#fff\" stroke=\"{INK}\""),
    };
    format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"3.5\" {paint}/>\n")
}

pub fn outline([x, y, width, height]: [f64; 4]) -> String {
    format!(
        "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" \
         fill=\"none\" stroke=\"{ALARM}\" stroke-width=\"2\"/>\n"
    )
}

/// Around the middle of a box, to the nearest few pixels, so that a crowd of them takes few rings.
pub fn ring([x, y, width, height]: [f64; 4]) -> String {
    let [x, y] = [x + width / 2.0, y + height / 2.0].map(|at| (at / 2.0).round() * 2.0);
    format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"7\" fill=\"none\" stroke=\"{INK}\"/>\n")
}
