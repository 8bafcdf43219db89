//! What the system says is free.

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
