//! Functions that other programs have, and we do not. Advice is given only if it holds whatever
//! program the user has in mind, since a near miss is another problem.

/// The functions on whose meaning programs disagree, with each reading in our functions.
const READINGS: &[(&[&str], [&str; 2])] = &[
    (&["acot", "arccot"], ["atan(1/u)", "pi/2 - atan(u)"]),
    (&["sinc"], ["sin(u)/u", "sin(pi*u)/(pi*u)"]),
    (&["lg"], ["log10(u)", "log2(u)"]),
];

/// Well-known functions that ours cannot express.
const UNSUPPORTED: &str = "trunc fmod rem chi saw trace atanhc airybi erfinv erfcinv beta zeta";

pub fn is_unsupported(name: &str) -> bool {
    let mut names = UNSUPPORTED.split_whitespace();
    names.any(|known| known.eq_ignore_ascii_case(name))
}

/// How to write a function that has two meanings.
pub fn advice(name: &str) -> Option<String> {
    let is_named = |names: &[&str]| names.iter().any(|known| known.eq_ignore_ascii_case(name));
    let (_, [one, other]) = READINGS.iter().find(|entry| is_named(entry.0))?;
    Some(format!(
        "programs disagree on {name}(u), so write {one} or {other}"
    ))
}

/// For our functions of one argument that take two elsewhere. Programs disagree on the order of the
/// two, so the advice names their roles.
pub fn advice_on_two_arguments(name: &str) -> Option<&'static str> {
    match name.to_ascii_lowercase().as_str() {
        "ln" => Some("the logarithm of u to base b is log(u,b)"),
        "atan" | "arctan" => Some("the angle of the point (x,y) is atan2(y,x)"),
        _ => None,
    }
}
