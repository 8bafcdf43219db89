//! How much of the machine a job may take.

/// The caller's limits. Where one is `None`, the machine decides.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Resources {
    pub(crate) threads: Option<usize>,
    /// In bytes.
    pub(crate) memory_limit: Option<u64>,
}

impl Resources {
    /// These limits, with no more memory than `bytes`.
    pub(crate) fn within(self, bytes: u64) -> Self {
        Self { memory_limit: Some(self.memory_limit.map_or(bytes, |limit| limit.min(bytes))), ..self }
    }
}
