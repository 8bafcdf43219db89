//! An allocator that counts each thread's bytes, so that tests of memory can run side by side.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

/// What a piece of code did with the heap.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    /// The bytes that it still held at the end.
    pub held: isize,
    /// The most that it held at once.
    pub peak: isize,
    /// How often it asked for memory.
    pub allocations: u64,
    /// The largest block that it freed or moved.
    pub largest_release: usize,
}

thread_local! {
    static USAGE: Cell<Usage> = const { Cell::new(Usage { held: 0, peak: 0, allocations: 0, largest_release: 0 }) };
}

/// Install this as the `#[global_allocator]` of a test.
#[derive(Debug)]
pub struct Counting;

// SAFETY: every request goes to the system allocator unchanged, and the counters allocate nothing.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let usage = USAGE.get();
        let held = usage.held + layout.size() as isize;
        USAGE.set(Usage { held, peak: usage.peak.max(held), allocations: usage.allocations + 1, ..usage });
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let usage = USAGE.get();
        USAGE.set(Usage {
            held: usage.held - layout.size() as isize,
            largest_release: usage.largest_release.max(layout.size()),
            ..usage
        });
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(block, layout) }
    }
}

/// Runs `code`, and returns its result with what it did on this thread.
///
/// # Panics
/// If [`Counting`] is not the global allocator.
pub fn measure<T>(code: impl FnOnce() -> T) -> (T, Usage) {
    USAGE.take();
    drop(std::hint::black_box(Box::new(0)));
    assert_eq!(USAGE.take().allocations, 1, "the counting allocator is not installed");
    (code(), USAGE.get())
}
