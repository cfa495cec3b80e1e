//! An audit's result, for programs and for people.

use crate::coordinate::Extent;
use crate::finding::{Finding, Verdict};
use crate::outcome::Audit;
use crate::words::count;
use miranda_check::Location;
use rug::Float;
use serde_json::{Value, json};
use std::fmt::{Display, Formatter, Result};

const VERDICTS: [Verdict; 6] = [
    Verdict::Confirmed,
    Verdict::Duplicate,
    Verdict::Spurious,
    Verdict::Outside,
    Verdict::NonReal,
    Verdict::Undecided,
];
/// Among more claims than this, the confirmed ones would hide the others.
const MOST_LISTED: usize = 50;

impl Display for Verdict {
    fn fmt(&self, f: &mut Formatter) -> Result {
        f.pad(match self {
            Verdict::Confirmed => "confirmed",
            Verdict::Duplicate => "duplicate",
            Verdict::Spurious => "spurious",
            Verdict::Outside => "outside",
            Verdict::NonReal => "non-real",
            Verdict::Undecided => "undecided",
        })
    }
}

impl Audit {
    /// The object that `miranda audit --json` prints.
    pub fn to_json(&self) -> String {
        let mut object = self.report.json_value();
        let claim = |found: &Finding| {
            let mut claim = json!({"verdict": found.verdict.to_string()});
            if let Some(root) = found.root {
                claim["root"] = root.into();
            }
            if let Some(nearest) = found.nearest {
                claim["nearest"] = nearest.into();
            }
            if let Some(distance) = found.distance {
                claim["distance"] = distance.into();
            }
            claim
        };
        let missed = self.missed.iter().map(|&at| object["roots"][at].clone());
        object["missed"] = Value::from_iter(missed);
        object["claims"] = Value::from_iter(self.findings.iter().map(claim));
        object["agrees"] = self.agrees().into();
        object["disagrees"] = self.disagrees().into();
        object["tolerance"] = self.tolerance.into();
        object["format"] = self.claims.0.format.into();
        object["notes"] = self.notes.clone().into();
        object.to_string()
    }

    fn write_summary(&self, f: &mut Formatter) -> Result {
        let answer = match (self.agrees(), self.disagrees()) {
            (true, _) => "agrees",
            (_, true) => "disagrees",
            _ => "undecided",
        };
        let counts = VERDICTS.map(|verdict| (self.count(verdict), verdict));
        let counts = counts.iter().filter(|tally| tally.0 > 0);
        let mut counts: Vec<_> = counts
            .map(|(n, verdict)| format!("{n} {verdict}"))
            .collect();
        if counts.is_empty() {
            counts.push("no claims".into());
        }
        let is_settled = self.report.is_complete() && self.count(Verdict::Undecided) == 0;
        let is_inside = |&&root: &&usize| self.report.roots()[root].location == Location::Inside;
        let roots = self.missed.iter().filter(is_inside).count();
        let unplaced = self.missed.len() - roots;
        // A zero on the boundary may be a root, but is not counted as one.
        let mut missed = match (roots, is_settled && unplaced == 0) {
            (0, true) => "no root missed".into(),
            (0, false) => "whether a root was missed is open".into(),
            (some, true) => format!("{} missed", count(some, "root")),
            (some, false) => format!("{} missed, and perhaps more", count(some, "root")),
        };
        if unplaced > 0 {
            missed += &format!(
                " (no claim for {} on the boundary)",
                count(unplaced, "zero")
            );
        }
        writeln!(f, "{answer}: {}; {missed}", counts.join(", "))?;
        match self.report.is_verified() {
            true => writeln!(f, "proved: {}", self.report.summary())?,
            false => writeln!(f, "found, but not yet checked: {}", self.report.summary())?,
        }
        let (claims, format) = (count(self.claims.len(), "claim"), self.claims.0.format);
        writeln!(
            f,
            "read: {claims} ({format}), tolerance {:e}",
            self.tolerance
        )?;
        let mut notes = self.notes.iter();
        notes.try_for_each(|note| writeln!(f, "note: {note}"))
    }

    fn write_claims(&self, f: &mut Formatter) -> Result {
        let is_long = self.findings.len() > MOST_LISTED;
        let is_confirmed = |found: &Finding| found.verdict == Verdict::Confirmed;
        if is_long && self.count(Verdict::Confirmed) > 0 {
            let confirmed = self.findings.iter().filter(|found| is_confirmed(found));
            let worst = rounded_up(confirmed.filter_map(|c| c.distance).fold(0.0, f64::max));
            writeln!(
                f,
                "\nconfirmed claims are within {worst} of their roots; --json lists them"
            )?;
        }
        let listed = (self.findings.iter().zip(&self.claims.0.list).zip(1..))
            .filter(|((found, _), _)| !(is_long && is_confirmed(found)));
        for (position, ((found, claim), number)) in listed.enumerate() {
            if position == 0 {
                let names = self.report.variables().join(", ");
                writeln!(f, "\n claim  verdict      root  distance  {names}")?;
            }
            let root = found
                .root
                .or(found.nearest)
                .map(|at| (at + 1).to_string())
                .unwrap_or_default();
            let distance = found.distance.map(rounded_up).unwrap_or_default();
            let values = claim.iter().map(|at| match &at.imaginary {
                Some(part) if found.verdict == Verdict::NonReal => {
                    format!("{}+{}i", short(&at.real), short(part)).replace("+-", "-")
                }
                _ => short(&at.real),
            });
            let (values, verdict) = (values.collect::<Vec<_>>().join(", "), found.verdict);
            let nearest = found.nearest.map(|at| self.report.digits(at).join(", "));
            let nearest = nearest.map_or(String::new(), |root| format!("  (nearest root: {root})"));
            writeln!(
                f,
                "{number:>6}  {verdict:<9}  {root:>6}  {distance:>8}  {values}{nearest}"
            )?;
        }
        Ok(())
    }

    fn write_rest(&self, f: &mut Formatter) -> Result {
        let names = self.report.variables();
        // The summary has told of the patches and gaps, which are too many to list.
        let regions = match self.report.has_cover() {
            true => &[],
            false => self.report.undecided(),
        };
        if !self.missed.is_empty() || !regions.is_empty() {
            writeln!(f)?;
        }
        for &root in &self.missed {
            let digits = names.iter().zip(self.report.digits(root));
            let values = digits.map(|(name, value)| format!("{name} = {value}"));
            let values = values.collect::<Vec<_>>().join(", ");
            let (thing, doubt) = match self.report.roots()[root].location {
                Location::Inside => ("root", ""),
                _ => ("zero", " (on the boundary, so perhaps outside)"),
            };
            writeln!(f, "missed {thing} {}{doubt}: {values}", root + 1)?;
        }
        for (region, number) in regions.iter().zip(1..) {
            // An audit has no --resume.
            let hint = match region.reason {
                "budget" => "the search was stopped; give it more time",
                _ => region.hint,
            };
            writeln!(f, "undecided region {number} ({}): {hint}", region.reason)?;
            for (name, bounds) in names.iter().zip(&region.bounds) {
                writeln!(f, "  {name} in [{}, {}]", bounds.lower, bounds.upper)?;
            }
        }
        Ok(())
    }
}

impl Display for Audit {
    fn fmt(&self, f: &mut Formatter) -> Result {
        self.write_summary(f)?;
        self.write_claims(f)?;
        self.write_rest(f)
    }
}

/// The centre, with enough digits to find it in the file.
fn short(extent: &Extent) -> String {
    let centre = Float::with_val(53, extent.centre());
    match format!("{:.9e}", centre.to_f64()).parse::<f64>() {
        Ok(rounded) if rounded.is_finite() => format!("{rounded:?}"),
        _ => format!("{centre:.10}"),
    }
}

fn rounded_up(distance: f64) -> String {
    let exact = Float::with_val(53, distance);
    match exact.to_sign_string_exp_round(10, Some(2), rug::float::Round::Up) {
        (_, digits, Some(point)) => format!("{}.{}e{}", &digits[..1], &digits[1..], point - 1),
        (_, special, None) => special,
    }
}
