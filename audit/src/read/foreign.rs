//! Files that are not read. Each is refused by name, so that no reader takes it for something else.

use super::reading::{numbered, on_line};

const SPREADSHEET: &str = "this is a spreadsheet or an archive; save the solutions as CSV";

/// Files that are easily given by mistake, by their first bytes.
const BINARY: [(&[u8], &str); 6] = [
    (b"PK\x03\x04", SPREADSHEET),
    (b"\xD0\xCF\x11\xE0", SPREADSHEET),
    (b"\x1F\x8B", "this file is compressed; unpack it first"),
    (
        b"\x93NUMPY",
        "this is NumPy's binary format; save the solutions with numpy.savetxt",
    ),
    (
        b"MATLAB 5.0 MAT",
        "this is MATLAB's binary format; save the solutions with writematrix",
    ),
    (
        &miranda_traces::MAGIC,
        "this is a certificate; `check --json` prints its roots",
    ),
];

pub fn binary_refusal(bytes: &[u8]) -> Option<String> {
    let kind = BINARY.iter().find(|kind| bytes.starts_with(kind.0));
    kind.map(|kind| kind.1.to_owned())
}

/// For the lines of a printed matrix that change what its numbers mean, and could pass for titles.
pub fn layout_refusal(text: &str) -> Option<String> {
    numbered(text).find_map(|(number, line)| {
        let words: Vec<&str> = line.split_whitespace().take(5).collect();
        let is_numeric = |word: &str| word.parse::<f64>().is_ok();
        let cause = match words[..] {
            [factor, "*"] | ["Column", "Scale", "Factor", factor] if is_numeric(factor) => {
                "a factor for all the values"
            }
            ["Columns", first, "through" | "and", _] if is_numeric(first) => {
                "a part of a matrix that was too wide to print"
            }
            _ => return None,
        };
        let fault = format!("this is {cause}; save the solutions with writematrix");
        Some(on_line(number)(fault))
    })
}

/// For text that no reader has understood: whose it seems to be, if that can be told.
pub fn printed_refusal(text: &str) -> Option<String> {
    let text = text.trim();
    let starts_with_names = |opening: &str, sign: char| {
        let rest = text.strip_prefix(opening).unwrap_or_default();
        let name = rest.split_once(sign).map_or("", |parts| parts.0.trim());
        !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    let source = match () {
        () if text.starts_with('[') && text.ends_with("]:") => "msolve",
        () if text.starts_with('{') && text.contains("->") => "Mathematica",
        () if starts_with_names("[{", ':') || starts_with_names("{", ':') => "SymPy",
        () if starts_with_names("{", '=') || starts_with_names("[[", '=') => "Maple",
        () if is_counted_blocks(text) => "Bertini or HomotopyContinuation.jl",
        () if text.starts_with("ans =") => "MATLAB",
        () if text.starts_with("array(") || is_bracketed_without_commas(text) => "NumPy",
        () => return None,
    };
    Some(format!(
        "this looks like the output of {source}, which is not read; save the solutions as CSV, with the names in the first row and a solution in each further one"
    ))
}

/// A count, a blank line, and then a real and an imaginary part on each line.
fn is_counted_blocks(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim);
    let is_count = |line: &str| line.parse::<usize>().is_ok();
    let is_pair = |line: &str| line.split_whitespace().count() == 2;
    lines.next().is_some_and(is_count) && lines.next() == Some("") && lines.any(is_pair)
}

fn is_bracketed_without_commas(text: &str) -> bool {
    text.starts_with('[') && text.ends_with(']') && !text.contains(',')
}
