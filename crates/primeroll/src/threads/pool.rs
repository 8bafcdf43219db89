//! Running one function on several threads.

use super::monitor::Monitor;
use crate::error::Error;

/// How many threads a job takes when it is not told.
pub fn default_threads() -> usize {
    #[cfg(feature = "rayon")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "rayon"))]
    return 1;
}

/// Calls `work` once for each of `workers`, side by side, and returns the results or the first error.
///
/// The calls must not wait for each other: a busy pool may run them one after another.
pub(crate) fn for_each_worker<W: Send, T: Send>(
    workers: &mut [W],
    monitor: &Monitor<'_>,
    work: impl Fn(&mut W) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    let work = |worker: &mut W| monitor.cancel_on_panic(|| work(worker));
    #[cfg(feature = "rayon")]
    if workers.len() > 1 {
        use rayon::prelude::*;
        let threads = workers.len();
        let mut run = || workers.par_iter_mut().with_max_len(1).map(work).collect();
        if threads <= default_threads() {
            return run();
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        return pool.map_err(|error| Error::Threads(std::io::Error::other(error)))?.install(run);
    }
    workers.iter_mut().map(work).collect()
}
