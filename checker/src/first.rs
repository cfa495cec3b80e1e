//! Whether the listed roots are the first, in a certificate that leaves the rest unsearched.

use crate::{Report, progress::harmless};
use miranda_kernel::census::Cuboid;
use miranda_traces::Cause;
use rug::Float;

impl Report {
    /// Whether every other solution is proved to be greater in the first unknown than all the roots.
    pub(crate) fn roots_come_first(&self) -> bool {
        let mut regions = self.outcome().census.undecided.iter();
        self.end_of_roots()
            .is_some_and(|end| regions.all(|region| region.0[0].lo > *end))
    }

    /// A warning for one who has asked for the first roots, if they are not proved to be that.
    pub(crate) fn doubt_about_first(&self) -> Option<String> {
        let end = self.end_of_roots()?;
        let regions = &self.outcome().census.undecided;
        // A search for any one solution leaves everything unsearched, and was not asked for an order.
        let stops_at_roots =
            |region: &(Cuboid, Cause)| region.1 == Cause::Unasked && region.0[0].lo > *end;
        (regions.iter().any(stops_at_roots) && !self.roots_come_first()).then(|| {
            let name = harmless(self.variables()[0]);
            format!("these may not be the first roots: a region with a smaller {name} is undecided")
        })
    }

    /// The greatest first unknown in any root's box, if some region was left unsearched.
    fn end_of_roots(&self) -> Option<&Float> {
        let census = &self.outcome().census;
        census
            .undecided
            .iter()
            .find(|region| region.1 == Cause::Unasked)?;
        let sides = census.roots.iter().filter_map(|root| root.cuboid.first());
        sides.map(|side| &side.hi).max_by(|a, b| a.total_cmp(b))
    }
}
