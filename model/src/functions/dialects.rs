//! Calls as other programs write them: `np.sin(x)` and `Sin[x]`.

/// The modules whose functions mean what ours of the same names do, but for `DIFFERENT`.
const MODULES: &str = "np numpy jnp torch math Math cmath mp mpmath sp sym sympy sc scipy special";

/// Functions of those modules that are not ours of that name.
const DIFFERENT: &str = "np.diff numpy.diff jnp.diff torch.diff mp.diff mpmath.diff np.max np.min \
    numpy.max numpy.min jnp.max jnp.min sp.root sym.root sympy.root mp.root mpmath.root sym.cbrt \
    sympy.cbrt sp.cbrt mp.cbrt mpmath.cbrt sp.jn sym.jn sympy.jn sp.yn sym.yn sympy.yn";

pub fn is_module(name: &str) -> bool {
    MODULES.split_whitespace().any(|module| module == name)
}

/// Our name for what is written as `np.sin` or `scipy.special.erf`, unless that is something else.
pub fn unqualified(path: &str) -> Option<&str> {
    let (modules, name) = path.rsplit_once('.')?;
    // Elsewhere a half is rounded up, or to an even number.
    let is_different = name == "round" || DIFFERENT.split_whitespace().any(|other| other == path);
    (modules.split('.').all(is_module) && !is_different).then_some(name)
}

/// A call in Mathematica's square brackets.
pub struct Bracketed<'a> {
    pub name: &'a str,
    /// Whether it takes its two arguments in the other order.
    pub is_reversed: bool,
}

/// `None` if it is unclear which order is meant, or if the name means something else there.
pub fn bracketed(name: &str, arguments: usize) -> Option<Bracketed<'_>> {
    let (name, is_reversed) = match (name, arguments) {
        ("Log", 2) => ("log", true),
        ("ArcTan", 2) => ("atan2", true),
        ("D", 2..) => ("diff", false),
        // In Mathematica, this is the n-th root of a polynomial.
        ("Root", _) => return None,
        // There, a half is rounded to an even number.
        ("Round", _) => return None,
        (_, 2) if name.eq_ignore_ascii_case("log") => return None,
        _ => (name, false),
    };
    Some(Bracketed { name, is_reversed })
}
