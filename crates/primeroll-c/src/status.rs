//! Failures: their codes, their messages, and the guard that keeps a panic from reaching C.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use primeroll::{Error, SelectionError};

/// `primeroll_status`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i32)]
#[allow(missing_docs, reason = "the header describes each")]
pub enum Status {
    Ok = 0,
    Invalid = 1,
    NoPrime = 2,
    Overflow = 3,
    Memory = 4,
    Cancelled = 5,
    State = 6,
    Internal = 7,
}

#[derive(Clone, Debug)]
pub(crate) struct Failure {
    status: Status,
    pub(crate) message: String,
}

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

impl Failure {
    pub(crate) fn new(status: Status, message: impl Display) -> Self {
        Self { status, message: message.to_string() }
    }

    pub(crate) fn invalid(message: impl Display) -> Self {
        Self::new(Status::Invalid, message)
    }

    pub(crate) fn past_last_prime() -> Self {
        Self::new(Status::NoPrime, "that prime is above 2^64")
    }

    pub(crate) fn before_first_prime() -> Self {
        Self::new(Status::NoPrime, "there is no prime below 2")
    }

    /// Makes this the thread's last failure.
    pub(crate) fn report(&self) -> Status {
        let message = CString::new(self.message.replace('\0', " ")).unwrap_or_default();
        // A thread that is ending has nowhere to keep it.
        let _ = MESSAGE.try_with(|last| last.replace(message));
        self.status
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error {
            Error::Memory { .. } => Status::Memory,
            Error::Cancelled => Status::Cancelled,
            Error::Overflow { .. } => Status::Overflow,
            Error::State(_) => Status::State,
            Error::ZeroThreads | Error::Unsupported { .. } | Error::SimdLevel { .. } => Status::Invalid,
            _ => Status::Internal,
        };
        Self::new(status, error)
    }
}

impl From<SelectionError> for Failure {
    fn from(error: SelectionError) -> Self {
        Self::invalid(error)
    }
}

/// Runs `work`, and turns a panic into a failure.
pub(crate) fn catch<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref().copied());
        Err(Failure::new(Status::Internal, format_args!("a fault in primeroll: {}", text.unwrap_or("a panic"))))
    })
}

/// Runs the body of a function that returns a status. Success takes no lock and no memory, as a signal handler needs.
pub(crate) fn guard(work: impl FnOnce() -> Result<(), Failure>) -> Status {
    catch(work).map_or_else(|failure| failure.report(), |()| Status::Ok)
}

/// The message of this thread's last failure.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_error_message() -> *const c_char {
    MESSAGE.try_with(|last| last.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_with_its_message() {
        let message = || MESSAGE.with_borrow(|last| last.to_str().unwrap().to_owned());
        assert_eq!(guard(|| panic!("plain")), Status::Internal);
        assert_eq!(message(), "a fault in primeroll: plain");
        assert_eq!(guard(|| panic!("at\0{}", std::hint::black_box(7))), Status::Internal);
        assert_eq!(message(), "a fault in primeroll: at 7");
    }
}
