//! What a cover does with one box: it contracts the box, and then ends it with a patch, a root or a
//! gap, splits it, or parks it.

use super::grain::Grain;
use crate::{
    arithmetic::{
        Interval, Real,
        split::{Aim, split_point},
    },
    assignment::Assignment,
    contract::state::Excluded,
    decide::{isolation::system_of, local::chart::Atlas},
    engine::{
        search::{Finding, Search},
        subdivide::Fate,
    },
    expression::tape::Tape,
    isolate::patch::{Patcher, Sheet},
    tuning,
};
use miranda_traces::{Cause, NodeId, Patch, Place, Statement, Step};
use std::sync::Arc;

type Range = Interval<f64>;

/// Makes patches from the charts of an atlas. Each thread has one.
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

/// A patch that has been proved.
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
        let end = |end: Option<NodeId>| end.and_then(|id| tape.constants[id].clone());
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

    pub fn treat<R: Real>(
        &mut self,
        search: &mut Search<R>,
        depth: u32,
        grain: &Grain,
    ) -> Result<Finding<R>, Excluded> {
        if let Some(finding) = search.tighten(depth)? {
            return Ok(finding);
        }
        let cuboid: Vec<Range> = Interval::convert_all(&search.variables());
        let tile = self.best_tile(&cuboid, grain.width());
        let finding = self.decide(search, depth, grain, &cuboid, tile);
        search.state.work += std::mem::take(&mut self.work);
        finding
    }

    fn decide<R: Real>(
        &mut self,
        search: &mut Search<R>,
        depth: u32,
        grain: &Grain,
        cuboid: &[Range],
        tile: Option<Tile>,
    ) -> Result<Finding<R>, Excluded> {
        let sides = &cuboid[..self.statement.unknowns];
        let is_small = sides.iter().all(|side| side.width() <= grain.width());
        // What has shrunk to a point is most likely an isolated solution, which is no patch.
        let mut axes = sides.iter().enumerate();
        let is_point = axes.all(|(id, side)| side.width() < grain.floor(id) * tuning::POINT_SHARE);
        let is_on_border = match &tile {
            Some(tile) => tile.place == Place::Boundary,
            None => self.statement.equations().is_empty(),
        };
        if let Some(tile) = tile {
            let is_worth_it = match tile.place {
                Place::Inside => !is_point || grain.is_last,
                _ => is_small && (grain.is_last || self.has_solution(&tile.sheet)),
            };
            if is_worth_it {
                return Ok(Finding::Leaf(self.step(tile, search)));
            }
        }

        let is_far_out = sides.iter().any(|side| grain.is_far_out(side));
        let floor = |id: usize| match (grain.is_last, is_on_border) {
            (true, _) => grain.width(),
            (false, true) => grain.floor(id) * tuning::BORDER_FLOOR,
            (false, false) => grain.floor(id),
        };
        if !(grain.is_last && is_small)
            && !is_far_out
            && let Some((node, at)) = choose_split(search, depth, floor)?
        {
            return Ok(Finding::Split(node, at));
        }
        Ok(match grain.is_last {
            true => Finding::Leaf(gap(search, is_on_border)),
            false => Finding::Defer(Fate::Park),
        })
    }

    /// The patch of the first chart that gives one inside, or else of the first that gives any.
    pub fn best_tile(&mut self, cuboid: &[Range], widest: f64) -> Option<Tile> {
        let mut best = None;
        for chart in 0..self.patchers.len() {
            let sheet = self.patchers[chart].attempt(cuboid, widest);
            self.work += self.patchers[chart].take_work();
            let Some(sheet) = sheet else {
                continue;
            };
            match self.place(chart, &sheet) {
                Some(Place::Inside) => {
                    let place = Place::Inside;
                    return Some(Tile {
                        chart,
                        sheet,
                        place,
                    });
                }
                Some(place) => {
                    _ = best.get_or_insert(Tile {
                        chart,
                        sheet,
                        place,
                    })
                }
                None => {}
            }
        }
        best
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

    /// Whether a point of the sheet evidently is a solution. If not, the border may only touch the
    /// set, and then an exact proof can do better than a patch or a gap.
    fn has_solution(&mut self, sheet: &Sheet) -> bool {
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

    /// Without a basis, a box that is not inside is no patch but a gap.
    fn step<R: Real>(&self, tile: Tile, search: &Search<R>) -> Step {
        let Tile {
            chart,
            sheet,
            place,
        } = tile;
        if sheet.root.is_none() && place != Place::Inside {
            return gap(search, true);
        }
        let chart = &self.atlas.charts[chart];
        let side = |&id: &NodeId| (id, sheet.cuboid[id].to_span());
        let free = sheet.free.iter().map(side).collect();
        let mut root = sheet.root;
        root.iter_mut().for_each(|root| root.place = place);
        Step::Patch(Box::new(Patch {
            free,
            nodes: chart.basis.clone(),
            necessary: chart.necessary.clone(),
            sufficient: chart.sufficient.clone(),
            root,
        }))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Clearance {
    Inside,
    /// Exact arithmetic may yet show that it is inside.
    Touching,
    Across,
}

/// The split of the default search, unless that side is below its floor already. Then the side that
/// is furthest above its own. `None` if there is none.
fn choose_split<R: Real>(
    search: &mut Search<R>,
    depth: u32,
    floor: impl Fn(usize) -> f64,
) -> Result<Option<(NodeId, R)>, Excluded> {
    let blamed = search.split_by_blame(depth)?;
    let (system, ranges) = (&search.system, search.ranges());
    let excess = |id: usize| ranges[id].width().to_f64() / floor(id);
    let is_wide = |&id: &usize| excess(id) > 1.0 && system.can_divide(id, &ranges[id]);
    let wide = (0..ranges.len()).filter(is_wide);
    let Some(widest) = wide.max_by(|&a, &b| excess(a).total_cmp(&excess(b))) else {
        return Ok(None);
    };
    if let Some(split) = blamed.filter(|(node, _)| *node >= ranges.len() || is_wide(node)) {
        return Ok(Some(split));
    }
    let unit = &system.unit[widest];
    let at = split_point(&ranges[widest], Aim::EqualWork { unit });
    Ok((at.abs() < R::huge()).then_some((widest, at)))
}

/// Leaves the current box as a gap, with a guess at the cause.
fn gap<R: Real>(search: &Search<R>, is_on_border: bool) -> Step {
    let (tape, ranges) = (&search.system.tape, search.ranges());
    let (_, total) = tape.enclose_over(&search.variables());
    let cause = if !ranges.iter().all(Interval::is_bounded) {
        Cause::Unbounded
    } else if total.contains(&false) {
        Cause::DomainEdge
    } else if is_on_border {
        Cause::Border
    } else if tape.variables > tape.unknowns {
        Cause::Parameter
    } else {
        Cause::Singular
    };
    let region = ranges.iter().map(Interval::to_span).collect();
    Step::Gap { region, cause }
}
