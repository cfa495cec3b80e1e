//! Excludes every box if a constraint on a bare variable or a constant fails everywhere. The other
//! contractors look only at inner nodes, and would never see it.

use super::{
    contractor::{Contractor, Gain},
    state::{Excluded, State},
    system::System,
};
use crate::{
    arithmetic::{Interval, Real},
    proof::sink::Sink,
};
use miranda_traces::{NodeId, Reason};

/// The node that misses its target, if one does, and by how much.
pub struct Contradiction<R>(Option<(NodeId, Interval<R>)>);

impl<R: Real> Contradiction<R> {
    /// `ranges` are those of the variables.
    pub fn find(
        system: &System<R>,
        ranges: &[Interval<R>],
        targets: &[(NodeId, Interval<R>)],
    ) -> Self {
        Contradiction(targets.iter().find_map(|(node, target)| {
            let range = ranges
                .get(*node)
                .or(system.tape.constants[*node].as_ref())?;
            let gap = range.gap_to(target);
            gap.misses_zero().then_some((*node, gap))
        }))
    }
}

impl<R: Real> Contractor<R> for Contradiction<R> {
    #[inline]
    fn contract(
        &mut self,
        _: &System<R>,
        _: &mut State<R>,
        sink: &mut Sink,
    ) -> Result<Gain, Excluded> {
        let Some((node, gap)) = &self.0 else {
            return Ok(Gain::FINISHED);
        };
        sink.exclude(Reason::Range(*node), Some(gap));
        Err(Excluded)
    }
}
