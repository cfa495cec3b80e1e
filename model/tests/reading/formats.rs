//! The constructs of each format, against the same system written plainly.

use crate::{assert_same, file, named, names, options, read, refusal, strings};
use miranda_model::{Input, read_system};
use std::{fs, path::Path};

pub const MINIBEX: &str = "/* a rotation */ Constants
  n = 2; f1 in 0; two in [2,2];
  M[2][2] = ((1, two); (3, 4));
  w[2] in [0.5,1];
function turn(v[2], angle)
  c = cos(angle); s = sin(angle);
  return ((c, -s); (s, c)) * v;
end
Variables
  x[n] in ([0,1]; [-oo,2*pi]), y[3];
Constraints
  turn(x, y(1)) = M' * y(2:3);
  for i=1:n;
    t = x(i)^2;
    t*w(i) + f1 = sum(j=1:i, M(i,j)*y[j]);
  end
  norm = x'*x;
  (norm = y(1));
end";

pub const REALPAVER: &str = "# two circles
Constants r = 2, d = r/4;
Functions dist(r, s) = sqrt(sqr(r) + pow(s, 2));
Variables x real in [-PI, +inf] tol(0., 1e-3), y in [-inf, 3] tol 1e-2A;
Aliases u = x - d, v = 2*u;
Constraints dist(u, y) == r;
Constraints |v - |y|| == log(x);";

pub const PHCPACK: &str = " 2 2
 y**2 + (1.5E+00 + 0.0*I)*x^2
   - 2;
 x*y - 1/3;

TITLE : it's $ not read;
THE SOLUTIONS :
";

#[test]
fn minibex() {
    let plain =
        "Constants w[2] in [0.5,1]; Variables x[2] in ([0,1]; [-oo,2*pi]); y[3]; Constraints
        cos(y(1))*x(1) - sin(y(1))*x(2) = y(2) + 3*y(3);
        sin(y(1))*x(1) + cos(y(1))*x(2) = 2*y(2) + 4*y(3);
        w(1)*x(1)^2 = y(2);
        w(2)*x(2)^2 = 3*y(2) + 4*y(3);
        x(1)^2 + x(2)^2 = y(1); end";
    assert_same(&file(MINIBEX), &file(plain));
    let statement = read(&file(MINIBEX));
    assert_eq!(
        names(&statement),
        ["x(1)", "x(2)", "y(1)", "y(2)", "y(3)", "w(1)", "w(2)"]
    );
    assert_eq!(statement.unknowns, 5);
}

#[test]
fn matrix_unknowns_go_row_by_row() {
    let declaration = "Variables m[2][2] in (([0,1],[0,2]);([0,3],[0,4])); Constraints";
    let sliced = file(&format!(
        "{declaration} m(1) = (1,2); m(:,1)'*m(:,2) = 0; m[1][0] = m(2,2); end"
    ));
    let plain = file(&format!(
        "{declaration} m(1,1) = 1; m(1,2) = 2; m(1,1)*m(1,2) + m(2,1)*m(2,2) = 0; m(2,1) = m(2,2); end"
    ));
    assert_same(&sliced, &plain);
    assert_eq!(
        names(&read(&sliced)),
        ["m(1,1)", "m(1,2)", "m(2,1)", "m(2,2)"]
    );
}

#[test]
fn realpaver() {
    let plain = options(
        &["sqrt((x-0.5)^2+y^2) = 2", "abs(2*x-1-abs(y)) = ln(x)"],
        &["x in [-pi,oo]", "y in [-oo,3]"],
    );
    assert_same(&file(REALPAVER), &plain);
}

#[test]
fn phcpack() {
    let input = Input {
        variables: strings(&["x in [0,1]", "[-3,3]"]),
        ..file(PHCPACK)
    };
    assert_same(
        &input,
        &options(
            &["y^2+1.5*x^2 = 2", "x*y = 1/3"],
            &["y in [-3,3]", "x in [0,1]"],
        ),
    );
    refusal(&file("1\n x + i;"), "--complex");
    refusal(
        &file("3\n x + y;\n x - y;"),
        "promises 3 polynomials, but the file has 2",
    );
    refusal(&file("2 3\n x + y;\n x - y;"), "promises 3 unknowns");
}

#[test]
fn a_tower_groups_as_its_language_says() {
    let (left, right) = (options(&["x^6=1"], &["x"]), options(&["x^8=1"], &["x"]));
    assert_same(
        &named("a.rp", "Variables x; Constraints x^2^3 = 1; end"),
        &left,
    );
    assert_same(
        &named(
            "a.bch",
            "Variables x; Aliases u = x^2^3; Constraints u == 1;",
        ),
        &right,
    );
    assert_same(
        &named("a.bch", "Variables x; Constraints x^2^3 == 1;"),
        &left,
    );
    assert_same(
        &named("a.rp", "Variables x; Constraints x^2^3 = 1;"),
        &right,
    );
    assert_same(&file("Variables x; Constraints x^2^3 = 1;"), &left);
    assert_same(&file("Variables x; Constraints x^2^3 == 1;"), &right);
    assert_same(&options(&["x^2^3=1"], &["x"]), &right);
    refusal(
        &file("Variables x; Constraints x^2^3 in 1;"),
        "add parentheses",
    );
}

#[test]
fn a_sign_that_minibex_reads_unusually_is_refused_there() {
    for (written, meant) in [("2/-x*3", "-6/x"), ("x^-2*3", "3/x^2")] {
        refusal(
            &file(&format!("Variables x; Constraints {written} = 1; end")),
            "this sign is ambiguous",
        );
        assert_same(
            &file(&format!("Variables x; Constraints {written} == 1;")),
            &options(&[&format!("{meant} = 1")], &["x"]),
        );
    }
    assert_same(
        &file("Variables x; Constraints -x^2 + 2*-x*3 + x^-1 = 1; end"),
        &options(&["1/x-(x^2)-6*x = 1"], &["x"]),
    );
}

#[test]
fn membership_is_two_inequalities_or_an_equation() {
    let member = options(&["x^2 in [2,2]", "x in [0,pi]", "2*x in [1,oo]"], &["x"]);
    assert_same(
        &member,
        &options(&["x^2=2", "x>=0", "x<=pi", "2*x>=1"], &["x"]),
    );
    let statement = read(&options(&["x=1", "x<2", "x>=0"], &["x"]));
    assert_eq!(
        statement
            .inequalities()
            .iter()
            .map(|inequality| inequality.strict)
            .collect::<Vec<_>>(),
        [true, false]
    );
}

#[test]
#[ignore = "needs the benchmarks of IbexSolve and RealPaver in MIRANDA_TEST_DATA"]
fn the_public_benchmarks() {
    let data = std::env::var_os("MIRANDA_TEST_DATA")
        .expect("MIRANDA_TEST_DATA names the folder of outside data");
    let corpus = Path::new(&data).join("corpus");
    let folders = ["minibex", "realpaver", "odd"]
        .into_iter()
        .map(|folder| fs::read_dir(corpus.join(folder)).unwrap());
    for path in folders
        .flatten()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some())
    {
        let name = path.file_name().unwrap().to_str().unwrap();
        let input = named(name, fs::read(&path).unwrap());
        match name {
            "Fuel.rp" => drop(refusal(&input, "binary variable")),
            "Solotarev.rp" => drop(refusal(&input, "integer variable")),
            _ => assert_eq!(
                Ok(read(&input)),
                read_system(&named("-", fs::read(&path).unwrap()))
            ),
        }
    }
}
