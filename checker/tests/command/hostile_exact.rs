//! Files of a few kilobytes that ask the rules of exact reasoning for more than the defaults allow.

use crate::{builder::*, folder, hostile::ends_with, run};
use miranda_traces::{Function::*, *};
use rug::{Integer, ops::Pow};

/// x = 0 with x near 0, where each of many cuts expands the nodes again. They start at 2.
fn expanding(nodes: &[Node], order: u8) -> Certificate {
    let top = nodes.len() + 2;
    let unused = (2..top).map(|id| (0.0, id));
    let equation = sum(0.0, &Vec::from_iter(unused.chain([(1.0, 0)])));
    let reason = series(top, 0, order, &[]);
    let mut steps = vec![Step::Sign(0), undecided(&[LINE; 2])];
    steps.extend(vec![cut(1, 0.0, INF, reason.clone()); 200]);
    steps.push(positive(reason));
    let nodes = [nodes, &[equation]].concat();
    Certificate::new(&[(0.0, 1e-6), LINE], &nodes, &[top; 2], &steps)
}

/// Over node `first` - 1, so many nodes of this function.
fn nested(function: Function, first: NodeId, count: usize) -> Vec<Node> {
    Vec::from_iter((first - 1..first - 1 + count).map(|u| Node::Unary(function, u)))
}

/// A fraction near 1 whose terms have about so many bits.
fn long_fraction(bits: u32) -> Ratio {
    let denominator = Integer::from(3).pow(bits * 5 / 8);
    Ratio((denominator.clone() + 2, denominator).into())
}

fn long_series() -> Vec<(&'static str, Certificate)> {
    let after = |first: &[Node], function, count| {
        [first, &nested(function, first.len() + 2, count)].concat()
    };
    let plain = [sum(0.0, &[(1.0, 0)])];
    let fraction = [Node::Sum(ratio(0.0), vec![(long_fraction(60), 0)])];
    // The exact coefficients are powers of π, and the powers of x have huge exponents.
    let mut turns = vec![Node::Pi];
    turns.extend((2..26).map(|u| Node::Product(u, u)));
    turns.extend([Node::Power(0, 1 << 26), Node::Product(26, 27)]);
    let roots = [sum(1.0 / 1024.0, &[]), Node::Binary(Binary::Pow, 0, 2)];
    let roots = [&roots[..], &[sum(0.0, &[(1.0, 0), (0.125, 3)])]].concat();
    let units = (3..200).map(|_| Node::Unary(Tanh, 2));
    let units = Vec::from_iter([sum(0.0, &[])].into_iter().chain(units));
    vec![
        ("a long series", expanding(&after(&plain, Tanh, 100), 255)),
        ("many series", expanding(&after(&plain, Asinh, 300), 2)),
        ("fractions", expanding(&after(&fraction, Sin, 100), 8)),
        ("powers of pi", expanding(&after(&turns, Atan, 100), 8)),
        ("fractional powers", expanding(&after(&roots, Sin, 100), 8)),
        ("coefficients alone", expanding(&units, 120)),
    ]
}

#[test]
fn series_get_little_work() {
    for (name, certificate) in long_series() {
        for bits in [0, 128, 4096, 1 << 16] {
            let file = certificate.with(|c| c.piece().precision = bits).bytes();
            ends_with(4, &format!("{name} at {bits} bits"), &file, "");
        }
    }
}

/// Eight unknowns, and these nodes of the piece from 8 on. Many identities say that a power of the
/// last is the same power of it.
fn multiplying(nodes: &[Node], power: u32) -> Certificate {
    let last = 7 + nodes.len();
    let mut step = vanishing(last, 1, &[]);
    step.equals = Some(last + 1);
    let mut steps = vec![Step::Identity(step.into()); 300];
    steps.push(undecided(&[LINE; 8]));
    Certificate::new(&[LINE; 8], &[], &[0; 8], &steps).with(|c| {
        c.piece().nodes = [nodes, &[nodes[nodes.len() - 1].clone()]].concat();
        for step in c.steps() {
            if let Step::Identity(step) = step {
                step.power = power;
            }
        }
    })
}

#[test]
fn identities_get_little_work() {
    let linear = |by: Ratio| Node::Sum(by.clone(), (0..8).map(|u| (by.clone(), u)).collect());
    let power = |by: Ratio, exponent| [linear(by), Node::Power(8, exponent)];
    let constant = Node::Sum(long_fraction(4000), vec![]);
    let files = [
        (
            "a power of zero",
            multiplying(&[linear(ratio(1.0))], u32::MAX),
        ),
        ("many terms", multiplying(&power(ratio(1.0), 30), 1)),
        ("the same terms", multiplying(&power(ratio(1.0), 7), 1)),
        ("long terms", multiplying(&power(long_fraction(500), 30), 1)),
        ("a degree", multiplying(&[Node::Power(0, i32::MAX)], 1)),
        (
            "a number",
            multiplying(&[constant, Node::Power(8, 1 << 20)], 1),
        ),
    ];
    for (name, certificate) in files {
        ends_with(4, name, &certificate.bytes(), "");
    }

    let law = identity(0, 1, &[times(Fact::Law(1), 1.0, &[])]);
    let pole = Certificate::new(&[LINE], &[Node::Power(0, i32::MIN)], &[1], &[law]);
    ends_with(4, "a law", &pole.bytes(), "");
}

#[test]
fn root_steps_on_other_nodes_get_little_work() {
    for bits in [128, 4096, 1 << 16] {
        let many = Certificate::double_root().with(|c| {
            c.piece().nodes = nested(Atan, 2, 1000);
            c.root(1).precision = bits;
            let step = c.steps()[1].clone();
            c.steps().splice(1..1, vec![step; 100]);
        });
        ends_with(4, &format!("roots at {bits} bits"), &many.bytes(), "");
    }
}

#[test]
fn the_identities_at_a_point_count_as_memory() {
    // Each takes six bytes, and leaves a bound of 16 KiB behind.
    let pinned = Certificate::double_root().with(|c| {
        c.piece().nodes = vec![sum(0.0, &[])];
        c.root(1).precision = 1 << 16;
        if let Step::Isolate(step) = &mut c.steps()[1] {
            step.identities = vec![vanishing(2, 1, &[]); 80_000];
        }
    });
    ends_with(4, "pins", &pinned.bytes(), "--max-work 1000000");
}

/// A branch with so many facts and pieces, each of which hands all on to the next.
fn long_branch(facts: usize, pieces: usize) -> Certificate {
    Certificate::new(&[LINE], &[], &[0], &[enter(1, &[])]).with(|c| {
        c.branches = vec![Branch {
            name: 1,
            bounds: (0..facts).map(|_| (0, Span::default())).collect(),
            ..Branch::default()
        }];
        (1..pieces).for_each(|_| c.add_piece(1, &[], &[Step::Defer(vec![])]));
        c.add_piece(1, &[], &[undecided(&[LINE])]);
    })
}

#[test]
fn a_branch_is_paid_for_wherever_it_is_used() {
    let pieces = long_branch(20_000, 2000);
    ends_with(4, "pieces", &pieces.bytes(), "--max-work 32");
    let leaves = long_branch(20_000, 1).with(|c| {
        let leaves = (0..10_000).flat_map(|_| [Step::Sign(0), enter(1, &[])]);
        c.steps().splice(0..0, leaves);
    });
    ends_with(4, "leaves", &leaves.bytes(), "--max-work 32");
}

#[test]
fn a_dump_does_not_repeat_a_long_branch() {
    // It is rejected at once, as it bounds nodes that do not exist.
    let file = long_branch(20_000, 500).with(|c| {
        let bounds = c.branches[0].bounds.iter_mut().enumerate();
        bounds.for_each(|(node, bound)| bound.0 = node);
    });
    let file = file.bytes();
    let (code, out, _) = run(&folder(&[("file", &file)]), "check file --dump");
    assert_eq!((code, out.matches("defer").count()), (1, 499));
    assert!(out.len() < 40 * file.len(), "{} bytes", out.len());
}
