//! Makes patches from the charts of an atlas, and places them.

use crate::{
    arithmetic::Interval,
    assignment::Assignment,
    decide::{isolation::system_of, local::chart::Atlas},
    expression::tape::Tape,
    isolate::patch::{Obstacle, Patcher, Sheet},
    tuning,
};
use miranda_traces::{NodeId, Patch, Place, Statement, Step};
use std::sync::Arc;

type Range = Interval<f64>;

/// Each thread has one.
pub struct Tiler<'a> {
    assignment: &'a Assignment<'a>,
    statement: &'a Statement,
    atlas: Arc<Atlas>,
    /// One for each chart.
    patchers: Vec<Patcher>,
    tape: Tape<f64>,
    /// What surely lies in the range of each unknown.
    inner: Vec<Range>,
    work: u64,
}

/// A patch that has been proved, or a box across the border of a region.
pub struct Tile {
    chart: usize,
    sheet: Sheet,
    pub place: Place,
}

impl<'a> Tiler<'a> {
    pub fn new(assignment: &'a Assignment<'a>, atlas: &Arc<Atlas>) -> Self {
        let statement = assignment.statement();
        let nodes = [&statement.nodes[..], &atlas.nodes].concat();
        let patcher = |basis: &Vec<NodeId>| {
            let mut system = system_of(statement, nodes.clone(), basis.clone());
            system.variables.clone_from(&statement.variables);
            Patcher::new(&system)
        };
        let tape = Tape::<f64>::new(statement, &[]);
        let end = |end: Option<NodeId>| end.and_then(|id| tape.constants[id]);
        let inner = statement.variables[..statement.unknowns]
            .iter()
            .map(|unknown| Range {
                lo: end(unknown.lower).map_or(f64::NEG_INFINITY, |end| end.hi),
                hi: end(unknown.upper).map_or(f64::INFINITY, |end| end.lo),
            });
        Tiler {
            assignment,
            statement,
            patchers: atlas
                .charts
                .iter()
                .map(|chart| patcher(&chart.basis))
                .collect(),
            atlas: Arc::clone(atlas),
            inner: inner.collect(),
            tape,
            work: 0,
        }
    }

    /// Since the last call.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// The patch of the first chart that gives one inside, or else of the first that gives any.
    pub fn best_tile(&mut self, cuboid: &[Range], widths: &[f64]) -> Result<Tile, Obstacle> {
        let mut best = Err(Obstacle::Slopes);
        for chart in 0..self.patchers.len() {
            match self.tile(chart, cuboid, widths) {
                Ok(tile) if tile.place == Place::Inside => return Ok(tile),
                Err(Obstacle::Slopes) => {}
                other if best.is_err() => best = other,
                _ => {}
            }
        }
        best
    }

    fn tile(&mut self, chart: usize, cuboid: &[Range], widths: &[f64]) -> Result<Tile, Obstacle> {
        let sheet = self.patchers[chart].attempt(cuboid, widths);
        self.work += self.patchers[chart].take_work();
        let sheet = sheet?;
        let place = self.place(chart, &sheet).ok_or(Obstacle::Slopes)?;
        Ok(Tile {
            chart,
            sheet,
            place,
        })
    }

    fn place(&mut self, chart: usize, sheet: &Sheet) -> Option<Place> {
        let chart = &self.atlas.charts[chart];
        let nodes = (self.tape.stated + self.atlas.nodes.len()) as u64;
        self.work += tuning::JACOBIAN_WORK * nodes;
        if chart.is_plain(self.statement) {
            match self.clearance(&sheet.cuboid) {
                Clearance::Inside => return Some(Place::Inside),
                Clearance::Across => return Some(Place::Boundary),
                Clearance::Touching => {}
            }
        }
        self.work += tuning::LOCAL_NODE_WORK * nodes;
        (self.atlas).place(self.assignment, chart, [&sheet.room, &sheet.cuboid])
    }

    /// How a box of all variables lies to the ranges and the inequalities, as far as doubles tell.
    fn clearance(&self, cuboid: &[Range]) -> Clearance {
        let (values, total) = self.tape.enclose_over(cuboid);
        let mut sides = cuboid.iter().zip(&self.inner);
        let mut worst = Clearance::Inside;
        if total.contains(&false) || !sides.all(|(side, inner)| side.within(inner)) {
            worst = Clearance::Touching;
        }
        for side in self.statement.inequalities() {
            let value = &values[side.node];
            let rounding = value.hi.abs().min(1.0) * tuning::TOUCHING_SHARE;
            if total[side.node] && value.lo < -rounding {
                return Clearance::Across;
            }
            if value.lo <= 0.0 {
                worst = Clearance::Touching;
            }
        }
        worst
    }

    /// Whether a point of the tile evidently is a solution. If not, the border may only touch the
    /// set, and then an exact proof can do better than a patch or a gap.
    pub fn has_solution(&mut self, Tile { sheet, .. }: &Tile) -> bool {
        let unknowns = sheet.centre.len();
        let around = |corner: Option<usize>| {
            let mut near = sheet.cuboid.clone();
            for (id, side) in near[..unknowns].iter_mut().enumerate() {
                let way = corner.map_or(0.0, |corner| [-1.0, 1.0][corner >> id & 1]);
                let at = sheet.centre[id] + way * tuning::SAMPLE_REACH * side.width();
                *side = Range::ball(&at, &(tuning::SAMPLE_RADIUS * side.width()));
            }
            near
        };
        // Only without a basis is a corner on the set.
        let corners = match sheet.root.is_none() && unknowns <= tuning::CORNER_UNKNOWNS {
            true => 1 << unknowns,
            false => 0,
        };
        self.work += (corners as u64 + 1) * tuning::JACOBIAN_WORK * self.tape.stated as u64;
        let mut samples = [None].into_iter().chain((0..corners).map(Some));
        samples.any(|corner| self.clearance(&around(corner)) == Clearance::Inside)
    }

    /// `None` for a box across the border of a region, which is no patch.
    pub fn step(&self, tile: Tile) -> Option<Step> {
        let Tile {
            chart,
            sheet,
            place,
        } = tile;
        (sheet.root.is_some() || place == Place::Inside).then_some(())?;
        let chart = &self.atlas.charts[chart];
        let side = |&id: &NodeId| (id, sheet.cuboid[id].to_span());
        let free = sheet.free.iter().map(side).collect();
        let mut root = sheet.root;
        root.iter_mut().for_each(|root| root.place = place);
        Some(Step::Patch(Box::new(Patch {
            free,
            nodes: chart.basis.clone(),
            necessary: chart.necessary.clone(),
            sufficient: chart.sufficient.clone(),
            root,
        })))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Clearance {
    Inside,
    /// Exact arithmetic may yet show that it is inside.
    Touching,
    Across,
}
