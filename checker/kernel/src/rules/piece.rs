//! Rule `piece`: one tree, which treats the solutions of one case in one region.

use super::isolate::isolate;
use super::patch::patch;
use super::rare::{self, branch, branch::are_total};
use super::rare::{extremum::attained, identity::identity, lemma::lemma, sign::sign};
use super::{linear, root, tree};
use crate::arithmetic::{Interval, Number, Word};
use crate::failure::{Failure, Result, Rule};
use crate::findings::{Findings, RegionKey, Scope, region_key};
use crate::graph::Graph;
use crate::limits::Meter;
use crate::problem::Problem;
use crate::state::State;
use crate::walk::Walk;
use miranda_traces::{Frame, Node, Piece, Step};
use rug::Float;

const PIECE: Rule = Rule("piece");

/// A piece that holds: its findings account for every solution in its region.
pub struct Treated {
    pub region: RegionKey,
    pub found: Findings,
}

pub fn piece(problem: &Problem, frame: &Frame, meter: &Meter) -> Result<Treated> {
    // The first byte says that the record is a piece.
    let mut steps = &frame.bytes[1..];
    let piece: Piece = meter.decode(&mut steps)?;
    let branch = problem.branches.get(&piece.case);
    let case = branch.map_or(piece.case, |branch| branch.case);
    PIECE.require(case < problem.cases.len(), "its case exists")?;

    let mut nodes = Vec::from_iter(branch.iter().flat_map(|branch| &branch.nodes));
    let stated = problem.statement().nodes.len();
    let scope = Scope {
        case,
        name: piece.case,
        stated,
        shared: stated + nodes.len(),
    };
    let are_total = are_total(&piece.nodes, scope.shared);
    PIECE.require(are_total, "its nodes are defined wherever earlier ones are")?;
    problem.admit(piece.version())?;
    nodes.extend(&piece.nodes);

    let found = match meter.bits(piece.precision)? {
        Word::BITS => {
            let graph = Graph::<Word>::new(problem, &nodes, Word::BITS, meter)?;
            walk(start(&graph, &piece, scope)?, steps)
        }
        bits => {
            let graph = Graph::<Float>::new(problem, &nodes, bits, meter)?;
            walk(start(&graph, &piece, scope)?, steps)
        }
    };
    Ok(Treated {
        region: region_key(piece.case, &piece.region),
        found: found?,
    })
}

fn walk<N: Number>(mut walk: Walk<N>, mut steps: &[u8]) -> Result<Findings> {
    let graph = walk.graph;
    loop {
        let _scratch = graph.meter.scratch();
        walk.keep()?;
        PIECE.require(!steps.is_empty(), "its tree is complete")?;
        let step: Step = graph.meter.decode(&mut steps)?;
        walk.found.steps += 1;
        apply(&mut walk, &step).map_err(|failure| locate(&mut walk, failure))?;
        graph.work(1)?;
        if step.is_leaf() && !walk.next_child() {
            PIECE.require(steps.is_empty(), "no step follows its tree")?;
            return Ok(walk.found);
        }
    }
}

/// The box at the top of the tree.
fn start<'a, N: Number>(
    graph: &'a Graph<'a, N>,
    piece: &'a Piece,
    scope: Scope,
) -> Result<Walk<'a, N>> {
    let statement = graph.statement();
    lemma(graph, &piece.lemmas)?;
    let is_operation = |node: &&Node| !matches!(node, Node::Variable | Node::Pi | Node::Sum(..));
    let mut relaxed = piece.relaxed.iter().map(|&id| graph.nodes.get(id));
    let operations = relaxed.all(|node| node.is_some_and(is_operation));
    PIECE.require(operations, "relaxed nodes are operations")?;
    let exist = piece.anchored.iter().all(|&id| id < graph.nodes.len());
    PIECE.require(exist, "anchored nodes exist")?;

    // The box, the anchors and the sweeps hold intervals for every node, edge and bound.
    graph.keep(graph.edges.iter().map(|edges| 8 + 2 * edges.len()).sum())?;
    let conditions = statement.equations().len() + statement.inequalities().len();
    graph.work(4 * (conditions + piece.lemmas.len()))?;
    graph.keep(2 * (conditions + piece.lemmas.len() + piece.region.len()))?;
    let state = State::of_statement(graph);
    let mut state = Rule("statement").present(state, "the ends of ranges are defined")?;
    for (node, bound) in &graph.problem.cases[scope.case] {
        state.narrow(*node, &bound.convert(graph.bits));
    }

    // Taken before any constraint narrows them: a root step speaks for the whole case.
    let parameters = statement.unknowns..statement.variables.len();
    let parameters = parameters.map(|id| state.value(id)).collect();

    let lemmas = piece.lemmas.iter().map(|lemma| &lemma.node);
    for &node in statement.equations().iter().chain(lemmas) {
        state.narrow(node, &graph.integer(0));
    }
    for inequality in statement.inequalities() {
        state.narrow(inequality.node, &Interval::at_least(graph.integer(0).lo));
    }
    if let Some(branch) = graph.problem.branches.get(&scope.name) {
        branch::assume(&mut state, branch)?;
    }
    for (node, span) in &piece.region {
        state.narrow(*node, &graph.bound(*node, span, PIECE)?);
    }
    let parameters = PIECE.present(parameters, "its case has parameters")?;
    let mut walk = Walk::new(piece, scope, state, parameters);
    if !piece.lemmas.is_empty() {
        walk.found.rare_rules.insert("lemma");
    }
    let families = graph.nodes.iter().filter_map(|node| rare::family(node));
    walk.found.rare_rules.extend(families);
    Ok(walk)
}

fn apply<N: Number>(walk: &mut Walk<N>, step: &Step) -> Result<()> {
    walk.graph.problem.admit(step.version())?;
    walk.found.rare_rules.extend(rare::names(step));
    match step {
        Step::Exclude { reason, evidence } => tree::exclude(walk, reason, evidence),
        Step::Covered(root) => tree::covered(walk, *root),
        Step::Defer(region) => tree::defer(walk, region),
        Step::Undecided { region, cause } => tree::undecided(walk, region, *cause),
        Step::Split {
            node,
            at,
            upper_first,
        } => tree::split(walk, *node, at, *upper_first),
        Step::Cut { node, keep, reason } => tree::cut(walk, *node, keep, reason),
        Step::Linearize { anchors, planes } => linear::linearize(walk, anchors, planes),
        Step::Derive(derivation) => linear::derive(walk, derivation),
        Step::Root(step) => root::root(walk, step),
        Step::Sign(node) => sign(walk, *node),
        Step::Identity(step) => identity(&mut walk.state, &mut walk.expansions, step),
        Step::Isolate(step) => isolate(walk, step),
        Step::Enter { branch, images } => branch::enter(walk, *branch, images),
        Step::Attained => attained(walk),
        Step::Patch(step) => patch(walk, step),
        Step::Gap { region, cause } => tree::gap(walk, region, *cause),
    }
}

/// Adds the step's number and box to its failure.
fn locate<N: Number>(walk: &mut Walk<N>, failure: Box<Failure>) -> Failure {
    let mut ranges = Vec::new();
    for (id, variable) in walk.graph.statement().variables.iter().enumerate() {
        if let Some(range) = walk.state.value(id) {
            // More digits than this would help nobody, and take long to print.
            let range = range.convert(walk.graph.bits.min(256));
            ranges.push((variable.name.clone(), range));
        }
    }
    Failure::AtStep(walk.found.steps, ranges, failure)
}
