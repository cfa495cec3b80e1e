//! Each kind of question with and without a solution, as the kernel judges the certificate.

use super::satisfy;
use crate::{Options, Problem, proof::verdict::verify};
use miranda_model::smt::Script;
use std::sync::{Arc, atomic::AtomicBool};

/// An SMT-LIB assertion on the unknowns x, y and z, and on any number of others from w0 on.
fn problem(assertion: &str) -> Problem {
    let others = (0..100).map(|number| format!("w{number}"));
    let names = others.take_while(|name| assertion.contains(name.as_str()));
    let names = names.chain(["x", "y", "z"].map(String::from));
    let declared = String::from_iter(names.map(|name| format!("(declare-const {name} Real)")));
    let text = format!("{declared} (assert {assertion}) (check-sat)");
    Problem::of_script(&Script::read("test", text.as_bytes()).unwrap())
}

fn certificate(problem: &Problem, options: &Options) -> Vec<u8> {
    let mut certificate = Vec::new();
    satisfy(problem, options, &mut certificate, &mut |_| {}).unwrap();
    certificate
}

/// Whether the certificate proves a solution, or that there is none.
fn exists(certificate: &[u8]) -> Option<bool> {
    verify(certificate).unwrap().census.exists()
}

#[track_caller]
fn all_are(expected: bool, assertions: &[&str]) {
    for assertion in assertions {
        let certificate = certificate(&problem(assertion), &Options::default());
        assert_eq!(exists(&certificate), Some(expected), "{assertion}");
    }
}

#[test]
fn rational_points_are_found_in_regions_and_on_their_edges() {
    all_are(
        true,
        &[
            "(and (< (+ (* x x) (* y y)) 1) (> (* x y) 0.49))",
            "(and (<= (+ (* x x) (* y y)) 25) (>= (+ (* 3 x) (* 4 y)) 25))",
            "(and (> (* x x) 2) (< (* x x) 2.000000000000000000000000000001))",
            "(and (> x 10) (< (exp (/ x 1000)) (* x x)) (> (exp (/ x 999)) (* x x)))",
        ],
    );
}

#[test]
fn irrational_points_are_isolated() {
    all_are(
        true,
        &[
            "(and (= (* x x) 3) (= (* y y y) x) (> z y))",
            "(and (>= (sin x) 1) (<= (cos (* 3 y)) (- 1)))",
            "(= (+ (* x x x x) (* (- 4) x x) 4) 0)",
            "(and (<= (* x x) 2) (>= (* 2 x x) 4))",
            "(and (= (+ (sin x) (cos y)) 1.5) (= (* x y) 2) (> x 0))",
            "(and (> x 0) (= y (log x)) (> y 3) (< (sin x) (- 0.99)))",
        ],
    );
}

#[test]
fn conjunctions_are_refuted() {
    all_are(
        false,
        &[
            "(and (< (+ (* x x) (* y y)) 1) (> (* x y) 0.51))",
            "(and (> x 0) (> y 0) (<= (* x y) 0))",
            "(and (> x 3) (< (* x x x) (+ (* 2 x x) 1)))",
            "(and (>= x 0) (> (sin x) x))",
            "(and (= (* y y) 3) (< 0 x 1) (<= (* x (+ (* y y (- 3 (* y y))) (* x y y))) 0))",
            // Only z is at fault, and no tail of the others could be excluded.
            "(and (= (sin x) (* y y)) (< 0 z 3) (> (* z (- 1 z)) 0.26))",
        ],
    );
}

#[test]
fn formulas_are_decided() {
    all_are(
        true,
        &[
            "(and (or (> x 2) (< (exp y) 0)) (or (< x 1) (= (* y y y) x)))",
            "(and (distinct x y z) (= (* x x) 1) (= (* y y) 1) (<= 0 z 1))",
            "(or (and (> x 1) (< (* x x) 1)) (and (= (* x x) 2) (< x y 0)))",
        ],
    );
    all_are(
        false,
        &[
            "(and (or (> x 1) (> y 1)) (or (< x 0) (> y 1)) (< (* y y) 1))",
            "(and (distinct (sin x) 0) (distinct (sin y) 0) (or (= (sin x) 0) (= (sin y) 0)))",
            "(and (or (= x 0) (= x 1)) (or (= y 0) (= y 1)) (= (+ x y) 1.5))",
            "(< (ite (> x 0) x (- x)) 0)",
        ],
    );
}

#[test]
fn formulas_that_play_no_part_do_not_multiply_the_cases() {
    let idle = (0..24).map(|k| format!("(or (> w{k} 3) (< w{k} (- 5)))"));
    let core = "(or (> x 1) (> y 1)) (or (< x 0) (> y 1)) \
                (or (> x 1) (< y 0)) (or (< x 0) (< y 0))";
    all_are(
        false,
        &[&format!("(and {} {core})", String::from_iter(idle))],
    );
}

#[test]
fn a_stop_leaves_a_certificate_that_claims_nothing() {
    let options = Options {
        stop: Arc::new(AtomicBool::new(true)),
        ..Options::default()
    };
    assert_eq!(exists(&certificate(&problem("(> x 1)"), &options)), None);
}

#[test]
fn two_runs_write_the_same_bytes() {
    let problem = problem("(and (< (+ (* x x) (* y y)) 1) (or (> (* x y) 0.6) (> x 2)))");
    let run = || certificate(&problem, &Options::default());
    assert_eq!(run(), run());
}

/// Random formulas that hold at a point of small integers.
struct Planter {
    state: u64,
    point: [i64; 3],
}

impl Planter {
    fn below(&mut self, count: u64) -> i64 {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1);
        ((self.state >> 33) % count) as i64
    }

    /// With its value at the point.
    fn term(&mut self, depth: u32) -> (String, i64) {
        if depth == 0 {
            let unknown = self.below(3) as usize;
            return (["x", "y", "z"][unknown].into(), self.point[unknown]);
        }
        let ((u, a), (v, b)) = (self.term(depth - 1), self.term(depth - 1));
        match self.below(3) {
            0 => (format!("(+ {u} {v} 1)"), a + b + 1),
            1 => (format!("(- {u} (* 2 {v}))"), a - 2 * b),
            _ => (format!("(* {u} {v})"), a * b),
        }
    }

    /// One that has this truth at the point, and is at most 1 from having the other.
    fn comparison(&mut self, truth: bool) -> String {
        let (term, value) = self.term(2);
        let relations = [("<", 1), ("<=", 0), ("=", 0), (">=", -1), (">", -1)];
        let (relation, offset) = relations[self.below(5) as usize];
        let bound = value + offset;
        let atom = format!(
            "({relation} {term} (- {} {}))",
            bound.max(0),
            (-bound).max(0)
        );
        if truth { atom } else { format!("(not {atom})") }
    }

    fn clause(&mut self) -> String {
        let mut literals = vec![self.comparison(true)];
        for _ in 0..self.below(3) {
            literals.push(self.comparison(false));
        }
        format!("(or false {})", literals.join(" "))
    }
}

/// The kernel would not let a refutation pass, so what this asks is that the solution is found.
#[test]
fn planted_solutions_are_found() {
    for seed in 0..40 {
        let mut planter = Planter {
            state: seed,
            point: [0; 3],
        };
        planter.point = [(); 3].map(|()| planter.below(7) - 3);
        let clauses = Vec::from_iter((0..6).map(|_| planter.clause()));
        all_are(true, &[&format!("(and {})", clauses.join(" "))]);
    }
}
