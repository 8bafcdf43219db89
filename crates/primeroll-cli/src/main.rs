//! The `primeroll` command: it parses, calls the library and prints.

#![deny(unsafe_code)]

mod arguments;
mod bar;
mod commands;
mod failure;
mod input;
mod messages;
mod number;
mod options;
mod output;
#[allow(unsafe_code, reason = "it installs a signal handler")]
mod signals;
mod text;

use std::process::ExitCode;

use clap::Parser;
use clap::error::ContextKind;

fn main() -> ExitCode {
    let outcome = match arguments::Arguments::try_parse() {
        Ok(arguments) => commands::run(arguments.command),
        Err(help) if !help.use_stderr() => help.print().map_err(failure::Failure::Write),
        Err(mut usage) => {
            // clap would advise passing an unknown option as a value, which no command can use.
            usage.remove(ContextKind::Suggested);
            usage.exit()
        }
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
