//! The `primeroll` program.

use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: primeroll_cli::Allocator = primeroll_cli::Allocator;

fn main() -> ExitCode {
    primeroll_cli::run(std::env::args_os()).into()
}
