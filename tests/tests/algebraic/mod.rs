//! Polynomial and rational systems with planted multiple roots, and their near misses.
//!
//! Each is triangular in coordinates u of its own, so that all its roots are known. The solver sees
//! it in other coordinates, with the equations mixed. `SEEDS=500..900` runs other systems.

use miranda::{Location, Options, Report};
use miranda_tests::{BITS, certify, holds, number, problem, random::Dice};
use rug::{Float, float::Constant};

/// Cyclic roots in five unknowns, but for the right side of the last equation.
const CYCLIC: &str = "a+b+c+d+e = 0; a*b+b*c+c*d+d*e+e*a = 0; a*b*c+b*c*d+c*d*e+d*e*a+e*a*b = 0;
    a*b*c*d+b*c*d*e+c*d*e*a+d*e*a*b+e*a*b*c = 0; a*b*c*d*e";

/// In a system of its own: `first` = 0 gives u0, and then (u_i - a·u0² - b·u_(i-1))^power = 0.
struct Triangle {
    /// u_i = x_i + this times x_(i+1).
    shears: Vec<i32>,
    /// The a, b and power of each later equation.
    later: Vec<(i32, i32, u32)>,
}

impl Triangle {
    fn new(dice: &mut Dice) -> Triangle {
        let unknowns = dice.pick(&[1, 2, 2, 2, 3]);
        let mut small = || dice.pick(&[-2, -1, 0, 1, 3]);
        let shears = (1..unknowns).map(|_| small()).collect();
        let factors: Vec<_> = (1..unknowns).map(|_| (small(), small())).collect();
        let later = factors.iter().map(|&(a, b)| (a, b, dice.pick(&[1, 1, 2])));
        Triangle {
            shears,
            later: later.collect(),
        }
    }

    fn coordinate(&self, i: usize) -> String {
        match self.shears.get(i) {
            Some(shear) => format!("(x{i} + ({shear})*x{})", i + 1),
            None => format!("x{i}"),
        }
    }

    /// `first` is a polynomial in `@`, which stands for u0.
    fn equations(&self, first: &str, dice: &mut Dice) -> Vec<String> {
        let u = |i| self.coordinate(i);
        let mut sides = vec![first.replace('@', &u(0))];
        for (i, (a, b, power)) in self.later.iter().enumerate() {
            let own = format!("({} - ({a})*{}^2 - ({b})*{})^{power}", u(i + 1), u(0), u(i));
            sides.push(format!(
                "{own} + {}*({})",
                dice.pick(&["2", "x0"]),
                sides[i]
            ));
        }
        if let [first, .., last] = &mut sides[..]
            && dice.flip()
        {
            *first = format!("{first} + 5*({last})");
        }
        sides
    }

    fn root(&self, first: &Float) -> Vec<Float> {
        let mut point = vec![first.clone()];
        for (i, &(a, b, _)) in self.later.iter().enumerate() {
            point.push(first.clone().square() * a + point[i].clone() * b);
        }
        for (i, &shear) in self.shears.iter().enumerate().rev() {
            point[i] = point[i].clone() - point[i + 1].clone() * shear;
        }
        point
    }

    /// Holds the solver against the roots that have these values of u0.
    fn assert_roots(&self, constraints: &[String], firsts: &[Float], dice: &mut Dice) {
        let range = dice.pick(&["", " in [-900, 1000]", " in [-900, +oo]"]);
        let ranges: Vec<_> = (0..=self.later.len())
            .map(|i| format!("x{i}{range}"))
            .collect();
        let roots: Vec<_> = firsts.iter().map(|first| self.root(first)).collect();
        assert_roots(&constraints.join(";"), &ranges.join(";"), &roots);
    }
}

fn assert_roots(constraints: &str, ranges: &str, roots: &[Vec<Float>]) -> Report {
    let (report, _) = certify(&problem(constraints, ranges), &Options::default());
    let context = format!("{constraints} on {ranges}\n{report}");
    assert!(report.is_complete(), "{context}");
    assert_eq!(report.roots().len(), roots.len(), "{context}");
    // The planted points are rounded, and may lie just beside a coordinate that is exact.
    let nearly = |(bounds, at): (&miranda::Bounds, &Float)| {
        let slack = number("1e-200");
        number(&bounds.lower) - &slack <= *at && *at <= number(&bounds.upper) + slack
    };
    for point in roots {
        let mut listed = report.roots().iter();
        let root = listed.find(|root| root.bounds.iter().zip(point).all(nearly));
        assert_eq!(
            root.map(|root| root.location),
            Some(Location::Inside),
            "{context}"
        );
    }
    report
}

fn for_each_seed(test: impl Fn(&Triangle, &mut Dice)) {
    let seeds = std::env::var("SEEDS").unwrap_or("0..8".into());
    let (from, to) = seeds.split_once("..").unwrap();
    for seed in from.parse::<u64>().unwrap()..to.parse().unwrap() {
        let dice = &mut Dice::new(seed);
        test(&Triangle::new(dice), dice);
    }
}

fn as_equations(sides: Vec<String>) -> Vec<String> {
    sides.into_iter().map(|side| side + " = 0").collect()
}

fn both_signs(square: Float) -> Vec<Float> {
    let root = square.sqrt();
    vec![-root.clone(), root]
}

/// A polynomial with a multiple irrational pair of roots and a rational root, and those three.
fn multiple_roots(dice: &mut Dice) -> (String, u32, Vec<Float>) {
    let (square, numerator) = (dice.pick(&[2, 3, 5, 7]), dice.pick(&[-2, 0, 1, 4]));
    let powers = [dice.pick(&[2, 2, 3]), dice.pick(&[1, 2])];
    let text = format!(
        "(@^2 - {square})^{}*(3*@ - ({numerator}))^{}",
        powers[0], powers[1]
    );
    let mut roots = both_signs(Float::with_val(BITS, square));
    roots.push(Float::with_val(BITS, numerator) / 3);
    (text, square, roots)
}

#[test]
fn multiple_roots_are_proved() {
    for_each_seed(|triangle, dice| {
        let (first, _, roots) = multiple_roots(dice);
        triangle.assert_roots(
            &as_equations(triangle.equations(&first, dice)),
            &roots,
            dice,
        );
    });
}

#[test]
fn a_near_miss_has_two_roots_or_none() {
    for_each_seed(|triangle, dice| {
        let (square, gap) = (dice.pick(&[2, 3, 4]), dice.pick(&["1e-12", "1e-20"]));
        let mut roots = both_signs(square + number(gap));
        roots.extend(both_signs(square - number(gap)));
        for (sign, roots) in [("-", &roots[..]), ("+", &[])] {
            let first = format!("((@^2 - {square})^2 {sign} {gap}^2)");
            triangle.assert_roots(&as_equations(triangle.equations(&first, dice)), roots, dice);
        }
    });
}

#[test]
fn a_further_equation_keeps_the_roots_that_it_has() {
    for_each_seed(|triangle, dice| {
        let (first, square, roots) = multiple_roots(dice);
        for (offset, roots) in [("0", &roots[..2]), ("1e-25", &[])] {
            let mut constraints = as_equations(triangle.equations(&first, dice));
            constraints.push(format!(
                "{}^2 = {square} + {offset}",
                triangle.coordinate(0)
            ));
            triangle.assert_roots(&constraints, roots, dice);
        }
    });
}

#[test]
fn a_root_on_an_edge_is_inside_unless_the_edge_is_strict_or_a_pole() {
    for_each_seed(|triangle, dice| {
        let (first, square, roots) = multiple_roots(dice);
        let edge = format!("({square} - {}^2)", triangle.coordinate(0));
        let (inequality, roots) = dice.pick(&[
            (format!("{edge} >= 0"), &roots[..]),
            (format!("sqrt({edge}) < 9"), &roots[..]),
            (format!("{edge} > 0"), &roots[2..]),
            (format!("1/{edge} > 0"), &roots[2..]),
            (format!("exp({edge}) > 1.1"), &roots[2..]),
        ]);
        let mut constraints = as_equations(triangle.equations(&first, dice));
        constraints.push(inequality);
        triangle.assert_roots(&constraints, roots, dice);
    });
}

#[test]
fn a_denominator_removes_the_roots_that_it_has() {
    for_each_seed(|triangle, dice| {
        let (first, square, roots) = multiple_roots(dice);
        let (denominator, roots) = dice.pick(&[
            (format!("(@^2 - {square})"), &roots[2..]),
            ("(1 + 1/(@^2 + 1))^2".to_owned(), &roots[..]),
        ]);
        let sides = triangle.equations(&format!("{first}/{denominator}"), dice);
        triangle.assert_roots(&as_equations(sides), roots, dice);
    });
}

#[test]
fn roots_among_the_coefficients_are_exact() {
    for_each_seed(|triangle, dice| {
        let root = |of: Float, index| of.root(index);
        let (text, value) = dice.pick(&[
            ("sqrt(2)", root(number("2"), 2)),
            ("(1/sqrt(3))", root(number("3"), 2).recip()),
            ("(5^(1/3))", root(number("5"), 3)),
            ("(3^(-2/3))", root(number("9"), 3).recip()),
            ("sqrt(1 + sqrt(5))", root(root(number("5"), 2) + 1, 2)),
        ]);
        let first = format!("((@^2 - 2*{text}*@ + {text}^2)*(@ + 1))");
        let constraints = as_equations(triangle.equations(&first, dice));
        triangle.assert_roots(&constraints, &[value, number("-1")], dice);
    });
}

#[test]
fn tails_are_cut_whatever_the_coefficients() {
    // Scaling the unknowns by the fifth root of the constant gives the problem with 1 in its place.
    let cyclic = |product: &str| problem(&format!("{CYCLIC} = {product}"), "a; b; c; d; e");
    let (plain, _) = certify(&cyclic("1"), &Options::default());
    // The search goes on after algebra, with the threads whose pieces have been cancelled.
    let mut options = Options::default();
    options.threads = 2;
    let (scaled, _) = certify(&cyclic("pi"), &options);
    assert!(scaled.is_complete() && scaled.roots().len() == 10);
    let scale = Float::with_val(BITS, Constant::Pi).root(5);
    let is_scaled = |(plain, scaled): (&miranda::Bounds, &miranda::Bounds)| {
        (number(&plain.lower) * &scale - number(&scaled.lower)).abs() < 1e-12
    };
    for root in plain.roots() {
        let mut others = scaled.roots().iter();
        assert!(others.any(|other| root.bounds.iter().zip(&other.bounds).all(is_scaled)));
    }
}

#[test]
fn a_simple_root_on_an_end_of_a_range_is_inside() {
    let root = number("2").sqrt();
    let on_the_axis = [vec![number("0"), root.clone()], vec![number("1"); 2]];
    assert_roots("x*y = x; y^2 + x = 2", "[0, 9]", &on_the_axis);
    assert_roots("x^2 = 2", "x in [0, sqrt(2)]", &[vec![root.clone()]]);
    assert_roots("(x^2 - 2)^2 = 0; x >= sqrt(2)", "x", &[vec![root]]);
    assert_roots("(x^2 - 2)^2 = 0; x > sqrt(2)", "x", &[]);
}

/// Gauss's quadrature rule with two nodes keeps the search busy in its tails. So beside it, algebra
/// has its turn before any local proof, and decides the rest of the problem too.
fn assert_by_algebra(constraints: &str, range: &str, values: &[Float]) {
    let rule = "p + q = 2; p*r + q*s = 0; p*r^2 + q*s^2 = 2/3; p*r^3 + q*s^3 = 0; r >= 0";
    let (one, node) = (number("1"), number("3").recip_sqrt());
    let others = [one.clone(), one, node.clone(), -node];
    let root = |value: &Float| [std::slice::from_ref(value), &others].concat();
    assert_roots(
        &format!("{constraints}; {rule}"),
        &format!("x in {range}; p; q; r; s"),
        &Vec::from_iter(values.iter().map(root)),
    );
}

#[test]
fn algebra_tells_a_radical_from_its_conjugates() {
    let root = |square: &str| number(square).sqrt();
    let nested = (root("5") + 1u32).sqrt();
    for (equation, value) in [
        ("x^2 - 2*sqrt(2)*x + 2 = 0", root("2")),
        ("(x - sqrt(2))^2/(x + sqrt(2)) = 0", root("2")),
        ("(x - 5^(1/3))^2 = 0", number("5").cbrt()),
        ("(x - 3^(-2/3))^2 = 0", number("9").cbrt().recip()),
        ("x^2 - 2*sqrt(1 + sqrt(5))*x + 1 + sqrt(5) = 0", nested),
        ("(x - sqrt(2)*sqrt(3))*(x - sqrt(6)) = 0", root("6")),
    ] {
        assert_by_algebra(equation, "[-9, 9]", &[value]);
    }
}

#[test]
fn algebra_places_roots_on_edges() {
    let both = both_signs(number("2"));
    assert_by_algebra("x^2 = 2", "[0, sqrt(2)]", &both[1..]);
    assert_by_algebra("(x - 1)^2*sqrt(2) = 0", "[1, 3]", &[number("1")]);
    assert_by_algebra("(x^2 - 2)^2 = 0; x >= sqrt(2)", "[-9, 9]", &both[1..]);
    assert_by_algebra("(x^2 - 2)^2 = 0; x > sqrt(2)", "[-9, 9]", &[]);
    assert_by_algebra("(x^2 - 2)^2 = 0; sqrt(x^2 - 2) < 1", "[-pi, pi]", &both);
}

#[test]
fn infinitely_many_solutions_stay_undecided() {
    let line = problem("x^2 = y^2; x^3 = y^3; x^4 = y^4", "[-2, 2]");
    let (report, _) = certify(&line, &Options::default());
    assert!(!report.is_complete() && report.roots().is_empty());
}

#[test]
fn a_rational_coordinate_on_the_end_of_its_range_is_exact() {
    let root = vec![number("1") / 3, number("2").sqrt()];
    let report = assert_roots(
        "(3*x - 1)^2 + (y^2 - 2)^2*x = 0; (y^2 - 2)*(x + 3)^2 = 3*x - 1",
        "x in [1/3, 2]; y in [0, 2]",
        &[root],
    );
    let table = report.to_string();
    assert!(table.contains(" 1/3 "), "{table}");
}

#[test]
fn a_multiple_root_has_the_width_that_is_asked_for() {
    let mut options = Options::default();
    options.width = Some("1e-300".parse().unwrap());
    let (report, _) = certify(&problem("x^2 + y^2 = 4; x*y = 2", "x; y"), &options);
    assert!(report.is_complete());
    let root = number("2").sqrt();
    assert!(holds(&report.roots()[1].bounds, &[root.clone(), root]));
    for bounds in report.roots().iter().flat_map(|root| &root.bounds) {
        assert!(number(&bounds.upper) - number(&bounds.lower) <= number("1e-300"));
    }
}

#[test]
fn roots_that_the_bits_allowed_cannot_part_stay_undecided() {
    let close = problem("(x^2 - 2)^2*(x^2 - 2 - 1e-100)^2 = 0", "x in [0, 2]");
    let mut options = Options::default();
    assert_eq!(certify(&close, &options).0.roots().len(), 2);
    options.max_precision = 128;
    assert!(!certify(&close, &options).0.is_complete());
}

#[test]
fn the_certificate_is_short_and_the_same_on_any_number_of_threads() {
    let [one, three] = [1, 3].map(|threads| {
        let mut options = Options::default();
        options.threads = threads;
        certify(
            &problem(&format!("{CYCLIC} = 1"), "a; b; c; d; e"),
            &options,
        )
    });
    assert!(one.0.is_complete() && one.0.roots().len() == 10);
    assert!(one.1 == three.1 && one.1.len() < 400_000);
}
