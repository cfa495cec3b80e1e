//! Finds each unknown among the columns, keys or names of a file.

use super::indices::{counted_from_one, doubt_on_origin, fold};
use super::reading::Result;
use crate::coordinate::{Claim, Coordinate};
use crate::words::{count, listed, quoted};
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
    /// Both kinds of name, folded.
    folded: HashSet<String>,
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
    /// Whether `x[0]` was taken for `x(1)`.
    counts_from_zero: bool,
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
        let complex: Option<Vec<String>> = names.chunks(2).map(joined).collect();
        let all = names.iter().chain(complex.iter().flatten());
        Unknowns {
            folded: all.map(|name| fold(name)).collect(),
            complex,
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
                counts_from_zero: false,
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
            let renumbered = counted_from_one(&columns, names);
            let meanings: Vec<&str> = match &renumbered {
                Some(renumbered) => renumbered.iter().map(String::as_str).collect(),
                None => columns.clone(),
            };
            let header = Header::new(&columns, &meanings, names);
            let sources = names.iter().map(|name| header.source(name));
            let sources = sources.collect::<Result<_>>()?;
            doubt_on_origin(&meanings, names).map_or(Ok(()), Err)?;
            Ok(Layout {
                sources,
                splits,
                counts_from_zero: renumbered.is_some(),
            })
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
        let mut columns = columns.iter();
        columns.any(|name| self.folded.contains(&fold(name.as_ref())))
    }

    /// As `are_among`, for one name, which may also be that of a first entry counted from 0.
    pub fn are_meant_by(&self, name: &str) -> bool {
        self.are_among(&[name, &name.replace("[0]", "[1]")])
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

    /// The named columns that play no part.
    pub fn unused<'a>(&self, names: &'a [impl AsRef<str>]) -> Vec<&'a str> {
        let used = self.columns();
        let names = names.iter().map(AsRef::as_ref).enumerate();
        let unused = names.filter(|(at, name)| !used.contains(at) && !name.is_empty());
        unused.map(|column| column.1).collect()
    }

    /// Says how the names were read, unless that is plain.
    pub fn note(&self, names: &[impl AsRef<str>]) -> Option<String> {
        let unused = self.unused(names);
        let mut parts = Vec::new();
        if self.counts_from_zero {
            parts.push("indices in square brackets are counted from 0".to_owned());
        }
        if !unused.is_empty() {
            parts.push(format!("not used: {}", listed(&unused)));
        }
        (!parts.is_empty()).then(|| parts.join("; "))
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
    /// `meanings` are the columns' names, with any indices counted from 1.
    fn new(columns: &'a [&'a str], meanings: &[&'a str], unknowns: &[String]) -> Header<'a> {
        let mut header = Header {
            columns,
            exact: HashMap::new(),
            folded: HashMap::new(),
            sharing: HashMap::new(),
        };
        let known: HashSet<&str> = unknowns.iter().map(String::as_str).collect();
        for (at, name) in meanings.iter().enumerate() {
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
