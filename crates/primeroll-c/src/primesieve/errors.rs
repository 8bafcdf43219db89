//! libprimesieve's way to fail: a line on standard error, `errno`, and a special value.

use std::ffi::c_int;
use std::io::Write;

use crate::status::{Failure, catch};

/// `PRIMESIEVE_ERROR`.
pub(super) const ERROR: u64 = u64::MAX;

unsafe extern "C" {
    /// Where C's `errno` lies for this thread. Rust's own "last error" is another variable on Windows.
    #[cfg_attr(any(target_os = "linux", target_os = "wasi"), link_name = "__errno_location")]
    #[cfg_attr(any(target_vendor = "apple", target_os = "freebsd"), link_name = "__error")]
    #[cfg_attr(any(target_os = "android", target_os = "netbsd", target_os = "openbsd"), link_name = "__errno")]
    #[cfg_attr(windows, link_name = "_errno")]
    safe fn errno_location() -> *mut c_int;
}

/// Runs the body of the C function `name`, and gives `None` if it fails.
///
/// Callers test `errno` to tell a failure. So success restores it, whatever system calls have left there.
pub(super) fn attempt<T>(name: &str, work: impl FnOnce() -> Result<T, Failure>) -> Option<T> {
    let errno = errno_location();
    // SAFETY: it is this thread's variable.
    let before = unsafe { *errno };
    let outcome = catch(work).inspect_err(|failure| {
        // With no standard error there is nobody to tell.
        let _ = writeln!(std::io::stderr(), "{name}: {}", failure.message);
    });
    // SAFETY: it is this thread's variable.
    unsafe { *errno = if outcome.is_ok() { before } else { libc::EDOM } };
    outcome.ok()
}
