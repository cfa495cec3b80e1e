//! A fixed sequence of points that spreads over a box, bounded or not.
//!
//! Points take turns among four kinds. Their coordinates are spread evenly, or crowd the ends of the
//! ranges and run through all magnitudes; and they move together, along the diagonal, or apart. The
//! diagonal reaches what a sum of many unknowns does only when all are large or all are small.

/// A part is tiny below this share of its range's width, or of its own magnitude if that is less.
/// Magnitudes below 1 count as 1.
const TINY: f64 = 1e-4;
/// Its multiples modulo 1 are spread as evenly as can be.
const GOLDEN_RATIO: f64 = 0.618_033_988_749_895;

pub struct Samples {
    ranges: Vec<Range>,
}

#[derive(Clone, Copy)]
struct Range {
    lower: f64,
    upper: f64,
}

impl Samples {
    pub fn new(ranges: Vec<[f64; 2]>) -> Samples {
        let ranges = ranges.iter().map(|&[lower, upper]| Range { lower, upper });
        Samples {
            ranges: ranges.collect(),
        }
    }

    pub fn point(&self, index: usize) -> Vec<f64> {
        let (round, kind) = (index / 4, index % 4);
        let coordinate = |(variable, range): (usize, &Range)| {
            let fraction = match kind % 2 {
                0 => (0.5 + round as f64 * GOLDEN_RATIO).fract(),
                _ => scattered(index, variable),
            };
            match kind / 2 {
                0 => range.even(fraction),
                _ => range.extreme(fraction),
            }
        };
        self.ranges.iter().enumerate().map(coordinate).collect()
    }

    /// Whether each coordinate is strictly inside its range, unless that is a single number.
    pub fn is_inside(&self, point: &[f64]) -> bool {
        let mut pairs = self.ranges.iter().zip(point);
        pairs.all(|(range, &x)| range.holds(x) || range.lower == range.upper)
    }

    /// A point that is about a tiny part away, in a skew direction or, for -1, in its opposite.
    pub fn beside(&self, point: &[f64], direction: f64) -> Vec<f64> {
        let moved = |(variable, (range, &x)): (usize, (&Range, &f64))| {
            let share = 0.25 + 0.25 * scattered(0, variable);
            let moved = x + direction * share * range.tiny_at(x);
            moved.max(range.lower).min(range.upper)
        };
        let coordinates = self.ranges.iter().zip(point).enumerate();
        coordinates.map(moved).collect()
    }
}

impl Range {
    fn holds(self, x: f64) -> bool {
        self.lower < x && x < self.upper
    }

    fn tiny_at(self, x: f64) -> f64 {
        TINY * (self.upper - self.lower).min(x.abs().max(1.0))
    }

    /// The point that lies this fraction of the way along.
    fn even(self, fraction: f64) -> f64 {
        let odds = fraction / (1.0 - fraction);
        match (self.lower.is_finite(), self.upper.is_finite()) {
            (true, true) => self.lower * (1.0 - fraction) + self.upper * fraction,
            (true, false) => self.lower + odds * self.lower.abs().max(1.0),
            (false, true) => self.upper - odds * self.upper.abs().max(1.0),
            (false, false) => odds - 1.0 / odds,
        }
    }

    /// Each quarter of the fractions serves one of the two ends, or one of the two signs.
    fn extreme(self, fraction: f64) -> f64 {
        let within = (4.0 * fraction).fract();
        // From a tiny part of the range to all of it.
        let reach = |end: f64| self.tiny_at(end) * TINY.powf(-within);
        // Mostly from 1e-4 to 1e6, and now and then up to 1e300.
        let magnitude = || 10f64.powf(-4.0 + 10.0 * within + 294.0 * within.powi(16));
        let x = match (4.0 * fraction) as u8 {
            0 => self.lower + reach(self.lower),
            1 => self.upper - reach(self.upper),
            2 => magnitude(),
            _ => -magnitude(),
        };
        if self.holds(x) { x } else { self.even(within) }
    }
}

/// A fraction that looks random, by the finaliser of SplitMix64.
fn scattered(index: usize, variable: usize) -> f64 {
    let mut bits = ((index as u64) << 32 | variable as u64).wrapping_add(0x9E37_79B9_7F4A_7C15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    ((bits ^ bits >> 31) >> 11) as f64 / (1u64 << 53) as f64
}
