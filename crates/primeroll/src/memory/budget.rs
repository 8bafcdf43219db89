//! How many threads a job gets, and how much memory each.

use super::system::free_memory;
use crate::error::Error;
use crate::options::Resources;
use crate::threads::default_threads;

/// A job that needs less than this is not held to the machine's memory, which saves asking.
const SMALL_JOB_BYTES: u64 = 128 << 20;

/// What is taken to be free where the system does not say.
const ASSUMED_FREE: u64 = 4 << 30;

/// What a job would like, in bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MemoryNeeds {
    pub(crate) shared: u64,
    pub(crate) per_thread: u64,
    /// What one thread can make do with.
    pub(crate) least: u64,
}

/// What a job gets.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MemoryBudget {
    pub(crate) threads: usize,
    /// The bytes that its one thread must keep within, if that is less than it would like.
    pub(crate) limit: Option<u64>,
}

impl MemoryBudget {
    /// Fits a job that has work for `useful_threads` into the caller's limits and the machine's.
    pub(crate) fn new(resources: Resources, needs: MemoryNeeds, useful_threads: usize) -> Result<Self, Error> {
        let threads = match resources.threads {
            _ if useful_threads <= 1 => 1,
            threads => threads.unwrap_or_else(default_threads).min(useful_threads),
        };
        let wanted = needs.per_thread.saturating_mul(threads as u64).saturating_add(needs.shared);
        let available = match resources.memory_limit {
            Some(available) if available < needs.least => return Err(Error::Memory { needed: needs.least, available }),
            Some(limit) => limit,
            None if wanted <= SMALL_JOB_BYTES => wanted,
            None => (free_memory().unwrap_or(ASSUMED_FREE) / 2).max(needs.least),
        };
        Ok(match available.saturating_sub(needs.shared) / needs.per_thread {
            0 => Self { threads: 1, limit: Some(available) },
            fitting => Self { threads: fitting.min(threads as u64) as usize, limit: None },
        })
    }
}
