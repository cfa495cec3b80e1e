//! The boxes that cover a curve, a surface or a region of solutions.

use crate::boxes::{Bounds, Location, explain};
use miranda_kernel::{census, decimals::Ends};
use serde_json::{Value, json};

/// A box that holds exactly one solution for each value of its free unknowns. If all are free,
/// every point of it is a solution.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Patch {
    /// One interval for each unknown.
    pub bounds: Vec<Bounds>,
    /// The positions of the free unknowns, in order.
    pub free: Vec<usize>,
    /// With [`Location::Boundary`], those points are zeros of the equations, but some or all of
    /// them may be outside a range or fail an inequality.
    pub location: Location,
}

/// A box that may hold solutions, of which nothing is proved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gap {
    /// One interval for each unknown.
    pub bounds: Vec<Bounds>,
    /// The solver's diagnosis, as for an [`Undecided`](crate::Undecided) region.
    pub reason: &'static str,
}

#[derive(Debug)]
pub struct Cover {
    pub patches: Vec<Patch>,
    pub gaps: Vec<Gap>,
}

impl Cover {
    /// The kernel's cover, with the decimals of each patch and gap.
    pub fn new(cover: &census::Cover, patches: Vec<Vec<Ends>>, gaps: Vec<Vec<Ends>>) -> Cover {
        let bounds = |sides: Vec<Ends>| sides.into_iter().map(Bounds::new).collect();
        let patch = |(patch, sides): (&census::PatchBox, _)| Patch {
            bounds: bounds(sides),
            free: patch.free.clone(),
            location: Location::of(patch.place),
        };
        let gap = |((_, cause), sides): (&(_, _), _)| Gap {
            bounds: bounds(sides),
            reason: explain(*cause).0,
        };
        Cover {
            patches: cover.patches.iter().zip(patches).map(patch).collect(),
            gaps: cover.gaps.iter().zip(gaps).map(gap).collect(),
        }
    }
}

impl Patch {
    pub(crate) fn to_json(&self, names: &[&str]) -> Value {
        json!({
            "box": Bounds::box_to_json(&self.bounds),
            "free": Value::from_iter(self.free.iter().map(|&unknown| names[unknown])),
            "location": self.location.to_string(),
        })
    }
}

impl Gap {
    pub(crate) fn to_json(&self) -> Value {
        json!({"box": Bounds::box_to_json(&self.bounds), "reason": self.reason})
    }
}
