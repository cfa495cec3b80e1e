//! Checks one piece: the rules that shape its tree, and the reasons for cuts and exclusions.

use super::{
    arithmetic::{Interval, Number, Word},
    failure::{Failure, Location, Result, present, require},
    graph::Graph,
    problem::{Cuboid, Problem},
    rules::{
        growth::{growth, nonzero},
        lemma::{is_polynomial, lemmas},
        linear::Enclosures,
        root::{Isolated, System},
    },
    state::State,
};
use miranda_traces::{
    Cause, Dyadic, Frame, Node, NodeId, Piece, Reason, Region, Root, Span, Step, Variable,
};
use rug::Float;

/// Every solution in a piece's region is one of `roots`, or lies in one of the other regions.
#[derive(Default)]
pub struct Findings {
    pub roots: Vec<Isolated>,
    pub deferred: Vec<Region>,
    pub undecided: Vec<(Cuboid, Cause)>,
    pub steps: usize,
    /// Intervals held, weighted by their length.
    pub size: usize,
}

pub fn piece(problem: &Problem, piece: &Piece, steps: &[u8]) -> Result<Findings> {
    let statement = &problem.statement().nodes;
    require(piece.case < problem.cases.len(), "piece", "its case exists")?;
    for (position, node) in piece.nodes.iter().enumerate() {
        let earlier = |&operand: &NodeId| operand < statement.len() + position;
        let sound = is_polynomial(node) && node.operands().iter().all(earlier);
        require(sound, "piece", "its nodes are polynomial in earlier ones")?;
    }
    let nodes: Vec<&Node> = statement.iter().chain(&piece.nodes).collect();
    lemmas(problem, &nodes, &piece.lemmas)?;
    let limits = &problem.limits;
    match limits.bits(piece.precision)? {
        Word::BITS => walk::<Word>(
            problem,
            piece,
            &Graph::new(nodes, Word::BITS, limits)?,
            steps,
        ),
        bits => walk::<Float>(problem, piece, &Graph::new(nodes, bits, limits)?, steps),
    }
}

fn walk<N: Number>(
    problem: &Problem,
    piece: &Piece,
    graph: &Graph<N>,
    mut steps: &[u8],
) -> Result<Findings> {
    let mut walk = Walk::new(problem, piece, graph)?;
    loop {
        require(!steps.is_empty(), "piece", "its tree is complete")?;
        let step = Frame::decode(&mut steps)?;
        walk.findings.steps += 1;
        let leaf = walk.step(step).map_err(|failure| walk.locate(failure))?;
        let held = walk.state.mark() + walk.waiting.len() + walk.enclosures.size;
        problem.limits.room(held, graph.bits)?;
        problem.limits.room(walk.findings.size, 0)?;
        if leaf {
            walk.enclosures.clear();
            let Some((mark, node, second)) = walk.waiting.pop() else {
                require(steps.is_empty(), "piece", "no step follows its tree")?;
                return Ok(walk.findings);
            };
            walk.state.undo(mark);
            walk.state.narrow(node, &second);
        }
    }
}

struct Walk<'a, N> {
    problem: &'a Problem,
    case: usize,
    parameters: Cuboid,
    state: State<'a, N>,
    enclosures: Enclosures<'a, N>,
    /// The second child of each split whose first child is under way.
    waiting: Vec<(usize, NodeId, Interval<N>)>,
    /// The graph at the precision of the last root step.
    fine: Option<Graph<'a, Float>>,
    findings: Findings,
}

impl<'a, N: Number> Walk<'a, N> {
    fn new(problem: &'a Problem, piece: &'a Piece, graph: &'a Graph<'a, N>) -> Result<Self> {
        let (statement, bits) = (problem.statement(), graph.bits);
        let state = State::new(graph, &statement.variables);
        let mut state = present(state, "statement", "the ends of ranges are defined")?;
        for (node, bound) in &problem.cases[piece.case] {
            state.narrow(*node, &bound.convert(bits));
        }
        // Taken before any constraint narrows them: a root step speaks for the whole case.
        let parameters = (statement.unknowns..statement.variables.len())
            .map(|id| Some(state.value(id)?.convert(bits)))
            .collect();
        let parameters = present(parameters, "piece", "its case has parameters")?;
        let zero = Interval::integer(0, bits);
        let lemmas = piece.lemmas.iter().map(|lemma| &lemma.node);
        for &node in statement.equations().iter().chain(lemmas) {
            state.narrow(node, &zero);
        }
        for inequality in statement.inequalities() {
            state.narrow(inequality.node, &Interval::at_least(zero.lo.clone()));
        }
        let mut walk = Walk {
            problem,
            case: piece.case,
            parameters,
            enclosures: Enclosures::new(piece, &state)?,
            state,
            waiting: Vec::new(),
            fine: None,
            findings: Findings::default(),
        };
        problem.limits.room(piece.region.len(), bits)?;
        for (node, span) in &piece.region {
            let span = walk.bound_on(*node, span, "piece")?;
            walk.state.narrow(*node, &span);
        }
        Ok(walk)
    }

    /// Returns whether the step is a leaf.
    fn step(&mut self, step: Step) -> Result<bool> {
        let state = &mut self.state;
        match step {
            Step::Exclude { reason, evidence } => return self.exclude(&reason, &evidence),
            Step::Covered(root) => return self.covered(root),
            Step::Defer(region) => return self.defer(region),
            Step::Undecided { region, cause } => return self.undecided(&region, cause),
            Step::Split {
                node,
                at,
                upper_first,
            } => self.split(node, &at, upper_first)?,
            Step::Cut { node, keep, reason } => self.cut(node, &keep, &reason)?,
            Step::Linearize { anchors, planes } => {
                self.enclosures.linearize(state, &anchors, &planes)?
            }
            Step::Derive(derivation) => self.enclosures.derive(state, &derivation)?,
            Step::Root(root) => self.root(&root)?,
        }
        Ok(false)
    }

    fn split(&mut self, node: NodeId, at: &Dyadic, upper_first: bool) -> Result<()> {
        self.exists(node, "split")?;
        let at = N::from_dyadic(at, self.state.graph.bits);
        require(
            at.within(self.state.bound(node)),
            "split",
            "it lies in the box",
        )?;
        self.enclosures.clear();
        let mut parts = [Interval::at_most(at.hi), Interval::at_least(at.lo)];
        parts.rotate_left(upper_first.into());
        let [first, second] = parts;
        self.waiting.push((self.state.mark(), node, second));
        self.state.narrow(node, &first);
        Ok(())
    }

    fn exclude(&mut self, reason: &Reason, evidence: &Span) -> Result<bool> {
        let evidence = Interval::span(evidence, self.state.graph.bits);
        let evidence = evidence.filter(Interval::misses_zero);
        let evidence = present(evidence, "exclude", "its evidence misses zero")?;
        let holds = self.reason(reason)?.is_none_or(|e| e.within(&evidence));
        require(holds, "exclude", "its enclosure lies in its evidence")?;
        Ok(true)
    }

    fn cut(&mut self, node: NodeId, keep: &Span, reason: &Reason) -> Result<()> {
        let keep = self.bound_on(node, keep, "cut")?;
        let below = keep
            .lo
            .is_finite()
            .then(|| Interval::at_most(keep.lo.clone()));
        let above = keep
            .hi
            .is_finite()
            .then(|| Interval::at_least(keep.hi.clone()));
        let slabs = [below, above].into_iter().flatten();
        let mut refuted = true;
        if let Reason::Linear(terms) = reason {
            // One row serves both slabs, since only the cut node's column differs.
            let row = self
                .enclosures
                .linear(&mut self.state, terms, |id| id != node)?;
            if let Some((row, value)) = row.zip(self.state.value(node)) {
                let mut slabs = slabs.filter_map(|slab| slab.intersect(&value));
                refuted = slabs.all(|slab| row.at(&slab).misses_zero());
            }
        } else {
            for slab in slabs {
                let mark = self.state.mark();
                self.state.narrow(node, &slab);
                let enclosure = self.reason(reason);
                self.state.undo(mark);
                refuted &= enclosure?.is_none_or(|e| e.misses_zero());
            }
        }
        require(refuted, "cut", "its enclosure misses zero on each slab")?;
        self.state.narrow(node, &keep);
        Ok(())
    }

    /// Encloses a quantity that is zero at every solution in the box; `None` if there is none.
    fn reason(&mut self, reason: &Reason) -> Result<Option<Interval<N>>> {
        let never_zero = &self.problem.never_zero;
        Ok(match *reason {
            Reason::Range(node) => {
                self.exists(node, "range")?;
                let extension = self.state.extension(node);
                extension.map(|range| range.sub(self.state.bound(node)))
            }
            Reason::Linear(ref terms) => {
                let row = self.enclosures.linear(&mut self.state, terms, |_| true)?;
                row.map(|row| row.constant)
            }
            Reason::Nonzero(node) => {
                self.exists(node, "nonzero")?;
                let value = self.state.value(node);
                let possible =
                    |v: &Interval<N>| !(v.is_zero() && nonzero(&self.state, never_zero, node));
                value.filter(possible).map(|v| Interval::whole(v.bits()))
            }
            Reason::Growth {
                node,
                subject,
                order,
            } => {
                self.exists(node.max(subject), "growth")?;
                growth(&mut self.state, never_zero, [node, subject], order)
            }
        })
    }

    fn root(&mut self, root: &Root) -> Result<()> {
        let (problem, graph) = (self.problem, self.state.graph);
        let bits = problem.limits.bits(root.precision)?.max(graph.bits);
        let fine = match self.fine.take() {
            Some(fine) if fine.bits == bits => fine,
            _ => Graph::new(
                problem.statement().nodes.iter().collect(),
                bits,
                &problem.limits,
            )?,
        };
        let parameters: Cuboid = self.parameters.iter().map(|p| p.convert(bits)).collect();
        let system = System {
            problem,
            case: self.case,
            parameters: &parameters,
            graph,
            fine: &fine,
        };
        self.findings.roots.push(system.root(root)?);
        self.findings.size += root.existence.len() * (4 + bits as usize / 128);
        self.fine = Some(fine);
        Ok(())
    }

    fn covered(&mut self, root: usize) -> Result<bool> {
        let root = present(self.findings.roots.get(root), "covered", "its root exists")?;
        let holds = lies_in(&mut self.state, &root.uniqueness);
        require(holds, "covered", "the box lies in the uniqueness box")?;
        Ok(true)
    }

    fn defer(&mut self, region: Region) -> Result<bool> {
        for (node, span) in &region {
            // A later piece has other nodes of its own, and may round the region to more bits.
            let shared = *node < self.problem.statement().nodes.len();
            require(shared, "defer", "it bounds nodes of the statement")?;
            let exact = |end: &Dyadic| N::from_dyadic(end, self.state.graph.bits);
            let mut inner = Interval::whole(self.state.graph.bits);
            span.lower.iter().for_each(|end| inner.lo = exact(end).hi);
            span.upper.iter().for_each(|end| inner.hi = exact(end).lo);
            let holds = self.state.value(*node).is_none_or(|v| v.within(&inner));
            require(holds, "defer", "the box lies in its region")?;
        }
        self.findings.size += region.len() + 1;
        self.findings.deferred.push(region);
        Ok(true)
    }

    fn undecided(&mut self, region: &[Span], cause: Cause) -> Result<bool> {
        let bits = self.state.graph.bits;
        let sized = region.len() == self.problem.statement().unknowns;
        require(sized, "undecided", "it has a range for each unknown")?;
        let ranges = region
            .iter()
            .map(|span| Interval::span(span, bits))
            .collect();
        let ranges: Cuboid = present(ranges, "undecided", "its ranges are in order")?;
        let holds = lies_in(&mut self.state, &ranges);
        require(holds, "undecided", "the box lies in its region")?;
        self.findings.size += 1 + ranges.len() * (2 + bits as usize / 256);
        self.findings.undecided.push((ranges, cause));
        Ok(true)
    }

    fn exists(&self, node: NodeId, rule: &'static str) -> Result<()> {
        require(node < self.state.graph.nodes.len(), rule, "its nodes exist")
    }

    fn bound_on(&self, node: NodeId, span: &Span, rule: &'static str) -> Result<Interval<N>> {
        self.exists(node, rule)?;
        let span = Interval::span(span, self.state.graph.bits);
        present(span, rule, "its ranges are in order")
    }

    /// Adds the step's number and box to a rejection.
    fn locate(&mut self, mut failure: Box<Failure>) -> Box<Failure> {
        if let Failure::Rejected { location, .. } = &mut *failure {
            let variables = self.problem.statement().variables.iter().enumerate();
            let range = |(id, variable): (NodeId, &Variable)| {
                let value = self.state.value(id)?;
                Some((variable.name.clone(), value.convert(value.bits())))
            };
            *location = Some(Location {
                piece: 0,
                step: self.findings.steps,
                ranges: variables.filter_map(range).collect(),
            });
        }
        failure
    }
}

fn lies_in<N: Number>(state: &mut State<N>, cuboid: &Cuboid) -> bool {
    cuboid.iter().enumerate().all(|(unknown, range)| {
        let value = state.value(unknown);
        value.is_none_or(|value| value.convert(value.bits()).within(range))
    })
}
