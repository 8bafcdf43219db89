//! Running one function on several threads: those of the caller's rayon pool, or else some that end with the call.
//!
//! Rayon's global pool is left alone. Even asking its size would start it for good, after which the caller could not
//! configure it, and a forked child would wait for threads that it does not have.

use std::panic::resume_unwind;
use std::sync::{Mutex, PoisonError};
use std::thread;

use super::monitor::Monitor;
use crate::error::Error;

/// Calls `work` on `workers` side by side, and returns the first error. It starts a thread for each but the first.
///
/// The calls must take their work from a common supply, and not wait for each other: a busy pool may run them one
/// after another, and a worker whose thread cannot start is left out.
pub(crate) fn for_each_worker<W: Send>(
    workers: &mut [W],
    monitor: &Monitor<'_>,
    work: impl Fn(&mut W) -> Result<(), Error> + Sync,
) -> Result<(), Error> {
    // The others are cancelled by the first that fails, so its error is the one that tells why.
    let failure = Mutex::new(None);
    let work = |worker: &mut W| {
        if let Err(error) = monitor.cancel_on_failure(|| work(worker)) {
            let mut failure = failure.lock().unwrap_or_else(PoisonError::into_inner);
            if matches!(*failure, None | Some(Error::Cancelled)) {
                *failure = Some(error);
            }
        }
    };
    match workers {
        [] => {}
        [only] => work(only),
        #[cfg(feature = "rayon")]
        _ if super::size::installed_pool_size().is_some_and(|size| size >= workers.len()) => {
            use rayon::prelude::*;
            workers.par_iter_mut().with_max_len(1).for_each(work);
        }
        [first, others @ ..] => thread::scope(|scope| {
            let mut threads = Vec::new();
            for worker in others {
                let Ok(thread) = thread::Builder::new().spawn_scoped(scope, || work(worker)) else { break };
                threads.push(thread);
            }
            work(first);
            for thread in threads {
                thread.join().unwrap_or_else(|panic| resume_unwind(panic));
            }
        }),
    }
    failure.into_inner().unwrap_or_else(PoisonError::into_inner).map_or(Ok(()), Err)
}
