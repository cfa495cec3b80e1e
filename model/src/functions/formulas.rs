//! The functions that the reader spells out in others, and other programs' names for ours.
//!
//! Each formula is defined exactly where its function is: `cot` is cos/sin, and not 1/tan.

use super::table::Recipe;
use miranda_traces::Binary;
use miranda_traces::Function::{self, *};
use std::ops::RangeInclusive;

#[derive(Clone, Copy)]
pub enum Formula {
    /// 1/f(u).
    Reciprocal(Function),
    /// f(1/u).
    OfReciprocal(Function),
    Coth,
    /// To the base that a second argument gives, and otherwise natural.
    Logarithm,
    LogarithmTo(u8),
    PowerOf(u8),
    Expm1,
    Log1p,
    Hypot,
    CubeRoot,
    /// The real root of the degree that the second argument gives.
    RealRoot,
    /// The first function over the second, of an angle in a unit of which so many make π.
    OfAngle([Option<Function>; 2], u8),
    /// An angle, in degrees.
    InDegrees(Function),
    Atan2InDegrees,
    ToRadians,
    ToDegrees,
}

impl Formula {
    pub fn arity(self) -> RangeInclusive<usize> {
        use Formula::*;
        match self {
            Reciprocal(_) | OfReciprocal(_) | Coth | LogarithmTo(_) | PowerOf(_) => 1..=1,
            Expm1 | Log1p | CubeRoot | OfAngle(..) | InDegrees(_) | ToRadians | ToDegrees => 1..=1,
            Logarithm => 1..=2,
            RealRoot | Atan2InDegrees => 2..=2,
            Hypot => 2..=usize::MAX,
        }
    }
}

const fn of_degrees(numerator: Option<Function>, denominator: Option<Function>) -> Formula {
    Formula::OfAngle([numerator, denominator], 180)
}

/// The names of each formula, with blanks between them.
const FORMULAS: &[(&str, Formula)] = &[
    ("sec", Formula::Reciprocal(Cos)),
    ("csc cosec", Formula::Reciprocal(Sin)),
    ("sech", Formula::Reciprocal(Cosh)),
    ("csch cosech", Formula::Reciprocal(Sinh)),
    ("coth", Formula::Coth),
    ("asec arcsec", Formula::OfReciprocal(Acos)),
    ("acsc arccsc", Formula::OfReciprocal(Asin)),
    ("acoth arccoth arcoth", Formula::OfReciprocal(Atanh)),
    ("asech arcsech arsech", Formula::OfReciprocal(Acosh)),
    ("acsch arccsch arcsch", Formula::OfReciprocal(Asinh)),
    ("log", Formula::Logarithm),
    ("log2", Formula::LogarithmTo(2)),
    ("log10", Formula::LogarithmTo(10)),
    ("exp2", Formula::PowerOf(2)),
    ("exp10", Formula::PowerOf(10)),
    ("expm1", Formula::Expm1),
    ("log1p", Formula::Log1p),
    ("hypot", Formula::Hypot),
    ("cbrt cuberoot", Formula::CubeRoot),
    ("nthroot root surd real_root", Formula::RealRoot),
    ("sind", of_degrees(Some(Sin), None)),
    ("cosd", of_degrees(Some(Cos), None)),
    ("tand", of_degrees(Some(Sin), Some(Cos))),
    ("cotd", of_degrees(Some(Cos), Some(Sin))),
    ("secd", of_degrees(None, Some(Cos))),
    ("cscd", of_degrees(None, Some(Sin))),
    ("sinpi", Formula::OfAngle([Some(Sin), None], 1)),
    ("cospi", Formula::OfAngle([Some(Cos), None], 1)),
    ("asind", Formula::InDegrees(Asin)),
    ("acosd", Formula::InDegrees(Acos)),
    ("atand", Formula::InDegrees(Atan)),
    ("atan2d", Formula::Atan2InDegrees),
    ("radians deg2rad", Formula::ToRadians),
    ("degrees rad2deg", Formula::ToDegrees),
];

/// Names for what needs no formula of its own.
const OTHER_NAMES: &[(&str, Recipe)] = &[
    ("cot cotan ctg", Recipe::Quotient([Cos, Sin])),
    ("tg", Recipe::Quotient([Sin, Cos])),
    ("square", Recipe::Power(2)),
    ("power", Recipe::Raise),
    ("fabs absolute", Recipe::Unary(Abs)),
    ("atn arctg", Recipe::Unary(Atan)),
    ("arcsinh arsinh", Recipe::Unary(Asinh)),
    ("arccosh arcosh", Recipe::Unary(Acosh)),
    ("arctanh artanh", Recipe::Unary(Atanh)),
    ("arctan2", Recipe::Binary(Binary::Atan2)),
    ("fmin minimum", Recipe::Binary(Binary::Min)),
    ("fmax maximum", Recipe::Binary(Binary::Max)),
    ("diff", Recipe::Derivative),
];

pub fn all() -> impl Iterator<Item = (&'static str, Recipe)> {
    let formulas = FORMULAS.iter();
    let formulas = formulas.map(|&(names, formula)| (names, Recipe::Formula(formula)));
    let groups = formulas.chain(OTHER_NAMES.iter().copied());
    groups.flat_map(|(names, recipe)| names.split(' ').map(move |name| (name, recipe)))
}
