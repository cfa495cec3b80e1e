//! Where a function is defined. Each test takes the ends of its operands, so that it serves both
//! doubles, whose two ends are the same, and enclosures.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

/// An interval of the line.
pub struct Domain {
    pub lower: Bound<i32>,
    pub upper: Bound<i32>,
    /// The same, as a sentence for the user.
    pub rule: &'static str,
}

impl Domain {
    pub const EVERYWHERE: Domain = Domain::new(Unbounded, Unbounded, "");

    pub const fn new(lower: Bound<i32>, upper: Bound<i32>, rule: &'static str) -> Domain {
        Domain { lower, upper, rule }
    }

    pub fn is_everywhere(&self) -> bool {
        self.lower == Unbounded && self.upper == Unbounded
    }

    pub fn is_half_line_from_zero(&self) -> bool {
        matches!(self.lower, Included(0) | Excluded(0)) && self.upper == Unbounded
    }

    pub fn holds<T: PartialOrd<f64>>(&self, value: &T) -> bool {
        !self.excludes([value, value])
    }

    /// Whether no value between the two ends lies in the domain.
    pub fn excludes<T: PartialOrd<f64>>(&self, [least, most]: [&T; 2]) -> bool {
        let is_below = match self.lower {
            Included(end) => *most < f64::from(end),
            Excluded(end) => *most <= f64::from(end),
            Unbounded => false,
        };
        let is_above = match self.upper {
            Included(end) => *least > f64::from(end),
            Excluded(end) => *least >= f64::from(end),
            Unbounded => false,
        };
        is_below || is_above
    }
}

/// A part of the plane.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PairDomain {
    Everywhere,
    NotOrigin,
    /// u > 0, or u = 0 < v.
    PositiveBase,
}

impl PairDomain {
    /// Whether no pair of values between the ends lies in the domain.
    pub fn excludes<T: PartialOrd<f64>>(self, u: [&T; 2], v: [&T; 2]) -> bool {
        match self {
            PairDomain::Everywhere => false,
            PairDomain::NotOrigin => is_zero(u) && is_zero(v),
            PairDomain::PositiveBase => *u[1] < 0.0 || *u[1] <= 0.0 && *v[1] <= 0.0,
        }
    }

    /// The domain as a sentence for the user.
    pub fn rule(self) -> &'static str {
        match self {
            PairDomain::Everywhere => "",
            PairDomain::NotOrigin => "atan2(0,0) is undefined",
            PairDomain::PositiveBase => {
                "a power needs a positive base unless its exponent is a fixed integer"
            }
        }
    }
}

pub fn is_zero<T: PartialOrd<f64>>([least, most]: [&T; 2]) -> bool {
    *least >= 0.0 && *most <= 0.0
}
