//! What a search for a range has found, for programs and for people.

use crate::{Error, Options, ProblemBuilder, Report};
use miranda_check::internal::{arithmetic::Interval, certain, outward};
use miranda_solver::{Domain, Extrema, Quality};
use miranda_traces::Ratio;
use rug::{Float, Rational};
use serde_json::{Value, json};
use std::{
    fmt::{self, Display, Formatter},
    io::Write,
};

/// Encloses the least and the greatest value of an expression to [`Options::tolerance`], and writes
/// the certificate that proves it.
///
/// `region` gives the variables and constants, and must have no constraints. The range is taken
/// over the interval constants too, and over the points at which the expression is defined.
///
/// ```
/// let region = miranda::Problem::builder().variable("x in [0, 1]");
/// let options = miranda::Options::default();
/// let mut certificate = Vec::new();
/// let range = miranda::range("x^3 - 2*x^2 - 5*x + 6", &region, &options, &mut certificate)?;
/// assert!(range.is_complete());
///
/// let proved = miranda::check(&certificate[..], &miranda::CheckOptions::default())?;
/// assert_eq!(proved.ranges(), range.report().ranges());
/// let (lower, upper) = proved.ranges()[0].as_ref().unwrap().max.to_f64();
/// assert!(lower == 6.0 && upper - lower < 6e-12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn range(
    expression: &str,
    region: &ProblemBuilder,
    options: &Options,
    certificate: impl Write,
) -> Result<RangeReport, Error> {
    let found = miranda_solver::range(expression, region, options, certificate, &mut |_| {})?;
    Ok(RangeReport::new(found, &region.notes_on_range(expression)?))
}

/// The range of an expression: what its certificate proves, and what the solver adds to that.
///
/// `Display` writes it as a table.
#[derive(Debug)]
pub struct RangeReport {
    report: Report,
    /// For each extremum.
    qualities: Vec<Quality>,
    /// For each expression; `None` if it is defined nowhere.
    naive: Vec<Option<Interval<Float>>>,
    domain: Domain,
}

fn status(quality: Quality) -> &'static str {
    match quality {
        Quality::Tight => "tight",
        Quality::Wide => "wide",
        Quality::Unbounded => "unbounded",
        Quality::Undecided => "undecided",
    }
}

impl RangeReport {
    pub(crate) fn new(found: Extrema, notes: &[String]) -> RangeReport {
        RangeReport {
            report: Report::new(found.outcome).with_notes(notes),
            qualities: found.qualities,
            naive: found.naive,
            domain: found.domain,
        }
    }

    /// Puts the checker's report of the same certificate in place of the solver's.
    #[cfg(feature = "cli")]
    pub(crate) fn adopt(&mut self, verified: Report) {
        let claimed = &self.report.outcome().extrema;
        for (case, proved) in verified.outcome().extrema.iter().enumerate() {
            let is_as_narrow = match (proved, &claimed[case]) {
                (Some(proved), Some(claimed)) => proved.within(claimed),
                (proved, _) => proved.is_none(),
            };
            if !is_as_narrow && self.qualities[case] == Quality::Tight {
                self.qualities[case] = Quality::Wide;
            }
        }
        self.report = verified.with_notes(&self.report.notes());
    }

    /// Whether every extremum is enclosed to the tolerance, or the expression is defined nowhere.
    /// If not, the enclosures still hold, but are wider or infinite.
    pub fn is_complete(&self) -> bool {
        self.report.is_complete()
            && self
                .qualities
                .iter()
                .all(|&quality| quality == Quality::Tight)
    }

    /// What [`check`](crate::check) will make of the certificate, in the solver's own word.
    /// [`Report::ranges`] has the extrema.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The object that `miranda range --json` prints.
    pub fn to_json(&self) -> String {
        let mut object = self.report.json_value();
        object["status"] = if self.is_complete() {
            "complete"
        } else {
            "partial"
        }
        .into();
        for (part, naive) in self.naive.iter().enumerate() {
            let target = if part == 0 {
                &mut object
            } else {
                &mut object["imaginary"]
            };
            for (side, name) in ["min", "max"].into_iter().enumerate() {
                let point = self.witness(2 * part + side);
                target[format!("{name}_at")] = point.map(|point| decimals(&point)).into();
                target[format!("{name}_status")] = status(self.qualities[2 * part + side]).into();
            }
            target["naive"] = naive.as_ref().map(|range| json!(outward(range, 17))).into();
        }
        object["defined"] = match &self.domain {
            _ if self.is_empty() => "nowhere",
            Domain::Everywhere => "everywhere",
            Domain::UndefinedAt(_) | Domain::Pole => "partly",
            Domain::Unknown => "unknown",
        }
        .into();
        if let Domain::UndefinedAt(point) = &self.domain {
            object["undefined_at"] = decimals(point);
        }
        object.to_string()
    }

    fn is_empty(&self) -> bool {
        self.report.outcome().extrema.iter().any(Option::is_none)
    }

    fn witness(&self, case: usize) -> Option<Vec<Rational>> {
        let point = self.report.outcome().header.extrema[case]
            .witness
            .as_ref()?;
        Some(point.iter().map(|Ratio(at)| at.clone()).collect())
    }

    /// Such as ` at x = 1/3, y = 0`, or with `near` if a coordinate is rounded.
    fn place(&self, point: &[Rational]) -> String {
        let is_short = |at: &Rational| at.numer().significant_bits() <= 30 && *at.denom() <= 1000;
        let exact = point.iter().all(is_short);
        let ends = |at: &Rational| Rational::from(at * 1000u32).is_integer();
        let shown = |(name, at): (&str, &Rational)| match exact && !ends(at) {
            true => format!("{name} = {at}"),
            false => format!("{name} = {}", decimal(at, 12)),
        };
        let coordinates: Vec<_> = self
            .report
            .variables()
            .into_iter()
            .zip(point)
            .map(shown)
            .collect();
        match (point.is_empty(), exact) {
            (true, _) => String::new(),
            (_, true) => format!(" at {}", coordinates.join(", ")),
            (_, false) => format!(" near {}", coordinates.join(", ")),
        }
    }

    fn write_part(&self, f: &mut Formatter, part: usize) -> fmt::Result {
        let Some(range) = &self.report.ranges()[part] else {
            return Ok(());
        };
        writeln!(f, "range  [{}, {}]", range.min.lower, range.max.upper)?;
        if let Some(naive) = &self.naive[part] {
            let [lower, upper] = outward(naive, 9);
            writeln!(f, "naive  [{lower}, {upper}]")?;
        }
        for (side, (name, bounds)) in [("min", &range.min), ("max", &range.max)]
            .into_iter()
            .enumerate()
        {
            let witness = self.witness(2 * part + side);
            let place = witness
                .as_ref()
                .map_or(String::new(), |point| self.place(point));
            writeln!(f, "{name} in [{}, {}]{place}", bounds.lower, bounds.upper)?;
            let direction = ["below", "above"][side];
            match self.qualities[2 * part + side] {
                Quality::Tight => {}
                Quality::Wide => writeln!(
                    f,
                    "  wider than the tolerance: a tighter bound was not proved within the limits"
                )?,
                Quality::Unbounded => {
                    writeln!(f, "  the expression appears to be unbounded {direction}")?
                }
                Quality::Undecided if witness.is_none() => writeln!(
                    f,
                    "  no point was found at which the expression is certainly defined"
                )?,
                Quality::Undecided => {
                    writeln!(f, "  undecided: no bound from {direction} was proved")?
                }
            }
        }
        Ok(())
    }
}

/// Rounded to so many digits, without trailing zeros.
fn decimal(value: &Rational, digits: usize) -> String {
    let nearest = Float::with_val(4 * digits as u32 + 64, value);
    let text = certain(&Interval::point(nearest), digits);
    let (mantissa, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    match mantissa.contains('.') && !text.starts_with('[') {
        true => format!(
            "{}{exponent}",
            mantissa.trim_end_matches('0').trim_end_matches('.')
        ),
        false => text,
    }
}

fn decimals(point: &[Rational]) -> Value {
    point.iter().map(|at| decimal(at, 17)).collect()
}

impl Display for RangeReport {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.write_range(f)?;
        (self.report.notes().iter()).try_for_each(|note| writeln!(f, "note: {note}"))
    }
}

impl RangeReport {
    fn write_range(&self, f: &mut Formatter) -> fmt::Result {
        if self.is_empty() {
            return writeln!(f, "the expression is undefined on all of the box");
        }
        for part in 0..self.naive.len() {
            if self.naive.len() > 1 {
                writeln!(f, "{} part", ["real", "imaginary"][part])?;
            }
            self.write_part(f, part)?;
        }
        let scope = "the range is over the points at which it is defined";
        match &self.domain {
            Domain::Everywhere => Ok(()),
            Domain::UndefinedAt(point) => writeln!(
                f,
                "the expression is undefined on part of the box, for example{}; {scope}",
                self.place(point)
            ),
            Domain::Pole => writeln!(
                f,
                "the expression is undefined on part of the box, where a divisor is zero; {scope}"
            ),
            Domain::Unknown => writeln!(
                f,
                "the expression may be undefined on part of the box; {scope}"
            ),
        }
    }
}
