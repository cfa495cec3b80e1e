//! Finds each unknown among the columns, keys or names of a file.

use super::Result;
use crate::{
    claims::Claim,
    coordinate::{Coordinate, quoted},
    count,
};
use miranda_traces::Statement;
use std::collections::{HashMap, HashSet};

const ENDS: [[&str; 2]; 6] = [
    ["lower", "upper"],
    ["lo", "hi"],
    ["low", "high"],
    ["lb", "ub"],
    ["min", "max"],
    ["inf", "sup"],
];
const PARTS: [[&str; 2]; 2] = [["re", "im"], ["real", "imag"]];

pub struct Unknowns {
    pub names: Vec<String>,
    /// If the unknowns come in pairs `z_re`, `z_im`: the name `z` of each pair.
    complex: Option<Vec<String>>,
}

/// Where one value is found.
#[derive(Clone, Copy)]
enum Source {
    Column(usize),
    Ends([usize; 2]),
    Parts([usize; 2]),
}

/// How a row of values becomes a claim.
pub struct Layout {
    sources: Vec<Source>,
    /// Whether each value is complex and stands for two unknowns.
    splits: bool,
}

impl Unknowns {
    pub fn of(statement: &Statement) -> Unknowns {
        let unknowns = &statement.variables[..statement.unknowns];
        Unknowns::named(unknowns.iter().map(|v| v.name.clone()).collect())
    }

    pub fn named(names: Vec<String>) -> Unknowns {
        let joined = |pair: &[String]| {
            let (stem, index) = pair[0].rsplit_once("_re")?;
            (*pair.get(1)? == format!("{stem}_im{index}")).then(|| format!("{stem}{index}"))
        };
        Unknowns {
            complex: names.chunks(2).map(joined).collect(),
            names,
        }
    }

    /// The names that a row of so many values stands for, if it has the right length.
    pub fn for_width(&self, width: usize) -> Option<&[String]> {
        let choices = [Some(&self.names), self.complex.as_ref()];
        let fitting = choices.into_iter().flatten().find(|n| n.len() == width);
        fitting.map(Vec::as_slice)
    }

    /// For values without names.
    pub fn in_order(&self, width: usize) -> Result<Layout> {
        match self.for_width(width) {
            Some(_) => Ok(Layout {
                sources: (0..width).map(Source::Column).collect(),
                splits: width != self.names.len(),
            }),
            None => Err(format!(
                "found {}, but the problem has {}: {}",
                count(width, "value"),
                count(self.names.len(), "unknown"),
                listed(&self.names)
            )),
        }
    }

    /// Says how `in_order` reads the values, where there is a choice.
    pub fn order_note(&self, width: usize) -> Option<String> {
        let names = listed(self.for_width(width).filter(|_| width > 1)?);
        Some(format!(
            "the values have no names, and are taken as {names}"
        ))
    }

    pub fn by_name(&self, columns: &[impl AsRef<str>]) -> Result<Layout> {
        let columns: Vec<&str> = columns.iter().map(|name| name.as_ref().trim()).collect();
        let layout = |names: &[String], splits| {
            let header = Header::new(&columns, names);
            let sources = names.iter().map(|name| header.source(name));
            let sources = sources.collect::<Result<_>>()?;
            Ok(Layout { sources, splits })
        };
        layout(&self.names, false).or_else(|fault: String| match &self.complex {
            Some(names) => layout(names, true).map_err(|_| fault),
            None => Err(fault),
        })
    }

    pub fn are_named_by(&self, columns: &[impl AsRef<str>]) -> bool {
        // The length spares a long file without numbers a search of each line.
        2 * columns.len() >= self.names.len() && self.by_name(columns).is_ok()
    }

    /// Whether any of the columns is named after an unknown.
    pub fn are_among(&self, columns: &[impl AsRef<str>]) -> bool {
        let columns: HashSet<_> = columns.iter().map(|name| fold(name.as_ref())).collect();
        let mut names = self.names.iter().chain(self.complex.iter().flatten());
        names.any(|name| columns.contains(&fold(name)))
    }
}

impl Layout {
    /// `value` is asked only for the columns that are used.
    pub fn claim(&self, value: impl Fn(usize) -> Result<Coordinate>) -> Result<Claim> {
        let mut claim = Vec::with_capacity(self.sources.len());
        for source in &self.sources {
            let found = match *source {
                Source::Column(at) => value(at)?,
                Source::Ends([lower, upper]) => Coordinate::between(value(lower)?, value(upper)?)?,
                Source::Parts([re, im]) => Coordinate::from_parts(value(re)?, value(im)?)?,
            };
            if self.splits {
                let parts = [found.real, found.imaginary.unwrap_or_default()];
                claim.extend(parts.map(Coordinate::on_the_line));
            } else {
                claim.push(found);
            }
        }
        Ok(claim)
    }

    pub fn is_in_order(&self) -> bool {
        self.sources.is_sorted_by_key(|source| match *source {
            Source::Column(at) | Source::Ends([at, _]) | Source::Parts([at, _]) => at,
        })
    }

    pub fn columns(&self) -> HashSet<usize> {
        let columns = |source: &Source| match *source {
            Source::Column(at) => [at, at],
            Source::Ends(both) | Source::Parts(both) => both,
        };
        self.sources.iter().flat_map(columns).collect()
    }

    /// Says which named columns play no part.
    pub fn note(&self, names: &[impl AsRef<str>]) -> Option<String> {
        let used = self.columns();
        let names = names.iter().map(AsRef::as_ref).enumerate();
        let unused = names.filter(|(at, name)| !used.contains(at) && !name.is_empty());
        let unused: Vec<_> = unused.map(|column| column.1).collect();
        (!unused.is_empty()).then(|| format!("not used: {}", listed(&unused)))
    }
}

struct Header<'a> {
    columns: &'a [&'a str],
    /// The columns that have exactly an unknown's name; and all others, by their folded names.
    exact: HashMap<&'a str, Vec<usize>>,
    folded: HashMap<String, Vec<usize>>,
    /// How many unknowns have each folded name.
    sharing: HashMap<String, usize>,
}

impl<'a> Header<'a> {
    fn new(columns: &'a [&'a str], unknowns: &[String]) -> Header<'a> {
        let mut header = Header {
            columns,
            exact: HashMap::new(),
            folded: HashMap::new(),
            sharing: HashMap::new(),
        };
        let known: HashSet<&str> = unknowns.iter().map(String::as_str).collect();
        for (at, name) in columns.iter().enumerate() {
            match known.contains(name) {
                true => header.exact.entry(name).or_default().push(at),
                false => header.folded.entry(fold(name)).or_default().push(at),
            }
        }
        for name in unknowns {
            *header.sharing.entry(fold(name)).or_default() += 1;
        }
        header
    }

    fn source(&self, name: &str) -> Result<Source> {
        let only = |found: Option<&Vec<usize>>| match found.map(Vec::as_slice) {
            Some(&[first, second, ..]) => Err(format!(
                "{} and {} both stand for {name}",
                quoted(self.columns[first]),
                quoted(self.columns[second])
            )),
            found => Ok(found.map(|found| found[0])),
        };
        let key = fold(name);
        // Between unknowns such as x and X, only the exact name decides.
        let loose = |tag: &str| {
            let spellings = [format!("{name}_{tag}"), format!("{tag}_{name}")];
            let tagged = spellings.iter().map(|spelling| fold(spelling));
            // The part of an entry is written z_re(1).
            let inner = name.split_once('(');
            let inner = inner.map(|(stem, index)| fold(&format!("{stem}_{tag}({index}")));
            let mut keys = tagged
                .chain(inner)
                .filter(|k| !self.sharing.contains_key(k));
            let found = keys.find_map(|key| self.folded.get(&key));
            only(found.filter(|_| self.sharing[&key] == 1))
        };
        let plain = match self.exact.get(name) {
            None if self.sharing[&key] == 1 => only(self.folded.get(&key))?,
            found => only(found)?,
        };
        for [re, im] in PARTS {
            if let (Some(re), Some(im)) = (loose(re)?.or(plain), loose(im)?) {
                return Ok(Source::Parts([re, im]));
            }
        }
        // Beside a value, bounds may well be those of the search, which would fit any root.
        if let Some(at) = plain {
            return Ok(Source::Column(at));
        }
        for [lower, upper] in ENDS {
            if let (Some(lower), Some(upper)) = (loose(lower)?, loose(upper)?) {
                return Ok(Source::Ends([lower, upper]));
            }
        }
        Err(format!(
            "the unknown {name} is not among the names {}",
            listed(self.columns)
        ))
    }
}

/// The name without case and punctuation, so that `x(1)`, `X1`, `x_1` and R's `x.1.` are alike.
/// Primes, signs and the like stay, since `x'` is not `x`.
fn fold(name: &str) -> String {
    let words = name.split(|c: char| c.is_whitespace() || "_.,()[]\u{FEFF}\u{200B}".contains(c));
    let mut folded = String::new();
    for word in words {
        if folded.ends_with(char::is_numeric) && word.starts_with(char::is_numeric) {
            folded.push(',');
        }
        folded += &word.to_lowercase();
    }
    folded
}

pub fn listed(names: &[impl AsRef<str>]) -> String {
    let shown: Vec<_> = names.iter().take(8).map(|n| quoted(n.as_ref())).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
