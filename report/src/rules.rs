//! The rules of a certificate, with the words and the colours that show them.

use miranda_traces::{Place, Reason, Step, Uniqueness};

/// What a step does. The first nine and the last three colour a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    ExcludeRange,
    CutRange,
    ExcludeLinear,
    CutLinear,
    ExcludePole,
    CutPole,
    Covered,
    Undecided,
    Merged,
    RootJacobian,
    RootStrict,
    Split,
    Linearize,
    Derive,
    Defer,
    RootIsolate,
    Sign,
    Identity,
    Enter,
    Attained,
    Patch,
    BoundaryPatch,
    Gap,
}

pub struct Legend {
    pub name: &'static str,
    /// Empty for a step that is not drawn.
    pub colour: &'static str,
    pub meaning: &'static str,
}

/// In the order of [`Rule`]. The colours differ in lightness too, for print and for colour blindness.
#[rustfmt::skip]
pub const LEGEND: [Legend; 23] = {
    const fn rule(name: &'static str, colour: &'static str, meaning: &'static str) -> Legend {
        Legend { name, colour, meaning }
    }
    [
        rule("exclude: range", "#92bce2", "No solution in the box: the interval value of a constraint misses its target."),
        rule("cut: range", "#d8e8f6", "No solution in a slab, which is cut off a box: the interval value of a constraint misses its target."),
        rule("exclude: linear", "#f2be72", "No solution in the box: a combination of linear enclosures misses zero."),
        rule("cut: linear", "#fbe9cb", "No solution in a slab, which is cut off a box: a combination of linear enclosures misses zero."),
        rule("exclude: pole or tail", "#b79bd3", "No solution in the box, by the rule nonzero, growth or series."),
        rule("cut: pole or tail", "#e6dbf1", "No solution in a slab, which is cut off a box, by the rule nonzero, growth or series."),
        rule("one root", "#3fae7c", "The box is covered by the uniqueness box of a root, so it holds no other."),
        rule("undecided", "#f5a8a2", "Nothing is claimed about the box."),
        rule("merged", "#b9bec6", "Many steps, all verified, shown as one box."),
        rule("root: Miranda and Jacobian", "", "Signs on the faces of a box prove a root, and a dominant Jacobian that it is the only one."),
        rule("root: strict Jacobian", "", "Signs on the faces of a box and a regular Jacobian prove exactly one root."),
        rule("split", "", "Divides a box in two."),
        rule("linearize", "", "Encloses the constraints between planes, for the linear steps."),
        rule("derive", "", "Stores a combination of linear enclosures."),
        rule("defer", "", "Hands a box to a later piece of the certificate."),
        rule("root: isolate", "", "Isolates the zero of simpler expressions, and asks whether the equations hold there."),
        rule("sign", "", "Treats apart the points at which an expression is zero, and those at which it is not."),
        rule("identity", "", "Derives a new equation by exact algebra."),
        rule("enter", "", "Hands a box, and what is known of it, to later pieces."),
        rule("attained", "", "No value in the box is beyond the bound."),
        rule("patch", "#14705a", "The box holds exactly one solution for each value of its free unknowns."),
        rule("patch on a boundary", "#eab820", "The box holds exactly one zero for each value of its free unknowns, which may lie outside a range or fail an inequality."),
        rule("gap", "#e8492b", "The box may hold solutions, and nothing is claimed about them."),
    ]
};

/// How often each rule is used.
pub type Counts = [u64; LEGEND.len()];

impl Rule {
    pub fn of(step: &Step) -> Rule {
        let by = |reason: &Reason, [range, linear, pole]: [Rule; 3]| match reason {
            Reason::Range(_) => range,
            Reason::Linear(_) => linear,
            Reason::Nonzero(_) | Reason::Growth { .. } | Reason::Series(_) => pole,
        };
        match step {
            Step::Exclude { reason, .. } => by(
                reason,
                [Rule::ExcludeRange, Rule::ExcludeLinear, Rule::ExcludePole],
            ),
            Step::Cut { reason, .. } => {
                by(reason, [Rule::CutRange, Rule::CutLinear, Rule::CutPole])
            }
            Step::Covered(_) => Rule::Covered,
            Step::Undecided { .. } => Rule::Undecided,
            Step::Gap { .. } => Rule::Gap,
            Step::Root(root) => match root.test {
                Uniqueness::Jacobian(_) => Rule::RootJacobian,
                Uniqueness::Strict { .. } => Rule::RootStrict,
            },
            Step::Split { .. } => Rule::Split,
            Step::Linearize { .. } => Rule::Linearize,
            Step::Derive(_) => Rule::Derive,
            Step::Defer(_) => Rule::Defer,
            Step::Isolate(_) => Rule::RootIsolate,
            Step::Sign(_) => Rule::Sign,
            Step::Identity(_) => Rule::Identity,
            Step::Enter { .. } => Rule::Enter,
            Step::Attained => Rule::Attained,
            Step::Patch(patch) => match &patch.root {
                Some(root) if root.place != Place::Inside => Rule::BoundaryPatch,
                _ => Rule::Patch,
            },
        }
    }
}
