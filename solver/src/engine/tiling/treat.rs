//! What a cover does with one box: it contracts the box, and then ends it with a patch, a root or a
//! gap, splits it, or parks it.

use super::{grain::Grain, tile::Tiler};
use crate::{
    arithmetic::{
        Interval, Real,
        split::{Aim, split_point},
    },
    contract::state::Excluded,
    decide::local::level::exclude_level,
    engine::{
        search::{Finding, Search},
        subdivide::Fate,
    },
    isolate::patch::Obstacle,
    tuning,
};
use miranda_traces::{Cause, NodeId, Place, Step};

pub fn treat<R: Real>(
    search: &mut Search<R>,
    tiler: &mut Tiler,
    grain: &Grain,
    depth: u32,
) -> Result<Finding<R>, Excluded> {
    if let Some(finding) = search.tighten(depth)? {
        return Ok(finding);
    }
    let cuboid: Vec<Interval<f64>> = Interval::convert_all(&search.variables());
    if let Some(leaf) = exclude_if_level(search, &cuboid) {
        return Ok(Finding::Leaf(leaf));
    }
    let sides = &cuboid[..search.system.tape.unknowns];
    let tile = tiler.best_tile(&cuboid, grain.widths());
    let is_on_border = tile.as_ref().is_ok_and(|tile| tile.place != Place::Inside);
    let is_regular = !matches!(tile, Err(Obstacle::Slopes));
    let tile = tile.ok().filter(|tile| match tile.place {
        // What has shrunk to a point is most likely an isolated solution.
        Place::Inside => grain.is_last || !is_point(search),
        _ => grain.is_small(sides) && (grain.is_last || tiler.has_solution(tile)),
    });
    search.state.work += tiler.take_work();
    if let Some(tile) = tile {
        let step = tiler.step(tile).unwrap_or_else(|| gap(search, true));
        return Ok(Finding::Leaf(step));
    }

    let is_far_out = sides.iter().any(|side| grain.is_far_out(side));
    let floor = |id: usize| grain.floor(id, is_regular);
    if !is_far_out && let Some((node, at)) = choose_split(search, depth, floor)? {
        return Ok(Finding::Split(node, at));
    }
    Ok(match grain.is_last {
        true => Finding::Leaf(gap(search, is_on_border)),
        false => Finding::Defer(Fate::Park),
    })
}

fn exclude_if_level<R: Real>(search: &Search<R>, cuboid: &[Interval<f64>]) -> Option<Step> {
    let statement = search.assignment.statement();
    // A stale value only costs a look, or the chance of one.
    let is_tiny = |node: NodeId| search.state.value[node].hi.to_f64() < tuning::TOUCHING_SHARE;
    let strict = statement.inequalities().iter().filter(|side| side.strict);
    let mut suspects = strict.map(|side| side.node).filter(|&node| is_tiny(node));
    suspects.find_map(|node| exclude_level(statement, node, cuboid))
}

fn is_point<R: Real>(search: &Search<R>) -> bool {
    let mut ranges = search.ranges().iter().enumerate();
    ranges.all(|(id, range)| search.system.is_narrow(id, range, tuning::POINT_BITS))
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
