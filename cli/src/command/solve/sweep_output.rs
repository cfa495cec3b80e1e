//! The results of a sweep, as one table, as CSV, or as a line of JSON for each problem.

use super::{csv, sweep::Solved};
use crate::command::shared::{
    delivery::{Answer, verdict},
    exit::Exit,
    streams::{print, remark, remark_on},
};
use crate::{Error, ErrorKind, Location, Report};
use miranda_check::internal::harmless;
use miranda_model::Sweep;
use serde_json::{Map, Value, json};

/// A note may differ for each value, and more than this would bury the table.
const MOST_NOTES: usize = 4;

pub struct Results<'a> {
    sweep: &'a Sweep,
    /// At least one is solved.
    cases: Vec<Result<Solved, Error>>,
    unknowns: Vec<String>,
}

fn count(number: usize, thing: &str) -> String {
    format!("{number} {thing}{}", if number == 1 { "" } else { "s" })
}

impl<'a> Results<'a> {
    /// If no problem was solved, the fault does not lie in a value, and this gives the first.
    pub fn new(sweep: &'a Sweep, mut cases: Vec<Result<Solved, Error>>) -> Result<Self, Error> {
        if cases.iter().all(Result::is_err) {
            cases.swap_remove(0)?;
        }
        let reports = || cases.iter().flatten().map(|solved| &solved.report);
        let unknowns = reports().next().map(Report::variables).unwrap_or_default();
        if reports().any(|report| report.variables() != unknowns) {
            return Err(Error::input(
                "the unknowns change with the constant, so the results make no one table; solve for each value apart",
            ));
        }
        let unknowns = unknowns.into_iter().map(String::from).collect();
        Ok(Results {
            sweep,
            cases,
            unknowns,
        })
    }

    pub fn print_csv(&self) -> Result<Exit, Error> {
        // The table has no place to say that there may be more roots, or that none is checked.
        if self.exit() != Exit::Complete || !self.is_verified() {
            remark(self.headline());
        }
        let unknowns: Vec<&str> = self.unknowns.iter().map(String::as_str).collect();
        let has_sets = self.reports().any(Report::has_cover);
        let mut rows = vec![csv::header(&self.sweep.names(), &unknowns, has_sets)];
        for (case, outcome) in self.cases.iter().enumerate() {
            let values = self.sweep.values(case);
            let values: Vec<String> = values.iter().map(|it| it.decimal.clone()).collect();
            if let Some(shortfall) = shortfall(outcome) {
                remark(format_args!("{}: {shortfall}", self.label(case)));
            }
            let roots = outcome
                .iter()
                .flat_map(|solved| csv::rows(&solved.report, has_sets));
            rows.extend(roots.map(|root| [values.clone(), root].concat()));
        }
        remark_on(&self.notes());
        print(&csv::table(rows.into_iter()), None)?;
        Ok(self.exit())
    }

    fn reports(&self) -> impl Iterator<Item = &Report> {
        self.cases.iter().flatten().map(|solved| &solved.report)
    }

    fn is_verified(&self) -> bool {
        self.reports().all(Report::is_verified)
    }

    /// Such as `a = 0.1, b = 2`.
    fn label(&self, case: usize) -> String {
        let settings = self.sweep.names().into_iter().zip(self.sweep.values(case));
        let settings = settings.map(|(name, value)| format!("{name} = {}", value.text));
        harmless(&settings.collect::<Vec<_>>().join(", "))
    }

    fn headline(&self) -> String {
        let zeros = || self.reports().flat_map(Report::roots);
        let roots = zeros()
            .filter(|zero| zero.location == Location::Inside)
            .count();
        let mut claim = format!(
            "{} for {} of {}",
            count(roots, "root"),
            count(self.cases.len(), "value"),
            harmless(&self.sweep.names().join(", "))
        );
        if zeros().count() > roots {
            let unplaced = count(zeros().count() - roots, "unplaced zero");
            claim += &format!(", {unplaced} that may or may not lie in the region");
        }
        let unfinished = self.cases.iter().filter_map(shortfall).count();
        let covered = self.reports().filter(|report| report.has_cover()).count();
        if covered > 0 {
            claim += &format!(", with patches or gaps for {}", count(covered, "value"));
        }
        if unfinished > covered {
            let open = count(unfinished - covered, "value");
            claim += &format!(", with no complete answer for {open}");
        }
        if unfinished == 0 {
            claim += ", and no other root";
        }
        verdict(self.is_verified(), unfinished == 0, &claim)
    }

    /// Each once, and with its problem unless all have it.
    fn notes(&self) -> Vec<String> {
        let solved = || {
            self.cases
                .iter()
                .enumerate()
                .filter_map(|(case, it)| Some((case, it.as_ref().ok()?)))
        };
        let mut seen: Vec<&String> = Vec::new();
        let mut notes = Vec::new();
        for (case, note) in
            solved().flat_map(|(case, it)| it.notes.iter().map(move |note| (case, note)))
        {
            if seen.contains(&note) {
                continue;
            }
            if seen.len() == MOST_NOTES {
                notes.push("further notes are left out; --json has all".to_owned());
                break;
            }
            seen.push(note);
            notes.push(match solved().all(|other| other.1.notes.contains(note)) {
                true => note.clone(),
                false => format!("for {}: {note}", self.label(case)),
            });
        }
        notes
    }

    /// The cells of each row of the table, and the remark after them.
    fn rows(&self) -> Vec<(Vec<String>, String)> {
        let names = self.sweep.names().into_iter().chain(["root"]);
        let names = names.chain(self.unknowns.iter().map(String::as_str));
        let mut rows = vec![(names.map(harmless).collect(), String::new())];
        for (case, outcome) in self.cases.iter().enumerate() {
            let values: Vec<String> = self
                .sweep
                .values(case)
                .iter()
                .map(|it| it.text.clone())
                .collect();
            let before = rows.len();
            if let Ok(Solved { report, .. }) = outcome {
                for (index, root) in report.roots().iter().enumerate() {
                    let cells = [
                        &values[..],
                        &[(index + 1).to_string()],
                        report.digits(index),
                    ];
                    let is_inside = root.location == Location::Inside;
                    rows.push((
                        cells.concat(),
                        if is_inside { "" } else { "(boundary)" }.into(),
                    ));
                }
            }
            let none = (rows.len() == before).then(|| "none".to_owned());
            rows.extend(shortfall(outcome).or(none).map(|remark| (values, remark)));
        }
        rows
    }
}

/// Why the roots of a problem may not be all.
fn shortfall(outcome: &Result<Solved, Error>) -> Option<String> {
    let regions = match outcome {
        Ok(solved) if solved.report.has_cover() => return Some(solved.report.summary()),
        Ok(solved) => solved.report.undecided(),
        Err(error) => {
            let word = if error.kind() == ErrorKind::Rejected {
                "REJECTED"
            } else {
                "not solved"
            };
            let message = error.to_string();
            return Some(format!(
                "{word}: {}",
                message.lines().next().unwrap_or_default()
            ));
        }
    };
    let mut reasons: Vec<&str> = regions.iter().map(|region| region.reason).collect();
    reasons.sort_unstable();
    reasons.dedup();
    let open = count(regions.len(), "undecided region");
    (!regions.is_empty()).then(|| format!("{open} ({})", reasons.join(", ")))
}

impl Answer for Results<'_> {
    fn json(&self) -> String {
        let line = |(case, outcome): (usize, &Result<Solved, Error>)| {
            let mut object = match outcome {
                Ok(solved) => solved.report.json_value(),
                Err(error) => json!({"status": "error", "error": error.to_string()}),
            };
            let settings = self.sweep.names().into_iter().zip(self.sweep.values(case));
            let settings = settings.map(|(name, value)| (name.into(), value.text.as_str().into()));
            object["constants"] = Value::Object(Map::from_iter(settings));
            if let Some(path) = outcome.iter().flat_map(|it| &it.certificate).next() {
                object["file"] = path.to_string_lossy().into();
            }
            object.to_string()
        };
        let lines: Vec<String> = self.cases.iter().enumerate().map(line).collect();
        lines.join("\n")
    }

    fn text(&self) -> String {
        let rows = self.rows();
        let width = |column: usize| {
            let cells = rows.iter().filter_map(|row| row.0.get(column));
            cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
        };
        let widths: Vec<usize> = (0..rows[0].0.len()).map(width).collect();
        let mut lines = vec![self.headline()];
        for (cells, remark) in &rows {
            let cells = cells
                .iter()
                .zip(&widths)
                .map(|(cell, width)| format!("{cell:>width$}"));
            let line: Vec<String> = cells.chain([remark.clone()]).collect();
            lines.push(line.join("  ").trim_end().to_owned());
        }
        lines.extend(self.notes().iter().map(|note| format!("note: {note}")));
        lines.join("\n") + "\n"
    }

    /// The first of 1, 2, 4 and 3 that any problem has, as for `check` with several files.
    fn exit(&self) -> Exit {
        let of_case = |outcome: &Result<Solved, Error>| match outcome {
            Ok(solved) => solved.report.exit(),
            Err(error) => Exit::of_error(error.kind()),
        };
        let occurs = |exit: &Exit| self.cases.iter().any(|case| of_case(case) == *exit);
        let worst = [
            Exit::Refuted,
            Exit::BadInput,
            Exit::OverLimit,
            Exit::Partial,
        ];
        worst.into_iter().find(occurs).unwrap_or(Exit::Complete)
    }
}
