//! The table of functions: all that the solver knows of each, in one entry.
//!
//! The rest of the solver reads these facts and never asks which function it has, except to take a
//! short cut. So a new function needs an entry here, and the compiler asks for it. Only a function
//! of a new kind needs a new variant below, and then the compiler shows each place that reads it.

use miranda_traces::{Bessel, Function, Special, Stair};
use rug::{Float, float::Round, ops::AssignRound};
use std::cmp::Ordering;

pub struct Facts {
    /// The value in doubles, within one unit in the last place. The platform's own functions
    /// promise no such bound, so these come from `pxfm`, and are tested against MPFR.
    pub double: fn(f64) -> f64,
    /// The value rounded to the nearest number of so many bits, and on which side of it that is.
    pub precise: fn(&Float, u32) -> (Float, Ordering),
    /// Whether MPFR takes far longer for it than for a product.
    pub costly: bool,
    pub domain: DefinedOn,
    pub shape: Shape,
    /// The derivative, as steps that are applied to the operand in turn. They follow the formula of
    /// the specification, so that their enclosure holds the checker's.
    pub slope: &'static [Then],
    pub tangency: Tangency,
    pub inverse: Preimage,
    pub growth: Asymptote,
    pub zeros: Zeros,
    /// An integer at which the checker knows the value exactly, and that value.
    pub exact_at: Option<(i32, i32)>,
    pub taylor: Taylor,
    pub law: Law,
}

/// An interval on which the function is defined and continuous, and outside which it is undefined.
#[derive(Clone, Copy)]
pub struct DefinedOn {
    pub lower: f64,
    pub upper: f64,
    /// Whether the finite ends are left out.
    pub open: bool,
    /// Whether 0, -1, -2 and so on are left out too.
    pub has_poles: bool,
}

/// Where the function rises and where it falls.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Rising,
    Falling,
    /// Even, and rising to the right of zero.
    Valley,
    /// The absolute value: a valley with a kink, whose values need no rounding.
    Kink,
    /// The cosine, moved so many quarter turns to the right.
    Wave {
        quarter_turns: u8,
    },
    /// `special` and `stairs` give the values and the slopes, and those fields here are not read.
    Apart,
}

/// One step of a formula in one operand.
#[derive(Clone, Copy)]
pub enum Then {
    Apply(Function),
    Plus(i32),
    Times(i32),
    Negate,
    Square,
    Power(i32),
    Reciprocal,
    /// 1 or -1, and all between at zero.
    Sign,
}

/// The curvature, as the linear enclosures need it: the points at which the function has a slope s.
/// A poor guess only makes the enclosure wider.
#[derive(Clone, Copy)]
pub enum Tangency {
    /// At f(s).
    At(Function),
    /// At ±f(s).
    AtEitherSign(Function),
    /// At 1/s.
    AtReciprocal,
    /// At 1/(4s²).
    AtInverseSquare,
    /// At zero, where the slope jumps.
    AtKink,
    /// Twice in each turn.
    Wave { quarter_turns: u8 },
    /// The middle of the range is tried.
    Unknown,
}

/// The operand that gives a value, for propagation. Of a valley, the one that is not negative. A
/// poor guess only loses a cut.
#[derive(Clone, Copy)]
pub enum Preimage {
    By(Function),
    Itself,
    Square,
    Tangent,
    Wave { quarter_turns: u8 },
    Unknown,
}

/// The line of the specification's reason `growth` that applies to the function.
#[derive(Clone, Copy)]
pub enum Asymptote {
    /// None does, and the node counts by its plain enclosure.
    Plain,
    /// As large as its operand.
    Size,
    SquareRoot,
    /// Beyond every power for large operands, and below every power for very negative ones.
    Exponential,
    /// Beyond every power on both sides, with the sign of its operand.
    OddExponential,
    /// Beyond every power on both sides, and positive.
    EvenExponential,
    /// Below every power, at infinity and at zero.
    Logarithm,
    /// Zero at zero, and near there its operand times its slope.
    ThroughZero,
    /// Within 1 below its operand.
    Trailing,
    /// As `special::size` says.
    Special,
}

/// What the specification's reason `nonzero` knows of the function.
#[derive(Clone, Copy, PartialEq)]
pub enum Zeros {
    /// It has none. An elementary one is positive.
    None,
    /// It has none where its operand is positive.
    NoneAboveZero,
    /// It is zero only where its operand is.
    WithOperand,
    Unknown,
}

/// How the specification's reason `series` finds the function's Taylor coefficients.
#[derive(Clone, Copy)]
pub enum Taylor {
    None,
    /// As those of the power 1/2.
    Root,
    /// The derivative is a multiple of a function, and the second derivative is `bend` times this one.
    Wave {
        slope: (i32, Function),
        bend: i32,
    },
    /// f′ = 1 - f²
    Saturating,
    /// f′ = 1/w
    SlopeIsReciprocal,
    /// f′ = (1 + sign·w²)^exponent, where the exponent is a fraction.
    SlopeIsPower {
        sign: i32,
        exponent: (i32, i32),
    },
}

/// The law that the specification's rule `identity` has for z = f(u).
#[derive(Clone, Copy, PartialEq)]
pub enum Law {
    None,
    /// z² is this power of u.
    SquareIsPower(usize),
    /// This function of z is u.
    InverseOf(Function),
    /// sin² u + cos² u = 1
    Circle,
    /// 2z = exp(u) + sign·exp(-u)
    MeanOfExponentials(i32),
    /// z = (exp(2u) - 1)/(exp(2u) + 1)
    QuotientOfExponentials,
}

#[inline]
pub fn facts(function: Function) -> &'static Facts {
    match function {
        Function::Sqrt => &SQRT,
        Function::Exp => &EXP,
        Function::Ln => &LN,
        Function::Sin => &SIN,
        Function::Cos => &COS,
        Function::Asin => &ASIN,
        Function::Acos => &ACOS,
        Function::Atan => &ATAN,
        Function::Sinh => &SINH,
        Function::Cosh => &COSH,
        Function::Tanh => &TANH,
        Function::Asinh => &ASINH,
        Function::Acosh => &ACOSH,
        Function::Atanh => &ATANH,
        Function::Abs => &ABS,
        Function::Special(function) => special(function),
        Function::Stair(Stair::Sign) => &SIGN,
        Function::Stair(Stair::Step) => &STAIR,
        Function::Stair(Stair::Floor) => &FLOOR,
    }
}

fn special(function: Special) -> &'static Facts {
    const fn entry(domain: DefinedOn, zeros: Zeros, exact_at: Option<(i32, i32)>) -> Facts {
        Facts {
            domain,
            zeros,
            exact_at,
            ..SPECIAL
        }
    }
    const LINE: DefinedOn = DefinedOn::EVERYWHERE;
    const POLES: DefinedOn = DefinedOn {
        has_poles: true,
        ..LINE
    };
    const ABOVE_ZERO: DefinedOn = DefinedOn::open(0.0, f64::INFINITY);
    const BELOW_ONE: DefinedOn = DefinedOn::open(f64::NEG_INFINITY, 1.0);
    const UP_TO_ONE: DefinedOn = DefinedOn::closed(f64::NEG_INFINITY, 1.0);
    /// From just below -1/e. `Interval::domain` has that end to all bits.
    const FROM_BRANCH: DefinedOn = DefinedOn::closed(-0.367_879_441_171_442_4, f64::INFINITY);

    use Special::*;
    match function {
        Erf | Cylinder(Bessel::J | Bessel::I, 1..) => {
            &const { entry(LINE, Zeros::Unknown, Some((0, 0))) }
        }
        Cylinder(Bessel::J | Bessel::I, 0) => &const { entry(LINE, Zeros::Unknown, Some((0, 1))) },
        Erfc => &const { entry(LINE, Zeros::None, Some((0, 1))) },
        Gamma => &const { entry(POLES, Zeros::None, Some((1, 1))) },
        LnGamma => &const { entry(POLES, Zeros::Unknown, Some((1, 0))) },
        Digamma => &const { entry(POLES, Zeros::Unknown, None) },
        LambertW => &const { entry(FROM_BRANCH, Zeros::Unknown, Some((0, 0))) },
        AiryAi | AiryAiPrime => &const { entry(LINE, Zeros::NoneAboveZero, None) },
        EllipK => &const { entry(BELOW_ONE, Zeros::None, None) },
        EllipE => &const { entry(UP_TO_ONE, Zeros::Unknown, Some((1, 1))) },
        Cylinder(Bessel::Y, _) => &const { entry(ABOVE_ZERO, Zeros::Unknown, None) },
        Cylinder(Bessel::K, _) => &const { entry(ABOVE_ZERO, Zeros::None, None) },
    }
}

const SQRT: Facts = Facts {
    double: f64::sqrt,
    precise: |x, bits| to_nearest(x.sqrt_ref(), bits),
    costly: false,
    domain: DefinedOn::closed(0.0, f64::INFINITY),
    shape: Shape::Rising,
    slope: &[
        Then::Times(4),
        Then::Apply(Function::Sqrt),
        Then::Reciprocal,
    ],
    tangency: Tangency::AtInverseSquare,
    inverse: Preimage::Square,
    growth: Asymptote::SquareRoot,
    zeros: Zeros::WithOperand,
    exact_at: Some((0, 0)),
    taylor: Taylor::Root,
    law: Law::SquareIsPower(1),
};

const EXP: Facts = Facts {
    double: pxfm::f_exp,
    precise: |x, bits| to_nearest(x.exp_ref(), bits),
    costly: true,
    domain: DefinedOn::EVERYWHERE,
    shape: Shape::Rising,
    slope: &[Then::Apply(Function::Exp)],
    tangency: Tangency::At(Function::Ln),
    inverse: Preimage::By(Function::Ln),
    growth: Asymptote::Exponential,
    zeros: Zeros::None,
    exact_at: Some((0, 1)),
    taylor: Taylor::Wave {
        slope: (1, Function::Exp),
        bend: 1,
    },
    law: Law::None,
};

const LN: Facts = Facts {
    double: pxfm::f_log,
    precise: |x, bits| to_nearest(x.ln_ref(), bits),
    costly: true,
    domain: DefinedOn::open(0.0, f64::INFINITY),
    shape: Shape::Rising,
    slope: &[Then::Reciprocal],
    tangency: Tangency::AtReciprocal,
    inverse: Preimage::By(Function::Exp),
    growth: Asymptote::Logarithm,
    zeros: Zeros::Unknown,
    exact_at: Some((1, 0)),
    taylor: Taylor::SlopeIsReciprocal,
    law: Law::InverseOf(Function::Exp),
};

const SIN: Facts = Facts {
    double: pxfm::f_sin,
    precise: |x, bits| to_nearest(x.sin_ref(), bits),
    costly: true,
    domain: DefinedOn::EVERYWHERE,
    shape: Shape::Wave { quarter_turns: 1 },
    slope: &[Then::Apply(Function::Cos)],
    tangency: Tangency::Wave { quarter_turns: 1 },
    inverse: Preimage::Wave { quarter_turns: 1 },
    growth: Asymptote::ThroughZero,
    zeros: Zeros::Unknown,
    exact_at: Some((0, 0)),
    taylor: Taylor::Wave {
        slope: (1, Function::Cos),
        bend: -1,
    },
    law: Law::Circle,
};

const COS: Facts = Facts {
    double: pxfm::f_cos,
    precise: |x, bits| to_nearest(x.cos_ref(), bits),
    costly: true,
    domain: DefinedOn::EVERYWHERE,
    shape: Shape::Wave { quarter_turns: 0 },
    slope: &[Then::Apply(Function::Sin), Then::Negate],
    tangency: Tangency::Wave { quarter_turns: 0 },
    inverse: Preimage::Wave { quarter_turns: 0 },
    growth: Asymptote::Plain,
    zeros: Zeros::Unknown,
    exact_at: Some((0, 1)),
    taylor: Taylor::Wave {
        slope: (-1, Function::Sin),
        bend: -1,
    },
    law: Law::Circle,
};

const ASIN: Facts = Facts {
    double: pxfm::f_asin,
    precise: |x, bits| to_nearest(x.asin_ref(), bits),
    costly: true,
    domain: DefinedOn::closed(-1.0, 1.0),
    shape: Shape::Rising,
    slope: &[
        Then::Square,
        Then::Negate,
        Then::Plus(1),
        Then::Apply(Function::Sqrt),
        Then::Reciprocal,
    ],
    tangency: Tangency::Unknown,
    inverse: Preimage::By(Function::Sin),
    growth: Asymptote::Plain,
    zeros: Zeros::Unknown,
    exact_at: Some((0, 0)),
    taylor: Taylor::SlopeIsPower {
        sign: -1,
        exponent: (-1, 2),
    },
    law: Law::InverseOf(Function::Sin),
};

const ACOS: Facts = Facts {
    double: pxfm::f_acos,
    precise: |x, bits| to_nearest(x.acos_ref(), bits),
    costly: true,
    domain: DefinedOn::closed(-1.0, 1.0),
    shape: Shape::Falling,
    slope: &[
        Then::Square,
        Then::Negate,
        Then::Plus(1),
        Then::Apply(Function::Sqrt),
        Then::Reciprocal,
        Then::Negate,
    ],
    tangency: Tangency::Unknown,
    inverse: Preimage::By(Function::Cos),
    growth: Asymptote::Plain,
    zeros: Zeros::Unknown,
    exact_at: Some((1, 0)),
    taylor: Taylor::None,
    law: Law::InverseOf(Function::Cos),
};

const ATAN: Facts = Facts {
    double: pxfm::f_atan,
    precise: |x, bits| to_nearest(x.atan_ref(), bits),
    costly: true,
    domain: DefinedOn::EVERYWHERE,
    shape: Shape::Rising,
    slope: &[Then::Square, Then::Plus(1), Then::Reciprocal],
    tangency: Tangency::Unknown,
    inverse: Preimage::Tangent,
    growth: Asymptote::ThroughZero,
    zeros: Zeros::Unknown,
    exact_at: Some((0, 0)),
    taylor: Taylor::SlopeIsPower {
        sign: 1,
        exponent: (-1, 1),
    },
    law: Law::None,
};

const SINH: Facts = Facts {
    double: pxfm::f_sinh,
    precise: |x, bits| to_nearest(x.sinh_ref(), bits),
    costly: true,
    domain: DefinedOn::EVERYWHERE,
    shape: Shape::Rising,
    slope: &[Then::Apply(Function::Cosh)],
    tangency: Tangency::AtEitherSign(Function::Acosh),
    inverse: Preimage::By(Function::Asinh),
    growth: Asymptote::OddExponential,
    zeros: Zeros::Unknown,
    exact_at: Some((0, 0)),
    taylor: Taylor::Wave {
        slope: (1, Function::Cosh),
        bend: 1,
    },
    law: Law::MeanOfExponentials(-1),
};

const COSH: Facts = Facts {
    double: pxfm::f_cosh,
    precise: |x, bits| to_nearest(x.cosh_ref(), bits),
    costly: true,
    domain: DefinedOn::EVERYWHERE,
    shape: Shape::Valley,
    slope: &[Then::Apply(Function::Sinh)],
    tangency: Tangency::At(Function::Asinh),
    inverse: Preimage::By(Function::Acosh),
    growth: Asymptote::EvenExponential,
    zeros: Zeros::Unknown,
    exact_at: Some((0, 1)),
    taylor: Taylor::Wave {
        slope: (1, Function::Sinh),
        bend: 1,
    },
    law: Law::MeanOfExponentials(1),
};

const TANH: Facts = Facts {
    double: pxfm::f_tanh,
    precise: |x, bits| to_nearest(x.tanh_ref(), bits),
    costly: true,
    domain: DefinedOn::EVERYWHERE,
    shape: Shape::Rising,
    slope: &[Then::Apply(Function::Cosh), Then::Power(-2)],
    tangency: Tangency::Unknown,
    inverse: Preimage::By(Function::Atanh),
    growth: Asymptote::ThroughZero,
    zeros: Zeros::Unknown,
    exact_at: Some((0, 0)),
    taylor: Taylor::Saturating,
    law: Law::QuotientOfExponentials,
};

const ASINH: Facts = Facts {
    double: pxfm::f_asinh,
    precise: |x, bits| to_nearest(x.asinh_ref(), bits),
    costly: true,
    domain: DefinedOn::EVERYWHERE,
    shape: Shape::Rising,
    slope: &[
        Then::Square,
        Then::Plus(1),
        Then::Apply(Function::Sqrt),
        Then::Reciprocal,
    ],
    tangency: Tangency::Unknown,
    inverse: Preimage::By(Function::Sinh),
    growth: Asymptote::Plain,
    zeros: Zeros::Unknown,
    exact_at: Some((0, 0)),
    taylor: Taylor::SlopeIsPower {
        sign: 1,
        exponent: (-1, 2),
    },
    law: Law::None,
};

const ACOSH: Facts = Facts {
    double: pxfm::f_acosh,
    precise: |x, bits| to_nearest(x.acosh_ref(), bits),
    costly: true,
    domain: DefinedOn::closed(1.0, f64::INFINITY),
    shape: Shape::Rising,
    slope: &[
        Then::Square,
        Then::Plus(-1),
        Then::Apply(Function::Sqrt),
        Then::Reciprocal,
    ],
    tangency: Tangency::Unknown,
    inverse: Preimage::By(Function::Cosh),
    growth: Asymptote::Plain,
    zeros: Zeros::Unknown,
    exact_at: Some((1, 0)),
    taylor: Taylor::None,
    law: Law::InverseOf(Function::Cosh),
};

const ATANH: Facts = Facts {
    double: pxfm::f_atanh,
    precise: |x, bits| to_nearest(x.atanh_ref(), bits),
    costly: true,
    domain: DefinedOn::open(-1.0, 1.0),
    shape: Shape::Rising,
    slope: &[Then::Square, Then::Negate, Then::Plus(1), Then::Reciprocal],
    tangency: Tangency::Unknown,
    inverse: Preimage::By(Function::Tanh),
    growth: Asymptote::Plain,
    zeros: Zeros::Unknown,
    exact_at: Some((0, 0)),
    taylor: Taylor::SlopeIsPower {
        sign: -1,
        exponent: (-1, 1),
    },
    law: Law::None,
};

const ABS: Facts = Facts {
    double: f64::abs,
    precise: |x, bits| to_nearest(x.abs_ref(), bits),
    costly: false,
    domain: DefinedOn::EVERYWHERE,
    shape: Shape::Kink,
    slope: &[Then::Sign],
    tangency: Tangency::AtKink,
    inverse: Preimage::Itself,
    growth: Asymptote::Size,
    zeros: Zeros::WithOperand,
    exact_at: Some((0, 0)),
    taylor: Taylor::None,
    law: Law::SquareIsPower(2),
};

const STAIR: Facts = Facts {
    double: |_| unreachable!("its shape is apart"),
    precise: |_, _| unreachable!("its shape is apart"),
    costly: false,
    domain: DefinedOn::EVERYWHERE,
    shape: Shape::Apart,
    slope: &[],
    tangency: Tangency::Unknown,
    inverse: Preimage::Unknown,
    growth: Asymptote::Plain,
    zeros: Zeros::Unknown,
    exact_at: None,
    taylor: Taylor::None,
    law: Law::None,
};

const SIGN: Facts = Facts {
    zeros: Zeros::WithOperand,
    ..STAIR
};

const FLOOR: Facts = Facts {
    growth: Asymptote::Trailing,
    ..STAIR
};

const SPECIAL: Facts = Facts {
    costly: true,
    growth: Asymptote::Special,
    ..STAIR
};

pub fn to_nearest<T>(value: T, bits: u32) -> (Float, Ordering)
where
    Float: AssignRound<T, Round = Round, Ordering = Ordering>,
{
    Float::with_val_round(bits, value, Round::Nearest)
}

impl DefinedOn {
    const EVERYWHERE: DefinedOn = DefinedOn::closed(f64::NEG_INFINITY, f64::INFINITY);

    const fn closed(lower: f64, upper: f64) -> DefinedOn {
        DefinedOn {
            lower,
            upper,
            open: false,
            has_poles: false,
        }
    }

    const fn open(lower: f64, upper: f64) -> DefinedOn {
        DefinedOn {
            lower,
            upper,
            open: true,
            has_poles: false,
        }
    }

    /// Whether it leaves zero out, so that the operand is never zero.
    pub fn stops_short_of_zero(&self) -> bool {
        self.has_poles || self.open && (self.lower == 0.0 || self.upper == 0.0)
    }
}
