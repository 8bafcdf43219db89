//! Every way that a command can fail, and the exit status of each.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error("{0}")]
    Usage(String),
    /// The question is well put, but has no answer in `u64`, or the job was stopped.
    #[error("{0}")]
    NoAnswer(String),
    /// Each has been reported as it was met.
    #[error("{0} of the input's entries could not be read")]
    BadEntries(u64),
    #[error(transparent)]
    Sieve(#[from] primeroll::Error),
    #[error("cannot read standard input: {0}")]
    Read(io::Error),
    #[error("cannot write to standard output: {0}")]
    Write(io::Error),
    #[error("cannot handle signals: {0}")]
    Signals(io::Error),
}

impl Failure {
    pub(crate) fn usage(cause: impl Display) -> Self {
        Self::Usage(cause.to_string())
    }

    pub(crate) fn report(self) -> ExitCode {
        if matches!(&self, Self::Write(error) if is_closed_pipe(error)) {
            return ExitCode::SUCCESS;
        }
        complain(&self);
        ExitCode::from(if matches!(self, Self::Usage(_)) { 2 } else { 1 })
    }
}

/// The reader has seen enough, which is no failure.
pub(crate) fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}

/// Writes a message to standard error, if that is possible.
pub(crate) fn complain(message: &dyn Display) {
    _ = io::stderr().write_all(format!("error: {message}\n").as_bytes());
}
