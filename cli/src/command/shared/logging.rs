//! `--log`: the search's decisions on standard error.

use super::streams::remark;
use clap::ValueEnum;
use log::{LevelFilter, Log, Metadata, Record};

#[derive(Clone, Copy, ValueEnum)]
pub enum Detail {
    /// Rounds, and what stays undecided
    Info,
    /// Also pieces, clusters and precisions
    Debug,
    /// Also every box
    Trace,
}

/// A program that has a logger of its own keeps that, and gets the lines there.
pub fn start(detail: Detail) {
    let _ = log::set_logger(&StandardError);
    log::set_max_level(match detail {
        Detail::Info => LevelFilter::Info,
        Detail::Debug => LevelFilter::Debug,
        Detail::Trace => LevelFilter::Trace,
    });
}

struct StandardError;

impl Log for StandardError {
    fn enabled(&self, _: &Metadata) -> bool {
        true
    }

    fn log(&self, record: &Record) {
        remark(format_args!("[{}] {}", record.level(), record.args()));
    }

    fn flush(&self) {}
}
