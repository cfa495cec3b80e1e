//! The texts of a problem, in the order in which they are read.

use crate::encoding::decode;
use crate::error::{Fault, Result, Source};
use crate::input::Input;
use crate::limits::MAX_FILE_BYTES;
use crate::smt::starts_as_script;

/// What a text says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    File,
    Constants,
    Variables,
    Constraints,
    Claims,
    Expression,
}

/// The role of each source, and the sources. A file comes first.
pub fn texts(input: &Input, expression: Option<&str>) -> Result<(Vec<Role>, Vec<Source>)> {
    let mut texts = Vec::new();
    if let Some((name, bytes)) = &input.file {
        check_size(name, bytes.len())?;
        if starts_as_script(bytes) {
            return Err(Fault::new(format!(
                "{name} is an SMT-LIB script; `miranda smt` decides those"
            )));
        }
        texts.push((Role::File, Source::new(name, &decode(bytes))));
    }
    let expression = Vec::from_iter(expression.map(str::to_owned));
    for (role, name, options) in [
        (Role::Constants, "--const", &input.constants),
        (Role::Variables, "--var", &input.variables),
        (Role::Claims, "claim", &input.claims),
        (Role::Constraints, "--eq", &input.constraints),
        (Role::Expression, "expression", &expression),
    ] {
        for text in options {
            check_size(name, text.len())?;
            texts.push((role, Source::new(name, text)));
        }
    }
    Ok(texts.into_iter().unzip())
}

fn check_size(name: &str, bytes: usize) -> Result<()> {
    if bytes > MAX_FILE_BYTES {
        let mebibytes = MAX_FILE_BYTES >> 20;
        return Err(Fault::limit(format!(
            "{name} is larger than {mebibytes} MiB"
        )));
    }
    Ok(())
}
