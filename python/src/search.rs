//! The searches. Each gives the certificate, and a report that is the solver's own but for `prove`.

use crate::{
    certificate::{Bytes, Description, Source, describe, written},
    failure::{Failure, InputError, Result},
    interrupt::{interruptible, interruptible_by},
    question::{Effort, Question},
};
use miranda::{AuditOptions, Claims, Coordinate, Problem};
use pyo3::prelude::*;
use std::path::PathBuf;

#[pyfunction]
pub fn solve(
    py: Python,
    question: &Question,
    effort: &Effort,
    resume: Option<Source>,
    output: Option<PathBuf>,
) -> Result<(Description, Bytes)> {
    interruptible_by(py, effort.own_stop(), |stop| {
        let (problem, options) = (question.builder.build()?, effort.options(stop));
        let earlier = resume.as_ref().map(Source::open).transpose()?;
        let (report, bytes) = written(output.as_deref(), |sink| match earlier {
            Some(earlier) => miranda::resume(&problem, &options, earlier, sink),
            None => miranda::solve(&problem, &options, sink),
        })?;
        Ok((describe(&report), bytes))
    })
}

#[pyfunction]
pub fn prove(
    py: Python,
    question: &Question,
    effort: &Effort,
    output: Option<PathBuf>,
) -> Result<(Description, Bytes)> {
    interruptible(py, |stop| {
        let options = effort.options(stop);
        let (report, bytes) = written(output.as_deref(), |sink| {
            miranda::prove(&question.builder, &options, sink)
        })?;
        Ok((describe(&report), bytes))
    })
}

/// The report, the JSON and the text that the command adds to it, and the certificate.
type Answer = (Description, String, String, Bytes);

#[pyfunction]
pub fn range(
    py: Python,
    expression: &str,
    question: &Question,
    effort: &Effort,
    output: Option<PathBuf>,
) -> Result<Answer> {
    interruptible(py, |stop| {
        let options = effort.options(stop);
        let (range, bytes) = written(output.as_deref(), |sink| {
            miranda::range(expression, &question.builder, &options, sink)
        })?;
        let report = describe(range.report());
        Ok((report, range.to_json(), range.to_string(), bytes))
    })
}

#[derive(FromPyObject)]
pub enum Solutions {
    File(PathBuf),
    /// Each coordinate is spelt as in a file.
    Rows(Vec<Vec<String>>),
}

impl Solutions {
    fn claims(&self, problem: &Problem) -> Result<Claims> {
        let rows = match self {
            Solutions::File(path) => return Ok(Claims::read(problem, path)?),
            Solutions::Rows(rows) => rows.iter().enumerate(),
        };
        let parse = |(position, row): (usize, &Vec<String>)| {
            let values = row.iter().map(|text| text.parse::<Coordinate>());
            values
                .collect::<std::result::Result<_, _>>()
                .map_err(|error| {
                    Failure(InputError::new_err(format!(
                        "solution {}: {error}",
                        position + 1
                    )))
                })
        };
        let rows: Vec<Vec<_>> = rows.map(parse).collect::<Result<_>>()?;
        Ok(Claims::new(problem, rows)?)
    }
}

/// `solutions` is asked once the number of unknowns is known, which tells what a flat list means.
#[pyfunction]
pub fn audit(
    py: Python,
    question: &Question,
    solutions: &Bound<PyAny>,
    tolerance: Option<f64>,
    effort: &Effort,
    output: Option<PathBuf>,
) -> PyResult<Answer> {
    let problem = interruptible(py, |_| Ok(question.builder.build()?))?;
    let unknowns = miranda::internal::unknowns(&problem);
    let solutions: Solutions = solutions.call1((unknowns,))?.extract()?;
    Ok(interruptible(py, |stop| {
        let (claims, mut options) = (solutions.claims(&problem)?, AuditOptions::default());
        options.tolerance = tolerance.unwrap_or(options.tolerance);
        options.tolerance_only = tolerance.is_some();
        options.search = effort.options(stop);
        let (audit, bytes) = written(output.as_deref(), |sink| {
            miranda::audit(&problem, &claims, &options, sink)
        })?;
        let report = describe(audit.report());
        Ok((report, audit.to_json(), audit.to_string(), bytes))
    })?)
}
