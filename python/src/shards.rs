//! Shards, for the Dask engine.

use crate::{
    certificate::{Bytes, Description, Source, describe, written},
    failure::{Failure, InputError, Result},
    interrupt::interruptible,
    question::{Effort, Question},
};
use miranda::internal::{Merge, Merged, Split, solve_shard};
use pyo3::prelude::*;
use std::path::PathBuf;

/// Those that have anything to do.
fn busy_shards(split: &Split, count: usize) -> Result<Vec<Bytes>> {
    let write = |number| Ok(written(None, |sink| split.write(number, sink))?.1);
    let busy = (0..count).filter(|&number| !split.is_idle(number));
    busy.map(write).collect()
}

/// Writes the base to a file, and gives at most `count` shards.
#[pyfunction]
pub fn split(
    py: Python,
    question: &Question,
    resume: Option<Source>,
    count: usize,
    effort: &Effort,
    base: PathBuf,
) -> Result<Vec<Bytes>> {
    interruptible(py, |stop| {
        let (problem, options) = (question.builder.build()?, effort.options(stop));
        let earlier = resume.as_ref().map(Source::open).transpose()?;
        let (split, _) = written(Some(&base), |sink| match earlier {
            Some(earlier) => Split::remainder(earlier, true, count, &options, sink),
            None => Split::problem(&problem, count, &options, sink),
        })?;
        if !split.continues(&problem) {
            let message = "the certificate to resume is of another problem, or a shard";
            return Err(Failure(InputError::new_err(message)));
        }
        busy_shards(&split, count)
    })
}

/// Solves a shard until its time is up. Gives the result, and at most `count` shards of the rest.
#[pyfunction]
pub fn advance(
    py: Python,
    shard: &[u8],
    count: usize,
    effort: &Effort,
) -> Result<(Bytes, Vec<Bytes>)> {
    interruptible(py, |stop| {
        let options = effort.options(stop);
        let (left, result) = written(None, |sink| solve_shard(shard, &options, sink, &mut |_| {}))?;
        if left.waiting == 0 || count == 0 {
            return Ok((result, Vec::new()));
        }
        let (split, base) = written(None, |sink| {
            Split::remainder(&result[..], false, count, &options, sink)
        })?;
        Ok((base, busy_shards(&split, count)?))
    })
}

#[pyfunction]
pub fn merge(
    py: Python,
    paths: Vec<PathBuf>,
    output: Option<PathBuf>,
) -> Result<(Description, Bytes)> {
    interruptible(py, |_| {
        let merge = Merge::survey(&paths)?;
        match written(output.as_deref(), |sink| merge.write(sink))? {
            (Merged::Certificate(outcome), bytes) => {
                Ok((describe(&miranda::Report::new(*outcome)), bytes))
            }
            (Merged::Shard(_), _) => Err(Failure(InputError::new_err("the base is missing"))),
        }
    })
}
