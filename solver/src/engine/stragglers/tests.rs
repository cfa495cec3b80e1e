use super::*;
use crate::{
    Options, Problem,
    assignment::Clock,
    engine::undecided::give_up,
    proof::{census::Outcome, earlier::Earlier, ledger::plain_header, verdict::verify},
};

/// Three angles that cancel three harmonics. A curve of zeros lies where the first two meet.
fn angles(order: [&str; 2]) -> Problem {
    let equations = [3, 5, 7].map(|k| format!("cos({k}*a) - cos({k}*b) + cos({k}*c) = 0"));
    let constraints = equations.iter().map(String::as_str).chain(order);
    let builder = constraints.fold(Problem::builder(), |all, one| all.constraint(one));
    builder.variable("[0, pi/2]").build().unwrap()
}

/// The certificate of a search that gives up at once on all that is open.
fn given_up(problem: &Problem, options: &Options, earlier: Option<&[u8]>) -> (Outcome, Vec<u8>) {
    let header = plain_header(problem.statement().clone());
    let assignment = Assignment::new(&header, options, &Clock::start(options));
    let mut certificate = Vec::new();
    let mut ledger = Ledger::new(&mut certificate, &header).unwrap();
    let open = match earlier {
        Some(earlier) => Earlier::open(earlier).unwrap().copy(&mut ledger).unwrap(),
        None => vec![OpenRegion::whole(0)],
    };
    let abandoned = Vec::from_iter(
        open.into_iter()
            .map(|open| Abandoned { open, family: None }),
    );
    prove_stragglers(&assignment, &abandoned, 0, &mut ledger).unwrap();
    give_up(&assignment, abandoned, &mut ledger).unwrap();
    ledger.close().unwrap();
    (verify(&certificate).unwrap(), certificate)
}

#[track_caller]
fn assert_lists(outcome: &Outcome, point: [f64; 3]) {
    let [root] = &outcome.census.roots[..] else {
        panic!("{} roots", outcome.census.roots.len())
    };
    for (side, at) in root.cuboid.iter().zip(point) {
        assert!((side.lo.to_f64() - at).abs() < 1e-9);
    }
    assert_eq!(outcome.census.undecided.len(), 1);
}

const LOW: f64 = 0.396_621_112_354;
const MIDDLE: f64 = 0.660_561_803_184;
const HIGH: f64 = 0.817_179_377_455;

#[test]
fn the_root_that_meets_the_inequalities_is_listed_within_the_undecided_region() {
    let options = Options::default();
    let rising = given_up(&angles(["a < b", "b < c"]), &options, None).0;
    assert_lists(&rising, [LOW, MIDDLE, HIGH]);
    let falling = given_up(&angles(["a > b", "b > c"]), &options, None).0;
    assert_lists(&falling, [HIGH, MIDDLE, LOW]);
}

#[test]
fn a_resumed_search_does_not_prove_it_again() {
    let (problem, options) = (angles(["a < b", "b < c"]), Options::default());
    let (first, certificate) = given_up(&problem, &options, None);
    let second = given_up(&problem, &options, Some(&certificate)).0;
    assert_lists(&second, [LOW, MIDDLE, HIGH]);
    assert_eq!(first.steps, second.steps);
}

#[test]
fn it_gets_the_width_that_is_asked_for() {
    let options = Options {
        width: Some("1e-50".parse().unwrap()),
        ..Options::default()
    };
    let outcome = given_up(&angles(["a < b", "b < c"]), &options, None).0;
    assert_lists(&outcome, [LOW, MIDDLE, HIGH]);
    for side in &outcome.census.roots[0].cuboid {
        assert!(side.hi.clone() - &side.lo < 1e-50);
    }
}
