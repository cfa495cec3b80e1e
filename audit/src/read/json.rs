//! JSON and JSON Lines: lists of points or boxes, bare or in an object such as `solve --json` prints.
//!
//! Values are kept as their text, so that numbers stay exact, a repeated key is seen, and a fault
//! has a line.

use super::columns::{Layout, Unknowns};
use super::reading::{Reading, Result, left_open, on_line};
use crate::coordinate::{Claim, Coordinate};
use crate::words::{count, listed, quoted};
use serde::de::{Deserializer, IgnoredAny, MapAccess, Visitor};
use serde_json::value::RawValue;

/// The keys under which an object may have its solutions, their names, and one solution's values.
const LISTS: [&str; 5] = ["roots", "solutions", "points", "boxes", "data"];
const NAMES: [&str; 4] = ["variables", "unknowns", "names", "columns"];
const VALUES: [&str; 5] = ["box", "point", "solution", "values", "x"];

type Entries<'a> = Vec<(String, &'a RawValue)>;

struct Reader<'a> {
    text: &'a str,
    unknowns: &'a Unknowns,
    names: Option<Vec<String>>,
    notes: Vec<String>,
    /// Reads a value that is neither a list nor an object.
    scalar: fn(&str) -> Result<Coordinate>,
}

pub fn recognises(text: &str) -> bool {
    let mut stream = serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
    // Mathematica's `{}` is an empty list.
    text.trim_start().starts_with(['[', '{'])
        && text.trim() != "{}"
        && stream.all(|value| value.is_ok())
}

pub fn read(text: &str, unknowns: &Unknowns) -> Result<Reading> {
    read_with(text, unknowns, Coordinate::parse)
}

/// For a printed list that has been rewritten as JSON. Its values may be formulas.
pub fn read_printed(text: &str, unknowns: &Unknowns) -> Result<Reading> {
    Ok(Reading {
        format: "printed list",
        ..read_with(text, unknowns, Coordinate::of_formula)?
    })
}

fn read_with(
    text: &str,
    unknowns: &Unknowns,
    scalar: fn(&str) -> Result<Coordinate>,
) -> Result<Reading> {
    let stream = serde_json::Deserializer::from_str(text).into_iter();
    let values: serde_json::Result<Vec<&RawValue>> = stream.collect();
    let values = values.map_err(|error| format!("not valid JSON: {error}"))?;
    let mut reader = Reader {
        text,
        unknowns,
        names: None,
        notes: Vec::new(),
        scalar,
    };
    let list = match values[..] {
        [document] => reader.document(document)?,
        _ => reader.solutions(&values)?,
    };
    Ok(Reading {
        list,
        format: "JSON",
        notes: reader.notes,
    })
}

impl<'a> Reader<'a> {
    fn fault(&self, value: &RawValue, fault: String) -> String {
        let offset = value.get().as_ptr().addr() - self.text.as_ptr().addr();
        on_line(1 + self.text[..offset].matches('\n').count())(fault)
    }

    fn note(&mut self, note: Option<String>) {
        // Every solution may have other keys, and a few examples are enough.
        let new = note.filter(|note| self.notes.len() < 8 && !self.notes.contains(note));
        self.notes.extend(new);
    }

    /// The value of the one key among `keys` that the object has.
    fn one_of(&self, entries: &Entries<'a>, keys: &[&str]) -> Result<Option<&'a RawValue>> {
        let is_key = |name: &str| keys.iter().any(|key| key.eq_ignore_ascii_case(name.trim()));
        let mut found = entries.iter().filter(|entry| is_key(&entry.0));
        match (found.next(), found.next()) {
            (Some(first), Some(second)) => {
                let both = format!("{} and {}", quoted(&first.0), quoted(&second.0));
                Err(self.fault(second.1, format!("the object has both {both}; keep one")))
            }
            (first, _) => Ok(first.map(|entry| entry.1)),
        }
    }

    fn document(&mut self, document: &'a RawValue) -> Result<Vec<Claim>> {
        let Some(entries) = object(document) else {
            return self.list(document);
        };
        if let Some(names) = self.one_of(&entries, &NAMES)? {
            let parsed = serde_json::from_str(names.get());
            let fault = |_| self.fault(names, "expected a list of the unknowns' names".into());
            self.names = Some(parsed.map_err(fault)?);
        }
        let open = self.one_of(&entries, &["undecided"])?.and_then(array);
        let open = open.filter(|regions| !regions.is_empty());
        self.note(open.map(|regions| left_open(&count(regions.len(), "region"))));
        if let Some(list) = self.one_of(&entries, &LISTS)? {
            return self.list(list);
        }
        let keys: Vec<_> = entries.iter().map(|entry| &entry.0).collect();
        match self.unknowns.by_name(&keys) {
            Ok(layout) => {
                let used = layout.columns();
                if used.iter().all(|&at| array(entries[at].1).is_some()) {
                    self.columns(document, &entries)
                } else if used.iter().all(|&at| self.is_indexed(entries[at].1)) {
                    self.indexed_columns(document, &entries, &layout)
                } else {
                    self.solutions(&[document])
                }
            }
            Err(_) if are_numbered(&entries) => self.numbered(document, &entries),
            Err(_) if self.one_of(&entries, &VALUES)?.is_some() => self.solutions(&[document]),
            Err(fault) => Err(self.fault(
                document,
                format!(
                    "the object has none of the keys {}, and {fault}",
                    listed(&LISTS)
                ),
            )),
        }
    }

    /// An object with a list of values for each unknown.
    fn columns(&mut self, document: &RawValue, entries: &Entries<'a>) -> Result<Vec<Claim>> {
        let keys: Vec<_> = entries.iter().map(|entry| &entry.0).collect();
        let layout = self.unknowns.by_name(&keys)?;
        let columns = entries.iter().map(|e| array(e.1).unwrap_or_default());
        let columns: Vec<_> = columns.collect();
        let lengths: Vec<_> = layout
            .columns()
            .iter()
            .map(|&at| columns[at].len())
            .collect();
        if lengths.iter().any(|&length| length != lengths[0]) {
            return Err(self.fault(document, "the unknowns' lists differ in length".into()));
        }
        if lengths[0] == 2 {
            let fault = "this may be two points or one box; write a list with one item for each";
            return Err(self.fault(document, fault.into()));
        }
        self.note(layout.note(&keys));
        let claim = |row: usize| layout.claim(|at| self.coordinate(columns[at][row]));
        (0..lengths[0]).map(claim).collect()
    }

    /// Whether this is an object with a value under each label, and not one value in two parts.
    fn is_indexed(&self, value: &'a RawValue) -> bool {
        let is_flat = |entries: Entries| entries.iter().all(|entry| is_scalar(entry.1));
        object(value).is_some_and(is_flat) && self.coordinate(value).is_err()
    }

    /// What pandas writes by default: for each column, an object with a value for each row.
    fn indexed_columns(
        &mut self,
        document: &RawValue,
        entries: &Entries<'a>,
        layout: &Layout,
    ) -> Result<Vec<Claim>> {
        let columns: Vec<Entries> = entries
            .iter()
            .map(|e| object(e.1).unwrap_or_default())
            .collect();
        let labels = |at: &usize| columns[*at].iter().map(|cell| &cell.0).collect::<Vec<_>>();
        let used: Vec<_> = layout.columns().iter().map(labels).collect();
        if used.iter().any(|labels| *labels != used[0]) {
            return Err(self.fault(
                document,
                "the unknowns' columns differ in their rows".into(),
            ));
        }
        let keys: Vec<_> = entries.iter().map(|entry| &entry.0).collect();
        self.note(layout.note(&keys).filter(|_| !are_numbered(entries)));
        let claim = |row: usize| layout.claim(|at| self.coordinate(columns[at][row].1));
        (0..used[0].len()).map(claim).collect()
    }

    /// An object whose keys only count, as pandas writes rows, a series, or columns without names.
    fn numbered(&mut self, document: &RawValue, entries: &Entries<'a>) -> Result<Vec<Claim>> {
        let items: Vec<&RawValue> = entries.iter().map(|entry| entry.1).collect();
        if !items
            .iter()
            .all(|item| object(item).is_some_and(|it| are_numbered(&it)))
        {
            return self.items(&items);
        }
        let layout = self.unknowns.in_order(items.len());
        let layout = layout.map_err(|fault| self.fault(document, fault))?;
        self.note(Some(
            "the outer keys are taken for columns, as pandas writes them by default".into(),
        ));
        self.note(self.unknowns.order_note(items.len()));
        self.indexed_columns(document, entries, &layout)
    }

    fn list(&mut self, list: &'a RawValue) -> Result<Vec<Claim>> {
        let fault = || self.fault(list, "expected a list of solutions".into());
        self.items(&array(list).ok_or_else(fault)?)
    }

    /// Several solutions, or the values of one, perhaps as a column.
    fn items(&mut self, items: &[&'a RawValue]) -> Result<Vec<Claim>> {
        let is_value = |item: &&RawValue| match array(item).as_deref() {
            Some([only]) => is_scalar(only),
            _ => is_scalar(item),
        };
        match items {
            [first, ..] if items.iter().all(is_value) && self.unknowns.for_width(1).is_none() => {
                let claim = self.unnamed(items);
                Ok(vec![claim.map_err(|fault| self.placed(first, fault, 1))?])
            }
            _ => self.solutions(items),
        }
    }

    /// For a fault in the solution with that number.
    fn placed(&self, item: &RawValue, fault: String, number: usize) -> String {
        match fault.starts_with("line ") {
            true => format!("solution {number}, {fault}"),
            false => format!("solution {number}, {}", self.fault(item, fault)),
        }
    }

    fn solutions(&mut self, items: &[&'a RawValue]) -> Result<Vec<Claim>> {
        let mut list = Vec::new();
        for item in items {
            let claim = self.solution(item);
            list.push(claim.map_err(|fault| self.placed(item, fault, list.len() + 1))?);
        }
        Ok(list)
    }

    fn solution(&mut self, item: &'a RawValue) -> Result<Claim> {
        let Some(entries) = object(item) else {
            return self.unnamed(&array(item).unwrap_or(vec![item]));
        };
        let keys: Vec<_> = entries.iter().map(|entry| &entry.0).collect();
        let fault = match self.unknowns.by_name(&keys) {
            Ok(_) => return self.named(&entries),
            Err(fault) => fault,
        };
        // SciPy calls the whole point x; but next to other unknowns' names, x is one of them.
        let is_x = |key: &&String| key.trim().eq_ignore_ascii_case("x");
        let (x, others): (Vec<_>, Vec<_>) = keys.into_iter().partition(is_x);
        if !x.is_empty() && self.unknowns.are_among(&others) || x.len() > 1 {
            return Err(fault);
        }
        let inner = self.one_of(&entries, &VALUES)?;
        match (inner.and_then(array), inner.and_then(object)) {
            (Some(values), _) => self.unnamed(&values),
            (_, Some(entries)) => self.named(&entries),
            _ => Err(fault),
        }
    }

    fn named(&mut self, entries: &Entries<'a>) -> Result<Claim> {
        let keys: Vec<_> = entries.iter().map(|entry| &entry.0).collect();
        let layout = self.unknowns.by_name(&keys)?;
        self.note(layout.note(&keys));
        layout.claim(|at| self.coordinate(entries[at].1))
    }

    fn unnamed(&mut self, values: &[&RawValue]) -> Result<Claim> {
        let (layout, note) = match &self.names {
            Some(names) if names.len() != values.len() => {
                let found = count(values.len(), "value");
                return Err(format!("found {found} for the names {}", listed(names)));
            }
            Some(names) => {
                let layout = self.unknowns.by_name(names)?;
                let note = layout.note(names);
                (layout, note)
            }
            None => (
                self.unknowns.in_order(values.len())?,
                self.unknowns.order_note(values.len()),
            ),
        };
        self.note(note);
        layout.claim(|at| self.coordinate(values[at]))
    }

    fn coordinate(&self, value: &'a RawValue) -> Result<Coordinate> {
        let scalar = |value: &RawValue| {
            let text = serde_json::from_str::<String>(value.get());
            (self.scalar)(text.as_deref().unwrap_or(value.get()))
        };
        let parsed = match (array(value).as_deref(), object(value)) {
            (Some(&[only]), _) => scalar(only),
            (Some(&[lower, upper]), _) => {
                scalar(lower).and_then(|lower| Coordinate::between(lower, scalar(upper)?))
            }
            (_, Some(entries)) => {
                // {"re": …, "im": …} and {"lower": …, "upper": …} are read as such columns are.
                let keys: Vec<_> = entries.iter().map(|e| format!("z_{}", e.0)).collect();
                match Unknowns::named(vec!["z".into()]).by_name(&keys) {
                    Ok(layout) if keys.len() == 2 => layout.claim(|at| scalar(entries[at].1)),
                    _ => Err("a value's keys are `re` and `im`, or `lower` and `upper`".into()),
                }
                .map(|mut claim| claim.remove(0))
            }
            _ => scalar(value),
        };
        parsed.map_err(|fault| self.fault(value, fault))
    }
}

fn are_numbered(entries: &Entries) -> bool {
    !entries.is_empty() && entries.iter().all(|entry| entry.0.parse::<u64>().is_ok())
}

fn is_scalar(value: &RawValue) -> bool {
    !value.get().starts_with(['[', '{'])
}

fn array(value: &RawValue) -> Option<Vec<&RawValue>> {
    value.get().starts_with('[').then_some(())?;
    serde_json::from_str(value.get()).ok()
}

fn object(value: &RawValue) -> Option<Entries<'_>> {
    struct Collector;

    impl<'a> Visitor<'a> for Collector {
        type Value = Entries<'a>;

        fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<M: MapAccess<'a>>(
            self,
            mut map: M,
        ) -> std::result::Result<Entries<'a>, M::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }

    value.get().starts_with('{').then_some(())?;
    let mut parser = serde_json::Deserializer::from_str(value.get());
    parser.deserialize_map(Collector).ok()
}
