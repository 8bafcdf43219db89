//! The opaque options, and their setters.

use std::ffi::{CStr, c_char, c_void};
use std::path::PathBuf;
use std::ptr::NonNull;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use primeroll::{Error, Selection, Sieve};

use crate::arguments::{array, required};
use crate::status::{Failure, Status, guard};

/// `primeroll_options`.
#[derive(Debug, Default)]
pub struct Options {
    threads: Option<usize>,
    pub(crate) memory_limit: Option<u64>,
    pub(crate) selection: Selection,
    pub(crate) state: Option<(PathBuf, Duration)>,
    pub(crate) progress: Option<Reporter>,
    pub(crate) is_cancelled: Arc<AtomicBool>,
}

/// `primeroll_progress`.
pub type ProgressFunction = unsafe extern "C" fn(u64, u64, *mut c_void);

/// `primeroll_form`.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Form {
    /// The slope.
    pub a: i64,
    /// The intercept.
    pub b: i64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Reporter {
    function: ProgressFunction,
    context: *mut c_void,
}

// SAFETY: the context is only passed to its function, which the header says may be called on any thread.
unsafe impl Send for Reporter {}
// SAFETY: sharing a reporter only copies the two pointers.
unsafe impl Sync for Reporter {}

impl Reporter {
    fn report(self, done: u64, total: u64) {
        // SAFETY: the caller keeps the function and its context alive while jobs run.
        unsafe { (self.function)(done, total, self.context) }
    }
}

/// The sieve that `options` describe, or the default one for a null pointer.
pub(crate) fn sieve_of(options: Option<&Options>) -> Sieve {
    let Some(options) = options else { return Sieve::new() };
    let mut sieve = Sieve::new().select(options.selection.clone()).cancel_on(options.is_cancelled.clone());
    if let Some(threads) = options.threads {
        sieve = sieve.threads(threads);
    }
    if let Some(bytes) = options.memory_limit {
        sieve = sieve.memory_limit(bytes);
    }
    if let Some((directory, interval)) = &options.state {
        sieve = sieve.state(directory, *interval);
    }
    if let Some(reporter) = options.progress {
        sieve = sieve.on_progress(move |progress| reporter.report(progress.done, progress.total));
    }
    sieve
}

fn set(options: Option<&mut Options>, change: impl FnOnce(&mut Options) -> Result<(), Failure>) -> Status {
    guard(|| change(required(options, "options")?))
}

fn select(options: Option<&mut Options>, selection: impl FnOnce() -> Result<Selection, Failure>) -> Status {
    set(options, |options| {
        options.selection = selection()?;
        Ok(())
    })
}

/// The default options.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_options_new() -> Box<Options> {
    Box::default()
}

/// Frees `options`.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_options_free(options: Option<Box<Options>>) {
    drop(options);
}

/// Sets [`Sieve::threads`].
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_set_threads(options: Option<&mut Options>, threads: usize) -> Status {
    set(options, |options| {
        if threads == 0 {
            return Err(Error::ZeroThreads.into());
        }
        options.threads = Some(threads);
        Ok(())
    })
}

/// Sets [`Sieve::memory_limit`].
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_set_memory_limit(options: Option<&mut Options>, bytes: u64) -> Status {
    set(options, |options| {
        options.memory_limit = Some(bytes);
        Ok(())
    })
}

/// Sets [`Sieve::state`].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn primeroll_set_state(
    options: Option<&mut Options>,
    directory: *const c_char,
    seconds: f64,
) -> Status {
    set(options, |options| {
        required(NonNull::new(directory.cast_mut()), "directory")?;
        // SAFETY: the caller gives a string that ends in a zero.
        let directory = path_of(unsafe { CStr::from_ptr(directory) })?;
        if directory.as_os_str().is_empty() {
            return Err(Failure::invalid("the directory's name is empty"));
        }
        let interval = Duration::try_from_secs_f64(seconds)
            .map_err(|_| Failure::invalid(format_args!("the time between saves cannot be {seconds} seconds")))?;
        options.state = Some((directory, interval));
        Ok(())
    })
}

#[cfg(unix)]
fn path_of(name: &CStr) -> Result<PathBuf, Failure> {
    use std::os::unix::ffi::OsStrExt;
    Ok(std::ffi::OsStr::from_bytes(name.to_bytes()).into())
}

#[cfg(not(unix))]
fn path_of(name: &CStr) -> Result<PathBuf, Failure> {
    name.to_str().map(PathBuf::from).map_err(|_| Failure::invalid("the directory's name is not UTF-8"))
}

/// Sets [`Sieve::on_progress`].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn primeroll_set_progress(
    options: Option<&mut Options>,
    report: Option<ProgressFunction>,
    context: *mut c_void,
) -> Status {
    set(options, |options| {
        options.progress = Some(Reporter { function: required(report, "report")?, context });
        Ok(())
    })
}

/// Sets or clears the flag of [`Sieve::cancel_on`].
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_set_cancelled(options: Option<&Options>, is_cancelled: bool) -> Status {
    guard(|| {
        required(options, "options")?.is_cancelled.store(is_cancelled, Ordering::Relaxed);
        Ok(())
    })
}

/// Selects [`Selection::tuplets`].
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_select_tuplets(options: Option<&mut Options>, size: u32) -> Status {
    select(options, || Ok(Selection::tuplets(size)?))
}

/// Selects a [`Selection::pattern`].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn primeroll_select_pattern(
    options: Option<&mut Options>,
    offsets: *const u64,
    count: usize,
) -> Status {
    // SAFETY: the caller gives `count` offsets.
    select(options, || Ok(Selection::pattern(unsafe { array(offsets, count, "offsets")?.as_ref() })?))
}

/// Selects a [`Selection::progression`].
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_select_progression(options: Option<&mut Options>, modulus: u64, residue: u64) -> Status {
    select(options, || Ok(Selection::progression(modulus, residue)?))
}

/// Selects [`Selection::forms`].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn primeroll_select_forms(
    options: Option<&mut Options>,
    forms: *const Form,
    count: usize,
) -> Status {
    select(options, || {
        // SAFETY: the caller gives `count` forms.
        let forms = unsafe { array(forms, count, "forms")?.as_ref() };
        let pairs: Vec<(i128, i128)> = forms.iter().map(|form| (form.a.into(), form.b.into())).collect();
        Ok(Selection::forms(&pairs)?)
    })
}
