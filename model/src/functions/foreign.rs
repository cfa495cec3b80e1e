//! Functions that other programs have. Where ours can express one, the user gets an identity that
//! holds on all of its domain. Otherwise there is no advice, since a near miss is another problem.

/// The names, the arguments, and the same in our functions.
const IDENTITIES: &[(&[&str], &str, &str)] = &[
    (
        &["cbrt", "cuberoot"],
        "u",
        "max(u,0)^(1/3) - max(-u,0)^(1/3)",
    ),
    (&["square"], "u", "u^2"),
    (&["power"], "u,v", "u^v"),
    (&["hypot"], "u,v", "sqrt(u^2 + v^2)"),
    (&["fabs", "absolute"], "u", "abs(u)"),
    (&["fmin", "minimum"], "u,v", "min(u,v)"),
    (&["fmax", "maximum"], "u,v", "max(u,v)"),
    (&["exp2"], "u", "2^u"),
    (&["exp10"], "u", "10^u"),
    (&["expm1"], "u", "exp(u) - 1"),
    (&["log2"], "u", "ln(u)/ln(2)"),
    (&["log10"], "u", "ln(u)/ln(10)"),
    (&["log1p"], "u", "ln(1 + u)"),
    (&["tg"], "u", "tan(u)"),
    (&["cot", "ctg", "cotan"], "u", "cos(u)/sin(u)"),
    (&["sec"], "u", "1/cos(u)"),
    (&["csc", "cosec"], "u", "1/sin(u)"),
    (&["coth"], "u", "cosh(u)/sinh(u)"),
    (&["sech"], "u", "1/cosh(u)"),
    (&["csch", "cosech"], "u", "1/sinh(u)"),
    (&["sind"], "u", "sin(u*pi/180)"),
    (&["cosd"], "u", "cos(u*pi/180)"),
    (&["tand"], "u", "tan(u*pi/180)"),
    (&["asind"], "u", "asin(u)*180/pi"),
    (&["acosd"], "u", "acos(u)*180/pi"),
    (&["atand"], "u", "atan(u)*180/pi"),
    (&["sinpi"], "u", "sin(pi*u)"),
    (&["cospi"], "u", "cos(pi*u)"),
    (&["radians", "deg2rad"], "u", "u*pi/180"),
    (&["degrees", "rad2deg"], "u", "u*180/pi"),
    (&["atn", "arctg"], "u", "atan(u)"),
    (&["arctan2"], "u,v", "atan2(u,v)"),
    (&["asec", "arcsec"], "u", "acos(1/u)"),
    (&["acsc", "arccsc"], "u", "asin(1/u)"),
    (&["arcsinh", "arsinh"], "u", "asinh(u)"),
    (&["arccosh", "arcosh"], "u", "acosh(u)"),
    (&["arctanh", "artanh"], "u", "atanh(u)"),
    (&["acoth", "arccoth", "arcoth"], "u", "atanh(1/u)"),
    (&["asech", "arcsech", "arsech"], "u", "acosh(1/u)"),
    (&["acsch", "arccsch", "arcsch"], "u", "asinh(1/u)"),
];

/// Well-known functions that ours cannot express, or on whose meaning programs disagree.
const UNSUPPORTED: &str = "sign sgn floor ceil round trunc mod fmod rem if chi saw diff trace sinc \
    atanhc acot arccot lg erf erfc gamma lgamma digamma lambertw airyai ellipk ellipe besselj \
    bessely besseli besselk";

pub fn is_unsupported(name: &str) -> bool {
    let mut names = UNSUPPORTED.split_whitespace();
    names.any(|known| known.eq_ignore_ascii_case(name))
}

/// How to write a function that is not ours, if that can be done.
pub fn advice(name: &str) -> Option<String> {
    let is_named = |names: &[&str]| names.iter().any(|known| known.eq_ignore_ascii_case(name));
    let (_, arguments, formula) = IDENTITIES.iter().find(|identity| is_named(identity.0))?;
    Some(format!("write {name}({arguments}) as {formula}"))
}

/// For our functions of one argument that take two elsewhere. Programs disagree on the order of the
/// two, so the advice names their roles.
pub fn advice_on_two_arguments(name: &str) -> Option<&'static str> {
    match name.to_ascii_lowercase().as_str() {
        "log" | "ln" => Some("the logarithm of u to base b is ln(u)/ln(b)"),
        "atan" | "arctan" => Some("the angle of the point (x,y) is atan2(y,x)"),
        _ => None,
    }
}
