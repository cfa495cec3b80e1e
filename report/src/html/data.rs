//! What the page's script draws, as JSON.

use crate::{
    rectangle::Rectangle,
    rules::LEGEND,
    scene::{Case, Curve, Scene},
    set::SetBox,
    text::shortened,
    tiles::{Tile, Tiling},
};
use miranda_check::{Bounds, Root, internal::harmless};
use serde_json::{Value, json};
use std::collections::HashMap;

/// Bytes of text for one patch or gap.
const MOST_WORDS: usize = 60;

/// JSON has no infinity.
fn finite(value: f64) -> f64 {
    value.clamp(f64::MIN, f64::MAX)
}

/// Neighbouring boxes share most of their ends, so each number is written once.
#[derive(Default)]
struct Numbers {
    list: Vec<f64>,
    positions: HashMap<u64, usize>,
}

impl Numbers {
    fn of(&mut self, bounds: &Rectangle) -> Vec<usize> {
        let position = |&end: &f64| {
            *self.positions.entry(end.to_bits()).or_insert_with(|| {
                self.list.push(finite(end));
                self.list.len() - 1
            })
        };
        bounds.iter().flatten().map(position).collect()
    }

    fn tile(&mut self, tile: &Tile) -> Value {
        let evidence = match &tile.merged {
            Some(counts) => json!(counts[..]),
            None => json!(tile.evidence),
        };
        let (rule, bounds) = (tile.rule as usize, self.of(&tile.bounds));
        json!([rule, tile.case, tile.piece, tile.step, bounds, evidence])
    }
}

/// Of the roots and the undecided regions, only so many of the first are written.
pub fn json(
    scene: &Scene,
    tiling: &Tiling,
    set: &[SetBox],
    roots: usize,
    regions: usize,
) -> String {
    let mut numbers = Numbers::default();
    let [tiles, proofs] = [&tiling.tiles, &tiling.proofs]
        .map(|tiles| Value::from_iter(tiles.iter().map(|tile| numbers.tile(tile))));
    let set = Value::from_iter(set.iter().map(|own| {
        let words = shortened(harmless(&own.words(scene.report)), MOST_WORDS);
        json!([own.rule as usize, numbers.of(&own.bounds), words])
    }));
    let undecided = scene.undecided[..regions]
        .iter()
        .map(|region| numbers.of(region));
    let undecided = Value::from_iter(undecided);
    let point = |at: &Vec<f64>| Value::from_iter(at.iter().copied().map(finite));
    let root = |(at, root): (&Vec<f64>, &Root)| {
        let ends = |bounds: &Bounds| json!([bounds.lower, bounds.upper]);
        let exact = Value::from_iter(root.bounds.iter().map(ends));
        json!({"at": point(at), "box": exact, "location": root.location.to_string()})
    };
    let case = |(number, case): (usize, &Case)| {
        let height = case.witness.as_ref().map(|at| scene.height(number, at));
        let witness = case.witness.as_ref().map(point);
        json!({"name": case.name, "constants": case.constants, "witness": witness, "height": height})
    };
    let curve = |curve: &Curve| {
        json!({
            "name": curve.name,
            "node": curve.node,
            "colour": curve.colour,
            "dashed": curve.dashed,
        })
    };
    let axes = scene.axes.iter().map(|axis| {
        json!({"name": axis.name, "label": axis.label(), "ends": axis.ends, "knee": axis.knee})
    });
    let rules = LEGEND
        .iter()
        .map(|rule| json!({"name": rule.name, "colour": rule.colour, "meaning": rule.meaning}));
    let data = json!({
        "axes": Value::from_iter(axes),
        "shown": scene.shown,
        "isRange": scene.is_range(),
        "cases": Value::from_iter(scene.cases.iter().enumerate().map(case)),
        "rules": Value::from_iter(rules),
        "curves": Value::from_iter(scene.curves.iter().map(curve)),
        "formula": (!scene.curves.is_empty()).then(|| scene.formula.to_json()),
        "roots": Value::from_iter(scene.roots[..roots].iter().zip(scene.report.roots()).map(root)),
        "undecided": undecided,
        "numbers": numbers.list,
        "tiles": tiles,
        "proofs": proofs,
        "set": set,
    });
    // No text can then end the element that holds it.
    data.to_string().replace('<', "\\u003c")
}
