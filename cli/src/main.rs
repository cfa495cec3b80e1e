fn main() -> std::process::ExitCode {
    miranda::internal::main(std::env::args_os()).into()
}
