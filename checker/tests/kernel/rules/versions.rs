//! A file of version 1 has nothing of version 2, and the writer takes the oldest version that will do.

use super::*;

const TOO_NEW: (&str, &str) = ("file", "it uses only what its version has");

#[test]
fn version_1_has_none_of_the_new_steps() {
    let steps = [
        vec![Step::Sign(0), undecided(&[LINE])],
        vec![identity(2, 1, &[times(Fact::Zero(2), 1.0, &[])])],
        vec![cut(0, -INF, INF, series(2, 0, 1, &[]))],
        vec![split(0, 0.5), positive(series(2, 0, 1, &[]))],
        vec![isolate(&[2], &[(1.375, 1.4375)], &[(1.0, 2.0)])],
    ];
    for steps in steps {
        let honest = Certificate::square_root().with(|c| {
            c.version = 2;
            c.steps().splice(1..1, steps);
        });
        honest.forge(TOO_NEW, |c| c.version = 1);
    }
    for leaf in [enter(1, &[]), Step::Attained] {
        Certificate::square_root().forge(TOO_NEW, |c| c.steps()[2] = leaf);
    }
}

#[test]
fn version_1_has_none_of_the_other_additions() {
    let changes: [fn(&mut Certificate); 5] = [
        |c| c.root(0).place = Place::Unproved,
        |c| c.piece().nodes = vec![Node::Pi],
        |c| c.piece().nodes = vec![Node::Power(0, 2), Node::Unary(Function::Exp, 0)],
        |c| {
            c.branches = vec![Branch {
                name: 1,
                ..Branch::default()
            }];
            c.add_piece(1, &[], &[undecided(&[LINE])]);
        },
        |c| {
            *c = Certificate {
                version: 2,
                ..Certificate::new(&[LINE], &[], &[0, 0], &[undecided(&[LINE])])
                    .with(|c| c.statement().unknowns = 1)
            }
        },
    ];
    for change in changes {
        let honest = Certificate::square_root().with(|c| {
            c.version = 2;
            change(c);
        });
        honest.forge(TOO_NEW, |c| c.version = 1);
    }
}

#[test]
fn version_1_has_no_sets_of_solutions() {
    // The statement is square, and all of it is a solution: 0·x = 0.
    let with_leaf = |leaf| Certificate::system(&[LINE], &[sum(0.0, &[(0.0, 0)])], &[1], &[leaf]);
    let because = |cause| Step::Undecided {
        region: spans(&[LINE]),
        cause,
    };
    let old = with_leaf(because(Cause::Budget));
    old.with(|c| c.version = 1).accepted();

    let new_causes = [Cause::Border, Cause::Region, Cause::Unasked].map(because);
    let old_cause = Step::Gap {
        region: spans(&[LINE]),
        cause: Cause::Budget,
    };
    for leaf in new_causes.into_iter().chain([filled(&[LINE]), old_cause]) {
        with_leaf(leaf).forge(TOO_NEW, |c| c.version = 1);
    }
    for equations in [&[][..], &[0]] {
        let fewer = Certificate::system(&[LINE; 2], &[], equations, &[undecided(&[LINE; 2])]);
        fewer.forge(TOO_NEW, |c| c.version = 1);
    }
}

fn version(write: impl FnOnce(&mut Writer<Vec<u8>>) -> std::io::Result<()>) -> u32 {
    let mut writer = Writer::new(Vec::new()).unwrap();
    let header = Certificate::square_root().header;
    writer.record(&Record::Header(header.clone())).unwrap();
    write(&mut writer).unwrap();
    let bytes = writer.finish().unwrap().0;

    // Frames that have waited come out whole, and in order.
    let mut reader = Reader::new(&bytes[..], usize::MAX).unwrap();
    assert_eq!(
        reader.frame().unwrap().bytes,
        body(Record::Header(header), &[])
    );
    reader.version()
}

#[test]
fn the_writer_takes_the_oldest_version_that_will_do() {
    let of = |record: Record| version(|writer| writer.record(&record));
    let piece = |node| {
        Record::Piece(Piece {
            nodes: vec![node],
            ..Piece::default()
        })
    };
    assert_eq!(of(Record::Listing(vec![])), 1);
    assert_eq!(of(piece(Node::Power(0, 2))), 1);
    assert_eq!(of(piece(Node::Pi)), 2);
    assert_eq!(of(Record::Branch(Branch::default())), 2);
    let more_equations = Certificate::square_root().with(|c| c.statement().unknowns = 0);
    assert_eq!(of(Record::Header(more_equations.header)), 2);

    assert_eq!(version(|writer| writer.require(split(0, 0.0).version())), 1);
    assert_eq!(version(|writer| writer.require(Step::Sign(0).version())), 2);
    // A file that is too long to wait gets the version that can hold anything.
    assert_eq!(version(|writer| writer.frame(&vec![0; 32 << 20])), 2);
}
