//! Rule `extremum`.

use super::*;

const NO_WITNESS: (&str, &str) = ("extremum", "the witness lies in the domain");

/// The square root on [-1, 16] runs from 0 to 4. Its bounds are -1 and 5, and its witnesses give 1 and 3.
fn square_root() -> Certificate {
    Certificate::range(&[(-1.0, 16.0)], &[Node::Unary(Function::Sqrt, 0)]).with(|c| {
        let extremum = |bound, witness| Extremum {
            bound: Some(at(bound)),
            witness: Some(vec![ratio(witness)]),
            precision: 0,
        };
        c.header.extrema = vec![extremum(-1.0, 1.0), extremum(5.0, 9.0)];
        (c.pieces[0].1, c.pieces[1].1) = (vec![positive(Range(1))], vec![negative(Range(1))]);
    })
}

fn extrema(certificate: &Certificate) -> Option<[(f64, f64); 2]> {
    let range = certificate.accepted().ranges().remove(0)?;
    Some([range.min.to_f64(), range.max.to_f64()])
}

#[test]
fn an_extremum_lies_between_its_bound_and_its_witness() {
    let honest = square_root();
    assert_eq!(extrema(&honest), Some([(-1.0, 1.0), (3.0, 5.0)]));
    honest.forge(NOT_EXCLUDED, |c| c.header.extrema[0].bound = Some(at(0.0)));
    honest.forge(NOT_EXCLUDED, |c| c.header.extrema[1].bound = Some(at(4.0)));
    honest.forge(NOT_EXCLUDED, |c| c.header.extrema[1].bound = None);
}

#[test]
fn a_side_that_is_not_proved_is_infinite() {
    let open =
        |case: usize| square_root().with(|c| c.pieces[case].1 = vec![undecided(&[(-1.0, 16.0)])]);
    assert_eq!(extrema(&open(0)), Some([(-INF, 1.0), (3.0, 5.0)]));
    assert_eq!(extrema(&open(1)), Some([(-1.0, 1.0), (3.0, INF)]));
    assert_eq!(
        extrema(&open(0).with(|c| c.header.extrema[0].bound = None)),
        Some([(-INF, 1.0), (3.0, 5.0)])
    );
    let unseen = square_root().with(|c| c.header.extrema.iter_mut().for_each(|e| e.witness = None));
    assert_eq!(extrema(&unseen), Some([(-1.0, INF), (-INF, 5.0)]));
    let nowhere = unseen
        .with(|c| (c.statement().nodes[3], c.header.extrema[0].bound) = (sum(-0.5, &[]), None));
    assert_eq!(extrema(&nowhere), None);
}

#[test]
fn a_witness_lies_in_the_domain() {
    let witness = |point: &[f64]| {
        let point = point.iter().copied().map(ratio).collect();
        |c: &mut Certificate| c.header.extrema[1].witness = Some(point)
    };
    square_root().forge(
        ("extremum", "the witness has a value for each variable"),
        witness(&[]),
    );
    square_root().forge(
        ("extremum", "the witness has a value for each variable"),
        witness(&[9.0, 100.0]),
    );
    square_root().forge(NO_WITNESS, witness(&[25.0]));
    square_root().forge(NO_WITNESS, witness(&[-0.5]));
}

#[test]
fn each_expression_has_its_own_cases() {
    let both = square_root().with(|c| {
        c.statement().goal = Goal::Range {
            expressions: vec![1, 0],
        };
        let bound = |value| Extremum {
            bound: Some(at(value)),
            witness: None,
            precision: 0,
        };
        c.header.extrema.extend([bound(-2.0), bound(17.0)]);
        c.add_piece(2, &[], &[positive(Range(0))]);
        c.add_piece(3, &[], &[negative(Range(0))]);
    });
    assert_eq!(
        both.accepted().ranges()[1].as_ref().unwrap().max.to_f64(),
        (-INF, 17.0)
    );
    both.forge(NOT_EXCLUDED, |c| c.header.extrema[3].bound = Some(at(5.0)));
}

#[test]
fn a_bound_may_be_attained() {
    const UNBOUNDED: (&str, &str) = ("attained", "its case has a bound");
    const BEYOND: (&str, &str) = ("attained", "no value is beyond the bound");
    // x² on [0, 2].
    let honest = Certificate::range(&[(0.0, 2.0)], &[Node::Power(0, 2)]).with(|c| {
        c.version = 2;
        for (case, (bound, witness)) in [(0.0, 0.0), (4.0, 2.0)].into_iter().enumerate() {
            c.header.extrema[case].bound = Some(at(bound));
            c.header.extrema[case].witness = Some(vec![ratio(witness)]);
            c.pieces[case].1 = vec![Step::Attained];
        }
    });
    let range = honest.accepted().ranges().remove(0).unwrap();
    assert_eq!(
        (range.min.to_f64(), range.max.to_f64()),
        ((0.0, 0.0), (4.0, 4.0))
    );

    honest.forge(BEYOND, |c| c.header.extrema[0].bound = Some(at(TINY)));
    honest.forge(BEYOND, |c| {
        c.header.extrema[1].bound = Some(at(4f64.next_down()))
    });
    honest.forge(UNBOUNDED, |c| c.header.extrema[1].bound = None);
    Certificate::double_root().forge(UNBOUNDED, |c| c.steps()[2] = Step::Attained);
}

#[test]
fn where_there_is_no_solution_the_witness_is_not_looked_at() {
    let nowhere = square_root().with(|c| {
        c.statement().nodes[3] = sum(-0.5, &[]);
        c.header.extrema.iter_mut().for_each(|e| e.bound = None);
    });
    assert_eq!(extrema(&nowhere), None);
    nowhere.forge(NO_WITNESS, |c| c.header.extrema[0].bound = Some(at(0.0)));
}

/// The range of the last of some constants, whose maximum is below 1/8 by these steps. Its
/// precision is that of the pieces, so their values are those that the kernel finds only once.
fn constant(nodes: &[Node], steps: &[Step]) -> Certificate {
    Certificate::range(&[], nodes).with(|c| {
        c.version = 2;
        c.header.extrema.iter_mut().for_each(|e| e.precision = 64);
        c.header.extrema[1].bound = Some(at(0.125));
        c.pieces[1].1 = steps.into();
    })
}

#[test]
fn a_constant_is_enclosed_within_its_bound_like_any_node() {
    // z·(1 - z), where intervals cannot tell on which side of its jump the step z is.
    let nodes = [
        Node::Pi,
        Node::Unary(Function::Sqrt, 0),
        Node::Power(1, 2),
        sum(0.0, &[(1.0, 2), (-1.0, 0)]),
        Node::Unary(Function::Stair(Stair::Step), 3),
        sum(1.0, &[(-1.0, 4)]),
        Node::Product(4, 5),
    ];
    let below = negative(Range(6));
    let honest = constant(&nodes, &[split(4, 0.5), below.clone(), below.clone()]);
    honest.forge(NOT_EXCLUDED, |c| c.pieces[1].1 = vec![below]);
}

#[test]
fn a_tree_knows_no_exact_value_of_a_constant() {
    // The true value is 0, but the specification gives exact values to points alone.
    let scaled = |by| {
        let nodes = [Node::Pi, Node::Unary(Function::Sin, 0), Node::Power(1, 2)];
        let nodes = [&nodes[..], &[sum(0.0, &[(by, 2)])]].concat();
        constant(&nodes, &[negative(Range(3))])
    };
    scaled(1.0).forge(NOT_EXCLUDED, |c| *c = scaled(1e100));
}
