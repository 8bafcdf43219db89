//! What the system says is free.

/// What this process could still take, in bytes. `None` where there is no limit, or the system does not say.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FreeMemory {
    /// Pages that it could fill, within the machine's memory and its control groups.
    pub(super) physical: Option<u64>,
    /// Pages that it could map, filled or not, within its resource limits.
    pub(super) address_space: Option<u64>,
}

impl FreeMemory {
    /// Asks the system, which takes some tens of microseconds.
    #[cfg(any(target_os = "linux", target_os = "android"))]
    pub(crate) fn now() -> Self {
        use super::{cgroup, procfs};

        let root = std::path::Path::new("/");
        let physical = [procfs::available_memory(root), cgroup::free_memory(root)].into_iter().flatten().min();
        Self { physical, address_space: procfs::free_address_space(root) }
    }

    /// Asks the system.
    #[cfg(any(target_os = "macos", windows))]
    pub(crate) fn now() -> Self {
        let mut system = sysinfo::System::new();
        system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
        // It stays 0 if the system did not answer.
        Self { physical: Some(system.available_memory()).filter(|&bytes| bytes > 0), address_space: None }
    }

    /// This system is not asked.
    #[cfg(not(any(target_os = "linux", target_os = "android", target_os = "macos", windows)))]
    pub(crate) fn now() -> Self {
        Self::default()
    }

    /// What the heap could grow by. In a 32-bit process that is at most 2 GiB, however much the machine has.
    pub(crate) fn bytes(self) -> Option<u64> {
        let least = [self.physical, self.address_space].into_iter().flatten().min()?;
        Some(least.min(isize::MAX as u64))
    }
}
