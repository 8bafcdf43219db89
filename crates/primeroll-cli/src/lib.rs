//! The `primeroll` command: it parses, calls the library and prints.

#![deny(unsafe_code)]

mod arguments;
mod commands;
mod failure;
mod form;
mod input;
mod messages;
mod misplaced;
mod number;
mod options;
#[allow(unsafe_code, reason = "it is an allocator, with a signal handler")]
mod out_of_memory;
mod output;
mod progress;
#[allow(unsafe_code, reason = "it installs a signal handler")]
mod signals;
mod text;

use std::ffi::OsString;
use std::io::{Write, stdout};

use clap::Parser;
use clap::error::ContextKind;
#[doc(hidden)]
pub use out_of_memory::Allocator;

/// Runs the command with these `arguments`, of which the first is its name, and returns its exit status.
#[doc(hidden)]
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    out_of_memory::report_as_error();
    signals::ignore_file_size_signal();
    let arguments: Vec<OsString> = arguments.into_iter().collect();
    let outcome = match arguments::Arguments::try_parse_from(&arguments) {
        Ok(arguments) => commands::run(arguments.command),
        Err(help) if !help.use_stderr() => help.print().map_err(failure::Failure::Write),
        Err(mut usage) => {
            if let Some(message) = misplaced::explain(&usage, &arguments) {
                return failure::Failure::Usage(message).report();
            }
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
