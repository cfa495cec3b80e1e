//! Intervals as decimals.

use miranda_kernel::arithmetic::Interval;
use miranda_kernel::decimals::{certain, outward};
use rug::Float;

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
