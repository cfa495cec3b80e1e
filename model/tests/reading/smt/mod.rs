//! The reader of SMT-LIB.

mod constructs;
mod domains;
mod random;
mod refusals;
mod responses;

use crate::values::{evaluate_closely, number};
use miranda_model::{print, smt::Script};
use miranda_traces::Statement;
use rug::Float;

const DECLARATIONS: &str = "(declare-const x Real) (declare-fun y () Real) (declare-const z Real)
    (declare-const p Bool) (declare-fun q () Bool)\n";

/// Reads a whole script, and checks that its statement can be printed and read again.
#[track_caller]
fn script(text: &str) -> Script {
    let script = Script::read("input", text.as_bytes());
    let script = script.unwrap_or_else(|error| panic!("{error}\nin\n{text}"));
    crate::read(&crate::file(&print(script.statement())));
    script
}

/// The statement of commands about the reals x, y and z and the Booleans p and q.
#[track_caller]
fn statement(commands: &str) -> Statement {
    let text = format!("{DECLARATIONS}{commands}\n(check-sat)");
    script(&text).statement().clone()
}

#[track_caller]
fn asserting(term: &str) -> Statement {
    statement(&format!("(assert {term})"))
}

fn is_solution(statement: &Statement, point: &[Float]) -> bool {
    let values = evaluate_closely(statement, point).into_iter();
    let Some(values) = values.collect::<Option<Vec<Float>>>() else {
        return false;
    };
    let is_in_range = statement.variables.iter().zip(point).all(|(variable, at)| {
        variable.lower.is_none_or(|end| values[end] <= *at)
            && variable.upper.is_none_or(|end| *at <= values[end])
    });
    let mut inequalities = statement.inequalities().iter();
    is_in_range
        && statement.equations().iter().all(|&node| values[node] == 0)
        && inequalities.all(|it| values[it.node] > 0 || !it.strict && values[it.node] == 0)
}

/// Whether the named values, with 0 for any other unknown, are a solution.
fn holds(statement: &Statement, values: &[(&str, f64)]) -> bool {
    let value = |name| values.iter().find(|it| it.0 == name).map_or(0.0, |it| it.1);
    let point = crate::names(statement).into_iter().map(value).map(number);
    is_solution(statement, &Vec::from_iter(point))
}
