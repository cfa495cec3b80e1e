//! Traces zero curves and graphs in the unit square, by sampling.

use super::axis::Axis;
use std::collections::BTreeMap;

pub type Point = [f64; 2];
pub type Line = Vec<Point>;

/// A side of a grid cell: its lower left corner, and 0 or 1 for its direction.
type Edge = (usize, usize, usize);

/// Where `f` changes sign, by marching squares on a grid of `cells` × `cells`.
pub fn zero_set(f: impl Fn(Point) -> f64, cells: usize) -> Vec<Line> {
    // The offset keeps the grid off the round numbers at which curves tend to cross.
    let corner = |i: usize, j: usize| [i, j].map(|k| (k as f64 * 1.0002 - 0.013) / cells as f64);
    let column = |i| (0..=cells).map(|j| f(corner(i, j))).collect();
    let grid: Vec<Vec<f64>> = (0..=cells).map(column).collect();
    let crossing = |(i, j, direction): Edge| {
        let (k, l) = (i + 1 - direction, j + direction);
        zero_between(&f, (corner(i, j), grid[i][j]), (corner(k, l), grid[k][l]))
    };
    let mut links: BTreeMap<Edge, (Point, Vec<Edge>)> = BTreeMap::new();
    for (i, j) in (0..cells).flat_map(|i| (0..cells).map(move |j| (i, j))) {
        let sides = [(i, j, 0), (i + 1, j, 1), (i, j + 1, 0), (i, j, 1)].into_iter();
        let found: Vec<_> = sides.filter_map(|e| Some((e, crossing(e)?))).collect();
        for &[a, b] in found.as_chunks().0 {
            links.entry(a.0).or_insert((a.1, Vec::new())).1.push(b.0);
            links.entry(b.0).or_insert((b.1, Vec::new())).1.push(a.0);
        }
    }
    chains(links)
}

/// `None` unless the sign changes, and `f` nears 0 there, as it does not at a pole or a jump.
fn zero_between(
    f: impl Fn(Point) -> f64,
    mut a: (Point, f64),
    mut b: (Point, f64),
) -> Option<Point> {
    (a.1 < 0.0 && b.1 >= 0.0 || a.1 >= 0.0 && b.1 < 0.0).then_some(())?;
    let gap = (a.1 - b.1).abs();
    let middle = |a: Point, b: Point| [(a[0] + b[0]) / 2.0, (a[1] + b[1]) / 2.0];
    for _ in 0..8 {
        let at = middle(a.0, b.0);
        let value = f(at);
        *(if (value < 0.0) == (a.1 < 0.0) {
            &mut a
        } else {
            &mut b
        }) = (at, value);
    }
    ((a.1 - b.1).abs() < gap / 2.0).then(|| middle(a.0, b.0))
}

/// Joins linked crossings into lines, so that dashes run on. Open lines start from an end.
fn chains(mut links: BTreeMap<Edge, (Point, Vec<Edge>)>) -> Vec<Line> {
    let mut starts: Vec<_> = links.iter().map(|(e, link)| (link.1.len(), *e)).collect();
    starts.sort_unstable();
    let mut lines = Vec::new();
    for (degree, start) in starts {
        let (mut line, mut next) = (Line::new(), Some(start));
        while let Some((point, neighbours)) = next.and_then(|edge| links.remove(&edge)) {
            line.push(point);
            next = neighbours.into_iter().find(|edge| links.contains_key(edge));
        }
        if line.len() > 1 {
            line.extend((degree == 2).then_some(line[0]));
            lines.push(line);
        }
    }
    lines
}

/// The axis for the values of a graph. It leaves out the few that shoot up at a pole.
pub fn value_axis(name: &str, samples: &[Vec<f64>], with_zero: bool) -> Axis {
    let finite = samples.iter().flatten().filter(|value| value.abs() < 1e300);
    let mut values: Vec<f64> = finite.copied().collect();
    values.sort_by(f64::total_cmp);
    let Some(last) = values.len().checked_sub(1) else {
        return Axis::linear(name, [-1.0, 1.0]);
    };
    let (low, high) = (values[last / 12], values[last - last / 12]);
    let room = 2.0 * (high - low);
    let (mut low, mut high) = (values[0].max(low - room), values[last].min(high + room));
    if with_zero {
        (low, high) = (low.min(0.0), high.max(0.0));
    }
    let margin = (high - low) / 16.0;
    Axis::linear(name, [low - margin, high + margin])
}

/// The graph of evenly spaced samples, broken where it is undefined or leaps across the view.
pub fn graph(samples: &[f64], axis: &Axis) -> Vec<Line> {
    let place = |(at, &value): (usize, &f64)| {
        let height = axis.unclamped(value).clamp(-9.0, 10.0);
        [at as f64 / (samples.len() - 1) as f64, height]
    };
    let points: Vec<Point> = samples.iter().enumerate().map(place).collect();
    let lines = points.chunk_by(|a, b| (a[1] - b[1]).abs() < 1.0);
    lines.filter(|line| line.len() > 1).map(Vec::from).collect()
}

#[cfg(test)]
mod tests {
    use super::zero_set;

    #[test]
    fn a_circle_is_one_closed_line_and_a_pole_is_none() {
        let radius = |[x, y]: [f64; 2]| (x - 0.5).hypot(y - 0.5);
        let lines = zero_set(|at| radius(at) - 0.3, 40);
        assert_eq!((lines.len(), lines[0].first()), (1, lines[0].last()));
        assert!(lines[0].iter().all(|&at| (radius(at) - 0.3).abs() < 1e-4));
        assert!(zero_set(|at| 1.0 / (radius(at) - 0.3), 40).is_empty());
        assert!(zero_set(|at| (radius(at) - 0.3).signum(), 40).is_empty());
    }
}
