//! All that the readers, the printer and the notes know about each function.
//!
//! A function of the certificate has one entry here, and the compiler asks for it. A function that
//! the reader builds from others has a `Recipe`.

use super::domain::{Domain, PairDomain};
use super::entry::{Complex, Exact, Unary};
use crate::enclosure::Enclosure;
use miranda_traces::{Binary, Function};
use rug::{Float, Rational};
use std::ops::Bound::{Excluded, Included, Unbounded};

/// A function of two arguments. Its exact values are those of `Graph::binary`.
pub struct Pair {
    /// The name that is printed, then its aliases.
    pub names: &'static [&'static str],
    /// Whether it takes any number of arguments from two on, and folds them from the left.
    pub takes_more: bool,
    pub domain: PairDomain,
    /// In doubles, inside the domain.
    pub approximate: fn(f64, f64) -> f64,
    pub enclose: fn(&Enclosure, &Enclosure) -> Option<Enclosure>,
}

/// Makes a list of all variants and a match over them from the same lines, so that the list is as
/// complete as the compiler makes the match. The families that follow have their own lists of names.
macro_rules! table {
    ($all:ident, fn $lookup:ident($kind:ident) -> $entry:ty { $($variant:ident => $value:expr,)* } $($family:pat => $member:expr,)*) => {
        pub const $all: &[$kind] = &[$($kind::$variant),*];

        pub fn $lookup(key: $kind) -> $entry {
            match key {
                $($kind::$variant => $value,)*
                $($family => $member,)*
            }
        }
    };
}

table!(UNARY, fn unary(Function) -> Unary {
    Sqrt => Unary {
        names: &["sqrt"],
        domain: Domain::new(Included(0), Unbounded, "sqrt is undefined below 0"),
        exact: Exact::Root(2),
        complex: Complex::Root,
        approximate: f64::sqrt,
        enclose: |u| u.image(Float::sqrt_round),
    },
    Exp => Unary {
        names: &["exp"],
        domain: Domain::EVERYWHERE,
        exact: Exact::At { argument: 0, value: 1 },
        complex: Complex::Products {
            real: [Function::Exp, Function::Cos],
            imaginary: [Function::Exp, Function::Sin],
            sign: 1,
        },
        approximate: f64::exp,
        enclose: |u| u.image(Float::exp_round),
    },
    Ln => Unary {
        names: &["ln"],
        domain: Domain::new(Excluded(0), Unbounded, "ln is undefined at 0 and below"),
        exact: Exact::At { argument: 1, value: 0 },
        complex: Complex::Logarithm,
        approximate: f64::ln,
        enclose: |u| u.image(Float::ln_round),
    },
    Sin => Unary {
        names: &["sin"],
        domain: Domain::EVERYWHERE,
        exact: Exact::At { argument: 0, value: 0 },
        complex: Complex::Products {
            real: [Function::Sin, Function::Cosh],
            imaginary: [Function::Cos, Function::Sinh],
            sign: 1,
        },
        approximate: f64::sin,
        enclose: |u| u.wave(Float::sin_round),
    },
    Cos => Unary {
        names: &["cos"],
        domain: Domain::EVERYWHERE,
        exact: Exact::At { argument: 0, value: 1 },
        complex: Complex::Products {
            real: [Function::Cos, Function::Cosh],
            imaginary: [Function::Sin, Function::Sinh],
            sign: -1,
        },
        approximate: f64::cos,
        enclose: |u| u.wave(Float::cos_round),
    },
    Asin => Unary {
        names: &["asin", "arcsin"],
        domain: Domain::new(Included(-1), Included(1), "asin is undefined outside [-1,1]"),
        exact: Exact::At { argument: 0, value: 0 },
        complex: Complex::Refused,
        approximate: f64::asin,
        enclose: |u| u.image(Float::asin_round),
    },
    Acos => Unary {
        names: &["acos", "arccos"],
        domain: Domain::new(Included(-1), Included(1), "acos is undefined outside [-1,1]"),
        exact: Exact::At { argument: 1, value: 0 },
        complex: Complex::Refused,
        approximate: f64::acos,
        enclose: |u| u.image(Float::acos_round),
    },
    Atan => Unary {
        names: &["atan", "arctan"],
        domain: Domain::EVERYWHERE,
        exact: Exact::At { argument: 0, value: 0 },
        complex: Complex::Refused,
        approximate: f64::atan,
        enclose: |u| u.image(Float::atan_round),
    },
    Sinh => Unary {
        names: &["sinh"],
        domain: Domain::EVERYWHERE,
        exact: Exact::At { argument: 0, value: 0 },
        complex: Complex::Products {
            real: [Function::Sinh, Function::Cos],
            imaginary: [Function::Cosh, Function::Sin],
            sign: 1,
        },
        approximate: f64::sinh,
        enclose: |u| u.image(Float::sinh_round),
    },
    Cosh => Unary {
        names: &["cosh"],
        domain: Domain::EVERYWHERE,
        exact: Exact::At { argument: 0, value: 1 },
        complex: Complex::Products {
            real: [Function::Cosh, Function::Cos],
            imaginary: [Function::Sinh, Function::Sin],
            sign: 1,
        },
        approximate: f64::cosh,
        enclose: |u| u.image(Float::cosh_round),
    },
    Tanh => Unary {
        names: &["tanh"],
        domain: Domain::EVERYWHERE,
        exact: Exact::At { argument: 0, value: 0 },
        complex: Complex::Quotient([Function::Sinh, Function::Cosh]),
        approximate: f64::tanh,
        enclose: |u| u.image(Float::tanh_round),
    },
    Asinh => Unary {
        names: &["asinh"],
        domain: Domain::EVERYWHERE,
        exact: Exact::At { argument: 0, value: 0 },
        complex: Complex::Refused,
        approximate: f64::asinh,
        enclose: |u| u.image(Float::asinh_round),
    },
    Acosh => Unary {
        names: &["acosh"],
        domain: Domain::new(Included(1), Unbounded, "acosh is undefined below 1"),
        exact: Exact::At { argument: 1, value: 0 },
        complex: Complex::Refused,
        approximate: f64::acosh,
        enclose: |u| u.image(Float::acosh_round),
    },
    Atanh => Unary {
        names: &["atanh"],
        domain: Domain::new(
            Excluded(-1),
            Excluded(1),
            "atanh is defined only strictly between -1 and 1",
        ),
        exact: Exact::At { argument: 0, value: 0 },
        complex: Complex::Refused,
        approximate: f64::atanh,
        enclose: |u| u.image(Float::atanh_round),
    },
    Abs => Unary {
        names: &["abs"],
        domain: Domain::EVERYWHERE,
        exact: Exact::Everywhere(Rational::abs),
        complex: Complex::Refused,
        approximate: f64::abs,
        enclose: |u| u.image(|value, _| {
            value.abs_mut();
            std::cmp::Ordering::Equal
        }),
    },
}
    Function::Special(function) => super::special::special(function),
    Function::Stair(stair) => super::special::stair(stair),
);

table!(BINARY, fn binary(Binary) -> Pair {
    Min => Pair {
        names: &["min"],
        takes_more: true,
        domain: PairDomain::Everywhere,
        approximate: f64::min,
        enclose: |u, v| u.corners(v, |u, v, _| u.min_mut(v)),
    },
    Max => Pair {
        names: &["max"],
        takes_more: true,
        domain: PairDomain::Everywhere,
        approximate: f64::max,
        enclose: |u, v| u.corners(v, |u, v, _| u.max_mut(v)),
    },
    Atan2 => Pair {
        names: &["atan2"],
        takes_more: false,
        domain: PairDomain::NotOrigin,
        approximate: f64::atan2,
        enclose: angle,
    },
    Pow => Pair {
        names: &["powr"],
        takes_more: false,
        domain: PairDomain::PositiveBase,
        approximate: f64::powf,
        enclose: real_power,
    },
});

fn angle(ordinate: &Enclosure, abscissa: &Enclosure) -> Option<Enclosure> {
    if ordinate.is_zero() && abscissa.upper < 0 {
        return Enclosure::of(ordinate.lower.prec(), rug::float::Constant::Pi);
    }
    // The angle jumps across the negative axis.
    if ordinate.holds_zero() && abscissa.lower <= 0 {
        return None;
    }
    ordinate.corners(abscissa, |y, x, round| {
        y.atan2_round(x, round);
    })
}

fn real_power(base: &Enclosure, exponent: &Enclosure) -> Option<Enclosure> {
    if base.is_zero() && exponent.lower > 0 {
        return Some(base.clone());
    }
    let logarithm = unary(Function::Ln).enclosure(base)?;
    logarithm.times(exponent)?.image(Float::exp_round)
}
