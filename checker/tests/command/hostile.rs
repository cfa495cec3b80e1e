//! Under a cap of 1 GiB, files that are made to exhaust the checker get no verdict, and large honest
//! ones pass.

use crate::{builder::*, folder, run};
use miranda_traces::{Reason::*, *};

/// Prints the processor time, for `--nocapture`.
#[track_caller]
pub fn ends_with(code: i32, name: &str, bytes: &[u8], options: &str) {
    let files = folder(&[("file", bytes)]);
    let line = format!("ulimit -v 1048576; trap 'times > times' EXIT; check file {options}");
    let (actual, out, error) = run(&files, &line);
    let verdict = out.lines().next().unwrap_or_default();
    assert!(
        actual == code && error.is_empty(),
        "{name}: {actual} {verdict:.200} {error}"
    );
    // The shell's own user and system time come first, and then those of its children.
    let times = std::fs::read_to_string(files.path().join("times")).unwrap();
    let time = times.split_whitespace().nth(2).unwrap();
    println!("{name}: {} bytes, {time}, {verdict:.110}", bytes.len());
}

fn bytes(value: &impl serde::Serialize) -> Vec<u8> {
    let mut bytes = Vec::new();
    encode(value, &mut bytes);
    bytes
}

/// The square root's certificate, after so many copies of a step.
fn after(step: Step, times: usize) -> Certificate {
    Certificate::square_root().with(|c| _ = c.steps().splice(0..0, vec![step; times]))
}

/// A tower of one kind of node over x, which is excluded for being positive.
fn tower(node: impl Fn(NodeId) -> Node, height: usize) -> Certificate {
    let nodes: Vec<_> = (0..height).map(node).collect();
    Certificate::new(&[(1.0, 2.0)], &nodes, &[height], &[positive(Range(height))])
}

#[test]
fn lengths_are_not_believed() {
    ends_with(4, "frame", b"MIRANDA\n\x01\0\0\0\xff\xff\xff\xff", "");
    ends_with(1, "name", &seal(&[bytes(&(0u8, 1u8, u64::MAX))]), "");
    ends_with(1, "list", &seal(&[bytes(&(0u8, u64::MAX))]), "");
    // One byte of `Pi` is the most that a byte can decode to.
    let header = Certificate::square_root().bodies().remove(0);
    for (code, length) in [(1, 8_000_000), (4, 16_000_000)] {
        let piece = [bytes(&([1u8, 0, 0, 0], u64::MAX)), vec![1; length]].concat();
        ends_with(
            code,
            "nodes",
            &seal(&[header.clone(), piece.clone(), piece, vec![2, 0]]),
            "--threads 64",
        );
    }
}

#[test]
fn a_claimed_length_allocates_nothing() {
    let name = seal(&[bytes(&(0u8, 1u8, 250_000_000u64))]);
    let frame = [&b"MIRANDA\n\x01\0\0\0"[..], &(1u32 << 30).to_le_bytes()].concat();
    let files = folder(&[("name", &name), ("frame", &frame)]);
    for arguments in ["name --max-memory 16", "frame --max-memory 100000"] {
        let (code, out, error) = run(&files, &format!("ulimit -v 200000; check {arguments}"));
        assert_eq!(code, 1, "{out}{error}");
    }
}

#[test]
fn names_are_limited() {
    let named = |length| {
        Certificate::square_root().with(|c| c.statement().variables[0].name = "x".repeat(length))
    };
    ends_with(0, "longest name", &named(256).bytes(), "");
    ends_with(4, "long name", &named(257).bytes(), "");
}

/// So many sines of angles that span two turns, each of which takes eight values of MPFR.
fn wide_sines(count: usize) -> Certificate {
    let angles = (0..count).map(|k| sum(k as f64, &[(6.5, 0)]));
    let sines = (1..=count).map(|angle| Node::Unary(Function::Sin, angle));
    let terms = Vec::from_iter((count + 1..=2 * count).map(|sine| (1.0, sine)));
    let nodes = Vec::from_iter(angles.chain(sines).chain([sum(1000.0, &terms)]));
    let top = nodes.len();
    // The first cut moves the box a little, and the second evaluates all of it.
    let cuts = |k: u32| {
        [
            cut(0, 1.0 + f64::from(k) / 16384.0, INF, Range(top)),
            cut(top, -INF, 0.0, Range(top)),
        ]
    };
    let steps = Vec::from_iter((0..200).flat_map(cuts).chain([positive(Range(top))]));
    Certificate::new(&[(1.0, 2.0)], &nodes, &[top], &steps)
}

/// Files of a few kilobytes that ask for more than the default limits allow.
#[test]
fn small_files_get_little_work() {
    for bits in [128, 4096, 1 << 16] {
        let wide = wide_sines(200).with(|c| c.piece().precision = bits);
        ends_with(4, &format!("wide sines at {bits} bits"), &wide.bytes(), "");
    }
    for (bits, height) in [(0, 1000), (128, 1000), (4096, 100), (1 << 16, 5)] {
        for function in [Function::Sin, Function::Atan, Function::Asinh] {
            let cuts = (0..400).map(|k| cut(0, 1.0 + f64::from(k) / 1024.0, INF, Range(height)));
            let mut deep = tower(|u| Node::Unary(function, u), height);
            deep.steps().splice(0..0, cuts);
            deep.piece().precision = bits;
            ends_with(
                4,
                &format!("{function:?} at {bits} bits"),
                &deep.bytes(),
                "",
            );
        }
    }
}

#[test]
fn digits_count_as_work() {
    // An undecided region whose 200 sides are points of 20,000 digits each.
    let tiny = Some(Dyadic {
        mantissa: Int::Small(1),
        exponent: -1 << 27,
    });
    let point = Span {
        lower: tiny.clone(),
        upper: tiny,
    };
    let mut file = Certificate::new(&[(-INF, INF); 200], &[sum(1.0, &[])], &[200; 200], &[]);
    file.steps().push(Step::Undecided {
        region: vec![point.clone(); 200],
        cause: Cause::Budget,
    });
    // Nothing is lost by cuts to those points, since the equation 1 = 0 has no solution.
    let cuts = (0..200).map(|node| Step::Cut {
        node,
        keep: point.clone(),
        reason: Range(200),
    });
    file.steps().splice(0..0, cuts);
    ends_with(3, "short digits", &file.bytes(), "");
    file.piece().precision = 1 << 16;
    ends_with(4, "long digits", &file.bytes(), "");
}

#[test]
fn a_dump_follows_the_size_of_the_file() {
    let mut steps = vec![Step::Derive(Derivation::default()); 1000];
    steps.push(positive(Range(1000)));
    let wide = Certificate::new(
        &[(-INF, INF); 1000],
        &[sum(1.0, &[])],
        &[1000; 1000],
        &steps,
    );
    let file = wide.bytes();
    let (code, out, _) = run(&folder(&[("file", &file)]), "check file --dump");
    assert_eq!((code, out.matches("derive").count()), (0, 1000));
    assert!(out.len() < 10 * file.len(), "{} bytes", out.len());
}

#[test]
fn numbers_are_limited() {
    let number = |mantissa, exponent| {
        after(
            Step::Split {
                node: 0,
                at: Dyadic { mantissa, exponent },
                upper_first: false,
            },
            1,
        )
        .bytes()
    };
    ends_with(4, "exponent", &number(Int::Small(1), 1 << 60), "");
    ends_with(4, "least exponent", &number(Int::Small(1), i64::MIN), "");
    ends_with(
        4,
        "mantissa",
        &number((rug::Integer::from(1) << (1u32 << 21)).into(), 0),
        "",
    );
    ends_with(
        4,
        "precision",
        &Certificate::square_root()
            .with(|c| c.piece().precision = u32::MAX)
            .bytes(),
        "",
    );
}

#[test]
fn huge_powers_and_angles_are_enclosed_at_once() {
    let mut nodes = vec![
        Node::Power(0, i32::MAX),
        Node::Power(1, i32::MIN),
        Node::Power(0, 1 << 28),
    ];
    nodes.extend([Function::Sin, Function::Tanh, Function::Asinh].map(|f| Node::Unary(f, 3)));
    nodes.push(sum(2.0, &[(1.0, 2), (1.0, 4), (1.0, 5), (1.0, 6)]));
    let mut certificate = Certificate::new(&[(2.0, 2.0)], &nodes, &[7], &[positive(Range(7))]);
    ends_with(0, "powers", &certificate.bytes(), "");
    certificate.piece().precision = 1 << 16;
    ends_with(0, "long powers", &certificate.bytes(), "");
}

#[test]
fn depth_takes_no_stack() {
    let deep = tower(|u| Node::Power(u, 1), 100_000);
    ends_with(0, "deep graph", &deep.bytes(), "--statement");
    let mut tree = after(split(0, 0.0), 100_000);
    tree.steps()
        .splice(100_000..100_000, vec![negative(Range(2)); 100_000]);
    ends_with(
        1,
        "deep tree",
        &tree.with(|c| c.steps().truncate(150_000)).bytes(),
        "",
    );
}

#[test]
fn memory_is_bounded_whatever_the_threads() {
    let long = |certificate: Certificate| {
        certificate
            .with(|c| {
                c.piece().precision = 1 << 16;
                c.pieces = vec![c.pieces[0].clone(); 8];
            })
            .bytes()
    };
    let options = "--threads 1024 --max-work 1000000000";
    ends_with(
        4,
        "long splits",
        &long(after(split(0, 1.0), 20_000)),
        options,
    );
    ends_with(
        4,
        "long rows",
        &long(after(Step::Derive(Derivation::default()), 20_000)),
        options,
    );
    ends_with(
        4,
        "long graph",
        &long(tower(|u| Node::Power(u, 1), 20_000)),
        options,
    );
    let cells = Certificate::new(&[(-INF, INF); 3000], &[], &[0], &[]).with(|c| {
        c.header.cells = vec![
            Bisection {
                cell: 0,
                variable: 1,
                at: at(0.0)
            };
            3000
        ];
    });
    ends_with(4, "cells", &cells.bytes(), options);
}

/// Short files that ask for hours.
fn laborious() -> Vec<(&'static str, Certificate)> {
    let lemma = |nodes: &[Node]| {
        Certificate::square_root().with(|c| {
            c.piece().nodes = nodes.into();
            c.piece().lemmas = vec![Lemma {
                node: 4 + nodes.len(),
                products: vec![],
            }];
        })
    };
    let squares = |first: Node| {
        Vec::from_iter(
            [first]
                .into_iter()
                .chain((5..60).map(|u| Node::Product(u, u))),
        )
    };
    let angles = tower(|u| Node::Unary(Function::Sin, u), 1000);
    let busy = |certificate: &Certificate, steps: Vec<Step>| {
        certificate.with(|c| _ = c.steps().splice(0..0, steps))
    };
    let cuts = |node| {
        Vec::from_iter((0..30_000).map(|k| cut(0, 1.0 + f64::from(k) / 32768.0, INF, Range(node))))
    };
    let products = tower(|u| Node::Product(u, 0), 20_000)
        .with(|c| c.piece().relaxed = Vec::from_iter(1..20_000));
    let linearize = Step::Linearize {
        anchors: vec![],
        planes: vec![],
    };
    vec![
        ("lemma of a power", lemma(&[Node::Power(2, i32::MAX)])),
        ("lemma of zero", lemma(&[Node::Power(3, i32::MAX)])),
        ("lemma of a degree", lemma(&squares(Node::Power(0, 1)))),
        ("lemma of a number", lemma(&squares(sum(3.0, &[])))),
        (
            "long angles",
            angles.with(|c| c.piece().precision = 1 << 16),
        ),
        ("many angles", busy(&angles, cuts(1000))),
        ("linearizations", busy(&products, vec![linearize; 20_000])),
        ("many cuts", busy(&products, cuts(20_000))),
        (
            "many pieces",
            products
                .with(|c| c.pieces = vec![(Piece::default(), vec![Step::Defer(vec![])]); 20_000]),
        ),
    ]
}

#[test]
fn work_is_bounded() {
    for (name, certificate) in laborious() {
        ends_with(4, name, &certificate.bytes(), "--max-work 32");
    }
}

#[test]
#[ignore = "takes a minute; run with --release --nocapture for the times"]
fn work_is_bounded_by_default() {
    for (name, certificate) in laborious() {
        ends_with(4, name, &certificate.bytes(), "");
    }
}

#[test]
fn a_thousand_unknowns_pass_at_8300_bits() {
    // Each unknown is the square root of 2.
    let (count, around) = (1000, [(1.0, 2.0); 1000]);
    let squares = (0..count).map(|id| Node::Power(id, 2));
    let nodes = Vec::from_iter(squares.chain((0..count).map(|id| sum(-2.0, &[(1.0, count + id)]))));
    let equations = Vec::from_iter(2 * count..3 * count);
    let rows = Vec::from_iter(equations.iter().map(|&id| [(id, 1.0)]));
    let rows = Vec::from_iter(rows.iter().map(|row| &row[..]));
    let steps = [
        root(&[(1.375, 1.4375); 1000], &around, &rows),
        Step::Covered(0),
    ];
    let mut certificate = Certificate::new(&around, &nodes, &equations, &steps);
    let near = rug::Float::with_val(8300, 2).sqrt();
    let end = |sign: i32| {
        Some(dyadic(
            &(near.clone() + (rug::Float::with_val(8, sign) >> 8200u32)),
        ))
    };
    certificate.root(0).existence = vec![
        Span {
            lower: end(-1),
            upper: end(1)
        };
        count
    ];
    let least = |mantissa| {
        Some(Dyadic {
            mantissa: Int::Small(mantissa),
            exponent: -9000,
        })
    };
    certificate.root(0).faces.fill([
        Span {
            lower: None,
            upper: least(-1),
        },
        Span {
            lower: least(1),
            upper: None,
        },
    ]);
    certificate.root(0).precision = 8300;
    ends_with(0, "a thousand unknowns", &certificate.bytes(), "--json");
    certificate.piece().precision = 8300;
    ends_with(
        0,
        "a thousand unknowns, all long",
        &certificate.bytes(),
        "--json",
    );
}

/// So many frames of over 4 MiB, which cut the box and hand it on, before the square root's own.
fn large(frames: usize) -> Vec<u8> {
    let step = bytes(&cut(0, -0.1, 4.1, Range(2)));
    let piece = [
        body(Record::Piece(Piece::default()), &[]),
        step.repeat((4 << 20) / step.len() + 1),
        bytes(&Step::Defer(vec![])),
    ];
    let mut bodies = Certificate::square_root().bodies();
    bodies.splice(1..1, vec![piece.concat(); frames]);
    seal(&bodies)
}

#[test]
fn frames_of_four_mebibytes_pass() {
    ends_with(0, "large frames", &large(3), "--threads 64");
}

#[test]
#[ignore = "writes a gigabyte; run with --release"]
fn a_gigabyte_passes() {
    ends_with(0, "a gigabyte", &large(256), "");
}
