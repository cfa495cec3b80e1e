//! Each limit ends a check with no verdict, its option raises it, and threads change nothing.

use crate::builder::*;
use miranda_check::{ErrorKind, Options, check, check_while};
use miranda_traces::{Function, Node, Reason, Step};

fn limited(certificate: &Certificate, option: &str, lower: impl Fn(&mut Options)) {
    let (bytes, mut options) = (certificate.bytes(), one_thread());
    check(&bytes[..], &options).unwrap();
    lower(&mut options);
    for threads in [1, 3] {
        options.threads = threads;
        let error = check(&bytes[..], &options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
        assert!(error.to_string().contains(option), "{error}");
    }
}

/// The square root's certificate, handed on from piece to piece.
fn chain(pieces: usize) -> Certificate {
    Certificate::square_root().with(|c| {
        for _ in 1..pieces {
            c.pieces
                .insert(0, (Default::default(), vec![Step::Defer(vec![])]));
        }
    })
}

#[test]
fn precision_is_limited_wherever_it_is_asked_for() {
    let lower = |options: &mut Options| options.max_precision = 199;
    let honest = Certificate::square_root();
    limited(
        &honest.with(|c| c.piece().precision = 200),
        "--max-precision",
        lower,
    );
    limited(
        &honest.with(|c| c.root(0).precision = 200),
        "--max-precision",
        lower,
    );
    let range = Certificate::range(&[], &[Node::Pi]);
    limited(
        &range.with(|c| c.header.extrema[1].precision = 200),
        "--max-precision",
        lower,
    );
    assert!(
        honest
            .with(|c| c.piece().precision = 1 << 16)
            .check()
            .is_ok()
    );
}

#[test]
fn memory_is_limited_for_the_box_the_rows_and_the_results() {
    let lower = |options: &mut Options| options.max_memory = 1 << 20;
    let honest = Certificate::square_root().with(|c| c.piece().precision = 4000);
    let repeated = |step: Step| honest.with(|c| _ = c.steps().splice(0..0, vec![step; 1000]));
    limited(
        &repeated(cut(0, -INF, INF, Reason::Range(2))),
        "--max-memory",
        lower,
    );
    limited(
        &repeated(Step::Derive(Default::default())),
        "--max-memory",
        lower,
    );
    let roots = honest.with(|c| {
        let root = c.steps()[0].clone();
        c.steps().splice(0..0, vec![root; 100]);
    });
    limited(&roots, "--max-memory", lower);
}

#[test]
fn memory_is_limited_for_the_polynomials_that_identities_keep() {
    // Each step expands one more node, of 41 terms. The piece's nodes start at 2.
    let mut nodes = vec![sum(1.0, &[(1.0, 0)]), Node::Power(2, 40)];
    nodes.extend(vec![sum(0.0, &[(1.0, 3)]); 150]);
    let same = |node| {
        let mut step = vanishing(node, 1, &[]);
        step.equals = Some(3);
        Step::Identity(step.into())
    };
    let expanding = |nodes_used: Vec<usize>| {
        Certificate::double_root().with(|c| {
            c.piece().nodes = nodes.clone();
            c.steps().splice(0..0, nodes_used.into_iter().map(same));
        })
    };
    let lower = |options: &mut Options| options.max_memory = 1536 << 10;
    limited(&expanding((4..154).collect()), "--max-memory", lower);

    let mut options = one_thread();
    lower(&mut options);
    check(&expanding(vec![4; 150]).bytes()[..], &options).unwrap();
}

#[test]
fn memory_is_limited_for_the_terms_of_a_series() {
    let steps = [
        Step::Sign(0),
        undecided(&[LINE]),
        positive(series(1, 0, 60, &[])),
    ];
    let long = Certificate::new(&[(0.0, 1.0)], &[Node::Power(0, 2)], &[1], &steps);
    limited(&long, "--max-memory", |options| {
        options.max_memory = 1 << 20
    });
}

#[test]
fn memory_does_not_grow_with_the_file() {
    let mut options = one_thread();
    (options.max_memory, options.threads) = (64 << 10, 2);
    let bytes = chain(5000).bytes();
    assert!(bytes.len() > 3 * options.max_memory);
    assert_eq!(check(&bytes[..], &options).unwrap().outcome().steps, 5002);
}

#[test]
fn work_is_limited_by_the_size_of_the_file() {
    let nodes: Vec<_> = (0..100).map(|u| Node::Unary(Function::Atan, u)).collect();
    let mut steps = vec![cut(0, 0.5, INF, Reason::Range(100)); 20];
    steps.push(positive(Reason::Range(100)));
    let deep = Certificate::new(&[(1.0, 2.0)], &nodes, &[100], &steps);
    limited(&deep, "--max-work", |options| options.max_work = 2);
}

#[test]
fn a_piece_too_large_for_a_share_is_checked_alone() {
    let mut options = one_thread();
    (options.max_memory, options.threads) = (1 << 20, 16);
    let certificate = chain(40).with(|c| c.pieces[39].0.precision = 8000);
    assert_eq!(
        check(&certificate.bytes()[..], &options)
            .unwrap()
            .roots()
            .len(),
        1
    );
}

#[test]
fn threads_report_the_first_failure() {
    let forged = chain(40).with(|c| {
        c.pieces[16].1[0] = Step::Covered(0);
        c.pieces[30].1.clear();
    });
    let mut options = one_thread();
    options.threads = 4;
    let error = check(&forged.bytes()[..], &options).unwrap_err();
    let expected = "piece 17, step 1: rule `covered` fails its condition \"its root exists\" on the box x in [0, 4]";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn the_caller_can_end_a_check() {
    let error = check_while(&chain(3).bytes()[..], &one_thread(), |steps| steps != 5);
    assert_eq!(error.unwrap_err().kind(), ErrorKind::Interrupted);
}
