#![no_main]

use miranda_model::smt::{Coordinate, Script};

// No script may crash the reader or the responses to its requests, or reach the terminal's controls.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let shown = match Script::read("script.smt2", bytes) {
        Err(error) => error.to_string(),
        Ok(script) => {
            let statement = script.statement();
            // Any point will do, since the responses take it on trust that it is a solution.
            let coordinate = |unknown: usize| match bytes[unknown % bytes.len()] % 4 {
                0 => Coordinate::Between("-0.5".into(), "2".into()),
                choice => Coordinate::Exact((i32::from(choice) - 2).into()),
            };
            let point = Vec::from_iter((0..statement.unknowns).map(coordinate));
            miranda_model::print(statement) + &script.responses(Some(&point)).concat()
        }
    };
    assert!(!shown.contains('\x1b'));
});
