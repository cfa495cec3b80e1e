//! `--eq`, `--var` and `--const`, alone and over a file.

use crate::{assert_same, file, names, options, read, refusal, strings};
use miranda_model::{Input, Sweep, read_range};

const FILE: &str = "Constants a = 1; b = 2*a; Variables x[2] in [0,a]; y in [5,6]; Constraints x(1) = b; x(2) = y; y = 0; end";

fn over_file(variables: &[&str], constants: &[&str]) -> Input {
    Input {
        variables: strings(variables),
        constants: strings(constants),
        ..file(FILE)
    }
}

#[test]
fn the_most_specific_range_wins() {
    let expected = file(
        &FILE
            .replace("[0,a]", "([1,2];[3,4])")
            .replace("[5,6]", "[-3,3]"),
    );
    assert_same(
        &over_file(&["x(2) in [3,4]", "x in [1,2]", "[-3,3]"], &[]),
        &expected,
    );
    assert_same(
        &over_file(&["* in [-3,3]", "x[2] in ([a,b];[3,4])"], &[]),
        &expected,
    );
    assert_same(
        &over_file(&["y"], &[]),
        &file(&FILE.replace(" in [5,6]", "")),
    );
}

#[test]
fn a_constant_is_overridden_where_the_file_defines_it() {
    assert_same(
        &over_file(&[], &["a=3"]),
        &file(&FILE.replace("a = 1", "a = 3")),
    );
    assert_same(
        &over_file(&[], &["b in [a,2]"]),
        &file(&FILE.replace("b = 2*a", "b in [1,2]")),
    );
}

#[test]
fn options_extend_a_file() {
    let input = Input {
        constraints: strings(&["z^2 = c*b"]),
        ..over_file(&["z in [0,1]"], &["c = 4"])
    };
    assert_same(
        &input,
        &file(
            &FILE
                .replace("[5,6];", "[5,6]; z in [0,1];")
                .replace("end", "z^2 = 8;"),
        ),
    );
}

#[test]
fn a_common_range_declares_unknowns_as_they_appear() {
    assert_eq!(
        names(&read(&options(&["b = a; c = 1", "a = c"], &["[0,1]"]))),
        ["b", "a", "c"]
    );
    assert_eq!(
        names(&read(&options(
            &["for i=1:2; v(i) = i; end"],
            &["v[2] in [0,3]"]
        ))),
        ["v(1)", "v(2)"]
    );
}

#[test]
fn mistaken_options_are_refused() {
    refusal(
        &over_file(&[], &["B=3"]),
        "no constant `B`; did you mean `b`?",
    );
    refusal(&over_file(&["Y in [0,1]"], &[]), "did you mean `y`?");
    refusal(&over_file(&["a in [0,1]"], &[]), "--const");
    refusal(
        &over_file(&["x[3] in [0,1]"], &[]),
        "is a column of 2 in the file",
    );
    refusal(&over_file(&["x(3) in [0,1]"], &[]), "outside 1 to 2");
    refusal(
        &over_file(&["y in [0,1]", "y in [0,2]"], &[]),
        "declared twice",
    );
    refusal(&over_file(&["[0,1]", "[0,2]"], &[]), "only one range");
    refusal(&over_file(&["y in (0,1)"], &[]), "an interval as [a,b]");
    refusal(&options(&["x = y"], &["y"]), "--var");
    refusal(&Input::default(), "0 equations and 0 unknowns");
}

#[test]
fn a_range_counts_interval_constants_as_unknowns() {
    let input = Input {
        constants: strings(&["a in [1,2]"]),
        ..options(&[], &["x in [0,1]"])
    };
    let statement = read_range("a*x", &input).unwrap();
    assert_eq!((names(&statement), statement.unknowns), (vec!["x", "a"], 2));
    let constant = read_range("exp(pi*sqrt(163))", &Input::default()).unwrap();
    assert_eq!(
        (constant.variables.len(), constant.expressions().len()),
        (0, 1)
    );
    assert!(
        read_range("y", &file(FILE))
            .unwrap_err()
            .to_string()
            .contains("constraints on a range")
    );
}

#[test]
fn an_interval_constant_must_have_a_value() {
    let with = |range: &str| Input {
        constants: vec![format!("a in {range}")],
        ..options(&["x = a"], &["x"])
    };
    for range in [
        "[1, 0]",
        "[exp(5000), 1]",
        "[exp(-5000), 0]",
        "[atan2(0,-1), 3]",
        "[sqrt(2)^2 + 1e-200, 2]",
    ] {
        refusal(&with(range), "this range is empty");
    }
    refusal(&with("[sqrt(2)^2, 2]"), "this range may be empty");
    refusal(&options(&["x = [1 + sin(1e-300), 1]"], &["x"]), "is empty");
    for range in ["[2, sqrt(2)^2 + 1e-200]", "[0, exp(-5000)]", "[pi, oo]"] {
        assert_eq!(names(&read(&with(range))), ["x", "a"]);
    }
}

fn sweep(constants: &[&str]) -> Result<Option<Sweep>, String> {
    let input = Input {
        constants: strings(constants),
        ..options(&["x = a"], &[])
    };
    Sweep::of(&input).map_err(|error| error.to_string())
}

#[test]
fn the_values_of_a_sweep_are_exact() {
    for (setting, expected) in [
        ("a=0:0.1:0.3", "0 0.1 0.2 0.3"),
        ("a=1:3.5", "1 2 3"),
        ("a=1:-1/3:0", "1 2/3 1/3 0"),
        ("a=0:pi/2:pi", "0 0.5*pi pi"),
        ("h=2, a=0:h:5", "0 2 4"),
        ("a=1,2,5", "1 2 5"),
        ("a=1,2.5; b=3", "1 2.5"),
        ("a = 1, 5, b = 3", "1 5"),
        ("a in {1,sqrt(2)}", "1 sqrt(2)"),
        ("a=[1,-2,1e-9]", "1 -2 1e-9"),
    ] {
        let sweep = sweep(&[setting]).unwrap().unwrap();
        let values: Vec<&str> = (0..sweep.size())
            .map(|case| &*sweep.values(case)[0].text)
            .collect();
        assert_eq!(values.join(" "), expected);
        let last = format!("x = {}", values[values.len() - 1]);
        assert_same(&sweep.input(sweep.size() - 1), &options(&[&last], &[]));
    }
    for single in ["a=[1,2]", "a in [1,2]", "a=1, b=2", "a[2]=(1;2)"] {
        assert!(sweep(&[single]).unwrap().is_none(), "{single}");
    }
}

#[test]
fn mistaken_sweeps_are_refused() {
    for (settings, cause) in [
        (&["a=0:0:1"][..], "must not be 0"),
        (&["a=2:1"], "has no value"),
        (&["a={[0,1],2}"], "one real number"),
        (&["a=1:1000", "b=0:1e-99:1"], "more than 100000"),
    ] {
        assert!(sweep(settings).err().unwrap().contains(cause), "{cause}");
    }
    refusal(&over_file(&[], &["a=1,5"]), "two readings");
    refusal(&over_file(&[], &["a=1:5"]), "only `miranda solve`");
}
