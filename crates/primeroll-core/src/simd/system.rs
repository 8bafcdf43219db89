//! The cache sizes as the operating system tells them, for CPUs that a program cannot ask.

/// The sizes of the data caches at levels 1, 2 and 3, from sysfs.
#[cfg(all(any(feature = "std", test), any(target_os = "linux", target_os = "android")))]
pub(super) fn cache_sizes() -> [Option<usize>; 3] {
    let mut sizes = [None; 3];
    for index in 0..8 {
        let read =
            |name| std::fs::read_to_string(std::format!("/sys/devices/system/cpu/cpu0/cache/index{index}/{name}"));
        let (Ok(level), Ok(kind), Ok(size)) = (read("level"), read("type"), read("size")) else { continue };
        if let Ok(level @ 1..=3) = level.trim().parse::<usize>()
            && let Ok(kibibytes) = size.trim().trim_end_matches('K').parse::<usize>()
            && kind.trim() != "Instruction"
        {
            sizes[level - 1] = kibibytes.checked_mul(1024);
        }
    }
    sizes
}

/// The sizes of the data caches at levels 1, 2 and 3, from `sysctl`. Performance level 0 is the fastest kind of core,
/// where there are several.
#[cfg(target_vendor = "apple")]
pub(super) fn cache_sizes() -> [Option<usize>; 3] {
    use core::ffi::{CStr, c_char, c_int, c_void};

    unsafe extern "C" {
        fn sysctlbyname(
            name: *const c_char,
            value: *mut c_void,
            len: *mut usize,
            new_value: *mut c_void,
            new_len: usize,
        ) -> c_int;
    }
    let read = |name: &CStr| {
        // The values have 4 or 8 bytes, and these CPUs are little-endian.
        let (mut value, mut len) = (0_u64, size_of::<u64>());
        // SAFETY: the name ends in a NUL, `value` has room for `len` bytes, and a null new value sets nothing.
        let status =
            unsafe { sysctlbyname(name.as_ptr(), (&raw mut value).cast(), &mut len, core::ptr::null_mut(), 0) };
        if status == 0 { usize::try_from(value).ok() } else { None }
    };
    [
        read(c"hw.perflevel0.l1dcachesize").or_else(|| read(c"hw.l1dcachesize")),
        read(c"hw.perflevel0.l2cachesize").or_else(|| read(c"hw.l2cachesize")),
        read(c"hw.l3cachesize"),
    ]
}

/// The sizes of the data caches at levels 1, 2 and 3, from `GetLogicalProcessorInformation`.
#[cfg(windows)]
pub(super) fn cache_sizes() -> [Option<usize>; 3] {
    const RELATION_CACHE: u32 = 2;
    const INSTRUCTION_CACHE: u32 = 1;

    /// `SYSTEM_LOGICAL_PROCESSOR_INFORMATION`, with its union read as a `CACHE_DESCRIPTOR`.
    #[derive(Clone, Copy, Default)]
    #[repr(C)]
    struct Information {
        processor_mask: usize,
        relationship: u32,
        cache: Descriptor,
    }

    #[derive(Clone, Copy, Default)]
    #[repr(C, align(8))]
    struct Descriptor {
        level: u8,
        associativity: u8,
        line_size: u16,
        size: u32,
        kind: u32,
        reserved: u32,
    }

    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetLogicalProcessorInformation(buffer: *mut Information, len: *mut u32) -> i32;
    }

    // It describes one group of at most 64 processors, with a few entries for each.
    let mut entries = alloc::vec![Information::default(); 1024];
    let mut len = size_of_val(&entries[..]) as u32;
    let mut sizes = [None; 3];
    // SAFETY: `entries` has room for `len` bytes, and every bit pattern is a valid entry.
    if unsafe { GetLogicalProcessorInformation(entries.as_mut_ptr(), &mut len) } != 0 {
        for Information { relationship, cache, .. } in &entries[..len as usize / size_of::<Information>()] {
            if *relationship == RELATION_CACHE && cache.kind != INSTRUCTION_CACHE && (1..=3).contains(&cache.level) {
                sizes[usize::from(cache.level) - 1].get_or_insert(cache.size as usize);
            }
        }
    }
    sizes
}

/// Nothing tells them here.
#[cfg(not(any(
    all(any(feature = "std", test), any(target_os = "linux", target_os = "android")),
    target_vendor = "apple",
    windows
)))]
pub(super) fn cache_sizes() -> [Option<usize>; 3] {
    [None; 3]
}

/// On x86-64 both sources can be asked. The system need not know, but it must not disagree.
#[cfg(all(test, target_arch = "x86_64"))]
#[test]
fn the_system_agrees_with_the_cpu_on_the_nearest_cache() {
    if let ([Some(system), ..], [Some(cpu), ..]) = (cache_sizes(), super::cpuid::cache_sizes()) {
        // The cores of a hybrid CPU differ by up to half.
        assert!((cpu / 2..=cpu * 2).contains(&system), "{system} against {cpu}");
    }
}
