//! Files that are not read. Each is refused by name, so that no reader takes it for something else.

const SPREADSHEET: &str = "this is a spreadsheet or an archive; save the solutions as CSV";

/// Files that are easily given by mistake, by their first bytes.
const BINARY: [(&[u8], &str); 6] = [
    (b"PK\x03\x04", SPREADSHEET),
    (b"\xD0\xCF\x11\xE0", SPREADSHEET),
    (b"\x1F\x8B", "this file is compressed; unpack it first"),
    (
        b"\x93NUMPY",
        "this is NumPy's binary format; save the solutions with numpy.savetxt",
    ),
    (
        b"MATLAB 5.0 MAT",
        "this is MATLAB's binary format; save the solutions with writematrix",
    ),
    (
        &miranda_traces::MAGIC,
        "this is a certificate; `check --json` prints its roots",
    ),
];

pub fn binary_refusal(bytes: &[u8]) -> Option<String> {
    let kind = BINARY.iter().find(|kind| bytes.starts_with(kind.0));
    kind.map(|kind| kind.1.to_owned())
}

/// For text that no reader has understood.
pub fn text_refusal(text: &str) -> Option<String> {
    let is_main_data = text.trim_start().starts_with("Number of variables:");
    let advice = "this is Bertini's main_data; give its finite_solutions or real_finite_solutions";
    is_main_data.then(|| advice.to_owned())
}
