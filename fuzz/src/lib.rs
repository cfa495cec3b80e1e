//! What the fuzz targets hold their results against.

pub mod truth;

use miranda_model::{Input, print, read_system};

/// No file may crash the reader, and whatever it reads must print as a text that reads back equal.
pub fn read(name: &str, bytes: &[u8]) {
    let input = |name: &str, bytes: &[u8], complex| Input {
        file: Some((name.into(), bytes.into())),
        complex,
        ..Input::default()
    };
    match read_system(&input(name, bytes, bytes.len() % 8 == 7)) {
        Err(error) => assert!(!error.to_string().contains('\x1b')),
        Ok(statement) => {
            let text = print(&statement);
            match read_system(&input("printed.bch", text.as_bytes(), false)) {
                Ok(again) => assert!(again == statement, "reads back differently:\n{text}"),
                Err(error) => assert!(error.is_limit(), "{error}\nin\n{text}"),
            }
        }
    }
}
