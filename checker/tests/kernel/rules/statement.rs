//! Rules `statement` and `bisection`.

use super::*;

#[test]
fn variables_are_well_formed() {
    let honest = two_cells().with(|c| c.statement().variables[0].name = "θ_a.b(1,2)".into());
    for name in ["", "y", "x\nVERIFIED", "a b", "\x1b[2J", "x\u{202e}"] {
        honest.forge(("statement", "names are plain and distinct"), |c| {
            c.statement().variables[0].name = name.into()
        });
    }
    honest.forge(
        ("statement", "unknowns are variables, and variables nodes"),
        |c| c.statement().unknowns = 3,
    );
    honest.forge(
        ("statement", "unknowns are variables, and variables nodes"),
        |c| c.statement().nodes.truncate(1),
    );
    honest.forge(("statement", "variables come first"), |c| {
        c.statement().nodes[1] = Node::Pi
    });
    honest.forge(("statement", "variables come first"), |c| {
        c.statement().nodes[3] = Node::Variable
    });
}

#[test]
fn the_goal_is_well_formed() {
    let range = Certificate::range(&[(0.0, 1.0)], &[Node::Power(0, 2)]);
    range.forge(("statement", "a range has no parameter"), |c| {
        c.statement().unknowns = 0
    });
    range.forge(("statement", "it asks something"), |c| {
        c.statement().goal = Goal::Range {
            expressions: vec![],
        }
    });
    range.forge(("statement", "the goal's nodes exist"), |c| {
        c.statement().goal = Goal::Range {
            expressions: vec![1, 4],
        }
    });
    range.forge(("statement", "each expression has two extrema"), |c| {
        c.header.extrema.truncate(1)
    });
    two_cells().forge(("statement", "each expression has two extrema"), |c| {
        c.header.extrema = range.header.extrema.clone()
    });
}

#[test]
fn a_goal_of_roots_has_an_equation_or_an_unknown() {
    const ASKS: (&str, &str) = ("statement", "it asks something");
    let unknown = Certificate::system(&[LINE], &[], &[], &[undecided(&[LINE])]);
    unknown.forge(ASKS, |c| {
        c.statement().unknowns = 0;
        c.steps()[0] = undecided(&[]);
    });
    let equation = Certificate::system(&[], &[Node::Pi], &[0], &[positive(Range(0))]);
    assert_eq!(equation.accepted().exists(), Some(false));
    equation.forge(ASKS, |c| {
        *c = Certificate::system(&[], &[], &[], &[undecided(&[])]);
        c.inequality(Node::Pi, true);
    });
}

#[test]
fn a_parameter_does_not_pass_for_an_unknown() {
    // With y unknown, x = y is a line, and no step of the proof speaks of that.
    two_cells().forge(("statement", "cells divide parameters only"), |c| {
        c.statement().unknowns = 2;
        c.version = 2;
    });
    let one_cell = two_cells().with(|c| {
        c.header.cells.clear();
        c.pieces.truncate(1);
        c.root(0).existence = spans(&[(0.875, 2.125)]);
        c.listing = vec![0];
        c.version = 2;
    });
    one_cell.forge(("root", "its boxes have a range for each equation"), |c| {
        c.statement().unknowns = 2
    });
}

#[test]
fn the_graph_has_no_cycle_and_nothing_loose() {
    let honest = Certificate::square_root();
    for operand in [1, 2, 99] {
        honest.forge(("statement", "operands come first"), |c| {
            c.statement().nodes[1] = Node::Power(operand, 2)
        });
    }
    // Undefined everywhere, this node would leave the problem with no solution.
    honest.forge(("statement", "every node is used"), |c| {
        c.statement().nodes.push(Node::Power(3, -1))
    });
}

#[test]
fn ranges_have_ends() {
    let honest = Certificate::square_root();
    for end in [0, 1, 99] {
        honest.forge(("statement", "ranges have constant ends"), |c| {
            c.statement().variables[0].upper = Some(end)
        });
    }
    honest.forge(("statement", "the ends of ranges are defined"), |c| {
        c.statement().nodes[4] = Node::Unary(Function::Ln, 3)
    });
}

#[test]
fn a_proof_does_not_fit_a_changed_statement() {
    let mut honest = Certificate::square_root();
    honest.forge(NOT_CUT, |c| c.statement().nodes[3] = sum(-4.0, &[]));
    let digest = honest.statement().digest();
    honest.statement().nodes[4] = sum(5.0, &[]);
    assert_ne!(honest.statement().digest(), digest);
}

#[test]
fn cells_cover_the_parameters() {
    let honest = two_cells();
    honest.forge(("statement", "cells divide parameters only"), |c| {
        c.header.cells[0].variable = 0
    });
    honest.forge(("bisection", "its cell and variable exist"), |c| {
        c.header.cells[0].cell = 1
    });
    honest.forge(("bisection", "its cell and variable exist"), |c| {
        c.header.cells[0].variable = 2
    });
    honest.forge(("bisection", "it lies in its cell"), |c| {
        c.header.cells.push(bisect(0, 1, 1.75))
    });
    honest.forge(("bisection", "it lies in its cell"), |c| {
        c.header.cells.push(bisect(1, 1, 1.25))
    });
    honest.forge(("piece", "its case has parameters"), |c| {
        c.header.cells[0].at = at(0.5)
    });
    honest.forge(("coverage", "every region has its piece"), |c| {
        c.pieces.truncate(1)
    });
    // Each root step must hold for all of its own cell.
    honest.forge(("miranda", "upper faces lie in their evidence"), |c| {
        c.header.cells[0].at = at(1.75)
    });
    honest.forge(("miranda", "lower faces lie in their evidence"), |c| {
        c.header.cells[0].at = at(1.25)
    });
}

/// x = 0 for every y between the last two nodes.
fn with_parameter(ends: &[Node]) -> Certificate {
    let around = [(-1.0, 1.0)];
    let steps = [root(&around, &around, &[&[(0, 1.0)]]), Step::Covered(0)];
    Certificate::new(&[(-1.0, 1.0), (-INF, INF)], ends, &[0], &steps).with(|c| {
        let parameter = &mut c.statement().variables[1];
        parameter.lower = Some(ends.len());
        parameter.upper = Some(ends.len() + 1);
    })
}

#[test]
fn a_parameter_has_a_value() {
    const EMPTY: (&str, &str) = ("statement", "each parameter has a value");
    let between = |lower, upper| with_parameter(&[sum(lower, &[]), sum(upper, &[])]);
    between(0.0, 1.0).forge(EMPTY, |c| *c = between(1.0, 0.0));
    between(0.1, 0.1).forge(EMPTY, |c| *c = between(0.1f64.next_up(), 0.1));
    // Ends that the first precision does not tell apart.
    let near_pi = |gap| with_parameter(&[Node::Pi, sum(gap, &[(1.0, 2)])]);
    near_pi(1e-300).forge(EMPTY, |c| *c = near_pi(-1e-300));
    near_pi(0.0).accepted();
}

#[test]
fn a_parameter_that_may_have_no_value_gets_no_verdict() {
    let nodes = [
        sum(-1e6, &[]),
        Node::Unary(Function::Exp, 2),
        sum(1.0, &[(1.0, 3)]),
        sum(1.0, &[]),
    ];
    let error = with_parameter(&nodes).check().unwrap_err();
    assert_eq!(error.kind(), miranda_check::ErrorKind::Limit, "{error}");
}

#[test]
fn a_piece_encloses_the_ends_of_ranges_at_its_own_precision() {
    // x = 1 has no solution from 1 + 2^-100 on, which words cannot tell from 1.
    let nodes = [sum(-1.0, &[(1.0, 0)])];
    let mut beyond = Certificate::new(&[(1.0, 2.0)], &nodes, &[1], &[positive(Range(1))]);
    beyond.statement().nodes[2] = Node::Sum(Ratio((rug::Rational::from(1) >> 100u32) + 1), vec![]);
    assert_eq!(
        beyond.check().unwrap_err().condition(),
        Some(NOT_EXCLUDED.1)
    );
    beyond.piece().precision = 128;
    assert_eq!(beyond.check().unwrap().summary(), "no root in the region");
}
