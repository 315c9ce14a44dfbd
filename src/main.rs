//! The `spbw` binary.

fn main() -> std::process::ExitCode {
    spbw::command::run(std::env::args_os()).into()
}
