//! What a certificate proves, for programs.

use crate::boxes::{Bounds, Location, Root, Undecided, ValueRange, explain};
use crate::claim::{self, ClaimReport};
use crate::cover::{Cover, Gap, Patch};
use miranda_kernel::Outcome;
use miranda_kernel::decimals::{Decimals, Ends};
use miranda_traces::{Goal, Statement, hex};
use serde_json::{Value, json};

/// The roots or ranges that a certificate proves, and the regions that it leaves undecided.
///
/// `Display` writes them as a table.
#[derive(Debug)]
pub struct Report {
    outcome: Outcome,
    roots: Vec<Root>,
    undecided: Vec<Undecided>,
    cover: Cover,
    witness: Option<Root>,
    claim: Option<ClaimReport>,
    /// The roots' coordinates as a table shows them.
    table: Vec<Vec<String>>,
    extrema: Vec<Option<Bounds>>,
    verified: bool,
    /// On how the problem's text was read, which a certificate does not tell.
    reading_notes: Vec<String>,
}

impl Report {
    /// The solver's own word on what its certificate proves.
    #[doc(hidden)]
    pub fn new(outcome: Outcome) -> Report {
        let decimals = Decimals::of(&outcome);
        Report {
            verified: false,
            ..Report::verified(outcome, decimals)
        }
    }

    pub(crate) fn verified(outcome: Outcome, decimals: Decimals) -> Report {
        let census = &outcome.census;
        let bounds = |sides: Vec<Ends>| sides.into_iter().map(Bounds::new).collect();
        let roots = census.roots.iter().zip(decimals.roots).zip(decimals.exact);
        let roots = roots.map(|((root, sides), exact)| Root {
            exact,
            bounds: bounds(sides),
            location: Location::of(root.place),
        });
        let witness = decimals.witness.map(|(sides, exact)| Root {
            exact,
            bounds: bounds(sides),
            location: Location::Inside,
        });
        let undecided = census.undecided.iter().zip(decimals.undecided);
        let undecided = undecided.map(|((_, cause), sides)| {
            let (reason, hint) = explain(*cause);
            let is_claim = outcome.header.statement.is_claim();
            let hint = if is_claim { claim::hint(*cause) } else { hint };
            Undecided {
                bounds: bounds(sides),
                reason,
                hint,
            }
        });
        let extrema = decimals.extrema.into_iter();
        Report {
            roots: roots.collect(),
            undecided: undecided.collect(),
            cover: Cover::new(&census.cover, decimals.patches, decimals.gaps),
            witness,
            claim: ClaimReport::of(&outcome),
            table: decimals.table,
            extrema: extrema.map(|ends| ends.map(Bounds::new)).collect(),
            verified: true,
            reading_notes: Vec::new(),
            outcome,
        }
    }

    /// A root's coordinates as the table shows them. No two roots read alike.
    #[doc(hidden)]
    pub fn digits(&self, root: usize) -> &[String] {
        &self.table[root]
    }

    #[doc(hidden)]
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    #[doc(hidden)]
    pub fn statement(&self) -> &Statement {
        &self.outcome.header.statement
    }

    /// Whether the checker has proved this. If not, it is the solver's own word.
    pub fn is_verified(&self) -> bool {
        self.verified
    }

    /// Whether no region is undecided.
    pub fn is_complete(&self) -> bool {
        self.undecided.is_empty()
    }

    /// The names of the unknowns, in the order of every box.
    pub fn variables(&self) -> Vec<&str> {
        let unknowns = &self.statement().variables[..self.statement().unknowns];
        unknowns.iter().map(|unknown| &unknown.name[..]).collect()
    }

    /// Disjoint boxes, sorted by the first unknown in which they differ.
    pub fn roots(&self) -> &[Root] {
        &self.roots
    }

    pub fn undecided(&self) -> &[Undecided] {
        &self.undecided
    }

    /// The proved parts of curves, surfaces and regions of solutions. They lie in the undecided
    /// regions, and may overlap.
    pub fn patches(&self) -> &[Patch] {
        &self.cover.patches
    }

    /// Every solution that is in no root's box and in no patch lies in one of these.
    pub fn gaps(&self) -> &[Gap] {
        &self.cover.gaps
    }

    /// Whether there is a solution, if that is proved either way. With interval constants, the
    /// answer is the same for all their values. `None` for a range.
    pub fn exists(&self) -> Option<bool> {
        let is_range = !self.statement().expressions().is_empty();
        self.outcome.census.exists().filter(|_| !is_range)
    }

    /// A box that holds a solution, and perhaps others: that of the first root placed inside, or
    /// else of any one solution that the certificate proves outside the patches.
    pub fn witness(&self) -> Option<&Root> {
        let mut roots = self.roots.iter().chain(&self.witness);
        roots.find(|root| root.location == Location::Inside)
    }

    /// For a certificate about a claim. Its solutions are the counterexamples, so it is complete
    /// just if the claim is proved.
    pub fn claim(&self) -> Option<&ClaimReport> {
        self.claim.as_ref()
    }

    /// For a range: one entry, or two for the real and the imaginary part. `None` says that no
    /// point of the region is in the domain. Empty for a certificate about roots.
    pub fn ranges(&self) -> Vec<Option<ValueRange>> {
        let range = |ends: &[Option<Bounds>]| {
            Some(ValueRange {
                min: ends[0].clone()?,
                max: ends[1].clone()?,
            })
        };
        self.extrema.chunks(2).map(range).collect()
    }

    /// Where the problem may not be the one that was meant: how its text was read, and, beside a
    /// claim that there are no other roots, the expressions that are undefined on a part of the
    /// region. Notes are no part of the verdict.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = self.reading_notes.clone();
        let is_about_roots = matches!(self.statement().goal, Goal::Roots { .. });
        if self.is_complete() && is_about_roots {
            notes.extend(miranda_model::undefined_parts(self.statement()));
        }
        notes.extend(self.doubt_about_first());
        notes
    }

    /// Takes the notes on how the problem's text was read.
    #[doc(hidden)]
    pub fn with_notes(mut self, notes: &[String]) -> Report {
        self.reading_notes = notes.to_vec();
        self
    }

    /// Those that [`Report::with_notes`] has taken.
    #[doc(hidden)]
    pub fn given_notes(&self) -> &[String] {
        &self.reading_notes
    }

    /// The problem that was proved, as Minibex.
    pub fn problem(&self) -> String {
        miranda_model::print(self.statement())
    }

    /// The rules that the certificate applies beyond those of every proof, by their names in the
    /// specification. Empty unless it is verified.
    #[doc(hidden)]
    pub fn rare_rules(&self) -> Vec<&str> {
        self.outcome.rare_rules.iter().copied().collect()
    }

    /// Identifies the problem.
    pub fn statement_sha256(&self) -> String {
        hex(&self.statement().digest())
    }

    /// The SHA-256 of the certificate's file.
    pub fn certificate_sha256(&self) -> String {
        hex(&self.outcome.digest)
    }

    /// The object that `--json` prints.
    pub fn to_json(&self) -> String {
        self.json_value().to_string()
    }

    #[doc(hidden)]
    pub fn json_value(&self) -> Value {
        let cuboid = Bounds::box_to_json;
        let witness = |root: &Root| json!({"box": cuboid(&root.bounds), "exact": root.exact});
        let names = self.variables();
        let patches = self.patches().iter().map(|patch| patch.to_json(&names));
        let root = |root: &Root| json!({"box": cuboid(&root.bounds), "location": root.location.to_string(), "exact": root.exact});
        let undecided = |region: &Undecided| json!({"box": cuboid(&region.bounds), "reason": region.reason, "hint": region.hint});
        let mut object = json!({
            "status": if self.is_complete() { "complete" } else { "partial" },
            "verified": self.verified,
            "variables": self.variables(),
            "statement_sha256": self.statement_sha256(),
            "certificate_sha256": self.certificate_sha256(),
            "steps": self.outcome.steps,
            "roots": null,
            "undecided": null,
            "notes": self.notes(),
            "exists": self.exists(),
            "witness": self.witness().map(witness),
            "patches": null,
            "gaps": null,
        });
        // The lists can be long, and the macro would copy them.
        object["roots"] = self.roots.iter().map(root).collect();
        object["undecided"] = self.undecided.iter().map(undecided).collect();
        object["patches"] = patches.collect();
        object["gaps"] = self.gaps().iter().map(Gap::to_json).collect();
        if let Some(claim) = &self.claim {
            object["claim"] = claim.to_json(self.witness());
        }
        for (part, range) in self.ranges().iter().enumerate() {
            let target = match part {
                0 => &mut object,
                1 => &mut object["imaginary"],
                _ => &mut object[format!("expression_{}", part + 1)],
            };
            target["min"] = range.as_ref().map(|range| range.min.to_json()).into();
            target["max"] = range.as_ref().map(|range| range.max.to_json()).into();
        }
        object
    }
}
