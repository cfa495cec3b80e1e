#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| miranda_fuzz::read("problem.phc", bytes));
