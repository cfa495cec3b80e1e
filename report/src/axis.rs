//! An unknown's range as an axis. `page.js` has the same scale and ticks, for zooming.

/// Leaves room to add and subtract ends.
const FARTHEST: f64 = 1e300;

#[derive(Clone, Debug)]
pub struct Axis {
    pub name: String,
    /// The ends of the view.
    pub ends: [f64; 2],
    /// If there is one, the scale is asinh(x / knee): linear near 0, and logarithmic beyond the knee.
    pub knee: Option<f64>,
}

impl Axis {
    pub fn linear(name: &str, [low, high]: [f64; 2]) -> Axis {
        let [low, high] = [low, high].map(|end| end.clamp(-FARTHEST, FARTHEST));
        let size = low.abs().max(high.abs());
        // A range of one number still needs a view.
        let room = match high - low > (size * 1e-12).max(1e-290) {
            true => 0.0,
            false if size < 1e-280 => 1.0,
            false => size * 1e-9,
        };
        Axis {
            name: name.into(),
            ends: [low - room, high + room],
            knee: None,
        }
    }

    /// `landmarks` are where the roots are. They must not shrink to a dot in a huge range.
    pub fn new(name: &str, [low, high]: [f64; 2], landmarks: &[f64]) -> Axis {
        let mut sizes: Vec<f64> = landmarks.iter().map(|at| at.abs().min(1e290)).collect();
        sizes.sort_by(f64::total_cmp);
        let typical = sizes.get(sizes.len() / 2).map_or(1.0, |size| size.max(1.0));
        let knee = 10f64.powi(typical.log10().floor() as i32);
        let finite = [low, high].map(|end| if end.is_finite() { end.abs() } else { 0.0 });
        let farthest = sizes.iter().chain(&finite).fold(knee, |a, &b| a.max(b));
        let reach = (farthest * 1e3).min(FARTHEST);
        let ends = [low.clamp(-reach, reach), high.clamp(-reach, reach)];
        let size = ends[0].abs().max(ends[1].abs());
        let is_vast = size > 200.0 * knee && ends[1] - ends[0] > 0.9 * size;
        Axis {
            knee: is_vast.then_some(knee),
            ..Axis::linear(name, ends)
        }
    }

    fn warp(&self, value: f64) -> f64 {
        self.knee.map_or(value, |knee| (value / knee).asinh())
    }

    /// From 0 at the low end to 1 at the high one. Values beyond the view lie on its edge.
    pub fn share(&self, value: f64) -> f64 {
        self.unclamped(value).clamp(0.0, 1.0)
    }

    pub fn unclamped(&self, value: f64) -> f64 {
        let [low, high] = self.ends.map(|end| self.warp(end));
        (self.warp(value) - low) / (high - low)
    }

    pub fn value(&self, share: f64) -> f64 {
        let [low, high] = self.ends.map(|end| self.warp(end));
        let warped = low + share * (high - low);
        self.knee.map_or(warped, |knee| warped.sinh() * knee)
    }

    pub fn label(&self) -> String {
        let scale = self.knee.map_or("", |_| " (asinh scale)");
        format!("{}{scale}", self.name)
    }

    /// Round values in the view, each with its label.
    pub fn ticks(&self) -> Vec<(f64, String)> {
        let [low, high] = self.ends;
        let mut values = Vec::new();
        if let Some(knee) = self.knee {
            let decades = (low.abs().max(high.abs()) / knee).log10() as usize;
            for decade in (0..=decades + 1).skip(decades / 4).step_by(decades / 4 + 1) {
                let size = knee * 10f64.powi(decade as i32);
                values.extend([-size, size]);
            }
            values.push(0.0);
        } else {
            let least = (high - low) / 7.0;
            let unit = 10f64.powi(least.log10().floor() as i32);
            let mut steps = [1.0, 2.0, 5.0].into_iter().map(|by| by * unit);
            let step = steps.find(|&step| step >= least).unwrap_or(10.0 * unit);
            values.extend((0..10).map(|k| ((low / step).floor() + f64::from(k)) * step));
        }
        let labelled = |value: f64| {
            let rounded: f64 = format!("{value:.14e}").parse().unwrap_or(value) + 0.0;
            let text = match rounded == 0.0 || (1e-4..1e5).contains(&rounded.abs()) {
                true => format!("{rounded}"),
                false => format!("{rounded:e}"),
            };
            (rounded, text.replace('-', "−"))
        };
        let ticks = values.into_iter().map(labelled);
        ticks
            .filter(|tick| (low..=high).contains(&tick.0))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::Axis;

    #[test]
    fn every_range_gets_a_view_with_ticks() {
        let infinity = f64::INFINITY;
        let ends = [
            -infinity, -1e308, -3.0, 0.0, 5e-324, 1e-20, 1.0, 1e8, infinity,
        ];
        for (at, &low) in ends.iter().enumerate() {
            for &high in &ends[at..] {
                let axis = Axis::new("x", [low, high], &[]);
                assert!(
                    (axis.share(axis.value(0.25)) - 0.25).abs() < 1e-3,
                    "{axis:?}"
                );
                assert!((2..=11).contains(&axis.ticks().len()), "{axis:?}");
            }
        }
    }

    #[test]
    fn only_a_range_that_dwarfs_its_roots_is_warped() {
        assert_eq!(Axis::new("x", [-1e8, 1e8], &[2.0, -30.0]).knee, Some(10.0));
        assert_eq!(Axis::new("x", [0.0, 1e4], &[5e3]).knee, None);
        let labels = Axis::linear("x", [-0.1, 0.3]).ticks().into_iter();
        let labels: Vec<_> = labels.map(|tick| tick.1).collect();
        assert_eq!(labels, ["−0.1", "0", "0.1", "0.2", "0.3"]);
    }
}
