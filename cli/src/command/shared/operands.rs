//! Tells the equations among a command's operands from its file, as in `miranda solve 'x^2=4'`.

use super::streams::{is_standard, shown};
use crate::Error;
use std::{
    ffi::OsString,
    path::{Path, PathBuf},
};

/// A missing file with such an ending is reported as missing, whatever else its name holds.
const EXTENSIONS: [&str; 10] = [
    "smt2", "bch", "mbx", "rp", "phc", "ms", "txt", "in", "bin", "shard",
];

/// The operands' equations come before those of `--eq`.
pub fn file_and_equations<'a>(
    operands: &'a [PathBuf],
    further: &[String],
) -> Result<(Option<&'a Path>, Vec<String>), Error> {
    let (mut file, mut equations) = (None, Vec::new());
    for operand in operands {
        let is_file = is_standard(operand) || operand.symlink_metadata().is_ok();
        match operand.to_str().filter(|text| !is_file && is_formula(text)) {
            Some(formula) => equations.push(formula.trim().to_owned()),
            None => {
                if let Some(first) = file.replace(operand.as_path()) {
                    return Err(Error::input(format!(
                        "a problem has one file, but neither {} nor {} is an equation; put each equation in quotes",
                        shown(first),
                        shown(operand)
                    )));
                }
            }
        }
    }
    equations.extend_from_slice(further);
    Ok((file, equations))
}

/// Whether the text is far more likely a formula than the name of a file that is missing.
fn is_formula(text: &str) -> bool {
    let extension = Path::new(text).extension().and_then(|it| it.to_str());
    if extension.is_some_and(|found| EXTENSIONS.iter().any(|it| it.eq_ignore_ascii_case(found))) {
        return false;
    }
    let has_operator = text.contains(|c| "=<>^*+([|≤≥²³−".contains(c)) || text.contains(" - ");
    // `3x-1` is a formula, and `problem-1` a name.
    let has_short_names = text
        .split(|c: char| !c.is_alphabetic())
        .all(|name| name.chars().count() < 2);
    has_operator || text.contains('-') && has_short_names
}

/// Puts a blank before an operand such as `-x^2+4=0`, which would be taken for an option.
pub fn shielded(arguments: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments: Vec<OsString> = arguments.into_iter().collect();
    if arguments
        .get(1)
        .is_none_or(|command| command != "solve" && command != "audit" && command != "prove")
    {
        return arguments;
    }
    let mut may_be_value = false;
    for argument in &mut arguments[2..] {
        let text = argument.to_str().unwrap_or_default();
        let is_option = text.starts_with("--") || text.starts_with("-o");
        let is_operand =
            !may_be_value && !is_option && text.strip_prefix('-').is_some_and(is_formula);
        may_be_value = ["--", "--eq", "-o", "--output", "--resume"].contains(&text);
        if is_operand {
            *argument = format!(" {text}").into();
        }
    }
    arguments
}
