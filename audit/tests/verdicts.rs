use miranda::{Audit, AuditOptions, CheckOptions, Claims, Coordinate, Problem};
use std::time::Duration;

/// Constraints and ranges, with `;` between them.
fn problem(text: &str) -> Problem {
    let add = |builder: miranda::ProblemBuilder, item: &str| match item.contains('[') {
        true => builder.variable(item),
        false => builder.constraint(item),
    };
    text.split(';')
        .fold(Problem::builder(), add)
        .build()
        .unwrap()
}

/// Also requires that the checker proves the very roots by which the audit has judged.
fn run(problem: &Problem, claims: &str, adjust: impl Fn(&mut AuditOptions)) -> Audit {
    let row = |row: &str| row.split(' ').map(|value| value.parse().unwrap()).collect();
    let claims = Claims::new(problem, claims.split_terminator(';').map(row)).unwrap();
    let (mut options, mut certificate) = (AuditOptions::default(), Vec::new());
    adjust(&mut options);
    let audit = miranda::audit(problem, &claims, &options, &mut certificate).unwrap();
    let verified = miranda::check(&certificate[..], &CheckOptions::default()).unwrap();
    let as_unchecked = verified
        .to_json()
        .replace(r#""verified":true"#, r#""verified":false"#);
    assert_eq!(audit.report().to_json(), as_unchecked);
    audit
}

fn audit(text: &str, claims: &str) -> Audit {
    run(&problem(text), claims, |_| {})
}

fn verdicts(audit: &Audit) -> String {
    let findings = audit.findings().iter();
    let names: Vec<_> = findings.map(|found| found.verdict.to_string()).collect();
    names.join(" ")
}

const CROSSING: &str = "x^2 + y^2 = 2;y = x^2;[-3,3]";

#[test]
fn each_verdict_is_given() {
    let audit = audit(CROSSING, "1.0000003 1;1 1;0.5 0.5;4 1;1.41421i -2");
    assert_eq!(
        verdicts(&audit),
        "confirmed duplicate spurious outside non-real"
    );
    assert_eq!(audit.missed(), [0]);
    assert!(audit.disagrees() && !audit.agrees());
    let [first, second] = [0, 1].map(|at| &audit.findings()[at]);
    assert_eq!((first.root, second.root), (Some(1), Some(1)));
    assert!((3e-7..3.0001e-7).contains(&first.distance.unwrap()));
}

#[test]
fn claims_that_are_outside_or_not_real_do_not_spoil_agreement() {
    let audit = audit("x^3 = x;[-0.5,2]", "-1;1+1e-9i;0;5i");
    assert_eq!(verdicts(&audit), "outside confirmed confirmed non-real");
    assert!(audit.agrees());
}

#[test]
fn no_claims_agree_only_with_no_roots() {
    assert!(audit("x^2 = -1;[-2,2]", "").agrees());
    assert_eq!(audit(CROSSING, "").missed(), [0, 1]);
}

#[test]
fn the_tolerance_is_relative_beyond_one() {
    let verdict = |root: &str, claim| verdicts(&audit(&format!("x = {root};[-1e4,1e4]"), claim));
    assert_eq!(verdict("1000", "1000.0009"), "confirmed");
    assert_eq!(verdict("1000", "1000.0011"), "spurious");
    assert_eq!(verdict("0.001", "0.0010009"), "confirmed");
    assert_eq!(verdict("0.001", "0.0010011"), "spurious");
}

#[test]
fn roots_closer_than_the_tolerance_are_matched_one_to_one() {
    let twins = "(x - 1)*(x - 1.00000001) = 0;[0,2]";
    assert!(audit(twins, "1;1").agrees());
    assert_eq!(audit(twins, "1.00000001").missed(), [0]);
    assert_eq!(
        verdicts(&audit(twins, "1;1;1.00000001")),
        "confirmed duplicate confirmed"
    );
    // The first claim is nearest to the only root that the second can have.
    let close = problem("(x - 1)*(x - 1.0000015) = 0;[0,2]");
    assert!(run(&close, "1.0000007;0.9999999", |_| {}).agrees());
}

#[test]
fn a_root_that_is_rounded_to_three_digits_or_more_is_confirmed() {
    let verdict = |root: &str, claim| verdicts(&audit(&format!("x = {root};[-1e4,1e4]"), claim));
    for claim in ["1.41", "1.414", "1.41421", "141e-2", "1.414+0.000i"] {
        assert_eq!(verdict("sqrt(2)", claim), "confirmed", "{claim}");
    }
    for claim in ["1.4", "1", "1.42", "1.410", "1.41422"] {
        assert_eq!(verdict("sqrt(2)", claim), "spurious", "{claim}");
    }
    assert_eq!(verdict("1.125", "1.12"), "confirmed");
    assert_eq!(verdict("1.125", "1.13"), "confirmed");
    assert_eq!(verdict("1000*pi", "3.14e3"), "confirmed");
    let rounded = audit("x^2 = 2;[-2,2]", "1.414;-1.414213562");
    assert!(rounded.agrees());
    let note = "note: 1 claim beyond the tolerance, but correctly rounded";
    assert!(rounded.to_string().contains(note));
    // In a fixed format, a small value shows fewer digits than its neighbours.
    let mixed = "x = sqrt(2);y = pi/600;[0,2]";
    assert!(audit(mixed, "1.4142 0.0052").agrees());
    assert!(audit(mixed, "1.414214 0.0052").disagrees());
}

#[test]
fn a_claim_needs_a_correct_digit_of_a_root_that_is_not_zero() {
    let small = "h^2 + 1e-9*h = 1e-18;[0,1]";
    for claim in ["1e-7", "0", "7e-10"] {
        let audit = audit(small, claim);
        assert_eq!(verdicts(&audit), "spurious", "{claim}");
        assert!(audit.missed() == [0] && audit.to_string().contains("no correct digit"));
    }
    assert!(audit(small, "6e-10").agrees() && audit(small, "[0,1e-8]").agrees());
    assert_eq!(verdicts(&audit("1/x = 1e7;[-1,1]", "0")), "spurious");
    assert_eq!(verdicts(&audit("x = 1e-20;[-1,1]", "0")), "spurious");
    assert!(audit("x = 1;y = 1e-8*x;[0,2]", "1 5e-8").disagrees());
    assert!(audit("sin(x) = 0;[-1,1]", "3e-9").agrees());
}

#[test]
fn a_tolerance_that_is_given_decides_alone() {
    let choices: [fn(&mut AuditOptions); 2] = [
        |options| options.tolerance_only = true,
        |options| options.tolerance = 2e-6,
    ];
    for choice in choices {
        assert!(run(&problem("x^2 = 2;[0,2]"), "1.414", choice).disagrees());
        assert!(run(&problem("1/x = 1e7;[-1,1]"), "0", choice).agrees());
    }
}

#[test]
fn a_spurious_claim_shows_its_nearest_root() {
    let crossing = audit(CROSSING, "-0.75 0.5;2 1");
    for (found, nearest, distance) in [(0, 0, 0.5), (1, 1, 1.0)] {
        let found = &crossing.findings()[found];
        assert_eq!((found.root, found.nearest), (None, Some(nearest)));
        assert!((distance..distance + 1e-12).contains(&found.distance.unwrap()));
    }
    assert!(crossing.to_string().contains("(nearest root: -1"));
    let rootless = audit("x^2 = -1;[-2,2]", "1");
    assert_eq!(rootless.findings()[0].distance, None);
}

#[test]
fn a_box_stands_for_one_root() {
    let audit = audit("x^2 = 1;[-3,3]", "[-2,2];[2,2.5]");
    assert_eq!(verdicts(&audit), "confirmed spurious");
    assert_eq!(audit.missed().len(), 1);
    assert!(audit.to_string().contains("2 claims with a wide interval"));
}

#[test]
fn digits_beyond_a_double_count() {
    let (root, problem) = (
        "1.41421356237309504880168872420969807857",
        problem("x^2 = 2;[0,2]"),
    );
    let strictly = |claim: &str| run(&problem, claim, |options| options.tolerance = 1e-36);
    assert!(strictly(root).agrees());
    assert_eq!(verdicts(&strictly(&root[..34])), "spurious");
    let exactly = |claim: &str| run(&problem, claim, |options| options.tolerance = 0.0);
    assert!(exactly("[1.414213562373095048801,1.414213562373095048802]").agrees());
    assert!(exactly("[1.414213562373095048802,1.5]").disagrees());
}

#[test]
fn the_edge_of_the_region_is_judged_by_the_root() {
    assert_eq!(verdicts(&audit("x = 1;[0,1]", "1.0000001")), "confirmed");
    assert_eq!(verdicts(&audit("x = 1.0000001;[0,1]", "1")), "outside");
    assert_eq!(verdicts(&audit("x = 2;[0,1]", "1")), "spurious");
    assert_eq!(
        verdicts(&audit("x^3 = x;x > 0;[-2,2]", "-1;0;1")),
        "outside outside confirmed"
    );
}

#[test]
fn a_pole_is_spurious() {
    assert_eq!(
        verdicts(&audit("tan(x) = 0;[1,4]", "1.5707963268;3.14159265")),
        "spurious confirmed"
    );
}

#[test]
fn a_claim_among_endlessly_many_roots_is_undecided() {
    let audit = run(&problem("max(x,0)*(x - 1) = 0;[-2,2]"), "-1;1", |o| {
        o.search.max_precision = 128
    });
    assert_eq!(verdicts(&audit), "undecided confirmed");
    assert!(!audit.agrees() && !audit.disagrees());
}

#[test]
fn without_time_claims_are_still_proved_one_by_one() {
    let hurry = |options: &mut AuditOptions| options.search.timeout = Some(Duration::ZERO);
    let audit = run(&problem(CROSSING), "1 1;-1 1;0 0;4 4", hurry);
    assert_eq!(verdicts(&audit), "confirmed confirmed undecided outside");
    assert!(!audit.agrees() && !audit.disagrees());
    assert!(
        audit
            .to_string()
            .contains("whether a root was missed is open")
    );
    let audit = run(&problem(CROSSING), "1 1;1 1.0000001;-1.000002 1", hurry);
    assert_eq!(verdicts(&audit), "confirmed duplicate spurious");
    assert!(audit.disagrees());
}

#[test]
fn a_complex_problem_takes_complex_claims() {
    let builder = Problem::builder().constraint("z^2 = -4").variable("[-3,3]");
    let audit = run(&builder.complex(true).build().unwrap(), "2i;0 -2;2", |_| {});
    assert_eq!(verdicts(&audit), "confirmed confirmed spurious");
}

#[test]
fn with_an_interval_constant_a_claim_must_hold_for_every_value() {
    let builder = Problem::builder().constraint("x^2 = a").variable("[0,3]");
    let problem = builder.constant("a in [1.9,2.1]").build().unwrap();
    assert!(run(&problem, "[1.3,1.5]", |_| {}).agrees());
    let audit = run(&problem, "1.4142136", |_| {});
    assert_eq!(verdicts(&audit), "undecided");
    assert!(audit.missed().is_empty() && !audit.agrees());
}

#[test]
fn bad_arguments_are_errors() {
    let (line, plane) = (problem("x = 1;[0,2]"), problem(CROSSING));
    let one = || [vec![Coordinate::real(1.0).unwrap()]];
    let fault = Claims::new(&plane, one()).unwrap_err().to_string();
    assert!(fault.starts_with("solution 1: found 1 value"), "{fault}");
    let (claims, mut options) = (Claims::new(&line, one()).unwrap(), AuditOptions::default());
    assert!(miranda::audit(&plane, &claims, &options, std::io::sink()).is_err());
    for tolerance in [-1e-6, f64::NAN, f64::INFINITY] {
        options.tolerance = tolerance;
        assert!(miranda::audit(&line, &claims, &options, std::io::sink()).is_err());
    }
}
