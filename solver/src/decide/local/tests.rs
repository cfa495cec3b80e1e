//! Tight conjunctions, and their neighbours that have solutions. Each refutation passes the kernel.

use super::{Conjunction, Effort, refute};
use crate::{
    Options, Problem,
    algebra::ideal::Budget,
    arithmetic::DOUBLE_BITS,
    assignment::{Assignment, Clock},
    proof::script::Script,
};
use miranda_traces::{Header, Region};

/// About a third of a second.
const WORK: u64 = 30_000_000;

/// The parts of `text` between semicolons are unknowns, ranges and constraints.
fn problem(text: &str) -> Problem {
    let add = |builder: crate::ProblemBuilder, part: &str| match part.contains(" in ")
        || part.len() == 1
    {
        true => builder.variable(part),
        false => builder.constraint(part),
    };
    let builder = text.split("; ").fold(Problem::builder(), add);
    builder.build().unwrap()
}

fn is_refuted(text: &str, effort: Effort) -> bool {
    let header = Header {
        statement: problem(text).statement,
        cells: Vec::new(),
        extrema: Vec::new(),
    };
    let options = Options::default();
    let assignment = Assignment::new(&header, &options, &Clock::start(&options));
    let conjunction = Conjunction {
        case: 0,
        bounds: &Region::new(),
        nonzero: &[],
        bits: DOUBLE_BITS,
    };
    let mut script = Script::new(&header.statement, 0, Region::new());
    let mut budget = Budget::new(WORK, &|| false);
    let outcome = refute(&assignment, conjunction, effort, &mut script, &mut budget);
    outcome == Ok(true)
}

fn refutes(effort: Effort, texts: &[&str]) {
    let failed = Vec::from_iter(texts.iter().filter(|text| !is_refuted(text, effort)));
    assert!(failed.is_empty(), "{failed:#?}");
}

#[test]
fn a_glance_refutes_by_few_products() {
    refutes(
        Effort::Glance,
        &[
            "x; y; z; x < y; y <= z; z <= x",
            "x in [-3,3]; y in [-3,3]; x^2+y^2 < 1; x*y > 0.5",
            "x; y; x*y > (x^2+y^2)/2",
            "x in [-1,2]; y in [0,5]; x*y > (x^2+y^2)/2",
            "x; y; z; x*y+y*z+z*x > x^2+y^2+z^2",
            "x; y; x+y = 1; x*y > 1/4",
            "x; x^4-4*x^2+4 < 0",
            "x; sin(x)*cos(x) > 1/2",
            "x; sin(x)^2+cos(x)^2 > 1",
            "x; y; 1000000*x^2-7400*x*y+13.69*y^2 < 0",
        ],
    );
}

#[test]
fn refutes_tight_algebraic_inequalities() {
    refutes(
        Effort::Thorough,
        &[
            "x in [0,+oo]; y in [0,+oo]; sqrt(x*y) > (x+y)/2",
            "x; x > 0; x+1/x < 2",
            "a; b; c; d; (a*c+b*d)^2 > (a^2+b^2)*(c^2+d^2)",
            "a; b; c; p; q; r; (a*p+b*q+c*r)^2 > (a^2+b^2+c^2)*(p^2+q^2+r^2)",
            "x; y; x^4+y^4 < x^3*y+x*y^3",
            "x in [0,+oo]; y in [0,+oo]; z in [0,+oo]; x^3+y^3+z^3 < 3*x*y*z",
            "x; y; abs(x+y) > abs(x)+abs(y)",
            "x; y; x^2-2*x*y+y^2+1 = 0",
            "x; y; x^2+y^2 = 1; 3*x+4*y > 5",
            "x; y; x^2+y^2 <= 1; (x-3)^2+(y-4)^2 < 16",
            "x; y; z; w; x^4+y^4+z^4+w^4 < 4*x*y*z*w",
            "x in [0,1]; y in [0,1]; x+y-x*y > 1",
            "a; b; c; a > 0; b > 0; c > 0; a/(b+c)+b/(a+c)+c/(a+b) < 3/2",
            "a; b; c; a > 0; b > 0; c > 0; (a+b)*(b+c)*(a+c) < 8*a*b*c",
            "a; b; c; a > 0; b > 0; c > 0; a+b+c = 3; a*b*c > 1",
            "x; y; x^4*y^2+x^2*y^4-3*x^2*y^2+1 < 0",
            "x in [0,+oo]; (1+x)^7 < 1+7*x",
            "x in [0,+oo]; x^5-5*x+4 < 0",
            "x; y; sqrt(x^2+y^2) > abs(x)+abs(y)",
        ],
    );
}

#[test]
fn refutes_tight_transcendental_inequalities() {
    refutes(
        Effort::Utmost,
        &[
            "x in [0,+oo]; sin(x) > x",
            "x; abs(sin(x)) > abs(x)",
            "x; exp(x) < 1+x",
            "x; ln(x) > x-1",
            "x; cos(x) < 1-x^2/2",
            "x in [0,1.5]; tan(x) < x",
            "x in [0,2]; x <= pi/2; sin(x) < 2*x/pi",
            "x; x/(1+x) > ln(1+x)",
            "x; y; exp(x-y) < 1+x-y",
            "x in [0,+oo]; y in [0,+oo]; y*sin(x) > x*y",
            "x; y; exp(x)+exp(y) < 2+x+y",
            "x; y; exp(x-y) < 1+(x-y)+(x-y)^2/2+(x-y)^3/6",
            "x in [0,+oo]; atan(x) > x",
            "x in [0,+oo]; x > 0; x*ln(x) < x-1",
            "x; exp(x) < exp(1)*x",
            "x in [0,+oo]; sin(x) < x-x^3/6",
            "x; x > 0; sin(x) >= x",
        ],
    );
}

#[test]
fn leaves_neighbours_that_have_solutions() {
    for text in [
        "x; y; x^2+y^2 <= 1; x*y >= 0.5",
        "x; y; x^2+y^2 < 1; x*y > 0.499999999999",
        "x; y; x*y >= (x^2+y^2)/2",
        "x; y; sqrt(x*y) > (x+y)/2",
        "x; x+1/x < 2",
        "x; y; z; x^3+y^3+z^3 < 3*x*y*z",
        "x; x^4-4*x^2+4 <= 0",
        "x; y; x^4*y^2+x^2*y^4-3*x^2*y^2+0.999999999999 < 0",
        "x in [-1e-9,1]; sin(x) > x",
        "x; exp(x) <= 1+x",
        "x; y; exp(x-y) < 1+x-y+1e-30",
        "x in [0,1]; y in [-1,1]; y*sin(x) > x*y",
        "x in [0,2]; sin(x) < 2*x/pi",
    ] {
        assert!(!is_refuted(text, Effort::Utmost), "{text}");
    }
}
