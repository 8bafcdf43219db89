//! The `primeroll` program.

use std::process::ExitCode;

fn main() -> ExitCode {
    primeroll_cli::run(std::env::args_os()).into()
}
