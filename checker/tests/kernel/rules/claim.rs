//! Rule `claim`.

use super::*;
use miranda_check::check;
use miranda_kernel::claim::{Breach, obligations};

const NOT_ITS_OWN: (&str, &str) = ("claim", "each obligation has its header");

/// The header of a claim, and a certificate for each obligation.
#[derive(Clone)]
struct Claim {
    header: Header,
    version: u32,
    proofs: Vec<Certificate>,
}

fn side(node: NodeId, strict: bool) -> Constraints {
    Constraints {
        equations: vec![],
        inequalities: vec![Inequality { node, strict }],
    }
}

/// The last of the `nodes` is never positive on the ranges, where the assumptions hold.
fn never_positive(ranges: &[(f64, f64)], nodes: &[Node], assumptions: Constraints) -> Header {
    let mut header = Certificate::new(ranges, nodes, &[], &[]).header;
    header.statement.unknowns = ranges.len();
    header.statement.goal = Goal::Claim {
        assumptions,
        denials: vec![side(ranges.len() + nodes.len() - 1, true)],
    };
    header
}

impl Claim {
    /// Each obligation has one piece, whose steps may depend on its statement.
    fn new(header: Header, steps: impl Fn(Breach, &Statement) -> Vec<Step>) -> Claim {
        let proofs = obligations(&header.statement).map(|obligation| {
            let steps = steps(obligation.breach, &obligation.statement);
            Certificate::new(&[], &[], &[], &steps)
                .with(|c| c.header.statement = obligation.statement)
        });
        Claim {
            proofs: proofs.collect(),
            header,
            version: 2,
        }
    }

    fn check(&self) -> Result<Report, Error> {
        let mut bodies = vec![body(Record::Header(self.header.clone()), &[])];
        bodies.extend(self.proofs.iter().flat_map(Certificate::bodies));
        offer_as_seed(&bodies);
        check(&seal_as(self.version, &bodies)[..], &one_thread())
    }

    fn holds(&self) -> Option<bool> {
        let report = self.check().unwrap();
        let holds = report.claim().unwrap().holds;
        assert_eq!(report.is_complete(), holds == Some(true));
        assert_eq!(report.exists(), holds.map(|holds| !holds));
        assert_eq!(report.witness().is_some(), holds == Some(false));
        assert!(report.roots().is_empty());
        holds
    }

    #[track_caller]
    fn rejected(&self, change: impl FnOnce(&mut Claim)) -> Error {
        self.check().unwrap();
        let mut forgery = self.clone();
        change(&mut forgery);
        forgery.check().expect_err("the forgery is accepted")
    }

    #[track_caller]
    fn forge(&self, (rule, condition): (&str, &str), change: impl FnOnce(&mut Claim)) {
        let error = self.rejected(change);
        let broken = (error.rule(), error.condition());
        assert_eq!(broken, (Some(rule), Some(condition)), "{error}");
    }
}

/// The obligation's own inequality fails on all of the box.
fn excluded(_: Breach, statement: &Statement) -> Vec<Step> {
    vec![negative(Range(
        statement.inequalities().last().unwrap().node,
    ))]
}

/// √x ≤ 3 from `lower` to 4.
fn bounded_root(lower: f64) -> Header {
    let nodes = [Node::Unary(Function::Sqrt, 0), sum(-3.0, &[(1.0, 1)])];
    never_positive(&[(lower, 4.0)], &nodes, Constraints::default())
}

fn honest() -> Claim {
    Claim::new(bounded_root(1.0), excluded)
}

#[test]
fn a_claim_holds_if_no_obligation_has_a_solution() {
    assert_eq!(honest().holds(), Some(true));
    let report = honest().check().unwrap();
    assert_eq!(report.summary(), "sqrt(x) <= 3 for all x in [1, 4]");
    assert_eq!(report.rare_rules(), ["claim"]);
    for open in 0..2 {
        let mut claim = honest();
        *claim.proofs[open].steps() = vec![undecided(&[LINE])];
        assert_eq!(claim.holds(), None);
    }
}

#[test]
fn a_claim_is_not_proved_where_it_is_undefined() {
    honest().forge(NOT_EXCLUDED, |claim| {
        *claim = Claim::new(bounded_root(-1.0), excluded)
    });

    // 1/x ≤ 0 is undefined at 0, which is all that this certificate shows.
    let header = never_positive(
        &[(-1.0, 1.0)],
        &[Node::Power(0, -1)],
        Constraints::default(),
    );
    let mut claim = Claim::new(header, |breach, _| match breach {
        Breach::Undefined(_) => vec![
            root(&[(-0.5, 0.5)], &[(-1.0, 1.0)], &[&[(0, 1.0)]]),
            Step::Covered(0),
        ],
        Breach::False(_) => vec![undecided(&[LINE])],
    });
    assert_eq!(claim.holds(), Some(false));
    let report = claim.check().unwrap();
    assert_eq!(report.to_string(), "1/x is undefined at x = 0\n");

    // A zero that is not placed neither refutes the claim nor lets it pass.
    claim.proofs[0].root(0).place = Place::Boundary;
    assert_eq!(claim.holds(), None);
}

#[test]
fn an_unplaced_zero_alone_leaves_a_claim_undecided() {
    let mut header = never_positive(&[(-1.0, 1.0)], &[], Constraints::default());
    header.statement.goal = Goal::Claim {
        assumptions: Constraints::default(),
        denials: vec![Constraints {
            equations: vec![0],
            inequalities: vec![],
        }],
    };
    let zero = root(&[(-0.5, 0.5)], &[(-1.0, 1.0)], &[&[(0, 1.0)]]);
    let mut claim = Claim::new(header, |_, _| vec![zero.clone(), Step::Covered(0)]);
    assert_eq!(claim.holds(), Some(false));
    claim.proofs[0].root(0).place = Place::Boundary;
    assert_eq!(claim.holds(), None);
}

#[test]
fn each_obligation_has_its_own_proof() {
    let claim = honest();
    claim.forge(NOT_ITS_OWN, |claim| claim.proofs.swap(0, 1));
    claim.forge(NOT_ITS_OWN, |claim| drop(claim.proofs.remove(0)));
    claim.forge(NOT_ITS_OWN, |claim| claim.header = bounded_root(-1.0));
    claim.forge(NOT_ITS_OWN, |claim| {
        claim.proofs[1].header.cells = vec![bisect(0, 0, 2.0)]
    });
    // With the root itself among its nodes, an obligation would have no solution where that fails.
    claim.forge(NOT_ITS_OWN, |claim| {
        claim.proofs[0].inequality(Node::Unary(Function::Sqrt, 0), false)
    });

    let error = claim.rejected(|claim| drop(claim.proofs.pop()));
    assert_eq!(error.to_string(), "obligation 2: the file ends too early");
    let error = claim.rejected(|claim| claim.proofs.push(claim.proofs[1].clone()));
    assert_eq!(error.to_string(), "bytes follow the last frame");
}

#[test]
fn the_header_of_a_claim_is_well_formed() {
    let claim = honest();
    let has_cases = ("claim", "it has no cells and no extrema");
    claim.forge(has_cases, |c| c.header.cells = vec![bisect(0, 0, 2.0)]);
    claim.forge(has_cases, |c| {
        c.header.extrema = Certificate::range(&[LINE], &[]).header.extrema
    });
    claim.forge(("file", "it uses only what its version has"), |c| {
        c.version = 1
    });
    claim.forge(("statement", "a claim has no parameter"), |c| {
        c.header.statement.unknowns = 0
    });
    let with_denials = |denials| Goal::Claim {
        assumptions: Constraints::default(),
        denials,
    };
    claim.forge(("statement", "it asks something"), |c| {
        c.header.statement.goal = with_denials(vec![])
    });
    claim.forge(("statement", "it asks something"), |c| {
        c.header = never_positive(&[], &[Node::Pi], Constraints::default())
    });
    claim.forge(("statement", "the goal's nodes exist"), |c| {
        c.header.statement.goal = with_denials(vec![side(9, true)])
    });
    claim.forge(("statement", "every node is used"), |c| {
        c.header.statement.nodes.push(Node::Pi)
    });
}

#[test]
fn a_node_below_an_assumption_needs_no_obligation() {
    let nodes = [Node::Unary(Function::Ln, 0), Node::Unary(Function::Sqrt, 1)];
    let header = never_positive(&[LINE], &nodes, side(1, false));
    let all = Vec::from_iter(obligations(&header.statement));
    let breaches = Vec::from_iter(all.iter().map(|obligation| obligation.breach));
    assert_eq!(breaches, [Breach::Undefined(2), Breach::False(0)]);
    let expected = [Node::Variable, nodes[0].clone(), sum(0.0, &[(-1.0, 1)])];
    assert_eq!(all[0].statement.nodes, expected);
    assert_eq!(all[0].statement.inequalities().len(), 2);
}

/// Whether a point solves an obligation of a single node.
fn solves(statement: &Statement, point: [f64; 2]) -> bool {
    let mut values = point.to_vec();
    for node in &statement.nodes[2..] {
        values.push(match node {
            Node::Pi => std::f64::consts::PI,
            Node::Sum(constant, terms) => {
                let terms = terms.iter().map(|(by, u)| by.0.to_f64() * values[*u]);
                constant.0.to_f64() + terms.sum::<f64>()
            }
            Node::Product(u, v) => values[*u] * values[*v],
            Node::Unary(Function::Sin, u) => values[*u].sin(),
            Node::Unary(Function::Exp, u) => values[*u].exp(),
            other => panic!("{other:?} is not needed to say where a node is undefined"),
        });
    }
    let holds = |side: &Inequality| match side.strict {
        true => values[side.node] > 0.0,
        false => values[side.node] >= 0.0,
    };
    let mut equations = statement.equations().iter();
    equations.all(|&node| values[node].abs() < 1e-12) && statement.inequalities().iter().all(holds)
}

#[test]
fn the_obligations_of_a_node_are_just_where_the_arithmetic_has_no_value() {
    use miranda_check::internal::arithmetic::{Interval, range};
    use miranda_traces::{Bessel::*, Binary::*, Function::*, Special::*, Stair::*};
    let functions = [
        Sqrt, Exp, Ln, Sin, Cos, Asin, Acos, Atan, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh, Abs,
    ];
    let special = [
        Erf,
        Erfc,
        Gamma,
        LnGamma,
        Digamma,
        LambertW,
        AiryAi,
        AiryAiPrime,
        EllipK,
        EllipE,
    ];
    let special = special
        .into_iter()
        .chain([J, Y, I, K].map(|kind| Cylinder(kind, 1)));
    let functions = functions.into_iter().chain(special.map(Function::Special));
    let functions = functions.chain([Sign, Step, Floor].map(Function::Stair));
    let mut nodes = Vec::from_iter(functions.map(|function| Node::Unary(function, 0)));
    nodes.extend([-2, -1, 0, 3].map(|exponent| Node::Power(0, exponent)));
    nodes.extend([Min, Max, Atan2, Pow].map(|operation| Node::Binary(operation, 0, 1)));

    let whole = Interval::<rug::Float>::whole(64);
    for node in nodes {
        let header = never_positive(&[LINE; 2], std::slice::from_ref(&node), Default::default());
        let mut all = Vec::from_iter(obligations(&header.statement));
        all.retain(|obligation| obligation.breach == Breach::Undefined(2));
        for x in [-2.0, -1.5, -1.0, -0.375, -0.3125, 0.0, 0.5, 1.0, 1.5, 2.0] {
            for y in [-1.0, 0.0, 0.5] {
                let [u, v] = [x, y].map(|value| Interval::dyadic(&at(value), 64));
                let is_undefined = range(&node, &u, &v, &whole).is_none();
                let is_found = all.iter().any(|one| solves(&one.statement, [x, y]));
                assert_eq!(is_found, is_undefined, "{node:?} at {x}, {y}");
            }
        }
    }
}
