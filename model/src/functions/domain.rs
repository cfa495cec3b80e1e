//! Where a function is defined. Each test takes the ends of its operands, so that it serves both
//! doubles, whose two ends are the same, and enclosures.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

/// Just below -1/e.
const BELOW_BRANCH_POINT: f64 = -0.367_879_441_171_442_4;

/// What a domain leaves out that its ends cannot say.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Except {
    Nothing,
    /// 0, -1, -2 and so on.
    Poles,
    /// All below -1/e.
    BelowBranchPoint,
}

/// An interval of the line, or most of one.
pub struct Domain {
    pub lower: Bound<i32>,
    pub upper: Bound<i32>,
    pub except: Except,
    /// The same, as a sentence for the user.
    pub rule: &'static str,
}

impl Domain {
    pub const EVERYWHERE: Domain = Domain::new(Unbounded, Unbounded, "");

    pub const fn new(lower: Bound<i32>, upper: Bound<i32>, rule: &'static str) -> Domain {
        Domain {
            lower,
            upper,
            except: Except::Nothing,
            rule,
        }
    }

    pub const fn except(self, except: Except, rule: &'static str) -> Domain {
        Domain {
            except,
            rule,
            ..self
        }
    }

    /// An integer that lies inside, and not on an edge.
    pub fn inner_point(&self) -> i32 {
        match (self.lower, self.upper) {
            (Included(end) | Excluded(end), _) => end + 1,
            (_, Included(end) | Excluded(end)) => end - 1,
            (Unbounded, Unbounded) => 1,
        }
    }

    pub fn is_everywhere(&self) -> bool {
        self.lower == Unbounded && self.upper == Unbounded && self.except == Except::Nothing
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
        is_below
            || is_above
            || self.except == Except::BelowBranchPoint && *most < BELOW_BRANCH_POINT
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
