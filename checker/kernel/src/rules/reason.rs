//! A reason encloses a quantity that is 0 at every solution in the box.

use super::linear;
use super::rare::{growth::growth, nonzero::nonzero, series::series};
use crate::arithmetic::Number;
use crate::failure::{Result, Rule};
use crate::graph::Enclosure;
use crate::state::State;
use crate::walk::Walk;
use miranda_traces::{NodeId, Reason};

/// `None` proves that the box holds no solution.
pub fn enclosure<N: Number>(walk: &mut Walk<N>, reason: &Reason) -> Result<Enclosure<N>> {
    match reason {
        Reason::Range(node) => range(&mut walk.state, *node),
        Reason::Linear(terms) => Ok(linear::row(walk, terms, |_| true)?.map(|row| row.constant)),
        Reason::Nonzero(node) => nonzero(&mut walk.state, *node),
        Reason::Growth {
            node,
            subject,
            order,
        } => growth(&mut walk.state, *node, *subject, *order),
        Reason::Series(step) => series(&mut walk.state, step),
    }
}

/// The node's extension, less its bound.
fn range<N: Number>(state: &mut State<N>, node: NodeId) -> Result<Enclosure<N>> {
    state.graph.exists(node, Rule("range"))?;
    let extension = state.extension(node);
    Ok(extension.map(|extension| extension.sub(state.bound(node))))
}
