//! What Linux's `/proc` says of the machine's memory and of this process's resource limits. See proc(5).

use std::fs::read_to_string;
use std::path::Path;

/// The soft limits of `ulimit -v` and `ulimit -d` in `limits`, each with the line of `status` that counts against it.
const RESOURCE_LIMITS: [(&str, &str); 2] = [("Max address space", "VmSize:"), ("Max data size", "VmData:")];

/// The bytes that the machine could give without swapping. `root` is that of the file system.
pub(super) fn available_memory(root: &Path) -> Option<u64> {
    let meminfo = read_to_string(root.join("proc/meminfo")).ok()?;
    Some(number_after("MemAvailable:", &meminfo)?.saturating_mul(1024))
}

/// The bytes that this process could still map, if it has a limit.
pub(super) fn free_address_space(root: &Path) -> Option<u64> {
    let limits = read_to_string(root.join("proc/self/limits")).ok()?;
    let free_under = |(limit_name, used_name)| {
        let limit = number_after(limit_name, &limits)?;
        // It starts with the program's name, which need not be UTF-8.
        let status = std::fs::read(root.join("proc/self/status")).unwrap_or_default();
        let used_kibibytes = number_after(used_name, &String::from_utf8_lossy(&status)).unwrap_or(0);
        Some(limit.saturating_sub(used_kibibytes.saturating_mul(1024)))
    };
    RESOURCE_LIMITS.into_iter().filter_map(free_under).min()
}

/// The number that follows `name` at the start of a line. `None` for a word such as `unlimited`.
pub(super) fn number_after(name: &str, text: &str) -> Option<u64> {
    let rest = text.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix([' ', '\t']))?;
    rest.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    /// A file system that holds only `files`, each given by its path and its text.
    pub(in crate::memory) fn root_with(files: &[(&str, &str)]) -> tempfile::TempDir {
        let root = tempfile::tempdir().unwrap();
        for (path, text) in files {
            let path = root.path().join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        root
    }

    #[test]
    fn available_memory_is_read_in_kibibytes() {
        let root = root_with(&[("proc/meminfo", "MemFree:    100 kB\nMemAvailable:   300 kB\n")]);
        assert_eq!(available_memory(root.path()), Some(300 * 1024));
        assert_eq!(available_memory(root_with(&[]).path()), None);
    }

    #[test]
    fn the_tighter_soft_limit_counts_less_what_is_mapped() {
        let cases = [
            ("unlimited", "unlimited", None),
            ("unlimited", "50000", Some(50_000 - 10 * 1024)),
            ("30000", "50000", Some(30_000 - 2 * 1024)),
            ("unlimited", "5000", Some(0)),
        ];
        for (data, address_space, expected) in cases {
            let limits = format!("Max data size   {data}   90000   bytes\nMax address space   {address_space}   90000");
            let status = "Name:\tprimeroll\nVmSize:\t      10 kB\nVmData:\t       2 kB\n";
            let root = root_with(&[("proc/self/limits", &limits), ("proc/self/status", status)]);
            assert_eq!(free_address_space(root.path()), expected, "{limits}");
        }
    }
}
