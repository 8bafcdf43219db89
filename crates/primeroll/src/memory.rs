//! How many threads a job gets, and how much memory each.

use primeroll_core::span::Span;
use primeroll_eratosthenes::Tuning;

use crate::threads::default_threads;
use crate::{Error, Sieve};

/// A job that needs less than this is not held to the machine's memory, which saves asking.
const TRIFLE: u64 = 128 << 20;

/// What is taken to be free where the system does not say.
const ASSUMED_FREE: u64 = 4 << 30;

/// A thread is not worth starting for fewer integers than this.
const INTEGERS_PER_THREAD: u64 = 1 << 18;

/// What a job would like, in bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Needs {
    pub(crate) shared: u64,
    pub(crate) per_thread: u64,
    /// What one thread can make do with.
    pub(crate) least: u64,
}

/// What a job gets.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grant {
    pub(crate) threads: usize,
    /// The bytes that its one thread must keep within, if that is less than it would like.
    pub(crate) squeeze: Option<u64>,
}

impl Grant {
    pub(crate) fn tuning(self) -> Tuning {
        self.squeeze.map_or_else(Tuning::default, |bytes| Tuning::default().within_memory(bytes))
    }
}

impl Needs {
    pub(crate) fn new(shared: u64, per_thread: u64) -> Self {
        Self { shared, per_thread, least: Tuning::MIN_MEMORY }
    }
}

impl Sieve {
    /// Refuses options that no range could be run with.
    pub(crate) fn check_options(&self) -> Result<(), Error> {
        self.grant(Span { first: 0, last: 0 }, Needs::new(0, 1)).map(drop)
    }

    pub(crate) fn grant(&self, span: Span, needs: Needs) -> Result<Grant, Error> {
        let worthwhile = if cfg!(feature = "rayon") {
            usize::try_from(span.len() / INTEGERS_PER_THREAD).unwrap_or(usize::MAX)
        } else {
            1
        };
        let threads = match self.threads {
            Some(0) => return Err(Error::ZeroThreads),
            _ if worthwhile <= 1 => 1,
            threads => threads.unwrap_or_else(default_threads).min(worthwhile),
        };
        let wanted = needs.per_thread.saturating_mul(threads as u64).saturating_add(needs.shared);
        let available = match self.memory_limit {
            Some(available) if available < needs.least => return Err(Error::Memory { needed: needs.least, available }),
            Some(limit) => limit,
            None if wanted <= TRIFLE => wanted,
            None => (free_memory().unwrap_or(ASSUMED_FREE) / 2).max(needs.least),
        };
        Ok(match available.saturating_sub(needs.shared) / needs.per_thread {
            0 => Grant { threads: 1, squeeze: Some(available) },
            fitting => Grant { threads: fitting.min(threads as u64) as usize, squeeze: None },
        })
    }
}

/// The bytes that this process could still take, where the system says: Linux does, and so do its control groups.
pub(crate) fn free_memory() -> Option<u64> {
    let read = |path: &str| std::fs::read_to_string(path).ok();
    let info = read("/proc/meminfo")?;
    let kibibytes: u64 =
        info.lines().find_map(|line| line.strip_prefix("MemAvailable:")?.trim_end_matches("kB").trim().parse().ok())?;

    // A batch scheduler sets its limit on a group above the process's own.
    let groups = read("/proc/self/cgroup").unwrap_or_default();
    let own_group = std::path::Path::new(groups.lines().find_map(|line| line.strip_prefix("0::")).unwrap_or("/"));
    let limits = own_group
        .ancestors()
        .filter_map(|group| read(&format!("/sys/fs/cgroup{}/memory.max", group.display()))?.trim().parse().ok());
    Some(limits.fold(kibibytes.saturating_mul(1024), u64::min))
}
