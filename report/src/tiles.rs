//! Turns the steps of a certificate into a bounded number of boxes to draw.
//!
//! A box only shrinks on the way down the tree, and only loses roots. So a first walk finds the
//! size above which the steps fit the budget, and a second one merges all that happens in a box of
//! that size or less.

use crate::{
    rectangle::Rectangle,
    rules::{Counts, Rule},
    scene::{Scene, double, narrowed},
    text::shortened,
};
use miranda_check::internal::{Visit, describe};
use miranda_solver::Error;
use miranda_traces::{Place, Region, Span, Step};
use std::{
    cmp::Reverse,
    collections::{BinaryHeap, HashMap},
    ops::ControlFlow,
};

const WHOLE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];
/// For each unknown; a guess that keeps the ways to the roots from taking all of the budget.
const STEPS_TO_A_ROOT: usize = 50;

pub struct Budget {
    /// Roughly; splits at the size limit may add as many again.
    pub tiles: usize,
    /// Bytes of text for one tile, for one root, and for all roots.
    pub evidence: usize,
    pub root_evidence: usize,
    pub all_root_evidence: usize,
}

pub struct Tile {
    pub rule: Rule,
    pub case: usize,
    /// Of the step or, if merged, the first one.
    pub piece: usize,
    pub step: usize,
    pub bounds: Rectangle,
    pub evidence: String,
    pub merged: Option<Box<Counts>>,
}

#[derive(Default)]
pub struct Tiling {
    pub tiles: Vec<Tile>,
    /// Root steps, each with its uniqueness box.
    pub proofs: Vec<Tile>,
    pub counts: Counts,
    pub pieces: usize,
}

/// The number of merged boxes, and of the steps in them.
pub struct Merged {
    pub boxes: usize,
    pub steps: u64,
}

impl Tiling {
    pub fn steps(&self) -> u64 {
        self.counts.iter().sum()
    }

    pub fn merged(&self) -> Option<Merged> {
        let counts = self.tiles.iter().filter_map(|tile| tile.merged.as_deref());
        let boxes = counts.clone().count();
        let steps = counts.flatten().sum();
        (boxes > 0).then_some(Merged { boxes, steps })
    }
}

type Visitor<'a> = &'a mut dyn FnMut(&Visit) -> ControlFlow<()>;

/// `replay` walks the certificate from its start.
pub fn lay(
    scene: &Scene,
    budget: &Budget,
    mut replay: impl FnMut(Visitor) -> Result<(), Error>,
) -> Result<Tiling, Error> {
    // Sizes are not negative, so their bits are in the same order.
    let mut largest = BinaryHeap::new();
    let mut gauge = Gauge::new(scene, budget);
    replay(&mut |visit| {
        let count = match visit.step {
            Step::Cut { node, .. } if *node >= scene.axes.len() => 0,
            Step::Cut { keep, .. } => keep.lower.iter().chain(&keep.upper).count(),
            Step::Linearize { .. } | Step::Derive(_) | Step::Root(_) | Step::Defer(_) => 0,
            // They are drawn from the report, with a budget of their own.
            Step::Patch(_) | Step::Gap { .. } => 0,
            _ => 1,
        };
        if count > 0 && visit.piece.case < scene.cases.len() {
            let size = Reverse(gauge.measure(visit).to_bits());
            largest.extend(std::iter::repeat_n(size, count));
            while largest.len() > budget.tiles {
                largest.pop();
            }
        }
        ControlFlow::Continue(())
    })?;
    let least = largest.peek().filter(|_| largest.len() == budget.tiles);
    let mut layer = Layer {
        scene,
        budget,
        gauge,
        least: least.map_or(-1.0, |size| f64::from_bits(size.0)),
        merging: None,
        handed_on: HashMap::new(),
        root_bytes: 0,
        tiling: Tiling::default(),
    };
    replay(&mut |visit| {
        layer.visit(visit);
        ControlFlow::Continue(())
    })?;
    Ok(layer.tiling)
}

/// Keeps the box of the latest step that it has measured.
struct Gauge<'a> {
    scene: &'a Scene<'a>,
    bounds: Rectangle,
    /// Each side's share of its axis.
    sides: Vec<f64>,
    /// Boxes that hold one of these count as larger than all others, so that a slice through the
    /// point shows the whole way to it.
    favoured: Vec<&'a Vec<f64>>,
}

impl<'a> Gauge<'a> {
    fn new(scene: &'a Scene, budget: &Budget) -> Gauge<'a> {
        let witnesses = scene.cases.iter().filter_map(|case| case.witness.as_ref());
        let most = match scene.axes.len() {
            ..=2 => 0,
            unknowns => budget.tiles / (STEPS_TO_A_ROOT * unknowns),
        };
        Gauge {
            favoured: scene.roots.iter().chain(witnesses).take(most).collect(),
            scene,
            bounds: vec![[f64::NAN; 2]; scene.axes.len()],
            sides: vec![0.0; scene.axes.len()],
        }
    }

    fn measure(&mut self, visit: &Visit) -> f64 {
        let mut spans = visit.bounds.iter().peekable();
        for (at, axis) in self.scene.axes.iter().enumerate() {
            let (range, span) = (self.scene.ranges[at], spans.next_if(|bound| *bound.0 == at));
            let ends = span.map_or(range, |(_, span)| narrowed(range, span));
            if ends != self.bounds[at] {
                self.bounds[at] = ends;
                self.sides[at] = (axis.share(ends[1]) - axis.share(ends[0])).max(0.0);
            }
        }
        let is_held = |point: &&Vec<f64>| {
            let mut pairs = self.bounds.iter().zip(*point);
            pairs.all(|([low, high], at)| low <= at && at <= high)
        };
        let favour = match self.favoured.iter().any(is_held) {
            true => self.sides.len() as f64,
            false => 0.0,
        };
        favour + self.sides.iter().sum::<f64>()
    }
}

struct Layer<'a> {
    scene: &'a Scene<'a>,
    budget: &'a Budget,
    gauge: Gauge<'a>,
    /// Boxes of this size or less are merged.
    least: f64,
    /// The merged tile that takes the steps, and the number of leaves that it still has to come.
    merging: Option<(usize, usize)>,
    /// The regions that were deferred from within merged tiles.
    handed_on: HashMap<(usize, Region), Vec<usize>>,
    root_bytes: usize,
    tiling: Tiling,
}

impl Layer<'_> {
    fn visit(&mut self, visit: &Visit) {
        let rule = Rule::of(visit.step);
        self.tiling.counts[rule as usize] += 1;
        self.tiling.pieces = visit.piece_number;
        if visit.piece.case >= self.scene.cases.len() || self.scene.axes.is_empty() {
            return;
        }
        if visit.step_number == 1 {
            let key = (visit.piece.case, visit.piece.region.clone());
            let mut tiles = self.handed_on.remove(&key).unwrap_or_default();
            self.merging = tiles.pop().map(|tile| (tile, 1));
            self.handed_on
                .extend((!tiles.is_empty()).then_some((key, tiles)));
        }
        if let Step::Root(root) = visit.step
            && root.place != Place::Outside
        {
            self.add_proof(visit, rule, &root.uniqueness);
        }
        if self.merging.is_none() && self.gauge.measure(visit) <= self.least {
            match visit.step {
                // A leaf alone is one box already, and a root step may come before any box is cut.
                Step::Exclude { .. }
                | Step::Covered(_)
                | Step::Undecided { .. }
                | Step::Patch(_)
                | Step::Gap { .. }
                | Step::Root(_) => {}
                _ => {
                    let mut tile = tile(visit, Rule::Merged, self.gauge.bounds.clone(), 0);
                    tile.merged = Some(Box::default());
                    self.merging = Some((self.tiling.tiles.len(), 1));
                    self.tiling.tiles.push(tile);
                }
            }
        }
        match self.merging {
            Some((tile, leaves)) => self.merge(visit, rule, tile, leaves),
            None => self.draw(visit, rule),
        }
    }

    fn merge(&mut self, visit: &Visit, rule: Rule, tile: usize, leaves: usize) {
        if let Some(counts) = &mut self.tiling.tiles[tile].merged {
            counts[rule as usize] += 1;
        }
        let leaves = match visit.step {
            Step::Split { .. } | Step::Sign(_) => leaves + 1,
            Step::Defer(region) => {
                let key = (visit.piece.case, region.clone());
                self.handed_on.entry(key).or_default().push(tile);
                leaves - 1
            }
            leaf if leaf.is_leaf() => leaves - 1,
            _ => leaves,
        };
        self.merging = (leaves > 0).then_some((tile, leaves));
    }

    fn draw(&mut self, visit: &Visit, rule: Rule) {
        let bounds = &self.gauge.bounds;
        let mut add = |bounds: Rectangle| {
            if bounds.iter().all(|[low, high]| low <= high) {
                let tile = tile(visit, rule, bounds, self.budget.evidence);
                self.tiling.tiles.push(tile);
            }
        };
        match visit.step {
            Step::Cut { node, keep, .. } if *node < bounds.len() => {
                let [low, high] = bounds[*node];
                let below = keep.lower.as_ref().map(|end| [low, double(end).min(high)]);
                let above = keep.upper.as_ref().map(|end| [double(end).max(low), high]);
                for ends in below.into_iter().chain(above) {
                    let mut slab = bounds.clone();
                    slab[*node] = ends;
                    add(slab);
                }
            }
            Step::Exclude { .. } | Step::Covered(_) | Step::Undecided { .. } => add(bounds.clone()),
            _ => {}
        }
    }

    fn add_proof(&mut self, visit: &Visit, rule: Rule, uniqueness: &[Span]) {
        if self.root_bytes < self.budget.all_root_evidence {
            let bounds = uniqueness.iter().map(|s| narrowed(WHOLE, s)).collect();
            let proof = tile(visit, rule, bounds, self.budget.root_evidence);
            self.root_bytes += proof.evidence.len() + 50 * uniqueness.len();
            self.tiling.proofs.push(proof);
        }
    }
}

fn tile(visit: &Visit, rule: Rule, bounds: Rectangle, evidence: usize) -> Tile {
    let variables = visit.header.statement.variables.len();
    let describe = || match visit.bounds.range(variables..).count() {
        0 => describe(visit),
        _ => format!("in a part of this box: {}", describe(visit)),
    };
    Tile {
        rule,
        case: visit.piece.case,
        piece: visit.piece_number,
        step: visit.step_number,
        bounds,
        evidence: match evidence {
            0 => String::new(),
            most => shortened(describe(), most),
        },
        merged: None,
    }
}
