//! The decoder, the kernel and the printers: no crash, and no false claim. The input is the bodies
//! of frames with a separator between them, so that a mutation need not keep any length or digest
//! right.

#![no_main]

use miranda_check::{Options, check, internal};
use miranda_traces::Writer;
use std::ops::ControlFlow;

const SEPARATOR: &[u8] = b"\xffFRAME";

fn seal(mut bytes: &[u8]) -> std::io::Result<Vec<u8>> {
    let mut writer = Writer::new(Vec::new())?;
    writer.require(miranda_traces::VERSION)?;
    while let Some(end) = bytes.windows(SEPARATOR.len()).position(|w| w == SEPARATOR) {
        writer.frame(&bytes[..end])?;
        bytes = &bytes[end + SEPARATOR.len()..];
    }
    writer.frame(bytes)?;
    Ok(writer.finish()?.0)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = seal(bytes).expect("a vector takes any bytes");
    let mut options = Options::default();
    // Low limits keep the runs short.
    (options.threads, options.max_work) = (1, 32);
    match check(&file[..], &options) {
        Ok(report) => {
            miranda_fuzz::truth::confirm(&report);
            let texts = [report.to_string(), report.to_json(), report.problem()];
            assert!(!texts.concat().contains(['\x1b', '\r']));
        }
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
    }
    let _ = internal::replay(&file[..], 1 << 20, |visit| {
        assert!(!internal::describe(visit).contains('\x1b'));
        ControlFlow::Continue(())
    });
});
