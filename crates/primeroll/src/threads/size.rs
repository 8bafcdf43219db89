//! How many threads a job may take, found without starting any.

/// How many threads a job takes when it is not told. See [`Sieve::threads`](crate::Sieve::threads).
///
/// ```
/// assert!(primeroll::system::default_threads() >= 1);
/// ```
pub fn default_threads() -> usize {
    #[cfg(feature = "rayon")]
    return installed_pool_size().or_else(configured_size).unwrap_or_else(cores);
    #[cfg(not(feature = "rayon"))]
    return 1;
}

/// The size of the rayon pool that this thread belongs to, if it belongs to one.
#[cfg(feature = "rayon")]
pub(super) fn installed_pool_size() -> Option<usize> {
    rayon::current_thread_index()?;
    Some(rayon::current_num_threads())
}

/// The size that the environment gives a rayon pool, under either of the names that rayon reads. 0 is no size.
#[cfg(feature = "rayon")]
fn configured_size() -> Option<usize> {
    let read = |name| std::env::var(name).ok()?.parse().ok();
    read("RAYON_NUM_THREADS").or_else(|| read("RAYON_RS_NUM_CPUS")).filter(|&size| size > 0)
}

/// Asked only once, since on Linux it reads several files.
#[cfg(feature = "rayon")]
fn cores() -> usize {
    static CORES: std::sync::OnceLock<usize> = std::sync::OnceLock::new();
    *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from))
}
