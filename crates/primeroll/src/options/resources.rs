//! How much of the machine a job may take.

/// The caller's limits. Where one is `None`, the machine decides.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Resources {
    pub(crate) threads: Option<usize>,
    /// In bytes.
    pub(crate) memory_limit: Option<u64>,
}
