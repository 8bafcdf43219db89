//! Turning signals into errors, or into a request to save and stop.

use std::ffi::c_int;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Instant;

use signal_hook::consts::{SIGINT, SIGTERM};

/// Signals this close to the first are the same request: `timeout` signals both its child and its process group,
/// and a launcher forwards the Ctrl-C that the terminal has already sent.
const SAME_REQUEST_MILLIS: u64 = 1000;

/// Makes a write past the limit of `ulimit -f` fail as any other does, where SIGXFSZ would end the process.
pub(crate) fn ignore_file_size_signal() {
    #[cfg(unix)]
    // SAFETY: no handler is installed, and the call takes no pointer.
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN)
    };
}

/// A flag that SIGINT, SIGTERM and SIGHUP set. A SIGINT a second or more after the first of them ends the process.
pub(crate) fn stop_flag() -> io::Result<Arc<AtomicBool>> {
    let flag = Arc::new(AtomicBool::new(false));
    let began = Instant::now();
    // The earliest time of any signal, counted from `began`.
    let earliest_millis = Arc::new(AtomicU64::new(u64::MAX));
    for signal in stop_signals()? {
        let flag = Arc::clone(&flag);
        let earliest_millis = Arc::clone(&earliest_millis);
        let handler = move || {
            let now = began.elapsed().as_millis() as u64;
            let earliest = earliest_millis.fetch_min(now, Ordering::Relaxed).min(now);
            if signal == SIGINT && now - earliest >= SAME_REQUEST_MILLIS {
                signal_hook::low_level::exit(1);
            }
            flag.store(true, Ordering::Relaxed);
        };
        // SAFETY: the handler uses only atomics, `clock_gettime` and `_exit`, which are async-signal-safe. It neither
        // allocates nor panics.
        unsafe { signal_hook::low_level::register(signal, handler) }?;
    }
    Ok(flag)
}

/// SIGHUP is left alone if it is ignored, so that a job under `nohup` outlives its terminal.
#[cfg(unix)]
fn stop_signals() -> io::Result<Vec<c_int>> {
    // SAFETY: `sigaction` is a C struct of integers and optional pointers, for which all zeros are valid.
    let mut on_hangup: libc::sigaction = unsafe { std::mem::zeroed() };
    // SAFETY: with a null new action, the call only writes the present one to `on_hangup`, which is valid for that.
    if unsafe { libc::sigaction(libc::SIGHUP, std::ptr::null(), &mut on_hangup) } != 0 {
        return Err(io::Error::last_os_error());
    }
    let mut signals = vec![SIGINT, SIGTERM];
    if on_hangup.sa_sigaction != libc::SIG_IGN {
        signals.push(libc::SIGHUP);
    }
    Ok(signals)
}

#[cfg(not(unix))]
fn stop_signals() -> io::Result<Vec<c_int>> {
    Ok(vec![SIGINT, SIGTERM])
}
