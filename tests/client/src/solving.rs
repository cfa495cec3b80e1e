//! Problems, and the searches for roots, ranges and signs.

use crate::implement;
use miranda::{
    Error, ErrorKind, Method, Options, PictureOptions, Problem, ProblemBuilder, RangeReport,
    Report, Sign, SignReport, Width,
};
use std::{
    fmt::Display,
    io::{self, Read, Seek, Write},
    path::Path,
    str::FromStr,
    sync::{Arc, atomic::AtomicBool},
    time::Duration,
};

implement!(Error => std::error::Error + From<io::Error> + From<miranda_model::Error>);
implement!(ErrorKind => Copy + Eq);
implement!(Method => Copy + Eq + Default + FromStr<Err = Error>);
implement!(Options, PictureOptions, ProblemBuilder => Clone + Default);
implement!(Problem => Clone + Display);
implement!(RangeReport => Display);
implement!(Sign => Copy + Eq + Display);
implement!(SignReport => Sized);
implement!(Width => Clone + FromStr<Err = Error>);

pub fn problem(
    path: impl AsRef<Path> + Copy,
    text: impl Into<String> + Copy,
    contents: impl Into<Vec<u8>>,
) -> Result<String, Error> {
    let _: Problem = Problem::parse("")?;
    let _: Problem = Problem::read(path)?;
    let builder: ProblemBuilder = Problem::builder()
        .file(path)?
        .source(text, contents)
        .constraint(text)
        .variable(text)
        .constant(text)
        .complex(true);
    let problem: Problem = ProblemBuilder::build(&builder)?;
    Ok(Problem::statement_sha256(&problem))
}

pub fn options(options: Options) {
    let _: usize = options.threads;
    let _: Option<Duration> = options.timeout;
    let _: Option<Width> = options.width;
    let _: u32 = options.max_precision;
    let _: Arc<AtomicBool> = options.stop;
    let _ = [
        options.method,
        Method::Auto,
        Method::Miranda,
        Method::Newton,
    ];
    let _: bool = options.strict_jacobian;
    let _: Width = options.tolerance;
}

pub fn roots<W: Write>(problem: &Problem, earlier: impl Read, sink: fn() -> W) {
    let options = Options::default();
    let _: Result<Report, Error> = miranda::solve(problem, &options, sink());
    let _: Result<Report, Error> = miranda::resume(problem, &options, earlier, sink());
}

pub fn range(region: &ProblemBuilder, sink: impl Write) -> Result<(), Error> {
    let range: RangeReport = miranda::range("x", region, &Options::default(), sink)?;
    let _: (bool, &Report, String) = (range.is_complete(), range.report(), range.to_json());
    Ok(())
}

pub fn sign(sink: impl Write) -> Result<String, Error> {
    use Sign::{Negative, Positive, Undecided, Zero};
    let found: SignReport = miranda::sign("pi", &Options::default(), sink)?;
    let _ = [found.sign(), Negative, Zero, Positive, Undecided];
    Ok(found.to_json())
}

pub fn pictures<C: Read + Seek>(certificate: fn() -> C, options: PictureOptions) {
    let _: Result<String, Error> = miranda::report_html(certificate(), &options);
    let _: Result<String, Error> = miranda::report_svg(certificate(), &options);
    let _: Option<[String; 2]> = options.axes;
    let _: Option<String> = options.title;
    let _: miranda::CheckOptions = options.check;
}

pub fn error(error: &Error) {
    use ErrorKind::{Input, Io, Limit, Rejected};
    let _: [ErrorKind; 5] = [error.kind(), Input, Limit, Io, Rejected];
}
