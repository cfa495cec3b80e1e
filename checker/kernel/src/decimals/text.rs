//! Writes intervals as decimals without claiming more than they say.

use crate::arithmetic::Interval;
use rug::{Float, float::Round};

/// An interval whose ends agree in fewer digits is shown as an interval.
const FEWEST_DIGITS: usize = 6;
/// An interval around 0 that stays below 2 to this power is shown as `0 ± …`.
const TINY_EXPONENT: i32 = -30;

/// A number rounded to so many significant digits: ±0.`digits` · 10^`point`.
#[derive(PartialEq)]
struct Decimal {
    sign: &'static str,
    digits: String,
    point: i32,
}

impl Decimal {
    /// `None` for 0 and ±∞.
    fn new(value: &Float, digits: usize, round: Round) -> Option<Decimal> {
        let (negative, digits, point) = value.to_sign_string_exp_round(10, Some(digits), round);
        Some(Decimal {
            sign: if negative { "-" } else { "" },
            digits,
            point: point?,
        })
    }

    /// With trailing zeros if `padded`, so that the text tells how many digits are known.
    fn text(&self, padded: bool) -> String {
        let Decimal { sign, point, .. } = *self;
        let shown = match padded {
            true => &self.digits[..],
            false => self.digits.trim_end_matches('0'),
        };
        let whole = point.max(0) as usize;
        let longest_integer = if padded { shown.len() } else { 21 };
        if (-4..=0).contains(&point) {
            format!("{sign}0.{}{shown}", "0".repeat(-point as usize))
        } else if point > 0 && whole < shown.len() {
            format!("{sign}{}.{}", &shown[..whole], &shown[whole..])
        } else if point > 0 && whole <= longest_integer {
            format!("{sign}{shown}{}", "0".repeat(whole - shown.len()))
        } else {
            let (first, rest) = shown.split_at(1);
            let dot = if rest.is_empty() { "" } else { "." };
            format!("{sign}{first}{dot}{rest}e{}", point - 1)
        }
    }

    /// Encloses the numbers whose nearest decimal this is.
    fn meaning(&self) -> Interval<Float> {
        let bits = 4 * self.digits.len() as u32 + 64;
        let middle = self.text(false);
        let half_unit = format!("5e{}", self.point - self.digits.len() as i32 - 1);
        read(&middle, &middle, bits).add(&read(&format!("-{half_unit}"), &half_unit, bits))
    }
}

fn rounded(value: &Float, digits: usize, round: Round) -> String {
    match Decimal::new(value, digits, round) {
        Some(decimal) => decimal.text(false),
        None if value.is_zero() => "0".into(),
        None if *value < 0 => "-inf".into(),
        None => "inf".into(),
    }
}

/// The interval between two decimals, rounded outward.
pub fn read(lower: &str, upper: &str, bits: u32) -> Interval<Float> {
    let end =
        |text: &str, round| Some(Float::with_val_round(bits, Float::parse(text).ok()?, round).0);
    let whole = Interval::whole(bits);
    let lo = end(lower, Round::Down).unwrap_or(whole.lo);
    let hi = end(upper, Round::Up).unwrap_or(whole.hi);
    Interval::new(lo, hi)
}

/// About how many leading digits the ends of the interval share.
pub fn shared_digits(range: &Interval<Float>) -> usize {
    let width = Float::with_val(32, &range.hi - &range.lo);
    let bits = match (range.abs().hi.get_exp(), width.get_exp()) {
        (Some(size), Some(width)) => (i64::from(size) - i64::from(width)).max(0) as usize,
        (Some(_), None) => range.bits() as usize,
        (None, _) => 0,
    };
    bits * 30103 / 100_000
}

/// The ends rounded outward, with `extra` digits more than they share.
pub fn outward(range: &Interval<Float>, extra: usize) -> [String; 2] {
    with_digits(range, shared_digits(range) + extra)
}

/// Enough digits to write both ends exactly. An end is m·2ᵉ, and each bit of m and each step of e
/// adds at most one digit.
pub fn exact_digits(range: &Interval<Float>) -> usize {
    let steps = |end: &Float| end.get_exp().unwrap_or(0).unsigned_abs() as usize;
    range.bits() as usize + steps(&range.lo).max(steps(&range.hi)) + 1
}

/// The ends rounded outward to so many digits.
pub fn with_digits(range: &Interval<Float>, digits: usize) -> [String; 2] {
    [
        rounded(&range.lo, digits, Round::Down),
        rounded(&range.hi, digits, Round::Up),
    ]
}

/// The decimal, of at most `most` digits, to which all of the interval rounds. Where that says
/// too little, the interval itself.
pub fn certain(range: &Interval<Float>, most: usize) -> String {
    brief(range, most).0
}

/// As `certain`, with an interval that holds all that the text stands for.
pub fn brief(range: &Interval<Float>, most: usize) -> (String, Interval<Float>) {
    let nearest = |end: &Float, digits| Decimal::new(end, digits, Round::Nearest);
    if range.is_zero() {
        return ("0".into(), range.clone());
    }
    if range.lo == range.hi
        && range.lo.is_integer()
        && let Some(integer) = nearest(&range.lo, most)
    {
        return (integer.text(false), integer.meaning());
    }

    let shared = shared_digits(range).min(most);
    for digits in (shared.saturating_sub(2).max(FEWEST_DIGITS)..=shared).rev() {
        if let Some(decimal) = nearest(&range.lo, digits)
            && nearest(&range.hi, digits).as_ref() == Some(&decimal)
        {
            return (decimal.text(true), decimal.meaning());
        }
    }

    let size = range.abs().hi;
    let is_tiny = size.get_exp().is_some_and(|bits| bits < TINY_EXPONENT);
    if is_tiny && !range.misses_zero() {
        let radius = rounded(&size, 1, Round::Up);
        let meaning = read(&format!("-{radius}"), &radius, 64);
        return (format!("0 ± {radius}"), meaning);
    }
    let [lo, hi] = outward(range, 4);
    let meaning = read(&lo, &hi, 4 * lo.len().max(hi.len()) as u32 + 64);
    (format!("[{lo}, {hi}]"), meaning)
}
