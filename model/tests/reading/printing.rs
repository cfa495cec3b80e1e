//! Printed statements are readable, linear in size, and cannot be made to mislead.

use crate::{assert_reads_back, file, options, read, refusal};
use miranda_model::{print, read_range};
use miranda_traces::{Binary, Function, Goal, Node, Ratio, Statement, Variable};

/// One equation, the last of the nodes, in one unknown, node 0.
fn system(name: &str, nodes: impl IntoIterator<Item = Node>) -> Statement {
    let nodes: Vec<Node> = [Node::Variable].into_iter().chain(nodes).collect();
    Statement {
        variables: vec![Variable {
            name: name.to_owned(),
            lower: None,
            upper: None,
        }],
        unknowns: 1,
        goal: Goal::Roots {
            equations: vec![nodes.len() - 1],
            inequalities: Vec::new(),
        },
        nodes,
    }
}

#[test]
fn a_system_reads_as_it_would_be_typed() {
    let text = "Constants
  a in [1.9, 2.1];
Variables
  x[2] in [-1e8, 0.00125];
  θ in [1/3, +oo];
Constraints
  x(1) - 2.5*tan(θ)^2 = 0;
  2/3*x(1)^θ + a/x(2)^2 - 1.5e-30 = 0;
  θ/(x(1) + 1) - 1200 = 0;
  -θ + pi > 0;
end
";
    assert_eq!(print(&read(&file(text))), text);
}

#[test]
fn a_range_is_labelled() {
    let statement = read_range("x^2", &options(&[], &["x in [0,1]"])).unwrap();
    let expected = "Variables\n  x in [0, 1];\nExpressions // the least and the greatest value of each is sought\n  x^2;\nend\n";
    assert_eq!(print(&statement), expected);
}

#[test]
fn no_name_passes_for_anything_else() {
    let names = [
        "pi", "π", "PI", "oo", "inf", "end", "For", "sin", "sum", "tol", "1", "x(2)", "sin(1)",
        "x(1,1)", "рi",
    ];
    // No certificate holds these, but they too are shown as one name.
    for name in ["x+1", "a\"b", "\"", "//", "#", "x;y"] {
        let text = print(&system(name, []));
        refusal(&file(&text), &format!("the name `{name}` has"));
    }
    for name in names {
        let statement = system(
            name,
            [Node::Unary(Function::Sin, 0), Node::Pi, Node::Product(1, 2)],
        );
        let text = print(&statement);
        let again = read(&file(&text));
        assert_eq!(
            (again.variables, again.nodes.len()),
            (statement.variables, 4),
            "{text}"
        );
    }
    assert_reads_back(&read(&options(
        &["x + \"x(1)\" = 0", "x = 1"],
        &["x", "\"x(1)\""],
    )));
}

#[test]
fn a_real_power_is_not_shown_as_an_integer_power() {
    let statement = system(
        "x",
        [
            Node::Sum(Ratio(2.into()), Vec::new()),
            Node::Binary(Binary::Pow, 0, 1),
        ],
    );
    assert!(print(&statement).contains("powr(x, 2) = 0"));
    assert_reads_back(&statement);
}

#[test]
fn shared_nodes_are_written_once() {
    let doubling = (0..2000).map(|node| Node::Binary(Binary::Atan2, node, node));
    for name in ["t1".to_owned(), "x".repeat(256)] {
        let statement = system(
            &name,
            doubling
                .clone()
                .chain((2000..4000).map(|node| Node::Binary(Binary::Min, node, 0))),
        );
        assert!(print(&statement).len() < 2 * name.len() + 40 * statement.nodes.len());
        assert_reads_back(&statement);
    }
}

#[test]
fn depth_needs_no_stack() {
    let links: [fn(usize) -> Node; 3] = [
        |node| Node::Unary(Function::Sin, node),
        |node| Node::Product(node, 0),
        |node| Node::Product(0, node),
    ];
    for link in links {
        let length = print(&system("x", (0..1_000_000).map(link))).len();
        assert!((2_000_000..10_000_000).contains(&length), "{length}");
    }
}

#[test]
fn long_numbers_and_names_are_written_once_however_often_they_are_used() {
    let count = 20_000;
    let long = |offset: u32| {
        Node::Sum(
            Ratio(rug::Rational::from(offset) + (rug::Integer::from(1) << 400_000u32)),
            Vec::new(),
        )
    };
    let variable = |index: usize| Variable {
        name: format!(
            "{}{index}",
            "p".repeat(if index == 0 { 100_000 } else { 1 })
        ),
        lower: Some(count),
        upper: Some(count + 1),
    };
    let mut nodes = vec![Node::Variable; count];
    nodes.extend([
        long(0),
        long(1),
        Node::Power(0, -1),
        Node::Product(count, count + 2),
    ]);
    let shared = nodes.len() - 1;
    nodes.extend((0..count).map(|variable| Node::Product(shared, variable)));
    let terms = (shared..nodes.len()).map(|node| (Ratio(1.into()), node));
    nodes.push(Node::Sum(Ratio(0.into()), terms.collect()));
    let statement = Statement {
        variables: (0..count).map(variable).collect(),
        unknowns: 1,
        goal: Goal::Roots {
            equations: vec![nodes.len() - 1],
            inequalities: Vec::new(),
        },
        nodes,
    };
    let mut bytes = Vec::new();
    miranda_traces::encode(&statement, &mut bytes);
    assert!(print(&statement).len() < 4 * bytes.len());
}
