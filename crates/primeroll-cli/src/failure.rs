//! Every way that a command can fail, and the exit status of each.

use std::fmt::Display;
use std::io;

use crate::input::InputError;
use crate::messages::complain;

pub(crate) const USAGE_STATUS: u8 = 2;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error("{0}")]
    Usage(String),
    /// The question is well put, but has no answer in `u128`, or the job was stopped.
    #[error("{0}")]
    NoAnswer(String),
    /// Each has been reported as it was met, so this is not printed.
    #[error("some arguments are no numbers")]
    BadArguments,
    /// Each has been reported as it was met.
    #[error("{0} of the input's entries could not be read")]
    BadEntries(u64),
    #[error(transparent)]
    Sieve(#[from] primeroll::Error),
    #[error(transparent)]
    Input(#[from] InputError),
    #[error("cannot write to standard output: {0}")]
    Write(io::Error),
    #[error("cannot handle signals: {0}")]
    Signals(io::Error),
}

impl Failure {
    pub(crate) fn usage(cause: impl Display) -> Self {
        Self::Usage(cause.to_string())
    }

    /// Says what went wrong, and returns the exit status.
    pub(crate) fn report(self) -> u8 {
        match &self {
            Self::Write(error) if is_closed_pipe(error) => 0,
            Self::BadArguments => USAGE_STATUS,
            Self::Usage(_) | Self::Sieve(primeroll::Error::Unsupported { .. }) => {
                complain(self);
                USAGE_STATUS
            }
            _ => {
                complain(self);
                1
            }
        }
    }
}

/// The reader has seen enough, which is no failure.
pub(crate) fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}
