//! Writes intervals as decimals without claiming more than they say.

use crate::kernel::arithmetic::Interval;
use rug::{Float, float::Round};

/// `value` to so many significant digits, with trailing zeros if `padded`.
fn decimal(value: &Float, digits: usize, round: Round, padded: bool) -> String {
    if value.is_infinite() {
        return if *value < 0 { "-inf" } else { "inf" }.into();
    }
    let (negative, text, exponent) = value.to_sign_string_exp_round(10, Some(digits), round);
    let Some(point) = exponent else {
        return "0".into();
    };
    let sign = if negative { "-" } else { "" };
    let shown = match padded {
        true => &text[..],
        false => text.trim_end_matches('0'),
    };
    let whole = point.max(0) as usize;
    if (-4..=0).contains(&point) {
        format!("{sign}0.{}{shown}", "0".repeat(-point as usize))
    } else if point > 0 && whole < shown.len() {
        format!("{sign}{}.{}", &shown[..whole], &shown[whole..])
    } else if point > 0 && whole <= if padded { shown.len() } else { 21 } {
        format!("{sign}{shown}{}", "0".repeat(whole - shown.len()))
    } else {
        let (first, rest) = shown.split_at(1);
        let dot = if rest.is_empty() { "" } else { "." };
        format!("{sign}{first}{dot}{rest}e{}", point - 1)
    }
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
    let digits = shared_digits(range) + extra;
    [
        decimal(&range.lo, digits, Round::Down, false),
        decimal(&range.hi, digits, Round::Up, false),
    ]
}

/// The decimal, of at most `most` digits, to which all of the interval rounds. Where that says
/// too little, the interval itself.
pub fn certain(range: &Interval<Float>, most: usize) -> String {
    if range.lo == range.hi && range.lo.is_integer() {
        return decimal(&range.lo, most, Round::Nearest, false);
    }
    let shared = shared_digits(range).min(most);
    if range.misses_zero() && range.is_bounded() {
        for digits in (shared.saturating_sub(2).max(6)..=shared).rev() {
            let [lo, hi] = [&range.lo, &range.hi].map(|e| decimal(e, digits, Round::Nearest, true));
            if lo == hi {
                return lo;
            }
        }
    }
    let size = range.abs().hi;
    if !range.misses_zero() && size.get_exp().is_some_and(|exponent| exponent < -30) {
        return format!("0 ± {}", decimal(&size, 1, Round::Up, false));
    }
    let [lo, hi] = outward(range, 4);
    format!("[{lo}, {hi}]")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn range(lo: &str, hi: &str) -> Interval<Float> {
        let end = |text| Float::with_val(200, Float::parse(text).unwrap());
        Interval::new(end(lo), end(hi))
    }

    #[test]
    fn only_certain_digits_are_shown() {
        let shown = |lo, hi| certain(&range(lo, hi), 16);
        assert_eq!(shown("1.41421356231", "1.41421356234"), "1.414213562");
        assert_eq!(shown("0.99999999999", "1.00000000001"), "1.000000000");
        assert_eq!(
            shown("-2.50000001e-30", "-2.49999999e-30"),
            "-2.5000000e-30"
        );
        assert_eq!(shown("-1.5e-20", "1e-21"), "0 ± 2e-20");
        assert_eq!(shown("1.25", "1.75"), "[1.25, 1.75]");
        assert_eq!(shown("4096", "inf"), "[4096, inf]");
    }

    #[test]
    fn ends_are_rounded_outward() {
        assert_eq!(outward(&range("-1.23456", "1.23456"), 3), ["-1.24", "1.24"]);
        assert_eq!(outward(&range("0", "1234567"), 3), ["0", "1240000"]);
        assert_eq!(
            outward(&range("0.00123456", "3.1e40"), 2),
            ["0.0012", "3.1e40"]
        );
    }
}
