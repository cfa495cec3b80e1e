//! The entries of the special functions and the staircases.

use super::domain::{Domain, Except};
use super::entry::{Complex, Exact, Unary};
use miranda_traces::{Bessel, Special, Special::*, Stair};
use rug::Rational;
use std::cmp::Ordering;
use std::ops::Bound::{Excluded, Included, Unbounded};

pub fn special(function: Special) -> Unary {
    let poles = |rule| Domain::EVERYWHERE.except(Except::Poles, rule);
    let positive = |rule| Domain::new(Excluded(0), Unbounded, rule);
    let (names, domain): (&[&str], _) = match function {
        Erf => (&["erf"], Domain::EVERYWHERE),
        Erfc => (&["erfc"], Domain::EVERYWHERE),
        Gamma => (
            &["gamma"],
            poles("gamma is undefined at 0, -1, -2 and so on"),
        ),
        LnGamma => (
            &["lgamma"],
            poles("lgamma is undefined at 0, -1, -2 and so on"),
        ),
        Digamma => (
            &["digamma"],
            poles("digamma is undefined at 0, -1, -2 and so on"),
        ),
        LambertW => {
            let rule = "lambertw is undefined below -exp(-1)";
            (
                &["lambertw"],
                Domain::EVERYWHERE.except(Except::BelowBranchPoint, rule),
            )
        }
        AiryAi => (&["airyai"], Domain::EVERYWHERE),
        AiryAiPrime => (&["airyaiprime"], Domain::EVERYWHERE),
        EllipK => (
            &["ellipk"],
            Domain::new(Unbounded, Excluded(1), "ellipk is undefined at 1 and above"),
        ),
        EllipE => (
            &["ellipe"],
            Domain::new(Unbounded, Included(1), "ellipe is undefined above 1"),
        ),
        Cylinder(Bessel::J, _) => (&["besselj"], Domain::EVERYWHERE),
        Cylinder(Bessel::Y, _) => (
            &["bessely"],
            positive("bessely is undefined at 0 and below"),
        ),
        Cylinder(Bessel::I, _) => (&["besseli"], Domain::EVERYWHERE),
        Cylinder(Bessel::K, _) => (
            &["besselk"],
            positive("besselk is undefined at 0 and below"),
        ),
    };
    let at = |argument, value| Exact::At { argument, value };
    let exact = match function {
        Erfc | Cylinder(Bessel::J | Bessel::I, 0) => at(0, 1),
        Erf | LambertW | Cylinder(Bessel::J | Bessel::I, _) => at(0, 0),
        Gamma => Exact::Factorial,
        LnGamma => at(1, 0),
        EllipE => at(1, 1),
        Digamma | AiryAi | AiryAiPrime | EllipK | Cylinder(Bessel::Y | Bessel::K, _) => {
            Exact::Nowhere
        }
    };
    Unary {
        names,
        domain,
        exact,
        complex: Complex::Refused,
        // The reader does not compute these, so it has no note on what is made of their values.
        approximate: |_| f64::NAN,
        enclose: |_| None,
    }
}

pub fn stair(stair: Stair) -> Unary {
    let entry = |names, exact, approximate, enclose| Unary {
        names,
        domain: Domain::EVERYWHERE,
        exact: Exact::Everywhere(exact),
        complex: Complex::Refused,
        approximate,
        enclose,
    };
    match stair {
        Stair::Sign => entry(
            &["sign"],
            Rational::signum,
            |u| if u == 0.0 { 0.0 } else { u.signum() },
            |u| u.image(|value, _| set(value, i32::from(*value > 0) - i32::from(*value < 0))),
        ),
        Stair::Step => entry(
            &["if"],
            |u| i32::from(u > 0).into(),
            |u| if u <= 0.0 { 0.0 } else { u.signum() },
            |u| u.image(|value, _| set(value, i32::from(*value > 0))),
        ),
        Stair::Floor => entry(&["floor"], Rational::floor, f64::floor, |u| {
            u.image(|value, _| {
                value.floor_mut();
                Ordering::Equal
            })
        }),
    }
}

fn set(value: &mut rug::Float, height: i32) -> Ordering {
    rug::Assign::assign(value, height);
    Ordering::Equal
}
