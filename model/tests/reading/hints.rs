//! A hint never leads to another problem than the one that was typed.

use crate::{file, options, refusal};
use miranda_model::read_system;

fn message(constraint: &str) -> String {
    let error = read_system(&options(&[constraint], &["x", "y"])).expect_err(constraint);
    error.to_string().lines().next().unwrap().to_owned()
}

#[test]
fn a_name_that_is_only_close_to_ours_gets_no_suggestion() {
    let names = "cis expi sn cn Si Ci mean tanpi log3 sqrt3 mix sub J0 logit";
    for name in names.split(' ') {
        let message = message(&format!("{name}(x) = 1"));
        assert!(!message.contains("did you mean"), "{message}");
    }
    for (typed, meant) in [("sqtr", "sqrt"), ("coss", "cos"), ("Tahn", "tanh")] {
        assert!(message(&format!("{typed}(x) = 1")).ends_with(&format!("mean `{meant}`?")));
    }
    for (declared, used) in [("x1", "x2"), ("beta", "zeta"), ("theta1", "theta2")] {
        let input = options(&[&format!("{declared} = {used}")], &[declared]);
        refusal(&input, "give it a range");
    }
}

#[test]
fn each_hint_fits_its_mistake() {
    for (constraint, hint) in [
        ("ln(x,2) = 1", "to base b is log(u,b)"),
        ("atan(y,x) = 1", "the point (x,y) is atan2(y,x)"),
        ("sin(2*x+0,5) = 1", "decimals take a point, as in 1.5"),
        ("sqrt(x,3) = 1", "takes 1 argument, not 2"),
        ("mine.sin(x) = 1", "`sin` without the name of its module"),
        ("x = constants.e", "write exp(1)"),
        ("np.diff(x,y) = 1", "the function `np.diff`"),
        ("mine.f(x) = 1", "a name holds no point"),
        ("x % 2 = 1", "(U+0025)"),
        ("sinx = 1", "as in sin(x)"),
        ("xy = 1", "as in x*y"),
        ("sin x = 1", "needs parentheses around its argument"),
        ("x mod 2 = 1", "the operator `mod`"),
        ("x 2 = 1", "between `x` and `2`"),
        ("x = 0x1F", "write a decimal"),
        ("max(1,2 = x", "found `=`"),
        ("x = (-8)^(1/3)", "cbrt(u) or nthroot(u,n)"),
        ("x = (-8)^(2/3)", "not a fixed integer"),
        ("x = (-4)^0.5", "not a fixed integer"),
    ] {
        let message = message(constraint);
        assert!(message.ends_with(hint), "{constraint}: {message}");
    }
}

#[test]
fn balanced_brackets_are_never_said_to_be_unclosed() {
    for constraint in [
        "2*(x > 1) = 1",
        "x = (y = 1)",
        "((x = 1))",
        "x = (1:3)",
        "x = 1 + (y in [0,1])",
        "x = (y # the rest)",
        "x = (y | 2)",
        "x = (y != 2)",
    ] {
        let message = message(constraint);
        assert!(!message.contains("never closed"), "{message}");
    }
    assert!(message("2*(x > 1) = 1").ends_with("found `>`"));
    let text = "Variables x; y; Constraints (x + 1 = 2;\n sin(y) = 0; end";
    refusal(&file(text), "1:29: this `(` is never closed");
}
