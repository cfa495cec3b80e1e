//! Files and standard streams: `-` as a name, errors that name the file, and progress lines.

use crate::{Error, ErrorKind};
use miranda_check::internal::{Progress, harmless};
use std::{
    fmt::Display,
    fs::File,
    io::{self, Write},
    path::Path,
};

pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn shown(path: &Path) -> String {
    harmless(&path.to_string_lossy())
}

/// What messages call a file that is read.
pub fn input_name(path: &Path) -> String {
    match is_standard(path) {
        true => "<stdin>".into(),
        false => shown(path),
    }
}

pub fn unreadable(path: &Path, cause: impl Display) -> Error {
    let message = format!("cannot read {}: {cause}", input_name(path));
    Error::new(ErrorKind::Io, message)
}

pub fn unwritable(name: &str, cause: impl Display) -> Error {
    Error::new(ErrorKind::Io, format!("cannot write {name}: {cause}"))
}

pub fn open(path: &Path) -> Result<Box<dyn io::Read>, Error> {
    if is_standard(path) {
        return Ok(Box::new(io::stdin().lock()));
    }
    let file = File::open(path).map_err(|error| unreadable(path, error))?;
    Ok(Box::new(file))
}

/// Prints a result on standard output or, if the certificate has gone there, on standard error.
pub fn print(text: &str, certificate: Option<&Path>) -> Result<(), Error> {
    let write = |stream: &mut dyn Write| {
        stream.write_all(text.as_bytes())?;
        stream.flush()
    };
    let written = match certificate.is_some_and(is_standard) {
        true => write(&mut io::stderr()),
        false => write(&mut io::stdout()),
    };
    written.map_err(|error| unwritable("the result", error))
}

/// Writes a line on standard error. If that fails, there is nowhere left to say so.
pub fn remark(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// For the notes on a result that has no place for them.
pub fn remark_on(notes: &[String]) {
    for note in notes {
        remark(format_args!("note: {note}"));
    }
}

/// Shows a search's progress on a terminal until it is dropped.
pub fn search_progress() -> impl FnMut(miranda_solver::Progress) {
    let mut line = Progress::start();
    move |so_far| {
        line.update(|| {
            let (boxes, roots, open) = (so_far.boxes, so_far.roots, so_far.open);
            let mebibytes = so_far.bytes >> 20;
            format!("{boxes} boxes, {roots} roots, {open} regions open, {mebibytes} MiB")
        });
    }
}

/// The same for a check, which tells the number of steps.
pub fn check_progress() -> impl FnMut(usize) {
    let mut line = Progress::start();
    move |steps| line.update(|| format!("{steps} steps verified"))
}
