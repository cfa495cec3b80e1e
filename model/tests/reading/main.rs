//! The readers and the printer, through the crate's public functions.

mod claims;
mod complex;
mod formats;
mod formulas;
mod hints;
mod limits;
mod messages;
mod normal_form;
mod notation;
mod notes;
mod options;
mod pieces;
mod printing;
mod random;
mod smt;
mod spelling;
mod undefined;
mod values;
mod vocabulary;

use miranda_model::{Error, Input, print, read_system};
use miranda_traces::Statement;

fn named(name: &str, bytes: impl AsRef<[u8]>) -> Input {
    Input {
        file: Some((name.to_owned(), bytes.as_ref().to_vec())),
        ..Input::default()
    }
}

fn file(text: &str) -> Input {
    named("input", text)
}

fn strings(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|&text| text.to_owned()).collect()
}

fn options(constraints: &[&str], variables: &[&str]) -> Input {
    Input {
        constraints: strings(constraints),
        variables: strings(variables),
        ..Input::default()
    }
}

/// Reads a system, and checks that its printed form is the same system.
#[track_caller]
fn read(input: &Input) -> Statement {
    let statement = read_system(input).unwrap_or_else(|error| panic!("{error}"));
    assert_reads_back(&statement);
    statement
}

#[track_caller]
fn assert_reads_back(statement: &Statement) {
    let text = print(statement);
    match read_system(&file(&text)) {
        Ok(again) => assert!(
            again == *statement,
            "{text}\nreads back as\n{}",
            print(&again)
        ),
        Err(error) => panic!("{error}\nin\n{text}"),
    }
}

#[track_caller]
fn assert_same(left: &Input, right: &Input) {
    let (left, right) = (read(left), read(right));
    assert!(
        left == right,
        "{}\ndiffers from\n{}",
        print(&left),
        print(&right)
    );
}

#[track_caller]
fn refusal(input: &Input, cause: &str) -> Error {
    let error = read_system(input)
        .map(|statement| print(&statement))
        .expect_err(cause);
    assert!(
        error.to_string().contains(cause),
        "no `{cause}` in\n{error}"
    );
    error
}

fn names(statement: &Statement) -> Vec<&str> {
    statement
        .variables
        .iter()
        .map(|variable| variable.name.as_str())
        .collect()
}

/// The value of the first equation, or NaN where it is undefined.
fn value_at(statement: &Statement, point: &[f64]) -> f64 {
    let value = values::evaluate(statement, point).swap_remove(statement.equations()[0]);
    value.map_or(f64::NAN, |value| value.to_f64())
}
