//! What `solve` and `split` are given to work on, which is recognised by its content.

use super::{
    arguments::Region,
    operands::file_and_equations,
    streams::{input_name, open, unreadable},
};
use crate::{Error, Problem, ProblemBuilder};
use miranda_solver::shard::{Input, peek};
use std::{io::Read, path::PathBuf};

pub enum Work {
    /// Not yet read, since it may be a sweep.
    Problem(ProblemBuilder),
    Certificate(Box<dyn Read>),
    Shard(Box<dyn Read>),
}

impl Work {
    pub fn read(
        operands: &[PathBuf],
        equations: &[String],
        region: &Region,
    ) -> Result<Work, Error> {
        let (file, equations) = file_and_equations(operands, equations)?;
        let mut builder = Problem::builder();
        if let Some(path) = file {
            let name = input_name(path);
            let (input, source) = peek(open(path)?).map_err(|error| unreadable(path, error))?;
            match input {
                Input::Other => builder = builder.reader(name, Ok(source))?,
                _ if !equations.is_empty() || !region.is_empty() => {
                    return Err(Error::input(format!(
                        "{name} holds its problem: leave out --eq, --var, --const and --complex"
                    )));
                }
                Input::Certificate => return Ok(Work::Certificate(Box::new(source))),
                Input::Shard => return Ok(Work::Shard(Box::new(source))),
            }
        }
        let (builder, equations) = (region.apply(builder), equations.iter());
        Ok(Work::Problem(
            equations.fold(builder, ProblemBuilder::constraint),
        ))
    }
}
