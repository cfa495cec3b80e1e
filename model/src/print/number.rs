//! Rationals as people would write them.

use rug::{Integer, Rational, ops::Pow};

/// More zeros than this in a row are written as an exponent.
const ZEROS: usize = 6;

/// The magnitude of a number: a decimal if it is one, unless a fraction is far shorter.
pub fn magnitude(value: &Rational) -> String {
    let (numerator, denominator) = (value.numer().as_abs(), value.denom());
    let (odd, twos) = denominator.clone().remove_factor(&2.into());
    let (rest, fives) = odd.remove_factor(&5.into());
    let fraction = || format!("{}/{denominator}", *numerator);
    if rest != 1 || twos.abs_diff(fives) > 64 {
        return fraction();
    }
    let places = twos.max(fives);
    let scaled = (&*numerator * Integer::from(5).pow(places - fives)) << (places - twos);
    decimal(&scaled.to_string(), places as usize)
}

fn decimal(digits: &str, places: usize) -> String {
    let significant = digits.trim_end_matches('0');
    if places > digits.len() + ZEROS || digits.len() > significant.len() + ZEROS {
        let (first, rest) = significant.split_at(1);
        let point = if rest.is_empty() { "" } else { "." };
        return format!(
            "{first}{point}{rest}e{}",
            digits.len() as i64 - 1 - places as i64
        );
    }
    match digits.len().checked_sub(places) {
        _ if places == 0 => digits.to_owned(),
        Some(whole @ 1..) => format!("{}.{}", &digits[..whole], &digits[whole..]),
        _ => format!("0.{}{digits}", "0".repeat(places - digits.len())),
    }
}
