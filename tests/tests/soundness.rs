//! Honest certificates are changed at random and sealed again. Whatever the checker still accepts
//! must still be true.

use miranda::{CheckOptions, Location, Options, Report};
use miranda_tests::{
    accounts_for, certificate::Certificate, certify, holds, number, problem, random::Dice,
};
use miranda_traces::{
    Dyadic, Fact, Goal, Identity, Node, Place, Reason, Root, Span, Step, Uniqueness,
};
use rug::Float;

/// Constraints, ranges, and all solutions.
const SYSTEMS: [(&str, &str, &[&[&str]]); 10] = [
    (
        "x^2 + y^2 = 25; x*y = 12",
        "[-9, 3.5]",
        &[&["-4", "-3"], &["-3", "-4"]],
    ),
    ("x^3 - x = 0; x > -0.5", "[-2, 1]", &[&["0"], &["1"]]),
    (
        "1/(x - y) = 0.5; x*y = 3",
        "[-9, 9]",
        &[&["-1", "-3"], &["3", "1"]],
    ),
    ("2^x = x^2", "[0, +oo]", &[&["2"], &["4"]]),
    (
        "sin(pi*x) = y; y*(y - 3) + 0*sqrt(x) = 0",
        "[-1.5, 2.5]",
        &[&["0", "0"], &["1", "0"], &["2", "0"]],
    ),
    (
        "x + y + z = 6; x*y*z = 6; x^2 + y^2 + z^2 = 14; x <= y; y <= z",
        "[0, 5]",
        &[&["1", "2", "3"]],
    ),
    ("sqrt(x)*(x - 1)^2*exp(x) = 0", "[-1, 3]", &[&["0"], &["1"]]),
    ("cos(pi*x) = -1", "[0, 4]", &[&["1"], &["3"]]),
    ("(x - 2)*(sin(x) - x) = 0", "[-1, 3]", &[&["0"], &["2"]]),
    ("(x - 1)*(exp(x) - 1 - x)/x = 0", "[-1, 2]", &[&["1"]]),
];

fn disturb(dice: &mut Dice, number: &mut Dyadic) {
    let mantissa = number.mantissa.to_integer();
    number.mantissa = match dice.below(6) {
        0 => -mantissa,
        1 => mantissa + 1,
        2 => mantissa - 1,
        3 => mantissa * 3,
        4 => (dice.below(9) as i32 - 4).into(),
        _ => mantissa,
    }
    .into();
    number.exponent += dice.pick(&[0, 0, 0, 0, 1, -1, 3, -20]);
}

fn disturb_span(dice: &mut Dice, span: &mut Span) {
    match (dice.below(8), &mut span.lower, &mut span.upper) {
        (0, lower, upper) => std::mem::swap(lower, upper),
        (1, lower, _) => *lower = None,
        (2..5, Some(end), _) | (_, _, Some(end)) | (_, Some(end), _) => disturb(dice, end),
        _ => {}
    }
}

fn some<'a, T>(dice: &mut Dice, items: &'a mut [T]) -> Option<&'a mut T> {
    let position = dice.below(items.len().max(1));
    items.get_mut(position)
}

fn disturb_reason(dice: &mut Dice, reason: &mut Reason) -> Option<()> {
    match reason {
        Reason::Series(series) => match dice.below(5) {
            0 => series.node = dice.below(30),
            1 => series.subject = dice.below(30),
            2 => series.order = dice.below(6) as u8,
            3 => drop(series.solved.pop()?),
            _ => series.solved.push((dice.below(30), dice.below(8))),
        },
        Reason::Linear(terms) if dice.flip() => some(dice, terms)?.0 = dice.below(20),
        Reason::Linear(terms) => {
            let term = some(dice, terms)?;
            disturb(dice, &mut term.1);
        }
        _ => {
            let (node, subject, order) = (dice.below(14), dice.below(4), dice.pick(&[0, 1, 8]));
            *reason = dice.pick(&[
                Reason::Range(node),
                Reason::Nonzero(node),
                Reason::Growth {
                    node,
                    subject,
                    order,
                },
            ]);
        }
    }
    Some(())
}

fn disturb_root(dice: &mut Dice, root: &mut Root) -> Option<()> {
    let axis = dice.below(root.existence.len());
    match (dice.below(8), &mut root.test) {
        (0, _) => root.place = dice.pick(&[Place::Inside, Place::Outside, Place::Boundary]),
        (1, _) => disturb_span(dice, &mut root.existence[axis]),
        (2, _) => disturb_span(dice, &mut root.uniqueness[axis]),
        (3, _) => {
            root.uniqueness[axis] = Span {
                lower: Some(whole(-50)),
                upper: Some(whole(50)),
            }
        }
        (4, _) => root.faces[axis].swap(0, 1),
        (5, Uniqueness::Jacobian(rows)) => disturb(dice, &mut rows[axis].scale),
        (6, _) => {
            root.witness = Some(vec![
                miranda_traces::Ratio(dice.below(3).into());
                root.existence.len()
            ])
        }
        _ => {
            let line = some(dice, &mut root.preconditioner.program)?;
            let term = some(dice, &mut line.terms)?;
            disturb(dice, &mut term.1);
        }
    }
    Some(())
}

fn whole(value: i64) -> Dyadic {
    Dyadic {
        mantissa: miranda_traces::Int::Small(value),
        exponent: 0,
    }
}

fn disturb_step(dice: &mut Dice, step: &mut Step) -> Option<()> {
    match step {
        Step::Exclude { evidence: span, .. } | Step::Cut { keep: span, .. } if dice.flip() => {
            disturb_span(dice, span)
        }
        Step::Cut { node, .. } | Step::Split { node, .. } if dice.below(3) == 0 => {
            *node = dice.below(8)
        }
        Step::Exclude { reason, .. } | Step::Cut { reason, .. } => disturb_reason(dice, reason)?,
        Step::Split { upper_first, .. } if dice.below(4) == 0 => *upper_first ^= true,
        Step::Split { at, .. } => disturb(dice, at),
        Step::Linearize { anchors, planes } => {
            let slopes = planes.iter_mut().map(|plane| &mut plane.slopes[0]);
            let mut numbers: Vec<_> = anchors.iter_mut().chain(slopes).collect();
            let number = some(dice, &mut numbers)?;
            disturb(dice, number);
        }
        Step::Root(root) => disturb_root(dice, root)?,
        Step::Covered(root) => *root = dice.below(3),
        Step::Sign(node) => *node = dice.below(30),
        Step::Identity(identity) => disturb_identity(dice, identity)?,
        Step::Isolate(step) => match dice.below(3) {
            0 => *some(dice, &mut step.nodes)? = dice.below(30),
            1 => disturb_root(dice, &mut step.root)?,
            _ => {
                let identity = some(dice, &mut step.identities)?;
                disturb_identity(dice, identity)?;
            }
        },
        Step::Enter { images, .. } => *some(dice, images)? = dice.below(30),
        Step::Patch(patch) => match &mut patch.root {
            Some(root) if dice.flip() => disturb_root(dice, root)?,
            _ => {
                let (_, range) = some(dice, &mut patch.free)?;
                disturb_span(dice, range);
            }
        },
        Step::Defer(_) | Step::Undecided { .. } | Step::Gap { .. } => return None,
        Step::Derive(_) | Step::Attained => return None,
    }
    Some(())
}

fn disturb_identity(dice: &mut Dice, identity: &mut Identity) -> Option<()> {
    let node = dice.below(30);
    match dice.below(7) {
        0 => identity.node = node,
        1 => identity.equals = Some(node),
        2 => identity.factor = dice.flip().then_some(node),
        3 => identity.power = dice.below(4) as u32,
        4 => some(dice, &mut identity.multiples)?.constant.0 += 1,
        5 => drop(identity.multiples.pop()?),
        _ => {
            some(dice, &mut identity.multiples)?.fact =
                dice.pick(&[Fact::Zero(node), Fact::Law(node)])
        }
    }
    Some(())
}

fn disturb_branch(dice: &mut Dice, certificate: &mut Certificate) -> Option<()> {
    let (_, branch) = some(dice, &mut certificate.branches)?;
    match dice.below(3) {
        0 => branch.nonzero.push(dice.below(12)),
        1 => some(dice, &mut branch.bounds)?.0 = dice.below(12),
        _ => {
            let (_, span) = some(dice, &mut branch.bounds)?;
            disturb_span(dice, span);
        }
    }
    Some(())
}

/// Changes the proof. Forging a root's step away is what would do most harm, so that is frequent.
fn mutate(dice: &mut Dice, certificate: &mut Certificate) -> Option<()> {
    if !certificate.branches.is_empty() && dice.below(10) == 0 {
        return disturb_branch(dice, certificate);
    }
    let (piece, steps) = some(dice, &mut certificate.pieces)?;
    let (here, there) = (
        dice.below(steps.len().max(1)),
        dice.below(steps.len().max(1)),
    );
    let other = steps.get(there)?.clone();
    match dice.below(14) {
        0 => drop(steps.remove(here)),
        1 => steps.insert(here, other),
        2 => steps.swap(here, there),
        3 => steps[here] = other,
        4 => *some(dice, &mut certificate.listing)? = dice.below(4),
        5 => certificate.listing.push(dice.below(4)),
        6 => some(dice, &mut piece.lemmas)?.node = dice.below(20),
        7 | 8 => {
            let root = steps
                .iter()
                .rposition(|step| matches!(step, Step::Root(_) | Step::Isolate(_)))?;
            let exclusion = steps[there..]
                .iter()
                .find(|step| matches!(step, Step::Exclude { .. }))?
                .clone();
            steps.splice(root..(root + 2).min(steps.len()), [exclusion]);
            certificate.listing.pop();
        }
        9 => {
            let mut roots: Vec<_> = steps
                .iter_mut()
                .filter(|step| matches!(step, Step::Root(_) | Step::Isolate(_)))
                .collect();
            let root = some(dice, &mut roots)?;
            disturb_step(dice, root)?;
        }
        _ => disturb_step(dice, &mut steps[here])?,
    }
    Some(())
}

fn mutate_statement(dice: &mut Dice, certificate: &mut Certificate) -> Option<()> {
    let statement = &mut certificate.header.statement;
    match (
        dice.below(5),
        some(dice, &mut statement.nodes)?,
        &mut statement.goal,
    ) {
        (0, _, Goal::Roots { inequalities, .. }) => some(dice, inequalities)?.strict ^= true,
        (_, Node::Power(_, exponent), _) => *exponent += 1,
        (1 | 2, Node::Sum(constant, _), _) => {
            constant.0 += rug::Rational::from((dice.pick(&[1, -1]), dice.pick(&[1, 4, 1_000_000])))
        }
        (_, Node::Sum(_, terms), _) => some(dice, terms)?.0.0 *= dice.pick(&[-1, 2]),
        _ => return None,
    }
    Some(())
}

fn verdict(certificate: &Certificate) -> Option<Report> {
    let mut options = CheckOptions::default();
    options.threads = 1;
    miranda::check(&certificate.seal()[..], &options).ok()
}

fn assert_true(report: &Report, solutions: &[Vec<Float>]) {
    assert!(
        solutions
            .iter()
            .all(|solution| accounts_for(report, solution)),
        "a root is lost:\n{report}"
    );
    for root in report.roots() {
        let held = solutions
            .iter()
            .filter(|solution| holds(&root.bounds, solution))
            .count();
        assert!(
            held == 1 || held == 0 && root.location == Location::Boundary,
            "a false root:\n{report}"
        );
    }
}

#[test]
fn a_changed_proof_that_is_accepted_is_still_true() {
    let dice = &mut Dice::new(1);
    for (constraints, ranges, solutions) in SYSTEMS {
        let solutions: Vec<Vec<Float>> = solutions
            .iter()
            .map(|point| point.iter().copied().map(number).collect())
            .collect();
        let honest =
            Certificate::decode(&certify(&problem(constraints, ranges), &Options::default()).1);
        let mut verdicts = [0, 0];
        let mut current = honest.clone();
        for _ in 0..3000 {
            let mut changed = current.clone();
            if mutate(dice, &mut changed).is_none() {
                continue;
            }
            let report = verdict(&changed);
            verdicts[usize::from(report.is_some())] += 1;
            // Accepted changes build up, so that the proof drifts away from what the solver wrote.
            if let Some(report) = report {
                assert_true(&report, &solutions);
                current = if dice.below(40) == 0 {
                    honest.clone()
                } else {
                    changed
                };
            }
        }
        assert!(
            verdicts[0] > 500 && verdicts[1] > 100,
            "{constraints}: {verdicts:?}"
        );
    }
}

/// The truth about the changed problem comes from solving that problem afresh.
#[test]
fn a_proof_accepted_for_a_changed_statement_is_true_of_that_statement() {
    let (dice, mut verdicts) = (&mut Dice::new(2), [0, 0]);
    for (constraints, ranges, _) in SYSTEMS {
        let original = problem(constraints, ranges);
        let honest = Certificate::decode(&certify(&original, &Options::default()).1);
        for _ in 0..150 {
            let mut changed = honest.clone();
            if mutate_statement(dice, &mut changed).is_none() || changed.header == honest.header {
                continue;
            }
            let report = verdict(&changed);
            verdicts[usize::from(report.is_some())] += 1;
            let Some(report) = report else { continue };
            assert_ne!(report.statement_sha256(), original.statement_sha256());
            let (fresh, _) = certify(
                &miranda::Problem::parse(&report.problem()).unwrap(),
                &Options::default(),
            );
            assert_eq!(
                fresh.roots().len(),
                report.roots().len(),
                "{}",
                report.problem()
            );
            for (a, b) in fresh.roots().iter().zip(report.roots()) {
                let overlap = |(a, b): (&miranda::Bounds, &miranda::Bounds)| {
                    number(&a.lower) <= number(&b.upper) && number(&b.lower) <= number(&a.upper)
                };
                assert!(
                    a.bounds.iter().zip(&b.bounds).all(overlap),
                    "{}",
                    report.problem()
                );
            }
        }
    }
    assert!(verdicts[0] > 100 && verdicts[1] > 10, "{verdicts:?}");
}
