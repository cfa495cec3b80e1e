//! `miranda-check`, and the names under which `miranda` repeats it.

use crate::implement;
use miranda_check::{
    Bounds, Error, ErrorKind, Location, Options, Report, Root, Undecided, ValueRange, check,
    check_while,
};
use std::{fmt::Display, io::Read};

implement!(Bounds, Root, Undecided, ValueRange => Clone + Eq);
implement!(Error => std::error::Error);
implement!(ErrorKind => Copy + Eq);
implement!(Location => Copy + Eq + Display);
implement!(Options => Clone + Default);
implement!(Report => Display);

pub fn verify(first: impl Read, second: impl Read, third: impl Read) {
    let mut options = Options::default();
    options.max_precision = 4096_u32;
    options.max_memory = 1_usize << 20;
    options.max_work = 100_usize;
    options.threads = 1_usize;
    let mut steps = 0_usize;
    let proceed = |so_far| {
        steps = so_far;
        true
    };
    let _: Result<Report, Error> = check(first, &options);
    let _: Result<Report, Error> = check_while(second, &options, proceed);
    let _: Result<Report, Error> = miranda::check(third, &options);
}

pub fn report(report: &Report) {
    let _: bool = report.is_complete();
    let _: Vec<&str> = report.variables();
    let _: &[Root] = report.roots();
    let _: &[Undecided] = report.undecided();
    let _: Vec<Option<ValueRange>> = report.ranges();
    let _: String = report.problem();
    let _: String = report.statement_sha256();
    let _: String = report.certificate_sha256();
    let _: String = report.to_json();
    let _: String = report.summary();
}

pub fn parts(bounds: Bounds, root: Root, region: Undecided, range: ValueRange) {
    let _: (f64, f64) = bounds.to_f64();
    let _: [String; 2] = [bounds.lower, bounds.upper];
    let _: (Vec<Bounds>, Location) = (root.bounds, root.location);
    let _: Vec<Bounds> = region.bounds;
    let _: [&'static str; 2] = [region.reason, region.hint];
    let _: [Bounds; 2] = [range.min, range.max];
    let _ = [Location::Inside, Location::Boundary];
}

pub fn error(error: &Error) {
    use ErrorKind::{Interrupted, Io, Limit, Rejected};
    let _: [ErrorKind; 5] = [error.kind(), Rejected, Limit, Io, Interrupted];
    let _: [Option<&str>; 2] = [error.rule(), error.condition()];
}

/// These compile only if both crates mean the same type.
pub fn same_types() {
    let _ = |same: miranda::Bounds| -> Bounds { same };
    let _ = |same: miranda::CheckError| -> Error { same };
    let _ = |same: miranda::CheckErrorKind| -> ErrorKind { same };
    let _ = |same: miranda::CheckOptions| -> Options { same };
    let _ = |same: miranda::Location| -> Location { same };
    let _ = |same: miranda::Report| -> Report { same };
    let _ = |same: miranda::Root| -> Root { same };
    let _ = |same: miranda::Undecided| -> Undecided { same };
    let _ = |same: miranda::ValueRange| -> ValueRange { same };
}
