//! Certificates written by hand. Every `f64` here stands for the dyadic rational that it is.

use miranda_check::{Error, Options, Report, check};
use miranda_traces::*;
use rug::{Float, Rational};

pub const INF: f64 = f64::INFINITY;
pub const LINE: (f64, f64) = (-INF, INF);
/// Smaller than any margin in these tests.
pub const TINY: f64 = f64::MIN_POSITIVE;

pub fn dyadic(value: &Float) -> Dyadic {
    let (mantissa, exponent) = value.to_integer_exp().expect("a finite number");
    match mantissa.find_one(0) {
        Some(zeros) => Dyadic {
            mantissa: (mantissa >> zeros).into(),
            exponent: i64::from(exponent) + i64::from(zeros),
        },
        None => Dyadic {
            mantissa: Int::Small(0),
            exponent: 0,
        },
    }
}

pub fn at(value: f64) -> Dyadic {
    dyadic(&Float::with_val(53, value))
}

pub fn span(lower: f64, upper: f64) -> Span {
    let end = |value: f64| value.is_finite().then(|| at(value));
    Span {
        lower: end(lower),
        upper: end(upper),
    }
}

pub fn spans(ranges: &[(f64, f64)]) -> Vec<Span> {
    ranges.iter().map(|&(lo, hi)| span(lo, hi)).collect()
}

pub fn ratio(value: f64) -> Ratio {
    Ratio(Rational::from_f64(value).expect("a finite number"))
}

pub fn sum(constant: f64, terms: &[(f64, NodeId)]) -> Node {
    Node::Sum(
        ratio(constant),
        terms.iter().map(|&(by, u)| (ratio(by), u)).collect(),
    )
}

pub fn terms(terms: &[(usize, f64)]) -> Vec<Term> {
    terms.iter().map(|&(id, by)| (id, at(by))).collect()
}

pub fn split(node: NodeId, value: f64) -> Step {
    Step::Split {
        node,
        at: at(value),
        upper_first: false,
    }
}

pub fn cut(node: NodeId, lower: f64, upper: f64, reason: Reason) -> Step {
    Step::Cut {
        node,
        keep: span(lower, upper),
        reason,
    }
}

/// Excludes the box, as the reason's enclosure is above zero.
pub fn positive(reason: Reason) -> Step {
    Step::Exclude {
        reason,
        evidence: span(TINY, INF),
    }
}

pub fn negative(reason: Reason) -> Step {
    Step::Exclude {
        reason,
        evidence: span(-INF, -TINY),
    }
}

pub fn undecided(ranges: &[(f64, f64)]) -> Step {
    Step::Undecided {
        region: spans(ranges),
        cause: Cause::Budget,
    }
}

pub fn gap(ranges: &[(f64, f64)]) -> Step {
    Step::Gap {
        region: spans(ranges),
        cause: Cause::Border,
    }
}

/// A dense matrix, each row as multiples of equations.
pub fn matrix(rows: &[&[(NodeId, f64)]]) -> Preconditioner {
    let line = |row: &&[_]| Derivation {
        terms: terms(row),
        absorbed: vec![],
    };
    Preconditioner {
        program: rows.iter().map(line).collect(),
        rows: (0..rows.len()).collect(),
    }
}

/// The weakest evidence that Miranda's test takes.
pub fn signs(unknowns: usize) -> Vec<[Span; 2]> {
    vec![[span(-INF, -TINY), span(TINY, INF)]; unknowns]
}

pub fn dominance(unknowns: usize) -> Vec<Dominance> {
    vec![
        Dominance {
            scale: at(1.0),
            margin: at(TINY)
        };
        unknowns
    ]
}

pub fn root(
    existence: &[(f64, f64)],
    uniqueness: &[(f64, f64)],
    rows: &[&[(NodeId, f64)]],
) -> Step {
    Step::Root(Box::new(Root {
        precision: 0,
        existence: spans(existence),
        uniqueness: spans(uniqueness),
        preconditioner: matrix(rows),
        faces: signs(rows.len()),
        test: Uniqueness::Jacobian(dominance(rows.len())),
        place: Place::Inside,
        witness: None,
    }))
}

/// A root step on other `nodes`, each of which rises with its own unknown.
pub fn isolate(nodes: &[NodeId], existence: &[(f64, f64)], uniqueness: &[(f64, f64)]) -> Step {
    let rows = Vec::from_iter(nodes.iter().map(|&node| [(node, 1.0)]));
    let rows = Vec::from_iter(rows.iter().map(|row| &row[..]));
    let Step::Root(root) = root(existence, uniqueness, &rows) else {
        unreachable!("it is a root step");
    };
    Step::Isolate(Box::new(Isolation {
        nodes: nodes.into(),
        identities: vec![],
        root: *root,
    }))
}

/// A patch in which all unknowns are free.
pub fn filled(ranges: &[(f64, f64)]) -> Step {
    Step::Patch(Box::new(Patch {
        free: spans(ranges).into_iter().enumerate().collect(),
        nodes: vec![],
        necessary: vec![],
        sufficient: vec![],
        root: None,
    }))
}

/// A patch over the first unknowns, on a `node` that rises with the last. That unknown has the
/// other two ranges, and the free ones get a quarter more at each end.
pub fn patch(
    free: &[(f64, f64)],
    node: NodeId,
    existence: (f64, f64),
    uniqueness: (f64, f64),
) -> Step {
    let wider = free.iter().map(|side| (side.0 - 0.25, side.1 + 0.25));
    let sides = |last| Vec::from_iter(wider.clone().chain([last]));
    let nodes = Vec::from_iter((0..free.len()).chain([node]));
    let Step::Isolate(step) = isolate(&nodes, &sides(existence), &sides(uniqueness)) else {
        unreachable!("it is a root step on other nodes");
    };
    let mut scales = dominance(nodes.len());
    scales[free.len()].scale = at(16.0);
    Step::Patch(Box::new(Patch {
        free: spans(free).into_iter().enumerate().collect(),
        nodes: vec![node],
        necessary: vec![],
        sufficient: vec![],
        root: Some(Root {
            test: Uniqueness::Jacobian(scales),
            ..step.root
        }),
    }))
}

/// The fact, times a constant plus multiples of nodes.
pub fn times(fact: Fact, constant: f64, terms: &[(f64, NodeId)]) -> Multiple {
    Multiple {
        fact,
        constant: ratio(constant),
        terms: terms.iter().map(|&(by, u)| (ratio(by), u)).collect(),
    }
}

/// The node is 0, as this power of it is the sum of the multiples.
pub fn vanishing(node: NodeId, power: u32, multiples: &[Multiple]) -> Identity {
    Identity {
        node,
        equals: None,
        power,
        factor: None,
        multiples: multiples.into(),
    }
}

pub fn identity(node: NodeId, power: u32, multiples: &[Multiple]) -> Step {
    Step::Identity(Box::new(vanishing(node, power, multiples)))
}

pub fn series(node: NodeId, subject: NodeId, order: u8, solved: &[(NodeId, NodeId)]) -> Reason {
    Reason::Series(Box::new(Series {
        node,
        subject,
        order,
        solved: solved.into(),
    }))
}

pub fn enter(branch: usize, images: &[NodeId]) -> Step {
    Step::Enter {
        branch,
        images: images.into(),
    }
}

#[derive(Clone, Debug)]
pub struct Certificate {
    pub header: Header,
    pub version: u32,
    /// They stand before all pieces.
    pub branches: Vec<Branch>,
    pub pieces: Vec<(Piece, Vec<Step>)>,
    pub listing: Vec<usize>,
}

impl Certificate {
    /// The `nodes` follow the variables, and the ends of the ranges follow them. Variables beyond
    /// the number of equations are parameters. The steps are one piece, whose roots are all listed.
    pub fn new(
        ranges: &[(f64, f64)],
        nodes: &[Node],
        equations: &[NodeId],
        steps: &[Step],
    ) -> Self {
        let mut nodes = [&vec![Node::Variable; ranges.len()], nodes].concat();
        let mut end = |value: f64| {
            nodes.extend(value.is_finite().then(|| sum(value, &[])));
            value.is_finite().then_some(nodes.len() - 1)
        };
        let variable = |(id, &(lower, upper))| Variable {
            name: ["x", "y", "z"]
                .get(id)
                .map_or(format!("x{id}"), |name: &&str| name.to_string()),
            lower: end(lower),
            upper: end(upper),
        };
        let statement = Statement {
            variables: ranges.iter().enumerate().map(variable).collect(),
            unknowns: equations.len(),
            nodes,
            goal: Goal::Roots {
                equations: equations.into(),
                inequalities: vec![],
            },
        };
        let roots = steps
            .iter()
            .filter(|step| matches!(step, Step::Root(_) | Step::Isolate(_)));
        Certificate {
            header: Header {
                statement,
                cells: vec![],
                extrema: vec![],
            },
            version: steps.iter().map(Step::version).fold(1, u32::max),
            branches: vec![],
            pieces: vec![(Piece::default(), steps.into())],
            listing: (0..roots.count()).collect(),
        }
    }

    /// As `new`, but all variables are unknowns, however many equations there are.
    pub fn system(
        ranges: &[(f64, f64)],
        nodes: &[Node],
        equations: &[NodeId],
        steps: &[Step],
    ) -> Self {
        Certificate::new(ranges, nodes, equations, steps).with(|c| {
            c.statement().unknowns = ranges.len();
            c.version = 2;
        })
    }

    /// y = x² for x in [0, 1] and y in [-4, 4], in one patch. The equation is node 3.
    pub fn parabola() -> Self {
        let nodes = [Node::Power(0, 2), sum(0.0, &[(1.0, 1), (-1.0, 2)])];
        let step = patch(&[(0.0, 1.0)], 3, (-2.0, 2.5), (-4.0, 4.0));
        Certificate::system(&[(0.0, 1.0), (-4.0, 4.0)], &nodes, &[3], &[step])
    }

    /// About the range of the last of the `nodes`, with both cases undecided.
    pub fn range(ranges: &[(f64, f64)], nodes: &[Node]) -> Self {
        let mut range = Certificate::new(ranges, nodes, &[], &[undecided(ranges)]);
        let expressions = vec![ranges.len() + nodes.len() - 1];
        range.statement().goal = Goal::Range { expressions };
        range.statement().unknowns = ranges.len();
        range.header.extrema = vec![
            Extremum {
                bound: None,
                witness: None,
                precision: 0
            };
            2
        ];
        range.add_piece(1, &[], &[undecided(ranges)]);
        range
    }

    /// x² = 2 on [0, 4]: a root step, a cut to its uniqueness box, and the leaf that it covers.
    pub fn square_root() -> Self {
        let steps = [
            root(&[(1.375, 1.4375)], &[(1.0, 2.0)], &[&[(2, 1.0)]]),
            cut(0, 1.0, 2.0, Reason::Range(2)),
            Step::Covered(0),
        ];
        let nodes = [Node::Power(0, 2), sum(-2.0, &[(1.0, 1)])];
        Certificate::new(&[(0.0, 4.0)], &nodes, &[2], &steps)
    }

    /// x² = 0 on the line: an identity shows that x is 0, and a root step isolates that.
    pub fn double_root() -> Self {
        let steps = [
            identity(0, 2, &[times(Fact::Zero(1), 1.0, &[])]),
            isolate(&[0], &[(-0.5, 0.5)], &[(-1.0, 1.0)]),
            Step::Covered(0),
        ];
        Certificate::new(&[LINE], &[Node::Power(0, 2)], &[1], &steps)
    }

    pub fn with(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut changed = self.clone();
        change(&mut changed);
        changed
    }

    pub fn statement(&mut self) -> &mut Statement {
        &mut self.header.statement
    }

    /// The first piece.
    pub fn piece(&mut self) -> &mut Piece {
        &mut self.pieces[0].0
    }

    pub fn steps(&mut self) -> &mut Vec<Step> {
        &mut self.pieces[0].1
    }

    /// The root step at this position of the first piece.
    pub fn root(&mut self, position: usize) -> &mut Root {
        match &mut self.steps()[position] {
            Step::Root(root) => root,
            Step::Isolate(step) => &mut step.root,
            Step::Patch(step) => step.root.as_mut().expect("the patch has a root"),
            other => panic!("{other:?} is no root step"),
        }
    }

    pub fn patch(&mut self, position: usize) -> &mut Patch {
        match &mut self.steps()[position] {
            Step::Patch(step) => step,
            other => panic!("{other:?} is no patch"),
        }
    }

    pub fn add_piece(&mut self, case: usize, region: &[(NodeId, Span)], steps: &[Step]) {
        let piece = Piece {
            case,
            region: region.into(),
            ..Piece::default()
        };
        self.pieces.push((piece, steps.into()));
    }

    pub fn bodies(&self) -> Vec<Vec<u8>> {
        let mut bodies = vec![body(Record::Header(self.header.clone()), &[])];
        for branch in &self.branches {
            bodies.push(body(Record::Branch(branch.clone()), &[]));
        }
        for (piece, steps) in &self.pieces {
            bodies.push(body(Record::Piece(piece.clone()), steps));
        }
        bodies.push(body(Record::Listing(self.listing.clone()), &[]));
        bodies
    }

    pub fn bytes(&self) -> Vec<u8> {
        seal_as(self.version, &self.bodies())
    }

    pub fn check(&self) -> Result<Report, Error> {
        check(&self.bytes()[..], &one_thread())
    }
}

pub fn one_thread() -> Options {
    let mut options = Options::default();
    options.threads = 1;
    options
}

pub fn body(record: Record, steps: &[Step]) -> Vec<u8> {
    let mut bytes = Vec::new();
    encode(&record, &mut bytes);
    steps.iter().for_each(|step| encode(step, &mut bytes));
    bytes
}

/// A file with valid digests.
pub fn seal(bodies: &[Vec<u8>]) -> Vec<u8> {
    seal_as(1, bodies)
}

pub fn seal_as(version: u32, bodies: &[Vec<u8>]) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new()).unwrap();
    writer.require(version).unwrap();
    bodies.iter().for_each(|body| writer.frame(body).unwrap());
    writer.finish().unwrap().0
}
