//! Files that try to exhaust the checker with patches and gaps, or with a range of constants.

use crate::{builder::*, hostile::ends_with};
use miranda_traces::{Special::*, *};

/// So many copies of the one leaf of the certificate.
fn repeated(certificate: &Certificate, times: usize) -> Certificate {
    certificate.with(|c| {
        let leaf = c.steps()[0].clone();
        let leaves = (1..times).flat_map(|_| [Step::Sign(0), leaf.clone()]);
        c.steps().splice(0..0, leaves);
    })
}

/// The parabola, with so many copies of its equation, and so many of the inequality x ≥ 0.
fn long_goal(equations: usize, inequalities: usize) -> Certificate {
    let inequality = Inequality {
        node: 0,
        strict: false,
    };
    Certificate::parabola().with(|c| {
        c.statement().goal = Goal::Roots {
            equations: vec![3; equations],
            inequalities: vec![inequality; inequalities],
        }
    })
}

#[test]
fn patches_get_little_work() {
    for bits in [0, 4096, 1 << 16] {
        let deep = Certificate::parabola().with(|c| {
            let angles = (7..1000).map(|u| Node::Unary(Function::Atan, u));
            c.piece().nodes = angles.collect();
            c.root(0).precision = bits;
        });
        let file = repeated(&deep, 50).bytes();
        ends_with(4, &format!("patches at {bits} bits"), &file, "");
    }

    let line = Certificate::system(&[LINE], &[], &[], &[filled(&[LINE])]);
    let wide = line.with(|c| c.piece().nodes = vec![Node::Pi; 3000]);
    ends_with(4, "short patches", &repeated(&wide, 400).bytes(), "");
}

#[test]
fn a_long_goal_is_paid_for_in_each_patch() {
    let fine = |c: &mut Certificate| c.root(0).precision = 4096;
    for (name, goal) in [
        ("equations", long_goal(6000, 0)),
        ("inequalities", long_goal(1, 3000)),
    ] {
        let file = repeated(&goal.with(fine), 80).bytes();
        ends_with(4, name, &file, "");
    }
}

#[test]
fn a_long_goal_counts_as_memory() {
    // Each equation or lemma takes a byte or two, and leaves a bound of 16 KiB behind.
    let options = "--max-work 1000000";
    let in_patch = long_goal(100_000, 0).with(|c| c.root(0).precision = 1 << 16);
    ends_with(4, "equations of a patch", &in_patch.bytes(), options);
    let in_piece = long_goal(100_000, 0).with(|c| c.piece().precision = 1 << 16);
    ends_with(4, "equations of a piece", &in_piece.bytes(), options);

    let lemmas = Certificate::parabola().with(|c| {
        let lemma = Lemma {
            node: 4,
            products: vec![],
        };
        c.piece().precision = 1 << 16;
        c.piece().lemmas = vec![lemma; 100_000];
    });
    ends_with(4, "lemmas", &lemmas.bytes(), options);
}

/// A tree with these leaves. Any will do, since a cut shows that x² + 1 = 0 leaves the box empty.
fn with_leaves(leaves: impl Iterator<Item = Step>) -> Certificate {
    let nodes = [Node::Power(0, 2), sum(1.0, &[(1.0, 1)])];
    let mut steps = vec![cut(2, 1.0, INF, Reason::Range(2))];
    steps.extend(leaves.flat_map(|leaf| [Step::Sign(0), leaf]));
    steps.push(positive(Reason::Range(2)));
    Certificate::system(&[LINE], &nodes, &[2], &steps)
}

/// So many patches from -2^`exponent` to 2^`exponent`, and a last one of the whole line.
fn long_ends(exponent: i64, count: usize) -> Certificate {
    let end = |mantissa| {
        Some(Dyadic {
            mantissa: Int::Small(mantissa),
            exponent,
        })
    };
    let mut inner = Certificate::system(&[LINE], &[], &[], &[filled(&[LINE])]);
    inner.patch(0).free[0].1 = Span {
        lower: end(-1),
        upper: end(1),
    };
    // Each patch is the leaf in which x is 0.
    repeated(&inner, count + 1).with(|c| *c.steps().last_mut().unwrap() = filled(&[LINE]))
}

#[test]
fn the_digits_of_patches_count_as_work_and_as_memory() {
    ends_with(3, "a long end", &long_ends(-50_000, 1).bytes(), "--json");
    for (exponent, count) in [(1 << 27, 1), (-1 << 27, 1), (-50_000, 200)] {
        let name = format!("ends of 2^{exponent}");
        let file = long_ends(exponent, count).bytes();
        ends_with(4, &name, &file, "--json");
    }
    let file = long_ends(-3000, 3000).bytes();
    ends_with(4, "many long ends", &file, "--json --max-memory 16");
}

#[test]
fn a_long_result_counts_as_memory() {
    let apart = |number: u32| [(f64::from(number), f64::from(number) + 0.5)];
    let file = with_leaves((0..10_000).map(|number| gap(&apart(number)))).bytes();
    ends_with(4, "gaps", &file, "--json --max-memory 16");
    ends_with(3, "gaps with room", &file, "--json --max-memory 32");
}

/// The range of a sum of so many values of a function, at and after `first`, with no variable.
fn constants(function: Function, first: f64, count: usize, bits: u32) -> Certificate {
    let operands = (0..count).map(|k| sum(first + k as f64 / 4096.0, &[]));
    let values = (0..count).map(|u| Node::Unary(function, u));
    let terms = Vec::from_iter((count..2 * count).map(|value| (1.0, value)));
    let nodes = Vec::from_iter(operands.chain(values).chain([sum(0.0, &terms)]));
    Certificate::range(&[], &nodes).with(|c| {
        c.version = 2;
        for extremum in &mut c.header.extrema {
            extremum.witness = Some(vec![]);
            extremum.precision = bits;
        }
    })
}

#[test]
fn constants_get_little_work() {
    let special = [Erfc, Digamma, AiryAi, Cylinder(Bessel::Y, 40)].map(Function::Special);
    let special = special.map(|function| (function, 8192));
    for (function, bits) in special.into_iter().chain([(Function::Atan, 1 << 16)]) {
        let file = constants(function, 30.5, 300, bits).bytes();
        ends_with(4, &format!("{function:?} at {bits} bits"), &file, "");
    }
}
