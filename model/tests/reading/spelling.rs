//! Files as people save and type them are the same problem as the clean file.

use crate::{assert_same, file, named, names, options, read};
use miranda_model::decode;

const CLEAN: &str = "// café\nVariables\n  x in [-1,2*pi];\n  y in [0,+oo];\nConstraints\n  x^2 - 1e-3*y = 1;\n  sin(x)/2 = y;\n  x <= y;\nend\n";

#[test]
fn encodings() {
    let marked = format!("\u{FEFF}{CLEAN}");
    for text in [CLEAN, &marked] {
        let encodings: [Vec<u8>; 5] = [
            text.bytes().collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars()
                .flat_map(|c| u32::from(c).to_le_bytes())
                .collect(),
            text.chars()
                .flat_map(|c| u32::from(c).to_be_bytes())
                .collect(),
        ];
        for bytes in encodings {
            assert_eq!(decode(&bytes), CLEAN);
            assert_same(&named("input", bytes), &file(CLEAN));
        }
    }
    assert_eq!(decode(b"caf\xE9 \x96 \x80"), "café – €");
}

#[test]
fn typing() {
    for (clean, typed) in [
        ("\n", "\r\n"),
        ("\n", "\r"),
        (" ", "\u{A0}\t"),
        (" ", "\u{200B} "),
        ("Variables", "VARIABLES"),
        ("Constraints", "constraints:"),
        (" in ", " IN "),
        (" in ", " ∈ "),
        ("sin", "Sin"),
        ("^", "**"),
        ("^2", "²"),
        (" = ", " == "),
        ("1e-3", "1E-3"),
        ("1e-3", ".001"),
        ("-", "−"),
        ("-", "–"),
        ("*", "×"),
        ("*", "·"),
        ("/2", "÷2"),
        ("pi", "π"),
        ("pi", "Pi"),
        ("+oo", "∞"),
        ("+oo", "Inf"),
        ("<=", "≤"),
        (";", "；"),
        (";", ","),
        (";", ";;"),
        (";\nend", "\nEnd"),
        (";\nend", ""),
        ("end\n", "end;\u{1A}"),
        ("//", "#"),
    ] {
        assert_same(&file(&CLEAN.replace(clean, typed)), &file(CLEAN));
    }
}

#[test]
fn names_from_any_keyboard() {
    let input = options(
        &["θ₁ = e\u{301}", "\u{B5} = 1", "é = 2"],
        &["θ₁", "\u{3BC}", "\u{E9}"],
    );
    assert_eq!(names(&read(&input)), ["θ₁", "μ", "é"]);
}
