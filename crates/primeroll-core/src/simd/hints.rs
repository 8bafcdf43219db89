//! Hints to the CPU and to the compiler. Neither changes a result.

/// Asks the CPU to start loading `address`, which need not be valid.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults and changes no memory, and every x86-64 CPU has SSE.
    unsafe {
        core::arch::x86_64::_mm_prefetch::<{ core::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults and changes no memory.
    unsafe {
        core::arch::asm!("prfm pldl1keep, [{0}]", in(reg) address.addr(), options(nomem, nostack, preserves_flags));
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    let _ = address;
}

/// Asks the CPU to start loading `len` bytes from `start`, which need not be valid.
#[inline(always)]
pub fn prefetch_bytes(start: *const u8, len: usize) {
    for line in 0..len.div_ceil(64) {
        prefetch(start.wrapping_add(64 * line));
    }
}

/// Returns `value`, a machine word, in a register, where the compiler can no longer see what it is.
///
/// That keeps a crossing loop as it is written. Otherwise LLVM gives each hit a counter of its own, or moves the
/// positions to a vector and back. Unlike `black_box`, it costs no instruction.
#[inline(always)]
pub fn opaque<T: bytemuck::Pod>(value: T) -> T {
    #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), target_pointer_width = "64"))]
    let value = {
        const { assert!(size_of::<T>() == 8) };
        let mut word: u64 = bytemuck::cast(value);
        // SAFETY: the assembly is only a comment.
        unsafe { core::arch::asm!("/* {0} */", inout(reg) word, options(pure, nomem, nostack, preserves_flags)) };
        bytemuck::cast(word)
    };
    value
}

/// Marks a branch as seldom taken.
#[cold]
#[inline(always)]
pub fn rarely() {}
