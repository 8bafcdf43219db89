//! The memory left in this process's Linux control groups, of version 1 or 2. See cgroups(7).

use std::fs::read_to_string;
use std::path::Path;

use super::procfs::number_after;

/// Where one version keeps a group's figures. Each covers the groups below it too.
struct Version {
    mount: &'static str,
    limits: &'static [&'static str],
    usage: &'static str,
    /// The lines of `memory.stat` for cached files, and their names and inodes. They count as used, but the kernel drops
    /// them to make room.
    cache_lines: &'static [&'static str],
    /// Version 1 has no line for names and inodes. They are nearly all of the kernel's memory, which has a file.
    cache_file: Option<&'static str>,
}

const VERSION_1: Version = Version {
    mount: "sys/fs/cgroup/memory",
    limits: &["memory.limit_in_bytes"],
    usage: "memory.usage_in_bytes",
    cache_lines: &["total_active_file", "total_inactive_file"],
    cache_file: Some("memory.kmem.usage_in_bytes"),
};

/// Past `memory.high` a process is not killed, but it is throttled.
const VERSION_2: Version = Version {
    mount: "sys/fs/cgroup",
    limits: &["memory.max", "memory.high"],
    usage: "memory.current",
    cache_lines: &["active_file", "inactive_file", "slab_reclaimable"],
    cache_file: None,
};

/// For no limit, version 2 writes `max`, and version 1 a number just short of 2^63.
const NO_LIMIT: u64 = 1 << 62;

/// The bytes left under the tightest limit, if there is any. `root` is that of the file system.
pub(super) fn free_memory(root: &Path) -> Option<u64> {
    let memberships = read_to_string(root.join("proc/self/cgroup")).ok()?;
    let (version, own_group) = memory_group(&memberships)?;
    // A batch scheduler sets its limit on a group above the process's own. A container may see its own group at the
    // top of the mount, under a path that only the host has.
    let mount = root.join(version.mount);
    let groups = Path::new(own_group.trim_start_matches('/')).ancestors();
    groups.filter_map(|group| version.free_in(&mount.join(group))).min()
}

/// The group that accounts for this process's memory. Where both versions are mounted, only one has the controller.
fn memory_group(memberships: &str) -> Option<(Version, &str)> {
    let mut unified = None;
    for line in memberships.lines() {
        let (_hierarchy, rest) = line.split_once(':')?;
        let (controllers, group) = rest.split_once(':')?;
        if controllers.split(',').any(|controller| controller == "memory") {
            return Some((VERSION_1, group));
        }
        if controllers.is_empty() {
            unified = Some((VERSION_2, group));
        }
    }
    unified
}

impl Version {
    fn free_in(&self, group: &Path) -> Option<u64> {
        let read_number = |name: &str| read_to_string(group.join(name)).ok()?.trim().parse::<u64>().ok();
        let limit = self.limits.iter().filter_map(|name| read_number(name)).min().filter(|&limit| limit < NO_LIMIT)?;
        let stat = read_to_string(group.join("memory.stat")).unwrap_or_default();
        let cache_lines = self.cache_lines.iter().filter_map(|name| number_after(name, &stat));
        let cached: u64 = cache_lines.chain(self.cache_file.and_then(read_number)).sum();
        let used = read_number(self.usage).unwrap_or(0).saturating_sub(cached);
        Some(limit.saturating_sub(used))
    }
}

#[cfg(test)]
mod tests {
    use super::super::procfs::tests::root_with;
    use super::*;

    fn free_with(files: &[(&str, &str)]) -> Option<u64> {
        free_memory(root_with(files).path())
    }

    #[test]
    fn version_1_counts_a_group_above_less_what_it_uses() {
        let free = free_with(&[
            ("proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/job/step\n0::/\n"),
            ("sys/fs/cgroup/memory/job/step/memory.limit_in_bytes", "9223372036854771712\n"),
            ("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "1000\n"),
            ("sys/fs/cgroup/memory/job/memory.usage_in_bytes", "700\n"),
            ("sys/fs/cgroup/memory/job/memory.stat", "active_file 1\ntotal_inactive_file 30\ntotal_active_file 20\n"),
        ]);
        assert_eq!(free, Some(350));
    }

    #[test]
    fn version_2_takes_the_group_with_least_left() {
        let free = free_with(&[
            ("proc/self/cgroup", "0::/job/step\n"),
            ("sys/fs/cgroup/job/step/memory.max", "500\n"),
            ("sys/fs/cgroup/job/step/memory.current", "100\n"),
            ("sys/fs/cgroup/job/memory.max", "max\n"),
            ("sys/fs/cgroup/job/memory.high", "1000\n"),
            ("sys/fs/cgroup/job/memory.current", "900\n"),
            ("sys/fs/cgroup/job/memory.stat", "anon 800\nfile 100\ninactive_file 40\nactive_file 10\n"),
        ]);
        assert_eq!(free, Some(150));
    }

    #[test]
    fn the_kernels_cache_of_names_and_inodes_is_free() {
        let version_1 = free_with(&[
            ("proc/self/cgroup", "4:memory:/\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "1000\n"),
            ("sys/fs/cgroup/memory/memory.usage_in_bytes", "900\n"),
            ("sys/fs/cgroup/memory/memory.kmem.usage_in_bytes", "600\n"),
        ]);
        let version_2 = free_with(&[
            ("proc/self/cgroup", "0::/\n"),
            ("sys/fs/cgroup/memory.max", "1000\n"),
            ("sys/fs/cgroup/memory.current", "900\n"),
            ("sys/fs/cgroup/memory.stat", "slab_reclaimable 600\nslab_unreclaimable 50\nslab 650\n"),
        ]);
        assert_eq!([version_1, version_2], [Some(700); 2]);
    }

    #[test]
    fn a_container_finds_its_group_at_the_top_of_the_mount() {
        let membership = ("proc/self/cgroup", "4:memory:/docker/1f\n");
        assert_eq!(free_with(&[membership, ("sys/fs/cgroup/memory/memory.limit_in_bytes", "1000\n")]), Some(1000));
    }

    #[test]
    fn a_full_group_has_nothing_and_an_unlimited_one_says_nothing() {
        let membership = ("proc/self/cgroup", "0::/\n");
        let usage = ("sys/fs/cgroup/memory.current", "1200\n");
        assert_eq!(free_with(&[membership, usage, ("sys/fs/cgroup/memory.max", "1000\n")]), Some(0));
        assert_eq!(free_with(&[membership, usage, ("sys/fs/cgroup/memory.max", "max\n")]), None);
        assert_eq!(free_with(&[]), None);
    }
}
