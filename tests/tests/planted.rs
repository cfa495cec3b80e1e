//! No honest certificate is rejected, and no planted root is lost.
//!
//! `SEEDS=5000..9000` runs other systems than the usual ones.

mod algebraic;

use miranda::Options;
use miranda_tests::{accounts_for, builder, certify, random::planted};
use std::time::Duration;

#[test]
fn random_systems_are_solved_and_verified() {
    let seeds = std::env::var("SEEDS").unwrap_or("0..2000".into());
    let (from, to) = seeds.split_once("..").unwrap();
    let seeds = from.parse::<u64>().unwrap()..to.parse().unwrap();
    let mut options = Options::default();
    // Some systems have endlessly many roots. What is proved until the stop must hold all the same.
    (options.threads, options.max_precision, options.timeout) =
        (1, 256, Some(Duration::from_millis(100)));
    let (mut complete, mut failed) = (0, Vec::new());
    for seed in seeds.clone() {
        let system = planted(seed);
        // A constant may be undefined, which the reader refuses.
        let Ok(problem) = builder(&system.constraints, &system.ranges).build() else {
            continue;
        };
        let passed = std::panic::catch_unwind(|| {
            let (report, _) = certify(&problem, &options);
            assert!(
                accounts_for(&report, &system.root),
                "the root is lost:\n{problem}"
            );
            report.is_complete()
        });
        complete += u64::from(passed.as_ref().is_ok_and(|&complete| complete));
        failed.extend(passed.is_err().then_some(seed));
    }
    assert_eq!(failed, [0; 0], "these seeds failed");
    assert!(
        2 * complete > seeds.end - seeds.start,
        "only {complete} systems were solved whole"
    );
}

/// With its first equation left out or made an inequality, a system has a set through its root.
#[test]
fn random_sets_are_covered_and_verified() {
    let seeds = std::env::var("SEEDS").unwrap_or("0..150".into());
    let (from, to) = seeds.split_once("..").unwrap();
    let mut options = Options::default();
    (options.threads, options.timeout) = (1, Some(Duration::from_millis(100)));
    options.resolution = Some("0.5".parse().unwrap());
    let mut patches = 0;
    for seed in from.parse::<u64>().unwrap()..to.parse().unwrap() {
        let system = planted(seed);
        let constraints = match system.constraints.split_once(';') {
            Some((_, others)) if seed % 2 == 0 => others.to_owned(),
            _ => system.constraints.replacen(" = ", " >= ", 1),
        };
        let Ok(problem) = builder(&constraints, &system.ranges).build() else {
            continue;
        };
        let (report, _) = certify(&problem, &options);
        assert!(
            accounts_for(&report, &system.root),
            "seed {seed}:\n{problem}"
        );
        patches += report.patches().len();
    }
    assert!(patches > 0);
}
