//! Reports of certificates: as text, and in a browser.

mod browser;
mod content;

use miranda::{Options, PictureOptions, Problem};
use std::io::Cursor;

const CROSSING: &[&str] = &["x^2 + y^2 = 2", "y = x^2"];
const SPHERE: &[&str] = &["x^2 + y^2 + z^2 = 4", "x*y = z", "y = x^3 - x"];

fn certificate_with(constraints: &[&str], range: &str, options: &Options) -> Vec<u8> {
    let builder = Problem::builder().variable(range);
    let builder = constraints
        .iter()
        .fold(builder, |all, &one| all.constraint(one));
    let mut bytes = Vec::new();
    miranda::solve(&builder.build().unwrap(), options, &mut bytes).unwrap();
    bytes
}

fn certificate(constraints: &[&str], range: &str) -> Vec<u8> {
    certificate_with(constraints, range, &Options::default())
}

fn cover(constraints: &[&str], range: &str, resolution: &str) -> Vec<u8> {
    let mut options = Options::default();
    options.resolution = Some(resolution.parse().unwrap());
    certificate_with(constraints, range, &options)
}

fn range_certificate(expression: &str, range: &str) -> Vec<u8> {
    let (region, mut bytes) = (Problem::builder().variable(range), Vec::new());
    miranda::range(expression, &region, &Options::default(), &mut bytes).unwrap();
    bytes
}

fn page(certificate: &[u8]) -> String {
    miranda::report_html(Cursor::new(certificate), &PictureOptions::default()).unwrap()
}

/// The text between the first `start` and the next `end`.
fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    let rest = text
        .split_once(start)
        .unwrap_or_else(|| panic!("no {start}"))
        .1;
    rest.split_once(end).unwrap().0
}
