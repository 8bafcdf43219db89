//! Giving up in the midst of a long loop.

use alloc::sync::Arc;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The caller's flag. A loop that finds it set leaves at once, with a result that is then thrown away.
#[derive(Debug, Default)]
pub struct Stop {
    flag: Option<Arc<AtomicBool>>,
    /// The caller may clear the flag again, and a loop that has left must not pass for a finished one.
    was_seen: AtomicBool,
}

impl Stop {
    /// Watches `flag`, if there is one.
    pub fn on(flag: Option<Arc<AtomicBool>>) -> Self {
        Self { flag, was_seen: AtomicBool::new(false) }
    }

    /// Whether the flag is set, or has been at any earlier call.
    #[inline]
    pub fn is_due(&self) -> bool {
        if self.flag.as_ref().is_some_and(|flag| flag.load(Relaxed)) {
            self.was_seen.store(true, Relaxed);
        }
        self.was_seen.load(Relaxed)
    }

    /// `result`, unless a loop may have left early.
    pub fn unless_due<T>(&self, result: T) -> Option<T> {
        (!self.is_due()).then_some(result)
    }
}
