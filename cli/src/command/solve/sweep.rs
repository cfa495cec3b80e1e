//! Solves each problem of a sweep. The threads take one problem after another.

use crate::command::shared::{
    delivery::{Delivery, verify},
    streams::{is_standard, shown, unwritable},
    trace::Trace,
};
use crate::{Error, Options, ProblemBuilder, Report};
use miranda_check::internal::Progress;
use miranda_model::Sweep;
use std::{
    fs,
    path::{Path, PathBuf},
    sync::{
        atomic::{AtomicUsize, Ordering},
        mpsc,
    },
    thread,
    time::Instant,
};

/// What a command's main thread has.
const STACK_BYTES: usize = 8 << 20;

pub struct Solved {
    pub report: Report,
    pub notes: Vec<String>,
    pub certificate: Option<PathBuf>,
}

/// The outcome of each problem, in their order. One that fails does not stop the others.
pub fn solve(
    sweep: &Sweep,
    options: &Options,
    delivery: &Delivery,
) -> Result<Vec<Result<Solved, Error>>, Error> {
    options.validate()?;
    if let Some(folder) = &delivery.output {
        prepare(folder)?;
    }
    let workers = options.threads.min(sweep.size());
    let (start, next) = (Instant::now(), AtomicUsize::new(0));
    let work = |results: mpsc::Sender<_>| {
        let cases = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        for case in cases.take_while(|&case| case < sweep.size()) {
            let mut own = options.clone();
            own.threads = options.threads.div_ceil(workers);
            own.timeout = options
                .timeout
                .map(|all| all.saturating_sub(start.elapsed()));
            // The receiver outlives every worker.
            let _ = results.send((case, solve_one(sweep, case, &own, delivery)));
        }
    };
    let mut outcomes = Vec::new();
    thread::scope(|scope| {
        let (sender, results) = mpsc::channel();
        let started = std::iter::repeat_n(sender, workers).map(|sender| {
            let builder = thread::Builder::new().stack_size(STACK_BYTES);
            builder.spawn_scoped(scope, || work(sender))
        });
        // Any number of threads that the system grants will do.
        started.take_while(Result::is_ok).for_each(drop);
        let mut line = Progress::start();
        for outcome in results {
            outcomes.push(outcome);
            line.update(|| format!("{} of {} problems solved", outcomes.len(), sweep.size()));
        }
    });
    if outcomes.is_empty() {
        return Err(Error::new(
            crate::ErrorKind::Limit,
            "the system refused a thread for the sweep",
        ));
    }
    outcomes.sort_by_key(|outcome| outcome.0);
    Ok(outcomes.into_iter().map(|outcome| outcome.1).collect())
}

fn prepare(folder: &Path) -> Result<(), Error> {
    if is_standard(folder) || folder.exists() && !folder.is_dir() {
        return Err(Error::input(
            "a sweep has a certificate for each value, so -o names a folder",
        ));
    }
    fs::create_dir_all(folder).map_err(|error| unwritable(&shown(folder), error))
}

fn solve_one(
    sweep: &Sweep,
    case: usize,
    options: &Options,
    delivery: &Delivery,
) -> Result<Solved, Error> {
    let problem = ProblemBuilder::of_input(sweep.input(case)).build()?;
    let certificate = delivery
        .output
        .as_ref()
        .map(|folder| folder.join(file_name(sweep, case)));
    let mut trace = Trace::create(certificate.as_deref(), delivery.check)?;
    let mut report = crate::solve(&problem, options, &mut trace)?;
    if delivery.check {
        report = verify(&mut trace, options.threads, |_| {})?.with_notes(report.given_notes());
    }
    trace.keep()?;
    Ok(Solved {
        notes: report.notes(),
        report,
        certificate,
    })
}

/// Such as `a=0.1,b=2.bin`. Other signs are written as in a URL, so that no two names are alike.
fn file_name(sweep: &Sweep, case: usize) -> String {
    let escaped = |text: &str| -> String {
        let escape = |c: char| match c.is_alphanumeric() || "._-".contains(c) {
            true => c.to_string(),
            false => format!("%{:02X}", u32::from(c)),
        };
        text.chars().map(escape).collect()
    };
    let settings = sweep.names().into_iter().zip(sweep.values(case));
    let settings =
        settings.map(|(name, value)| format!("{}={}", escaped(name), escaped(&value.text)));
    settings.collect::<Vec<_>>().join(",") + ".bin"
}
