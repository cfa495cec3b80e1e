//! The `check` command.

use crate::{
    ClaimReport, Error, ErrorKind, Options, Report, check_while,
    dump::dump,
    progress::{Progress, harmless},
};
use clap::Parser;
use miranda_model::{Input, smt};
use miranda_traces::hex;
use std::{
    ffi::OsString,
    fs::File,
    io::{self, Read, Write},
    num::NonZeroUsize,
    path::{Path, PathBuf},
};

const AFTER_HELP: &str = "\
Examples:
  check trace.bin --problem examples/robot-arm.bch
                                        verify, and require that it is about this problem
  check trace.bin --statement           also print the problem that was proved
  check results/*.bin --json            one line of JSON for each file

Exit codes:
  0  VERIFIED: complete, and every step holds
  1  REJECTED: a step fails, the file is damaged, or it proves another problem
  2  bad usage, or a file cannot be opened
  3  PARTIAL: every step holds, and some regions are undecided
     REFUTED: every step holds, and the claim has a counterexample
  4  over a limit: no verdict
With several files, the first of 1, 2, 4, 3 that any file has.";

/// Verifies Miranda certificates, proving every step again in exact arithmetic
#[derive(Parser)]
#[command(name = "check", version, after_help = AFTER_HELP)]
pub struct Arguments {
    /// Certificates written by miranda; - is standard input
    #[arg(required = true, value_name = "TRACE")]
    traces: Vec<PathBuf>,
    /// Print one JSON object for each certificate
    #[arg(long)]
    json: bool,
    /// Reject a certificate unless it is about the problem or the SMT-LIB script in this file
    #[arg(long, value_name = "FILE")]
    problem: Option<PathBuf>,
    /// A range that was given to miranda beside the problem file
    #[arg(long = "var", value_name = "RANGE", requires = "problem")]
    variables: Vec<String>,
    /// A constant that was given to miranda beside the problem file
    #[arg(long = "const", value_name = "VALUE", requires = "problem")]
    constants: Vec<String>,
    /// The problem file was solved with --complex
    #[arg(long, requires = "problem")]
    complex: bool,
    /// Reject a certificate unless its statement has this digest
    #[arg(long, value_name = "HEX", conflicts_with = "problem", value_parser = digest)]
    statement_sha256: Option<String>,
    /// Print the problem that was proved, as Minibex, with its digest
    #[arg(long)]
    statement: bool,
    /// Print every step with its box and its evidence
    #[arg(long, conflicts_with = "json")]
    dump: bool,
    /// Threads to use [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// The most bits that a certificate may ask for
    #[arg(long, value_name = "BITS", default_value_t = Options::default().max_precision)]
    max_precision: u32,
    /// Memory for all that grows with the certificate
    #[arg(long, value_name = "MIB", default_value_t = Options::default().max_memory >> 20)]
    max_memory: usize,
    /// Operations that a certificate may take for each of its bytes
    #[arg(long, value_name = "N", default_value_t = Options::default().max_work)]
    max_work: usize,
}

fn digest(text: &str) -> Result<String, &'static str> {
    match text.len() == 64 && text.bytes().all(|b| b.is_ascii_hexdigit()) {
        true => Ok(text.to_ascii_lowercase()),
        false => Err("a SHA-256 digest has 64 hexadecimal digits"),
    }
}

/// Runs the command, and returns its exit code.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments,
        Err(error) => {
            let _ = error.print();
            return if error.use_stderr() { 2 } else { 0 };
        }
    };
    let run = || {
        let expected = arguments.expected()?;
        let mut out = io::BufWriter::new(io::stdout().lock());
        let mut codes = Vec::new();
        for path in &arguments.traces {
            let code = arguments.check(path, expected.as_ref(), &mut out);
            let code = code.and_then(|code| out.flush().map(|()| code));
            codes.push(code.map_err(|error| (2, format!("cannot write the result: {error}")))?);
        }
        let worst = [1, 2, 4, 3].into_iter().find(|code| codes.contains(code));
        Ok(worst.unwrap_or(0))
    };
    run().unwrap_or_else(|(code, message): (u8, String)| {
        let _ = writeln!(io::stderr(), "check: {message}");
        code
    })
}

fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(match path == Path::new("-") {
        true => Box::new(io::stdin().lock()),
        false => Box::new(File::open(path)?),
    })
}

fn shown(path: &Path) -> String {
    harmless(&path.to_string_lossy())
}

/// The problem that a certificate must be about.
struct Expected {
    digest: String,
    /// On how its file was read.
    notes: Vec<String>,
    /// Whether its file is SMT-LIB.
    is_script: bool,
}

impl Expected {
    fn of_digest(digest: String) -> Expected {
        Expected {
            digest,
            notes: Vec::new(),
            is_script: false,
        }
    }
}

/// The exit code and the message for a problem file that cannot be read.
fn refusal(error: miranda_model::Error) -> (u8, String) {
    (if error.is_limit() { 4 } else { 2 }, error.to_string())
}

/// What a certificate of a script's statement proves about the script.
fn satisfiability(report: &Report) -> &'static str {
    match report.exists() {
        Some(true) if report.is_complete() => "the script is satisfiable",
        Some(true) => "the script is satisfiable; this is proved, but not all solutions are listed",
        Some(false) => "the script is unsatisfiable",
        None => "nothing is proved about whether the script has a solution",
    }
}

impl Arguments {
    fn expected(&self) -> Result<Option<Expected>, (u8, String)> {
        let Some(path) = &self.problem else {
            return Ok(self.statement_sha256.clone().map(Expected::of_digest));
        };
        let (mut bytes, most) = (Vec::new(), miranda_model::MAX_FILE_BYTES as u64 + 1);
        let read = open(path).and_then(|file| file.take(most).read_to_end(&mut bytes));
        read.map_err(|error| (2, format!("cannot read {}: {error}", shown(path))))?;
        if smt::is_script(&shown(path), &bytes) {
            return self.expected_of_script(&shown(path), &bytes).map(Some);
        }
        let input = Input {
            file: Some((shown(path), bytes)),
            variables: self.variables.clone(),
            constants: self.constants.clone(),
            complex: self.complex,
            ..Input::default()
        };
        match miranda_model::read(&input, None) {
            Ok(reading) => Ok(Some(Expected {
                digest: hex(&reading.statement.digest()),
                notes: reading.notes,
                is_script: false,
            })),
            Err(error) => Err(refusal(error)),
        }
    }

    fn expected_of_script(&self, name: &str, bytes: &[u8]) -> Result<Expected, (u8, String)> {
        if !self.variables.is_empty() || !self.constants.is_empty() || self.complex {
            let message = "--var, --const and --complex do not apply to an SMT-LIB script";
            return Err((2, message.into()));
        }
        let script = smt::Script::read(name, bytes).map_err(refusal)?;
        Ok(Expected {
            is_script: true,
            ..Expected::of_digest(hex(&script.statement().digest()))
        })
    }

    fn options(&self) -> Options {
        Options {
            max_precision: self.max_precision,
            max_memory: self.max_memory.saturating_mul(1 << 20),
            max_work: self.max_work,
            threads: self.threads.map_or(Options::default().threads, usize::from),
        }
    }

    /// Checks and prints one certificate. Only a failure to print is an error.
    fn check(
        &self,
        path: &Path,
        expected: Option<&Expected>,
        out: &mut impl Write,
    ) -> io::Result<u8> {
        // A dump reads the certificate a second time, which a pipe does not allow.
        let mut copy = (self.dump && !path.is_file()).then(Vec::new);
        let result = self.verify(path, expected, copy.as_mut());
        let (code, verdict, line) = match &result {
            Ok(report) if report.is_complete() => (0, "VERIFIED", report.summary()),
            Ok(report) => {
                let verdict = report.claim().map_or("PARTIAL", ClaimReport::verdict);
                (3, verdict, report.summary())
            }
            Err(error) => match error.kind() {
                ErrorKind::Rejected => (1, "REJECTED", error.to_string()),
                ErrorKind::Io => (2, "NO VERDICT", error.to_string()),
                _ => (4, "NO VERDICT", error.to_string()),
            },
        };
        let line = match (&result, expected) {
            (Ok(report), Some(expected)) if expected.is_script => satisfiability(report).into(),
            _ => line,
        };
        if code == 2 {
            let _ = writeln!(io::stderr(), "check: cannot read {}: {line}", shown(path));
        }
        if self.json {
            let mut object = result
                .as_ref()
                .map_or_else(Error::json_value, Report::json_value);
            object["file"] = path.to_string_lossy().into();
            if let (true, Ok(report)) = (self.statement, &result) {
                object["statement"] = report.problem().into();
                object["rules"] = report.rare_rules().into();
            }
            writeln!(out, "{object}")?;
            return Ok(code);
        }
        match self.traces.len() {
            1 if code == 2 => return Ok(code),
            1 => writeln!(out, "{verdict}: {line}")?,
            _ => writeln!(out, "{verdict} {}: {line}", shown(path))?,
        }
        if let Ok(report) = &result {
            write!(out, "{report}")?;
            if self.statement {
                writeln!(out, "\n// statement sha256 {}", report.statement_sha256())?;
                if !report.rare_rules().is_empty() {
                    let rules = report.rare_rules().join(", ");
                    writeln!(out, "// rules beyond those of every proof: {rules}")?;
                }
                for line in report.problem().lines() {
                    writeln!(out, "{}", harmless(line))?;
                }
            }
        }
        // Frames after a rejection have not been decoded within the limits.
        let max_frame = self.options().max_memory / if code == 1 { 128 } else { 32 };
        match copy {
            // Over a limit, the dump's own decoding could run out of memory.
            _ if code == 4 => {}
            Some(copy) => dump(&copy[..], max_frame, out)?,
            None if self.dump && code != 2 => dump(open(path)?, max_frame, out)?,
            None => {}
        }
        Ok(code)
    }

    fn verify(
        &self,
        path: &Path,
        expected: Option<&Expected>,
        copy: Option<&mut Vec<u8>>,
    ) -> Result<Report, Error> {
        let unreadable = |error: io::Error| Error::plain(ErrorKind::Io, error.to_string());
        let mut source: Box<dyn Read + '_> = open(path).map_err(unreadable)?;
        if let Some(copy) = copy {
            let most = self.options().max_memory / 8;
            let read = source.take(most as u64 + 1).read_to_end(copy);
            if read.map_err(unreadable)? > most {
                copy.clear();
                let message =
                    "--dump keeps a pipe in memory, up to 1/8 of --max-memory; use a file";
                return Err(Error::plain(ErrorKind::Limit, message.into()));
            }
            source = Box::new(&copy[..]);
        }
        let mut progress = Progress::start();
        let report = check_while(source, &self.options(), |steps| {
            progress.update(|| format!("{steps} steps verified"));
            true
        })?;
        let actual = report.statement_sha256();
        match expected {
            None => Ok(report),
            Some(Expected { digest, notes, .. }) if *digest == actual => {
                Ok(report.with_notes(notes))
            }
            Some(Expected { digest, .. }) => Err(Error::plain(
                ErrorKind::Rejected,
                format!("it proves another problem: its statement is {actual}, not {digest}"),
            )),
        }
    }
}
