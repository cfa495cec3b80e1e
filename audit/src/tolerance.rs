//! When a claim stands for a root.
//!
//! A tolerance T that the user gives means just that each coordinate x is within T·max(1, |x|) of the
//! root's. Without one, a person would also look at the digits. So the default reaches further, to
//! all that rounds to the digits shown; and less far, since 1e-7 is no answer for 6.2e-10.

use crate::coordinate::{Claim, Coordinate, Digits, Extent, decimal};
use crate::nearby::Neighbourhood;
use crate::options::AuditOptions;
use crate::words::count;
use miranda_kernel::{arithmetic::Interval, census::Cuboid};
use miranda_solver::Error;
use rug::{Float, Rational, float::Round, ops::Pow};

/// With fewer significant digits, a value says too little to be taken for a rounded root.
const FEWEST_DIGITS: usize = 3;
/// A file has a fixed format only if it shows at least so many decimals.
const FEWEST_FIXED_DECIMALS: i32 = 2;
/// Half a unit in the last digit, and a little more, so that a root at a tie rounds either way.
const HALF_A_UNIT: (u32, u32) = (500_001, 1_000_000);
/// An interval is wide beyond this share of its magnitude, or of 1.
const WIDE: (u32, u32) = (1, 1000);

pub struct Tolerance {
    pub given: f64,
    /// The decimal that the user wrote, rather than the double next to it.
    exact: Rational,
    counts_digits: bool,
    /// The place at which all values end, as in MATLAB's `1.3916  0.0052`.
    fixed_place: Option<i32>,
}

fn margin(at: &Rational, tolerance: &Rational) -> Rational {
    at.clone().abs().max(Rational::from(1)) * tolerance
}

fn half_a_unit(place: i32) -> Rational {
    Rational::from(10).pow(place) * Rational::from(HALF_A_UNIT)
}

/// The finest place that the file shows, if a value with enough digits ends there.
fn fixed_place(claims: &[Claim]) -> Option<i32> {
    let shown = || claims.iter().flatten().filter_map(|at| at.real.digits);
    let finest = shown().map(|digits| digits.last_place).min()?;
    let sets_format =
        |digits: Digits| digits.last_place == finest && digits.significant >= FEWEST_DIGITS;
    (finest <= -FEWEST_FIXED_DECIMALS && shown().any(sets_format)).then_some(finest)
}

impl Tolerance {
    pub fn new(options: &AuditOptions, claims: &[Claim]) -> Result<Tolerance, Error> {
        let exact = decimal(&format!("{:e}", options.tolerance)).ok();
        let exact = exact.filter(|exact| *exact >= 0).ok_or_else(|| {
            Error::input("a tolerance is a finite number, such as 1e-6, and not negative")
        })?;
        Ok(Tolerance {
            given: options.tolerance,
            exact,
            counts_digits: options.counts_digits(),
            fixed_place: fixed_place(claims),
        })
    }

    /// All that the claim may stand for. `None` if it is beyond the tolerance of every real point.
    pub fn neighbourhood(&self, claim: &Claim) -> Option<Neighbourhood> {
        self.widened(claim, |extent| self.rounding_error(extent))
    }

    /// Whether the claim stands for this root only because it shows so few digits.
    pub fn needs_rounding(&self, claim: &Claim, root: &Cuboid) -> bool {
        let plain = || self.widened(claim, |_| Rational::new());
        self.counts_digits && plain().is_some_and(|around| !around.holds(root))
    }

    /// Whether some coordinate of the root is proved nonzero, and the claim has no digit of it.
    pub fn has_no_correct_digit(&self, claim: &Claim, root: &Cuboid) -> bool {
        let mut pairs = claim.iter().zip(root);
        self.counts_digits && pairs.any(|(at, side)| misses_first_digit(&at.real, side))
    }

    /// A wide box is easily confirmed, and may be a pair of real and imaginary parts taken for ends.
    pub fn note_on_wide_boxes(&self, claims: &[Claim]) -> Option<String> {
        let least = self.exact.clone().max(WIDE.into());
        let is_wide = |at: &Coordinate| {
            Rational::from(&at.real.upper - &at.real.lower) > margin(&at.real.upper, &least)
        };
        let wide = claims.iter().filter(|claim| claim.iter().any(is_wide));
        let wide = count(Some(wide.count()).filter(|&wide| wide > 0)?, "claim");
        Some(format!(
            "{wide} with a wide interval; any one root in a box confirms it"
        ))
    }

    /// How far a value may be from the number that was rounded to it.
    fn rounding_error(&self, extent: &Extent) -> Rational {
        let is_rounded = |digits: &Digits| {
            digits.significant >= FEWEST_DIGITS || Some(digits.last_place) == self.fixed_place
        };
        match extent.digits.filter(is_rounded) {
            Some(digits) if self.counts_digits => half_a_unit(digits.last_place),
            _ => Rational::new(),
        }
    }

    /// Each side is widened by the tolerance, or by `least` if that is more.
    fn widened(&self, claim: &Claim, least: impl Fn(&Extent) -> Rational) -> Option<Neighbourhood> {
        let side = |coordinate: &Coordinate| {
            let Extent { lower, upper, .. } = &coordinate.real;
            let below = margin(lower, &self.exact);
            let above = margin(upper, &self.exact);
            let allowed = (&below).max(&above);
            let is_real =
                |part: &Extent| part.lower <= *allowed && *part.upper.as_neg() <= *allowed;
            if !coordinate.imaginary.as_ref().is_none_or(is_real) {
                return None;
            }
            let least = least(&coordinate.real);
            Some([lower - below.max(least.clone()), upper + above.max(least)])
        };
        let sides: Option<_> = claim.iter().map(side).collect();
        sides.map(Neighbourhood::new)
    }
}

/// Whether the value is more than half a unit of the root's first digit away from all of its box.
fn misses_first_digit(value: &Extent, root: &Interval<Float>) -> bool {
    if root.lo <= 0 && root.hi >= 0 {
        return false;
    }
    let below = Float::with_val_round(64, &root.lo - &value.upper, Round::Down).0;
    let above = Float::with_val_round(64, &value.lower - &root.hi, Round::Down).0;
    let magnitude = Float::with_val(64, root.lo.abs_ref()).max(&root.hi.as_abs());
    let unit = magnitude.log10().floor().exp10();
    below.max(&above) > unit / 2
}
