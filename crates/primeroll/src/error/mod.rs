//! Why a job did not finish.

#[cfg(feature = "serde")]
mod state;

#[cfg(feature = "serde")]
pub use state::StateError;

use crate::total::Total;

/// Any error of a [`Reduction`](crate::Reduction). The `?` operator makes one of most others, and of a string.
pub type ReductionError = Box<dyn std::error::Error + Send + Sync>;

/// Why a [`Sieve`](crate::Sieve) or a [`PrimeTable`](crate::PrimeTable) gave no result.
///
/// ```
/// use primeroll::{Error, Sieve};
/// assert!(matches!(Sieve::new().threads(0).count(..100), Err(Error::ZeroThreads)));
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The thread count is 0.
    #[error("the thread count must be at least 1")]
    ZeroThreads,
    /// Never returned: where the system will not start a thread, the job goes on with fewer.
    #[error("cannot start the threads: {0}")]
    Threads(#[source] std::io::Error),
    /// The work cannot be done within the memory limit, or within what this process can still take. Or it could, but
    /// only by a far slower method that would take over a year.
    #[error("this needs at least {needed} bytes of memory, but only {available} can be used")]
    #[non_exhaustive]
    Memory {
        /// The least that would do, in bytes.
        needed: u64,
        /// The limit, in bytes.
        available: u64,
    },
    /// The caller's flag was set. Finished work has been saved, if there is a state directory.
    #[error("cancelled")]
    Cancelled,
    /// The options do not go together, or not with this task.
    #[error("{reason}")]
    #[non_exhaustive]
    Unsupported {
        /// What cannot be done, and what can.
        reason: &'static str,
    },
    /// The two runs of a [`check`](crate::Sieve::check) gave different results.
    #[error("the check failed: one run gave {first}, and another {second}. Trust neither")]
    #[non_exhaustive]
    Mismatch {
        /// The result of the first run.
        first: String,
        /// That of the second.
        second: String,
    },
    /// Work from zero has come to what cannot be, such as a count that is too far from li(x). The hardware, the saved
    /// state or this crate is faulty.
    #[error("the terms add up to {result}, which cannot be right. Run the job afresh, on other hardware if you can")]
    #[non_exhaustive]
    Implausible {
        /// What it came to.
        result: String,
    },
    /// A value does not fit the type that it was to be written in.
    #[error("the value at {n} is {value}, which the buffer's type cannot hold")]
    #[non_exhaustive]
    Overflow {
        /// The integer.
        n: u128,
        /// The function's value there.
        value: Total,
    },
    /// A [`Reduction`](crate::Reduction) has failed. This is its own error.
    #[error(transparent)]
    Reduction(ReductionError),
    /// Serde cannot write a reduction's value, or cannot read it back.
    #[error("the value cannot be saved: {reason}")]
    #[non_exhaustive]
    Unsavable {
        /// What serde said.
        reason: String,
    },
    /// `PRIMEROLL_SIMD` names no level.
    #[error("{message}")]
    #[non_exhaustive]
    SimdLevel {
        /// What it holds, and what it may hold.
        message: String,
    },
    /// The saved state could not be read or written.
    #[cfg(feature = "serde")]
    #[error(transparent)]
    State(#[from] StateError),
}

impl Error {
    pub(crate) fn unsavable(reason: impl std::fmt::Display) -> Self {
        Self::Unsavable { reason: reason.to_string() }
    }
}

/// Fails with `reason`, which says what would do, if the options are wrong.
pub(crate) fn refuse_if(is_wrong: bool, reason: &'static str) -> Result<(), Error> {
    if is_wrong { Err(Error::Unsupported { reason }) } else { Ok(()) }
}
