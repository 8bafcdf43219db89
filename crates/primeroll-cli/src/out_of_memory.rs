//! Ending with an error, and not by an abort, when the system refuses memory.
//!
//! An allocator cannot tell whether its caller could go on without the memory, as that of `try_reserve` can. So it only
//! records the refusal, and the abort that any other caller then asks for is turned into an exit.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, Ordering};

static WAS_REFUSED: AtomicBool = AtomicBool::new(false);

/// The system's allocator, which also records that it has refused memory.
#[derive(Debug)]
pub struct Allocator;

fn recorded(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        WAS_REFUSED.store(true, Ordering::Relaxed);
        // The runtime allocates before `main`, which is before any other chance.
        #[cfg(unix)]
        catch_abort();
    }
    block
}

// SAFETY: each method passes its arguments on to `System`, and returns what that returns.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract of `GlobalAlloc::alloc`.
        recorded(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract of `GlobalAlloc::alloc_zeroed`.
        recorded(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the contract of `GlobalAlloc::realloc`, and `block` came from `System`.
        recorded(unsafe { System.realloc(block, layout, new_size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the contract of `GlobalAlloc::dealloc`, and `block` came from `System`.
        unsafe { System.dealloc(block, layout) }
    }
}

/// From now on, an abort or a panic for lack of memory ends the process with a message and status 1.
#[cfg(unix)]
pub(crate) fn report_as_error() {
    // A new thread panics if it cannot map its signal stack.
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if last_call_lacked_memory() {
            use std::io::Write;
            _ = writeln!(std::io::stderr(), "{panic}");
            exit();
        }
        usual_hook(panic);
    }));
    catch_abort();
}

#[cfg(unix)]
fn catch_abort() {
    let handler: extern "C" fn(libc::c_int) = on_abort;
    // SAFETY: the handler uses only atomics, `errno` and async-signal-safe calls. It neither allocates nor panics.
    unsafe { libc::signal(libc::SIGABRT, handler as libc::sighandler_t) };
}

/// An abort cannot be caught here.
#[cfg(not(unix))]
pub(crate) fn report_as_error() {}

/// This also tells of what bypasses [`Allocator`]: the C library, new threads, and the command inside Python.
#[cfg(unix)]
fn last_call_lacked_memory() -> bool {
    std::io::Error::last_os_error().raw_os_error() == Some(libc::ENOMEM)
}

#[cfg(unix)]
extern "C" fn on_abort(signal: libc::c_int) {
    if WAS_REFUSED.load(Ordering::Relaxed) || last_call_lacked_memory() {
        exit();
    }
    // SAFETY: both calls are async-signal-safe, and take no pointer. The abort goes on as if it had no handler.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}

#[cfg(unix)]
fn exit() -> ! {
    const MESSAGE: &str =
        "error: out of memory; raise the limit, such as that of ulimit -v or -d, or use fewer threads\n";
    // SAFETY: both calls are async-signal-safe, and `MESSAGE` is valid for reading its length.
    unsafe {
        libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
        libc::_exit(1)
    }
}
