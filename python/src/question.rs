//! What is asked, and with how much effort.

use crate::{
    failure::Result,
    interrupt::{Stop, interruptible},
};
use miranda::{Options, Problem, ProblemBuilder};
use pyo3::prelude::*;
use std::{path::PathBuf, sync::atomic::Ordering, time::Duration};

/// A problem as the command line would state it.
#[pyclass(frozen, module = "miranda._native")]
pub struct Question {
    pub builder: ProblemBuilder,
}

#[derive(FromPyObject)]
enum File {
    /// A name for messages, and the contents.
    Text(String, String),
    Path(PathBuf),
}

#[pymethods]
impl Question {
    #[new]
    fn new(
        file: Option<File>,
        constraints: Vec<String>,
        claims: Vec<String>,
        variables: Vec<String>,
        constants: Vec<String>,
        complex: bool,
    ) -> Result<Question> {
        let mut builder = Problem::builder().complex(complex);
        builder = match file {
            Some(File::Path(path)) => builder.file(path)?,
            Some(File::Text(name, text)) => builder.source(name, text),
            None => builder,
        };
        builder = constraints.iter().fold(builder, ProblemBuilder::constraint);
        builder = claims.iter().fold(builder, ProblemBuilder::claim);
        builder = variables.iter().fold(builder, ProblemBuilder::variable);
        builder = constants.iter().fold(builder, ProblemBuilder::constant);
        Ok(Question { builder })
    }

    fn notes(&self, py: Python) -> Result<Vec<String>> {
        interruptible(py, |_| Ok(self.builder.build()?.notes().to_vec()))
    }

    fn statement_sha256(&self, py: Python) -> Result<String> {
        interruptible(py, |_| {
            Ok(miranda::internal::statement_sha256(&self.builder)?)
        })
    }

    /// The digest of the question for the range of an expression over this region.
    fn range_sha256(&self, py: Python, expression: &str) -> Result<String> {
        interruptible(py, |_| {
            Ok(miranda::internal::range_sha256(expression, &self.builder)?)
        })
    }
}

#[pyclass(frozen, module = "miranda._native")]
pub struct Effort(Options);

#[pymethods]
impl Effort {
    #[new]
    #[pyo3(signature = (*, threads=None, timeout=None, width=None, max_precision=None, method=None, tolerance=None, resolution=None, first=None))]
    #[allow(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn new(
        threads: Option<usize>,
        timeout: Option<f64>,
        width: Option<&str>,
        max_precision: Option<u32>,
        method: Option<&str>,
        tolerance: Option<&str>,
        resolution: Option<&str>,
        first: Option<usize>,
    ) -> Result<Effort> {
        let mut options = Options::default();
        options.threads = threads.unwrap_or(options.threads);
        // A timeout that is too long to be held is none.
        options.timeout = timeout.and_then(|time| Duration::try_from_secs_f64(time.max(0.0)).ok());
        options.width = width.map(str::parse).transpose()?;
        options.resolution = resolution.map(str::parse).transpose()?;
        options.first = first;
        options.max_precision = max_precision.unwrap_or(options.max_precision);
        options.method = method.map(str::parse).transpose()?.unwrap_or_default();
        if let Some(tolerance) = tolerance {
            options.tolerance = tolerance.parse()?;
        }
        Ok(Effort(options))
    }

    /// Ends the `solve` that runs with this, from any thread, as a timeout does.
    fn stop(&self) {
        self.0.stop.store(true, Ordering::Relaxed);
    }
}

impl Effort {
    pub fn own_stop(&self) -> &Stop {
        &self.0.stop
    }

    pub fn options(&self, stop: &Stop) -> Options {
        let mut options = self.0.clone();
        options.stop = stop.clone();
        options
    }
}
