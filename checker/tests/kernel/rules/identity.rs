//! Rules `sign` and `identity`.

use super::*;
use miranda_traces::Fact::{Addition, Law, Zero};

const NOT_ZERO: (&str, &str) = ("identity", "its facts are zero");
const MAY_VANISH: (&str, &str) = ("identity", "its factor is never zero");

/// x·y = 0: either x is 0, or it is not and y is.
fn axes() -> Certificate {
    let steps = [
        Step::Sign(0),
        undecided(&[(0.0, 0.0), LINE]),
        identity(1, 1, &[times(Zero(2), 1.0, &[])]),
        undecided(&[LINE, (0.0, 0.0)]),
    ];
    Certificate::new(&[LINE; 2], &[Node::Product(0, 1)], &[2, 2], &steps)
        .with(|c| c.identity(2).factor = Some(0))
}

#[test]
fn a_sign_step_has_two_children_that_know_different_things() {
    axes().forge(("sign", "its nodes exist"), |c| {
        c.steps()[0] = Step::Sign(3)
    });
    axes().forge(("piece", "its tree is complete"), |c| c.steps().truncate(2));
    // The first child does not know that x is not 0, nor the second that it is.
    axes().forge(MAY_VANISH, |c| _ = c.steps().remove(1));
    axes().forge(("undecided", "the box lies in its region"), |c| {
        c.steps()[3] = undecided(&[(0.0, 0.0); 2]);
    });
}

#[test]
fn what_a_sign_step_assumes_ends_with_its_subtree() {
    let halves = axes().with(|c| {
        let subtree = c.steps().clone();
        *c.steps() = [&[split(1, 1.0)], &subtree[..], &subtree[..]].concat();
    });
    halves.forge(MAY_VANISH, |c| _ = c.steps().drain(5..7));
}

#[test]
fn a_sign_step_discards_the_rows() {
    let row = Step::Derive(Derivation::default());
    let using = cut(0, -INF, INF, Linear(terms(&[(3, 1.0)])));
    let honest = axes().with(|c| _ = c.steps().splice(1..1, [row, using]));
    honest.forge(("linear", "its rows are in scope"), |c| {
        c.steps().swap(0, 1)
    });
}

#[test]
fn a_factor_is_never_zero() {
    // Unlike the children of a sign step, those of a split both have the points where x is 0.
    axes().forge(MAY_VANISH, |c| {
        c.steps()[0] = split(0, 0.0);
        c.steps()[1] = undecided(&[LINE; 2]);
    });
}

#[test]
fn the_nodes_of_an_identity_exist() {
    let changes: [fn(&mut Identity); 8] = [
        |step| step.node = 2,
        |step| step.equals = Some(2),
        |step| step.factor = Some(2),
        |step| step.multiples[0].terms.push((ratio(0.0), 2)),
        |step| step.multiples[0].fact = Zero(2),
        |step| step.multiples[0].fact = Law(2),
        |step| step.multiples[0].fact = Addition(1, 2, 0),
        |step| step.multiples[0].fact = Addition(1, 0, 2),
    ];
    for change in changes {
        Certificate::double_root()
            .forge(("identity", "its nodes exist"), |c| change(c.identity(0)));
    }
}

#[test]
fn both_sides_of_an_identity_are_the_same_polynomial() {
    let changes: [fn(&mut Identity); 6] = [
        |step| step.power = 1,
        |step| step.power = 0,
        |step| step.equals = Some(1),
        |step| step.multiples[0].constant = ratio(-1.0),
        |step| step.multiples[0].terms.push((ratio(1.0), 0)),
        |step| step.multiples.clear(),
    ];
    for change in changes {
        Certificate::double_root().forge(NOT_EQUAL, |c| change(c.identity(0)));
    }
    axes().forge(NOT_EQUAL, |c| c.identity(2).factor = None);
}

#[test]
fn a_fact_is_zero_in_the_box() {
    let from_itself = identity(0, 1, &[times(Zero(0), 1.0, &[])]);
    let honest = Certificate::double_root().with(|c| c.steps().insert(1, from_itself.clone()));
    honest.forge(NOT_ZERO, |c| c.steps().swap(0, 1));

    // x³ is 0 by its value, once x is.
    let by_value = honest.with(|c| {
        c.piece().nodes = vec![Node::Power(0, 3)];
        c.steps()[1] = identity(0, 3, &[times(Zero(2), 1.0, &[])]);
    });
    by_value.forge(NOT_ZERO, |c| c.steps().swap(0, 1));

    // An inequality is no equation.
    honest.forge(NOT_ZERO, |c| {
        c.inequality(sum(0.0, &[(1.0, 0)]), false);
        c.steps()[0] = identity(0, 1, &[times(Zero(2), 1.0, &[])]);
    });
}

#[test]
fn an_identity_narrows_a_node_to_the_value_of_another() {
    // x - y = 0, where y lies in [1, 2].
    let steps = [
        identity(0, 1, &[times(Zero(2), 1.0, &[])]),
        undecided(&[(1.0, 2.0); 2]),
    ];
    let nodes = [sum(0.0, &[(1.0, 0), (-1.0, 1)])];
    let honest = Certificate::new(&[LINE, (1.0, 2.0)], &nodes, &[2, 2], &steps)
        .with(|c| c.identity(0).equals = Some(1));
    honest.forge(("undecided", "the box lies in its region"), |c| {
        c.steps()[1] = undecided(&[(1.0, 1.5), (1.0, 2.0)]);
    });

    // Where y has no value, neither has x.
    let beyond = honest.with(|c| {
        c.steps().insert(0, split(1, 3.0));
        let lower = c.steps()[1..].to_vec();
        c.steps().extend([lower[0].clone(), positive(Range(0))]);
    });
    beyond.forge(NOT_EXCLUDED, |c| _ = c.steps().remove(3));
}

#[test]
fn a_first_power_is_a_name_in_an_identity() {
    let honest = Certificate::double_root().with(|c| {
        c.piece().nodes = vec![Node::Power(1, 1)];
        let multiples = [times(Zero(1), 1.0, &[]), times(Law(2), 1.0, &[])];
        c.steps().insert(0, identity(2, 1, &multiples));
    });
    honest.forge(NOT_EQUAL, |c| _ = c.identity(0).multiples.pop());
}

#[test]
fn what_an_identity_shows_ends_with_its_subtree() {
    let honest = axes().with(|c| {
        c.steps().insert(0, split(1, -1.0));
        let subtree = c.steps()[1..].to_vec();
        c.steps().extend(subtree);
    });
    honest.forge(("undecided", "the box lies in its region"), |c| {
        _ = c.steps().remove(7);
    });
}
