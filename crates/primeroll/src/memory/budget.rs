//! How many threads a job gets, and how much memory each.

use super::system::FreeMemory;
use crate::error::Error;
use crate::options::Resources;
use crate::threads::default_threads;

/// What is taken to be free where the system does not say.
const ASSUMED_FREE: u64 = if usize::BITS < 64 { 2 << 30 } else { 4 << 30 };

/// The address space that a thread takes before it allocates anything: 2 MiB of stack, and the 128 MiB that glibc
/// maps to find an aligned arena of half that size.
const THREAD_ADDRESS_SPACE: u64 = 130 << 20;

/// What a job would like, in bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MemoryNeeds {
    pub(crate) shared: u64,
    pub(crate) per_thread: u64,
    /// What one thread can make do with.
    pub(crate) least: u64,
}

/// What a job gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MemoryBudget {
    pub(crate) threads: usize,
    /// The bytes that its one thread must keep within, if that is less than it would like.
    pub(crate) limit: Option<u64>,
}

impl MemoryBudget {
    /// Fits a job that has work for `useful_threads` into the caller's limits and into what is `free`.
    pub(crate) fn new(
        resources: Resources,
        needs: MemoryNeeds,
        useful_threads: usize,
        free: FreeMemory,
    ) -> Result<Self, Error> {
        let allowance = allowance(resources.memory_limit, free.bytes(), needs.least)?;
        let fitting = allowance.saturating_sub(needs.shared) / needs.per_thread;
        if fitting == 0 {
            return Ok(Self { threads: 1, limit: Some(allowance) });
        }
        let mut most = fitting.min(useful_threads as u64);
        if let Some(bytes) = free.address_space {
            most = most.min(bytes.saturating_sub(needs.shared) / (needs.per_thread + THREAD_ADDRESS_SPACE));
        }
        let threads = match most {
            0 | 1 => 1,
            _ if !cfg!(feature = "rayon") => 1,
            _ => resources.threads.unwrap_or_else(default_threads).min(most as usize),
        };
        Ok(Self { threads, limit: None })
    }
}

/// Fails unless this process can still take `bytes`. The system is not asked about less than a mebibyte.
///
/// ```
/// assert!(primeroll::system::check_free_memory(1000).is_ok());
/// ```
///
/// # Errors
/// [`Error::Memory`], given the machine's free memory and, on Linux, the process's control groups and resource limits.
pub fn check_free_memory(bytes: u64) -> Result<(), Error> {
    let free = if bytes < 1 << 20 { None } else { FreeMemory::now().bytes() };
    allowance(None, free, bytes).map(drop)
}

/// The bytes that a job may take, or an error if it cannot have the `least` that it needs.
fn allowance(limit: Option<u64>, free: Option<u64>, least: u64) -> Result<u64, Error> {
    if let Some(available) = [limit, free].into_iter().flatten().min()
        && available < least
    {
        return Err(Error::Memory { needed: least, available });
    }
    let share = match (limit, free) {
        (None, free) => free.unwrap_or(ASSUMED_FREE) / 2,
        (Some(limit), None) => limit,
        // The rest of the program needs some too.
        (Some(limit), Some(free)) => limit.min(free / 4 * 3),
    };
    Ok(share.max(least))
}

#[cfg(all(test, feature = "rayon"))]
mod tests {
    use super::*;

    const MIB: u64 = 1 << 20;

    /// The threads and the limit of a job that would like 8 threads of 10 MiB, and 20 MiB to share. All is in MiB.
    fn fit(limit: Option<u64>, physical: Option<u64>, address_space: Option<u64>) -> Result<(usize, Option<u64>), u64> {
        let [memory_limit, physical, address_space] = [limit, physical, address_space].map(|size| Some(size? * MIB));
        let needs = MemoryNeeds { shared: 20 * MIB, per_thread: 10 * MIB, least: 4 * MIB };
        let resources = Resources { threads: Some(8), memory_limit };
        match MemoryBudget::new(resources, needs, 100, FreeMemory { physical, address_space }) {
            Ok(budget) => Ok((budget.threads, budget.limit.map(|bytes| bytes / MIB))),
            Err(Error::Memory { available, .. }) => Err(available / MIB),
            Err(error) => panic!("{error}"),
        }
    }

    #[test]
    fn a_job_gives_up_threads_then_memory_and_is_then_refused() {
        assert_eq!(fit(None, None, None), Ok((8, None)));
        assert_eq!(fit(None, Some(100), None), Ok((3, None)));
        assert_eq!(fit(None, Some(40), None), Ok((1, Some(20))));
        assert_eq!(fit(None, Some(5), None), Ok((1, Some(4))));
        assert_eq!(fit(None, Some(3), None), Err(3));
    }

    #[test]
    fn a_callers_limit_can_pass_half_of_what_is_free_but_not_all() {
        assert_eq!(fit(Some(70), Some(100), None), Ok((5, None)));
        assert_eq!(fit(Some(1000), Some(32), None), Ok((1, Some(24))));
        assert_eq!(fit(Some(1000), Some(3), None), Err(3));
        assert_eq!(fit(Some(2), Some(100), None), Err(2));
    }

    #[test]
    fn threads_are_charged_for_their_address_space() {
        assert_eq!(fit(None, Some(9000), Some(500)), Ok((3, None)));
        assert_eq!(fit(None, Some(9000), Some(100)), Ok((1, None)));
        assert_eq!(fit(None, Some(9000), Some(40)), Ok((1, Some(20))));
    }
}
