//! Certificates in memory or in files: writing, checking and drawing them.

use crate::{
    failure::Result,
    interrupt::{Stop, Stoppable, interruptible},
};
use miranda::{CheckOptions, PictureOptions, Report, internal::Trace};
use pyo3::{prelude::*, pybacked::PyBackedBytes};
use std::{
    fs::File,
    io::{self, Cursor, Read, Seek, Write},
    path::{Path, PathBuf},
};

#[derive(FromPyObject)]
pub enum Source {
    Bytes(PyBackedBytes),
    File(PathBuf),
}

pub trait Stream: Read + Seek {}
impl<T: Read + Seek> Stream for T {}

impl Source {
    pub fn open(&self) -> io::Result<Box<dyn Stream + '_>> {
        Ok(match self {
            Source::Bytes(bytes) => Box::new(Cursor::new(&bytes[..])),
            Source::File(path) => Box::new(File::open(path).map_err(|error| {
                io::Error::new(error.kind(), format!("cannot read {path:?}: {error}"))
            })?),
        })
    }
}

/// A certificate's bytes, which are empty if it has gone to a file.
pub type Bytes = Vec<u8>;

/// A file appears whole or not at all.
pub fn written<T>(
    output: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> std::result::Result<T, miranda::Error>,
) -> Result<(T, Bytes)> {
    let mut bytes = Vec::new();
    if output.is_none() {
        return Ok((write(&mut bytes)?, bytes));
    }
    let mut trace = Trace::create(output, false)?;
    let result = write(&mut trace)?;
    trace.keep()?;
    Ok((result, bytes))
}

/// The JSON of `check --json`, the claim in one line, and the table.
pub type Description = (String, String, String);

pub fn describe(report: &Report) -> Description {
    (report.to_json(), report.summary(), report.to_string())
}

/// The checker's limits, with the units of its command line.
#[derive(FromPyObject)]
pub struct Limits {
    threads: Option<usize>,
    max_precision: Option<u32>,
    max_memory: Option<usize>,
    max_work: Option<usize>,
}

impl Limits {
    fn options(&self) -> CheckOptions {
        let mut options = CheckOptions::default();
        let bytes = self.max_memory.map(|mib| mib.saturating_mul(1 << 20));
        options.threads = self.threads.unwrap_or(options.threads);
        options.max_precision = self.max_precision.unwrap_or(options.max_precision);
        options.max_memory = bytes.unwrap_or(options.max_memory);
        options.max_work = self.max_work.unwrap_or(options.max_work);
        options
    }
}

fn stoppable<'a>(source: &'a Source, stop: &Stop) -> io::Result<impl Read + Seek + 'a> {
    Ok(Stoppable(source.open()?, stop.clone()))
}

#[pyfunction]
pub fn check(py: Python, certificate: Source, limits: Limits) -> Result<Description> {
    interruptible(py, |stop| {
        let report = miranda::check(stoppable(&certificate, stop)?, &limits.options())?;
        Ok(describe(&report))
    })
}

#[pyfunction]
pub fn picture(
    py: Python,
    certificate: Source,
    limits: Limits,
    axes: Option<[String; 2]>,
    page: bool,
) -> Result<String> {
    let mut options = PictureOptions::default();
    (options.axes, options.check) = (axes, limits.options());
    interruptible(py, |stop| {
        let source = stoppable(&certificate, stop)?;
        Ok(match page {
            true => miranda::report_html(source, &options)?,
            false => miranda::report_svg(source, &options)?,
        })
    })
}
