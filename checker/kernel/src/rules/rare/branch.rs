//! Rules `branch` and `enter`, which hand nodes and what is known of them on to later pieces.

use super::nonzero::is_never_zero;
use crate::arithmetic::{Number, is_total};
use crate::failure::{Result, Rule};
use crate::limits::cost;
use crate::problem::Problem;
use crate::state::State;
use crate::walk::Walk;
use miranda_traces::{Branch, Node, NodeId};

const BRANCH: Rule = Rule("branch");

/// Whether nodes that are numbered from `first` on are defined at every solution.
pub fn are_total(nodes: &[Node], first: NodeId) -> bool {
    let mut numbered = (first..).zip(nodes);
    numbered.all(|(id, node)| is_total(node) && node.operands().iter().all(|&u| u < id))
}

pub fn branch(problem: &mut Problem, branch: Branch) -> Result<()> {
    problem.admit(2)?;
    let cases = problem.cases.len();
    BRANCH.require(branch.case < cases, "its case exists")?;
    let earlier = problem.branches.get(&branch.name);
    let is_free = branch.name >= cases && earlier.is_none_or(|earlier| *earlier == branch);
    BRANCH.require(is_free, "its name stands for nothing else")?;

    let stated = problem.statement().nodes.len();
    let are_total = are_total(&branch.nodes, stated);
    BRANCH.require(are_total, "its nodes are defined wherever earlier ones are")?;
    let bounded = branch.bounds.iter().map(|bound| &bound.0);
    let mut named = bounded.chain(&branch.nonzero);
    let exist = named.all(|&id| id < stated + branch.nodes.len());
    BRANCH.require(exist, "its nodes exist")?;

    problem.branches.insert(branch.name, branch);
    Ok(())
}

/// Narrows the box at the top of one of the branch's pieces.
pub fn assume<N: Number>(state: &mut State<N>, branch: &Branch) -> Result<()> {
    let graph = state.graph;
    graph.keep(2 * branch.bounds.len())?;
    graph.work(4 * branch.bounds.len())?;
    graph.meter.work(1, cost::branch_facts(branch))?;
    for (node, span) in &branch.bounds {
        state.narrow(*node, &graph.bound(*node, span, BRANCH)?);
    }
    for &node in &branch.nonzero {
        state.take_nonzero(node);
    }
    Ok(())
}

pub fn enter<N: Number>(walk: &mut Walk<N>, name: usize, images: &[NodeId]) -> Result<()> {
    let rule = Rule("enter");
    let graph = walk.graph;
    let branch = graph.problem.branches.get(&name);
    let branch = branch.filter(|branch| branch.case == walk.scope.case);
    let branch = rule.present(branch, "its branch is one of this case")?;
    rule.require(images.len() == branch.nodes.len(), "each node has an image")?;

    let stated = walk.scope.stated;
    let image = |id: NodeId| if id < stated { id } else { images[id - stated] };
    for (node, &id) in branch.nodes.iter().zip(images) {
        graph.exists(id, rule)?;
        graph.meter.work(4, cost::copying(node))?;
        let is_same = node.renumbered(image) == *graph.nodes[id];
        rule.require(is_same, "each image is the same expression")?;
    }

    graph.meter.work(1, cost::branch_facts(branch))?;
    for (node, span) in &branch.bounds {
        let holds = walk.state.lies_in_span(image(*node), span);
        rule.require(holds, "the box lies in its bounds")?;
    }
    for &node in &branch.nonzero {
        let holds = is_never_zero(&mut walk.state, image(node));
        rule.require(holds, "its nonzero nodes are never zero")?;
    }
    walk.found.entered.insert(name);
    Ok(())
}
