//! The functions that the reader spells out in others, and other programs' names for ours.
//!
//! Each formula is defined exactly where its function is: `cot` is cos/sin, and not 1/tan.

use miranda_traces::Function::{
    self, Abs, Acos, Acosh, Asin, Asinh, Atan, Atanh, Cos, Cosh, Sin, Sinh,
};
use miranda_traces::{Bessel, Binary, Special, Stair};
use std::ops::RangeInclusive;

/// How a call becomes terms.
#[derive(Clone, Copy)]
pub enum Recipe {
    Unary(Function),
    Binary(Binary),
    /// The first function over the second.
    Quotient([Function; 2]),
    Power(i32),
    /// As `^`.
    Raise,
    /// The point that lies so many halves of the way along an interval.
    Along(u8),
    Formula(Formula),
    /// `diff`, whose arguments need not be scalars.
    Derivative,
    /// Of an order and an operand.
    Bessel(Bessel),
    Piecewise(Piecewise),
    /// `if`, which may leave an argument unread.
    Choice,
}

/// The functions that the reader builds from others.
pub const DERIVED: [(&str, Recipe); 6] = [
    ("tan", Recipe::Quotient([Function::Sin, Function::Cos])),
    ("sqr", Recipe::Power(2)),
    ("pow", Recipe::Raise),
    ("inf", Recipe::Along(0)),
    ("mid", Recipe::Along(1)),
    ("sup", Recipe::Along(2)),
];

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

/// The functions that the reader builds from staircases.
#[derive(Clone, Copy)]
pub enum Piecewise {
    Ceil,
    /// Halves go away from zero.
    Round,
    /// It has the sign of the divisor.
    Mod,
}

const fn call(function: Special) -> Recipe {
    Recipe::Unary(Function::Special(function))
}

/// The special functions and the staircases, by the names with which they are printed.
pub const SPECIAL: [(&str, Recipe); 17] = [
    ("erf", call(Special::Erf)),
    ("erfc", call(Special::Erfc)),
    ("gamma", call(Special::Gamma)),
    ("lgamma", call(Special::LnGamma)),
    ("digamma", call(Special::Digamma)),
    ("lambertw", call(Special::LambertW)),
    ("airyai", call(Special::AiryAi)),
    ("airyaiprime", call(Special::AiryAiPrime)),
    ("ellipk", call(Special::EllipK)),
    ("ellipe", call(Special::EllipE)),
    ("besselj", Recipe::Bessel(Bessel::J)),
    ("bessely", Recipe::Bessel(Bessel::Y)),
    ("besseli", Recipe::Bessel(Bessel::I)),
    ("besselk", Recipe::Bessel(Bessel::K)),
    ("sign", Recipe::Unary(Function::Stair(Stair::Sign))),
    ("floor", Recipe::Unary(Function::Stair(Stair::Floor))),
    ("if", Recipe::Choice),
];

/// Their other names, and the functions that are built on them.
const OTHER_SPECIAL: &[(&str, Recipe)] = &[
    ("gammaln", call(Special::LnGamma)),
    ("productlog", call(Special::LambertW)),
    ("jn jv", Recipe::Bessel(Bessel::J)),
    ("yn yv", Recipe::Bessel(Bessel::Y)),
    ("iv", Recipe::Bessel(Bessel::I)),
    ("kn kv", Recipe::Bessel(Bessel::K)),
    ("sgn", Recipe::Unary(Function::Stair(Stair::Sign))),
    ("ceil ceiling", Recipe::Piecewise(Piecewise::Ceil)),
    ("round", Recipe::Piecewise(Piecewise::Round)),
    ("mod", Recipe::Piecewise(Piecewise::Mod)),
    ("where ifelse", Recipe::Choice),
];

pub fn all() -> impl Iterator<Item = (&'static str, Recipe)> {
    let formulas = FORMULAS.iter();
    let formulas = formulas.map(|&(names, formula)| (names, Recipe::Formula(formula)));
    let groups = formulas.chain(OTHER_NAMES.iter().chain(OTHER_SPECIAL).copied());
    groups.flat_map(|(names, recipe)| names.split(' ').map(move |name| (name, recipe)))
}
