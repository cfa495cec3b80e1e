//! Lists as Python, NumPy, SymPy, Julia, MATLAB, Mathematica and Maple print them.
//!
//! They differ from JSON in their punctuation, so they are rewritten as JSON with each value on its
//! own line still, and the reader of JSON gives them their meaning.

use super::brackets::{Bracketed, outermost, split, values};
use super::columns::Unknowns;
use super::json;
use super::reading::{Reading, Result, on_line};

/// No list of solutions is nested nearly as deep.
const DEEPEST: usize = 16;

/// What stands for its first argument, once any module is taken off its name.
const WRAPPERS: &str = "array matrix tensor Array Matrix Vector ImmutableDenseMatrix \
    MutableDenseMatrix float32 float64 longdouble complex128 int64 mpf Float Decimal";
/// What stands for all of its arguments.
const COLLECTIONS: &str = "FiniteSet Tuple List set mpc";
/// The signs between a name and its value. The longer come first.
const RULES: [&str; 8] = ["->", "=>", "==", "\\[Rule]", "→", "\u{F522}", "=", ":"];

/// `None` unless the text has the look of such a list.
pub fn read(text: &str, unknowns: &Unknowns) -> Option<Result<Reading>> {
    let body = without_labels(text);
    let is_one_line =
        !body.contains('\n') && body.contains(", ") && split(body, |c| c == ',').len() > 1;
    let starts_list =
        |item: &str| Bracketed::parse(item).is_some_and(|it| kind(&it) != Kind::Other);
    let mut items = split(body, |c| c == ',' || c == '\n');
    items.retain(|item| !item.is_empty());
    if !(is_one_line || body == "EmptySet" || items.first().is_some_and(|first| starts_list(first)))
    {
        return None;
    }
    let mut writer = Writer::new(text);
    let written = match items[..] {
        [only] if rule(only).is_none() => writer.value(only, 0),
        _ => writer.list(&items, 0),
    };
    Some(written.and_then(|()| json::read_printed(&writer.json, unknowns)))
}

/// The items, which are parts of the text, as a list in JSON.
pub fn translate_list(text: &str, items: &[&str]) -> Result<String> {
    let mut writer = Writer::new(text);
    writer.list(items, 0)?;
    Ok(writer.json)
}

/// Without `Out[3]=`, `sol :=`, Julia's `2-element Vector{Float64}:`, and a last `;`.
fn without_labels(text: &str) -> &str {
    let text = text.trim().trim_end_matches([';', ':']).trim_end();
    let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
    if first.trim_end().ends_with("}:") && first.contains("-element ") {
        return rest.trim();
    }
    let Some((label, value)) = rule(text) else {
        return text;
    };
    let value = value.trim_start_matches('=').trim_start();
    let is_word = !label.contains(['\n', ',', ' ']);
    let is_list = Bracketed::parse(split(value, |c| c == ',' || c == '\n')[0]);
    let is_list = is_list.is_some_and(|it| kind(&it) != Kind::Other);
    match is_word
        && (label.starts_with("Out") || is_list)
        && !outermost(value).any(|it| it.1 == '=')
    {
        true => value,
        false => text,
    }
}

/// The name and the value of `x -> 1`, `x: 1` or `x = 1`.
fn rule(item: &str) -> Option<(&str, &str)> {
    outermost(item).find_map(|(at, _)| {
        let value = RULES
            .iter()
            .find_map(|sign| item[at..].strip_prefix(sign))?;
        Some((item[..at].trim(), value.trim()))
    })
}

#[derive(PartialEq)]
enum Kind {
    List,
    Wrapper,
    /// A formula, such as `(1+2j)` or `sqrt(2)`.
    Other,
}

fn kind(bracketed: &Bracketed) -> Kind {
    let name = bracketed.before.rsplit('.').next().unwrap_or_default();
    let is_path = bracketed
        .before
        .chars()
        .all(|c| c.is_alphanumeric() || c == '.');
    let is_among = |names: &str| is_path && names.split_whitespace().any(|known| known == name);
    // Julia puts the type of the entries before a list.
    let is_type = ["Float", "Complex", "Vector", "Any"]
        .iter()
        .any(|it| bracketed.before.starts_with(it));
    match (bracketed.before, bracketed.opening) {
        ("", '(') if split(bracketed.inside, |c| c == ',').len() == 1 => Kind::Other,
        ("", _) => Kind::List,
        (_, '[') if is_type => Kind::List,
        (_, '(') if is_among(COLLECTIONS) => Kind::List,
        (_, '(') if is_among(WRAPPERS) => Kind::Wrapper,
        _ => Kind::Other,
    }
}

struct Writer<'a> {
    text: &'a str,
    json: String,
    /// The bytes of the text whose line ends have been written, and the line that they end on.
    passed: usize,
    line: usize,
    multiplies_by_blank: bool,
}

impl Writer<'_> {
    fn new(text: &str) -> Writer<'_> {
        Writer {
            text,
            json: String::new(),
            passed: 0,
            line: 1,
            // Mathematica puts its lists in braces, and a blank for `*`.
            multiplies_by_blank: text.contains('{'),
        }
    }

    /// Starts as many new lines as the text has before this part of it.
    fn move_to(&mut self, part: &str) {
        let offset = (part.as_ptr().addr() - self.text.as_ptr().addr()).max(self.passed);
        let lines = self.text[self.passed..offset].matches('\n').count();
        self.json += &"\n".repeat(lines);
        (self.passed, self.line) = (offset, self.line + lines);
    }

    fn fault(&self, fault: &str) -> String {
        on_line(self.line)(fault.into())
    }

    fn value(&mut self, item: &str, depth: usize) -> Result<()> {
        self.move_to(item);
        if depth > DEEPEST {
            return Err(self.fault("these lists are nested too deep"));
        }
        if item == "EmptySet" {
            return self.list(&[], depth);
        }
        match Bracketed::parse(item).map(|it| (kind(&it), it)) {
            Some((Kind::List, list)) => self.entries(&list, depth + 1),
            Some((Kind::Wrapper, call)) => {
                self.value(split(call.inside, |c| c == ',')[0], depth + 1)
            }
            _ if ["...", "…", "⋮"].iter().any(|mark| item.contains(mark)) => {
                Err(self
                    .fault("values or digits were left out here in printing; print all of them"))
            }
            _ => {
                let scalar = self.scalar(item);
                self.string(&scalar);
                Ok(())
            }
        }
    }

    fn entries(&mut self, list: &Bracketed, depth: usize) -> Result<()> {
        let row = |text| {
            let mut items = split(text, |c| c == ',');
            if items.len() == 1 && list.opening == '[' && rule(text).is_none() {
                return values(text);
            }
            items.pop_if(|last| last.is_empty());
            items
        };
        let rows = split(list.inside, |c| c == ';');
        if let [only] = rows[..] {
            return self.list(&row(only), depth);
        }
        self.separated(['[', ']'], &rows, |writer, text| {
            writer.list(&row(text), depth + 1)
        })
    }

    fn list(&mut self, items: &[&str], depth: usize) -> Result<()> {
        let rules: Option<Vec<_>> = items.iter().map(|item| rule(item)).collect();
        let entry = |writer: &mut Self, (name, value): (&str, &str)| {
            writer.move_to(name);
            writer.string(&plain_name(name));
            writer.json.push(':');
            writer.value(value, depth)
        };
        match (rules.as_deref(), items) {
            // Maple lists the roots of one unknown as [x = 1, x = 2].
            (Some(rules @ [first, _, ..]), _) if rules.iter().all(|it| it.0 == first.0) => self
                .separated(['[', ']'], rules, |writer, rule| {
                    writer.separated(['{', '}'], &[rule], entry)
                }),
            (Some(rules @ [_, ..]), _) => self.separated(['{', '}'], rules, entry),
            // With set=True, SymPy gives the names and then the solutions.
            (_, &[names, solutions])
                if depth == 1 && are_names(names) && solutions.starts_with(['{', 's']) =>
            {
                let entries = [("variables", names), ("solutions", solutions)];
                self.separated(['{', '}'], &entries, |writer, (key, value)| {
                    writer.string(key);
                    writer.json.push(':');
                    writer.value(value, depth)
                })
            }
            _ => self.separated(['[', ']'], items, |writer, item| writer.value(item, depth)),
        }
    }

    fn separated<T: Copy>(
        &mut self,
        [opening, closing]: [char; 2],
        items: &[T],
        write: impl Fn(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        self.json.push(opening);
        for (position, &item) in items.iter().enumerate() {
            if position > 0 {
                self.json.push(',');
            }
            write(self, item)?;
        }
        self.json.push(closing);
        Ok(())
    }

    fn string(&mut self, text: &str) {
        self.json += &serde_json::Value::from(text).to_string();
    }

    /// Without quotes, and without Mathematica's marks: ``1.5`16.*^-3`` is 1.5e-3.
    fn scalar(&self, item: &str) -> String {
        let item = item.trim_matches(['\'', '"']).replace("\\\n", "");
        let mut pieces = item.split('`');
        let mut plain = pieces.next().unwrap_or_default().to_owned();
        plain.extend(
            pieces.map(|it| it.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.')),
        );
        let plain = plain.replace("*^", "e").replace("\\[ImaginaryI]", "I");
        let mut joined = String::new();
        for word in plain.split_whitespace() {
            let ends_operand = joined.ends_with(|c: char| c.is_alphanumeric() || ".)]".contains(c));
            let starts_factor = word.starts_with(|c: char| c.is_alphabetic() || c == '(');
            match joined.is_empty() {
                true => {}
                false if self.multiplies_by_blank && ends_operand && starts_factor => {
                    joined.push('*')
                }
                false => joined.push(' '),
            }
            joined += word;
        }
        joined
    }
}

/// Without quotes, and with Mathematica's `Subscript[x, 1]` as `x[1]`.
fn plain_name(name: &str) -> String {
    let subscript = Bracketed::parse(name).filter(|it| it.before == "Subscript");
    match subscript.and_then(|it| it.inside.split_once(',')) {
        Some((stem, index)) => format!("{stem}[{}]", index.trim()),
        None => name.trim_matches(['\'', '"']).to_owned(),
    }
}

fn are_names(item: &str) -> bool {
    let is_name = |name: &&str| name.starts_with(char::is_alphabetic) && !name.contains('(');
    let list = Bracketed::parse(item).filter(|it| it.before.is_empty());
    list.is_some_and(|it| {
        split(it.inside, |c| c == ',').iter().all(is_name) && rule(it.inside).is_none()
    })
}
