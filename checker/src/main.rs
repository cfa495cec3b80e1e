#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic)]

fn main() -> std::process::ExitCode {
    miranda_check::internal::main(std::env::args_os()).into()
}
