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

use std::ffi::OsString;
use std::io::{Write, stdout};

use clap::Parser;
use clap::error::ContextKind;

/// Runs the command with these `arguments`, of which the first is its name, and returns its exit status.
#[doc(hidden)]
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let outcome = match arguments::Arguments::try_parse_from(arguments) {
        Ok(arguments) => commands::run(arguments.command),
        Err(help) if !help.use_stderr() => help.print().map_err(failure::Failure::Write),
        Err(mut usage) => {
            // clap would advise passing an unknown option as a value, which no command can use.
            usage.remove(ContextKind::Suggested);
            _ = usage.print();
            return failure::USAGE_STATUS;
        }
    };
    match outcome.and_then(|()| stdout().flush().map_err(failure::Failure::Write)) {
        Ok(()) => 0,
        Err(failure) => failure.report(),
    }
}
