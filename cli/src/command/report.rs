//! `miranda report`.

use super::shared::{
    delivery::{Answer, summary},
    exit::Exit,
    streams::{check_progress, is_standard, print, shown, unreadable},
    trace::Trace,
};
use crate::{Error, ErrorKind, PictureOptions};
use clap::Args;
use miranda_report::{Format, rejection, render};
use std::{
    fs::{self, File},
    io::{self, Seek, Write},
    num::NonZeroUsize,
    path::{Path, PathBuf},
};

const AFTER_HELP: &str = "\
Examples:
  miranda solve examples/robot-arm.bch -o trace.bin
  miranda report trace.bin -o report.html
  miranda report trace.bin -o figure.svg --axes shoulder wrist

Exit codes:
  0  VERIFIED
  1  REJECTED; the file that is written says so
  2  bad usage, or a file cannot be read or written
  3  PARTIAL
  4  over a stated limit: no verdict";

/// Verify a certificate, and show it as a web page or a picture
#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub struct Report {
    /// The certificate; - is standard input
    trace: PathBuf,
    /// A page, NAME.html, or the picture alone, NAME.svg; - is the page on standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The unknowns on the horizontal and the vertical axis [default: the first two]
    #[arg(long, num_args = 2, value_names = ["X", "Y"], action = clap::ArgAction::Set)]
    axes: Option<Vec<String>>,
    /// Threads for the checker [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

impl Report {
    pub fn run(self) -> Result<Exit, Error> {
        let format = self.format()?;
        let certificate =
            rewindable(&self.trace).map_err(|error| unreadable(&self.trace, error))?;
        let file = match is_standard(&self.output) {
            true => None,
            false => Some(Trace::create(Some(&self.output), false)?),
        };
        let options = self.options();
        let (text, verdict, exit) = match render(certificate, &options, format, check_progress()) {
            Ok((text, report)) => (text, summary(&report), report.exit()),
            // An older page that says VERIFIED must not stay in its place.
            Err(error) if error.kind() == ErrorKind::Rejected => {
                let text = rejection(&error, &options, format);
                (text, format!("REJECTED: {error}"), Exit::Refuted)
            }
            Err(error) => return Err(error),
        };
        match file {
            Some(file) => save(&text, file)?,
            None => print(&text, None)?,
        }
        print(&(verdict + "\n"), Some(&self.output))?;
        Ok(exit)
    }

    fn format(&self) -> Result<Format, Error> {
        let [from, to] = [&self.trace, &self.output].map(|path| fs::canonicalize(path).ok());
        if from.is_some() && from == to {
            return Err(Error::input("the report would replace its own certificate"));
        }
        let extension = self.output.extension().unwrap_or_default();
        match &extension.to_string_lossy().to_lowercase()[..] {
            "svg" => Ok(Format::Svg),
            "html" | "htm" => Ok(Format::Html),
            _ if is_standard(&self.output) => Ok(Format::Html),
            _ => Err(Error::input(format!(
                "cannot tell what to write to {}: its name must end in .html or .svg",
                shown(&self.output)
            ))),
        }
    }

    fn options(&self) -> PictureOptions {
        // The folders in a path are nothing for a page that is passed on.
        let name = self.trace.file_name().filter(|_| !is_standard(&self.trace));
        let mut options = PictureOptions::default();
        options.axes = self.axes.clone().and_then(|axes| axes.try_into().ok());
        options.title = name.map(|name| name.to_string_lossy().into_owned());
        options.check.threads = self.threads.map_or(options.check.threads, usize::from);
        options
    }
}

fn save(text: &str, mut file: Trace) -> Result<(), Error> {
    let written = file.write_all(text.as_bytes()).and_then(|()| file.flush());
    // The error starts with the file's name.
    written.map_err(|error| Error::new(ErrorKind::Io, format!("cannot write {error}")))?;
    file.keep()
}

/// The certificate is read more than once, so what comes through a pipe is kept in a file.
fn rewindable(path: &Path) -> io::Result<File> {
    let keep = |source: &mut dyn io::Read| {
        let mut copy = tempfile::tempfile()?;
        io::copy(source, &mut copy)?;
        copy.rewind().map(|()| copy)
    };
    if is_standard(path) {
        return keep(&mut io::stdin().lock());
    }
    let mut file = File::open(path)?;
    match file.rewind() {
        Ok(()) => Ok(file),
        Err(_) => keep(&mut file),
    }
}
