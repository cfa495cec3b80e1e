//! Rule `piece`: walks one tree, with the rules that shape it, and the reasons for its steps.

use super::*;

const PIECE: Rule = Rule("piece");
/// The memory of an open region, beside its key.
pub const OPEN_REGION: usize = 128;

/// Every solution in a piece's `region` is one of `roots`, or lies in one of the other regions.
#[derive(Default)]
pub struct Findings {
    pub region: Vec<u8>,
    pub roots: Vec<Isolated>,
    /// How often each region is deferred.
    pub deferred: BTreeMap<Vec<u8>, usize>,
    pub undecided: Vec<(Cuboid, Cause)>,
    /// The cases that have undecided regions.
    pub unsettled: BTreeSet<usize>,
    pub steps: usize,
    /// The memory that all this takes until it is printed, and the work that it took to check.
    pub bytes: usize,
    pub work: usize,
}

/// Identifies a region of a case.
pub fn key(case: usize, region: &[(NodeId, Span)]) -> Vec<u8> {
    let mut bytes = Vec::new();
    encode(&(case, region), &mut bytes);
    bytes.into_boxed_slice().into()
}

pub fn piece(problem: &Problem, frame: &Frame, meter: &Meter) -> Result<Findings> {
    let (credit, mut steps) = (meter.credit.get(), &frame.bytes[1..]);
    let piece: &Piece = &meter.decode(&mut steps)?;
    PIECE.require(piece.case < problem.cases.len(), "its case exists")?;
    for (id, node) in (problem.header.statement.nodes.len()..).zip(&piece.nodes) {
        let sound = is_polynomial(node) && node.operands().iter().all(|&u| u < id);
        PIECE.require(sound, "its nodes are polynomial in earlier ones")?;
    }
    let (own, bits) = (&piece.nodes, meter.bits(piece.precision)?);
    let mut found = match bits {
        Word::BITS => Walk::<Word>::new(&Graph::new(problem, own, bits, meter)?, piece)?.run(steps),
        _ => Walk::<Float>::new(&Graph::new(problem, own, bits, meter)?, piece)?.run(steps),
    }?;
    found.region = key(piece.case, &piece.region);
    found.work = credit.abs_diff(meter.credit.get());

    Ok(found)
}

pub struct Walk<'a, N> {
    pub piece: &'a Piece,
    pub graph: &'a Graph<'a, N>,
    /// The ranges of the case's parameters.
    pub parameters: Vec<Interval<N>>,
    pub state: State<'a, N>,
    /// Linear enclosures and rows that hold at every solution in the box.
    pub sweep: Sweep<'a, N>,
    pub anchors: Values<N>,
    /// The second child of each split whose first child is under way.
    waiting: Vec<(usize, NodeId, Interval<N>)>,
    pub found: Findings,
}

impl<'a, N: Number> Walk<'a, N> {
    fn new(graph: &'a Graph<'a, N>, piece: &'a Piece) -> Result<Self> {
        let (statement, bits) = (graph.statement(), graph.bits);
        lemma(graph, &piece.lemmas)?;
        let fixed = |node: &&Node| matches!(node, Node::Variable | Node::Pi | Node::Sum(..));
        let mut relaxed = piece.relaxed.iter().map(|&id| graph.nodes.get(id));
        let operations = relaxed.all(|node| !node.is_none_or(fixed));
        PIECE.require(operations, "relaxed nodes are operations")?;
        let exist = piece.anchored.iter().all(|&id| id < graph.nodes.len());
        PIECE.require(exist, "anchored nodes exist")?;

        // The box, the anchors and the sweeps hold intervals for every node and edge.
        graph.keep(graph.edges.iter().map(|edges| 8 + 2 * edges.len()).sum())?;
        let state = State::new(graph);
        let mut state = Rule("statement").present(state, "the ends of ranges are defined")?;
        graph.keep(2 * (piece.region.len() + statement.inequalities().len()))?;
        for (node, bound) in &graph.problem.cases[piece.case] {
            state.narrow(*node, &bound.convert(bits));
        }
        // Taken before any constraint narrows them: a root step speaks for the whole case.
        let parameters = statement.unknowns..statement.variables.len();
        let parameters = parameters.map(|id| state.value(id)).collect();
        let lemmas = piece.lemmas.iter().map(|lemma| &lemma.node);
        for &node in statement.equations().iter().chain(lemmas) {
            state.narrow(node, &Interval::integer(0, bits));
        }
        for inequality in statement.inequalities() {
            state.narrow(inequality.node, &Interval::at_least(N::integer(0, bits)));
        }
        for (node, span) in &piece.region {
            state.narrow(*node, &graph.bound(*node, span, PIECE)?);
        }
        Ok(Walk {
            piece,
            graph,
            parameters: PIECE.present(parameters, "its case has parameters")?,
            state,
            sweep: Sweep::new(graph),
            anchors: vec![None; graph.nodes.len()],
            waiting: Vec::new(),
            found: Findings::default(),
        })
    }

    fn run(mut self, mut steps: &[u8]) -> Result<Findings> {
        use Step::{Covered, Defer, Exclude, Undecided};
        let (graph, room) = (self.graph, self.graph.meter.room.get());
        loop {
            graph.meter.room.set(room - self.found.bytes as isize);
            graph.keep(2 * (self.state.mark() + self.waiting.len()) + self.sweep.size)?;
            PIECE.require(!steps.is_empty(), "its tree is complete")?;
            let step = graph.meter.decode(&mut steps)?;
            self.found.steps += 1;
            self.step(&step).map_err(|failure| self.locate(failure))?;
            graph.work(1)?;
            if let Exclude { .. } | Covered(_) | Defer(_) | Undecided { .. } = step {
                let Some((mark, node, second)) = self.waiting.pop() else {
                    PIECE.require(steps.is_empty(), "no step follows its tree")?;
                    return Ok(self.found);
                };
                self.sweep.clear();
                self.state.undo(mark);
                self.state.narrow(node, &second);
            }
        }
    }

    fn step(&mut self, step: &Step) -> Result<()> {
        match step {
            Step::Exclude { reason, evidence } => self.exclude(reason, evidence),
            Step::Covered(root) => self.covered(*root),
            Step::Defer(region) => self.defer(region),
            Step::Undecided { region, cause } => self.undecided(region, *cause),
            Step::Split {
                node,
                at,
                upper_first,
            } => self.split(*node, at, *upper_first),
            Step::Cut { node, keep, reason } => self.cut(*node, keep, reason),
            Step::Linearize { anchors, planes } => self.linearize(anchors, planes),
            Step::Derive(derivation) => self.derive(derivation),
            Step::Root(root) => self.root(root),
        }
    }

    fn split(&mut self, node: NodeId, at: &Dyadic, upper_first: bool) -> Result<()> {
        let at = N::from_dyadic(at, self.graph.bits);
        let bound = self.state.bound(self.graph.exists(node, Rule("split"))?);
        Rule("split").require(at.within(bound), "it lies in the box")?;
        self.sweep.clear();
        let mut parts = [Interval::at_most(at.hi), Interval::at_least(at.lo)];
        parts.rotate_left(upper_first.into());
        let [first, second] = parts;
        self.waiting.push((self.state.mark(), node, second));
        self.state.narrow(node, &first);
        Ok(())
    }

    fn exclude(&mut self, reason: &Reason, evidence: &Span) -> Result<()> {
        let evidence = Interval::span(evidence, self.graph.bits).filter(Interval::misses_zero);
        let evidence = Rule("exclude").present(evidence, "its evidence misses zero")?;
        let holds = self.reason(reason)?.is_none_or(|e| e.within(&evidence));
        Rule("exclude").require(holds, "its enclosure lies in its evidence")
    }

    fn cut(&mut self, node: NodeId, keep: &Span, reason: &Reason) -> Result<()> {
        let keep = self.graph.bound(node, keep, Rule("cut"))?;
        let below = N::is_finite(&keep.lo).then(|| Interval::at_most(keep.lo.clone()));
        let above = N::is_finite(&keep.hi).then(|| Interval::at_least(keep.hi.clone()));
        let (slabs, mut refuted) = (below.iter().chain(&above), true);
        if let Reason::Linear(terms) = reason {
            // One row serves both slabs, since only the cut node's column differs.
            let row = self.linear(terms, |id| id != node)?;
            if let Some((row, value)) = row.zip(self.state.value(node)) {
                let mut slabs = slabs.filter_map(|slab| slab.intersect(&value));
                refuted = slabs.all(|slab| row.at(&slab).misses_zero());
            }
        } else {
            let mark = self.state.mark();
            for slab in slabs {
                self.state.narrow(node, slab);
                refuted &= self.reason(reason)?.is_none_or(|e| e.misses_zero());
                self.state.undo(mark);
            }
        }
        Rule("cut").require(refuted, "its enclosure misses zero on each slab")?;
        self.state.narrow(node, &keep);
        Ok(())
    }

    /// Encloses a quantity that is zero at every solution in the box; `None` if there is none.
    fn reason(&mut self, reason: &Reason) -> Result<Enclosure<N>> {
        let (state, graph) = (&mut self.state, self.graph);
        match *reason {
            Reason::Range(node) => {
                let extension = state.extension(graph.exists(node, Rule("range"))?);
                Ok(extension.map(|range| range.sub(state.bound(node))))
            }
            Reason::Linear(ref terms) => Ok(self.linear(terms, |_| true)?.map(|row| row.constant)),
            Reason::Nonzero(node) => {
                let value = state.value(graph.exists(node, Rule("nonzero"))?);
                let possible = value.filter(|value| !(value.is_zero() && state.nonzero(node)));
                Ok(possible.map(|_| Interval::whole(graph.bits)))
            }
            Reason::Growth {
                node,
                subject,
                order,
            } => state.growth(node, subject, order),
        }
    }

    fn covered(&mut self, root: usize) -> Result<()> {
        let root = Rule("covered").present(self.found.roots.get(root), "its root exists")?;
        let holds = self.state.lies_in(&root.uniqueness);
        Rule("covered").require(holds, "the box lies in the uniqueness box")
    }

    fn defer(&mut self, region: &[(NodeId, Span)]) -> Result<()> {
        for (node, span) in region {
            // A later piece has other nodes of its own, and may round the region to more bits.
            let shared = *node < self.graph.statement().nodes.len();
            Rule("defer").require(shared, "it bounds nodes of the statement")?;
            self.graph.work(4)?;
            let exact = |end: &Dyadic| N::from_dyadic(end, self.graph.bits);
            let mut inner = Interval::whole(self.graph.bits);
            span.lower.iter().for_each(|end| inner.lo = exact(end).hi);
            span.upper.iter().for_each(|end| inner.hi = exact(end).lo);
            let holds = self.state.value(*node).is_none_or(|v| v.within(&inner));
            Rule("defer").require(holds, "the box lies in its region")?;
        }

        let region = key(self.piece.case, region);
        self.found.bytes += region.len() + OPEN_REGION;
        *self.found.deferred.entry(region).or_default() += 1;
        Ok(())
    }

    fn undecided(&mut self, region: &[Span], cause: Cause) -> Result<()> {
        let (rule, bits) = (Rule("undecided"), self.graph.bits);
        let sized = region.len() == self.graph.statement().unknowns;
        rule.require(sized, "it has a range for each unknown")?;
        let ranges = region.iter().map(|span| Interval::span(span, bits));
        let ranges = rule.present(ranges.collect(), "its ranges are in order")?;
        rule.require(self.state.lies_in(&ranges), "the box lies in its region")?;
        self.found.bytes += 3 * (region.len() + 2) * Float::bytes(bits);
        self.found.undecided.push((ranges, cause));
        self.found.unsettled.insert(self.piece.case);
        Ok(())
    }

    /// Adds the step's number and box to its failure.
    fn locate(&mut self, failure: Box<Failure>) -> Failure {
        let names = self.graph.statement().variables.iter().map(|v| &v.name);
        let range = |(name, id): (&String, _)| Some((name.clone(), self.state.range(id)?));
        let ranges = names.zip(0..).filter_map(range).collect();
        Failure::AtStep(self.found.steps, ranges, failure)
    }
}
