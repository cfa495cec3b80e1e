//! The shape of statements, on which digests depend.

use crate::{assert_same, file, names, options, read};
use miranda_model::{print, read_range};
use miranda_traces::{Function, Node, Ratio, Statement, hex};

fn statement(expression: &str) -> Statement {
    read_range(expression, &options(&[], &["x", "y", "z"])).unwrap()
}

#[test]
fn equal_mathematics_is_one_statement() {
    for (left, right) in [
        ("y + x + 2*(y - x)", "3*y - x"),
        ("(z*2*y)*(x*y)/4", "0.5*x*y^2*z"),
        ("sin(y)*cos(x) + exp(z)", "exp(z) + cos(x)*sin(y)"),
        ("-(x+y)*z", "z*(y+x)*(-1)"),
        ("(2*x)^3", "8*x^3"),
        ("(x^2)^-3", "1/x^6"),
        ("x^2.0 + y^(4/2) + z^1", "x*x + sqr(y) + z"),
        ("x^0.5", "sqrt(x)"),
        ("2^x", "exp(x*log(2))"),
        ("tan(x)", "sin(x)/cos(x)"),
        ("sin(x) - sin(x) + 0*y + z^0", "1"),
        (
            "sqrt(9/4) + 8^(2/3) + abs(-1) + min(1,2,0.5) + max(1,2) + cos(0) + ln(1)",
            "10",
        ),
        ("0.1*3 + 0.5^1075*2^1075 + 1e400/1E+400", "2.3"),
        ("mid([1,2]) + inf([3,4]) + sup(-[5,6]) + [7,7]", "6.5"),
    ] {
        assert_eq!(statement(left), statement(right), "{left}");
    }
}

#[test]
fn domains_and_products_of_sums_are_kept() {
    for (left, right) in [
        ("0/x", "0"),
        ("sqrt(x) - sqrt(x)", "0"),
        ("ln(x)^0", "1"),
        ("x/x", "1"),
        ("x^2/x", "x"),
        ("1/(1/x)", "x"),
        ("x*(y+z)", "x*y + x*z"),
        ("(x*y)^3", "x^3*y^3"),
    ] {
        assert_ne!(statement(left), statement(right), "{left}");
    }
}

#[test]
fn products_share_their_prefixes_and_constants_come_last() {
    let statement = statement("2*pi*z*cos(1)*y*x + y*x");
    let whole = |value: i32| Ratio(value.into());
    let expected = [
        Node::Product(0, 1),
        Node::Pi,
        Node::Sum(whole(1), vec![]),
        Node::Unary(Function::Cos, 5),
        Node::Product(3, 2),
        Node::Product(4, 6),
        Node::Product(7, 8),
        Node::Sum(whole(0), vec![(whole(1), 3), (whole(2), 9)]),
    ];
    assert_eq!(statement.nodes[3..], expected);
}

#[test]
fn unused_definitions_leave_no_trace() {
    let cluttered = "Constants a in [1,2]; b = cos(1); Variables x; y; Constraints
        t = exp(y) + cos(x)*b; u = y*x + sin(x); u*exp(y)*cos(x) = 1; x = y; end";
    assert_same(
        &file(cluttered),
        &options(&["cos(x)*exp(y)*(sin(x)+x*y) = 1", "x = y"], &["x", "y"]),
    );
}

#[test]
fn parameters_follow_the_unknowns() {
    let text = "Constants b in [1,2]; idle in [0,1]; interval1 in [3,4]; c = b + 1;
        Variables x; Constraints [5,6]*x + interval1 = c*[5,6]; end";
    let statement = read(&file(text));
    assert_eq!(
        names(&statement),
        ["x", "b", "interval1", "interval2", "interval3"]
    );
    assert_eq!(statement.unknowns, 1);
}

/// Certificates are pinned to problems by their digests, so these must never change.
#[test]
fn digests_are_stable() {
    let every_operator = "sqrt(x) + exp(y)*ln(x) - sin(x)*tan(y)/3 + asin(x)*acos(x)*atan(x) + sinh(y)*cosh(y)*tanh(y) = \
        asinh(x)*acosh(x)*atanh(x) + abs(x)*min(x,y)*max(x,y)*atan2(x,y)*x^y*pi*(x+y)^2*(x-y)^3";
    for (input, digest) in [
        (
            file(crate::formats::MINIBEX),
            "c224cf6535a9db7d33a01a0843bdf4fc54ec44f8d718d0f793979c83b9149010",
        ),
        (
            options(&[every_operator, "2^x = y*[1,2]", "x < 1"], &["[-0.1,pi]"]),
            "cb10d75efafc06a0ead3d9c60abf737a832f33be06b3445efc842be5695c0da3",
        ),
        (
            miranda_model::Input {
                complex: true,
                ..options(&["z^5*exp(z)/(z+i) = tan(z)"], &["[-1,1]"])
            },
            "bd820f4e8cabdf814a2345206584264effc68aef8c8bd366adc178650a3674bb",
        ),
    ] {
        let statement = read(&input);
        assert_eq!(hex(&statement.digest()), digest, "{}", print(&statement));
    }
}
