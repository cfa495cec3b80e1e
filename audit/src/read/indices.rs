//! How programs spell the name of an unknown, and from where they count its index.

use crate::words::quoted;
use std::collections::HashSet;

/// The name without case and punctuation, so that `x(1)`, `X1`, `x_1` and R's `x.1.` are alike.
/// Signs and the like stay. A prime is spelt as the reader of PHCpack's systems spells it.
pub fn fold(name: &str) -> String {
    let name = name.replace('\'', "_prime");
    let words = name.split(|c: char| c.is_whitespace() || "_.,()[]{}\u{FEFF}\u{200B}".contains(c));
    let mut folded = String::new();
    for word in words {
        if folded.ends_with(char::is_numeric) && word.starts_with(char::is_numeric) {
            folded.push(',');
        }
        folded += &word.to_lowercase();
    }
    folded
}

/// A name with indices in square brackets, such as `Re(m[0][2])` or `x[0]_lower`.
struct Indexed<'a> {
    before: &'a str,
    indices: Vec<u32>,
    after: &'a str,
}

impl<'a> Indexed<'a> {
    fn parse(name: &'a str) -> Option<Indexed<'a>> {
        let (before, rest) = name.split_once('[')?;
        let (inside, after) = rest.rsplit_once(']')?;
        let words = inside.split([',', '[', ']', ' ']);
        let indices = words
            .filter(|word| !word.is_empty())
            .map(|word| word.parse().ok());
        Some(Indexed {
            before,
            indices: indices.collect::<Option<_>>()?,
            after,
        })
    }

    /// The name of the array.
    fn stem(&self) -> &'a str {
        self.before.rsplit(['(', ' ']).next().unwrap_or_default()
    }

    /// The indices, each raised by so much, in parentheses.
    fn index(&self, raised: u64) -> String {
        let indices = self.indices.iter().map(|&index| u64::from(index) + raised);
        let indices: Vec<String> = indices.map(|index| index.to_string()).collect();
        format!("({})", indices.join(","))
    }
}

/// The names with every array renumbered from 1 that has an entry `[0]` which the problem lacks, as
/// NumPy's and C's have. `None` if there is no such array. Julia, R and PHCpack start at `[1]`.
pub fn counted_from_one(columns: &[&str], unknowns: &[String]) -> Option<Vec<String>> {
    let indexed = columns.iter().filter_map(|name| Indexed::parse(name));
    let zeroth: Vec<_> = indexed.filter(|name| name.indices.contains(&0)).collect();
    if zeroth.is_empty() {
        return None;
    }
    let known: HashSet<String> = unknowns.iter().map(|name| fold(name)).collect();
    let is_known = |name: &Indexed, raised| {
        let stem = name.stem();
        // A tag may come between the array and its index, as in x_lower[0].
        let stems = [stem, stem.rsplit_once('_').map_or(stem, |parts| parts.0)];
        (stems.iter()).any(|stem| known.contains(&fold(&format!("{stem}{}", name.index(raised)))))
    };
    let foreign = zeroth
        .iter()
        .filter(|name| !is_known(name, 0) && is_known(name, 1));
    let arrays: HashSet<&str> = foreign.map(Indexed::stem).collect();
    let renumbered = |column: &&str| match Indexed::parse(column) {
        Some(name) if arrays.contains(name.stem()) => {
            format!("{}{}{}", name.before, name.index(1), name.after)
        }
        _ => (*column).to_owned(),
    };
    (!arrays.is_empty()).then(|| columns.iter().map(renumbered).collect())
}

/// Beside the entries of a vector, `x0` or `x_0` may be its first entry, or something else.
pub fn doubt_on_origin(columns: &[&str], unknowns: &[String]) -> Option<String> {
    let vectors = unknowns.iter().filter_map(|name| name.strip_suffix("(1)"));
    let mut zeroth: HashSet<String> = vectors.map(|stem| fold(&format!("{stem}(0)"))).collect();
    if zeroth.is_empty() {
        return None;
    }
    for name in unknowns {
        zeroth.remove(&fold(name));
    }
    let column = columns.iter().find(|name| zeroth.contains(&fold(name)))?;
    Some(format!(
        "{} leaves it open whether indices count from 0; write x[0] for a first entry, or rename it",
        quoted(column)
    ))
}
