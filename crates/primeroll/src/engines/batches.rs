//! Handing over matches some at a time, so that a call through a pointer costs little for each.

use std::ops::ControlFlow;

/// How many matches are handed over at once.
const BATCH_LEN: usize = 1024;

/// Receives some consecutive matches, and says whether it wants more.
pub(crate) type Visit<'a> = &'a mut dyn FnMut(&[u64]) -> ControlFlow<()>;

/// Any iterator, taken a batch at a time.
pub(super) trait Fill {
    /// Writes the next items to `batch`, and returns how many. They are fewer than fit only at the end.
    fn fill(&mut self, batch: &mut [u64]) -> usize;
}

impl<I: Iterator<Item = u64>> Fill for I {
    fn fill(&mut self, batch: &mut [u64]) -> usize {
        let mut len = 0;
        for (slot, item) in batch.iter_mut().zip(self) {
            *slot = item;
            len += 1;
        }
        len
    }
}

/// Passes all of `items` to `visit`, until that breaks.
pub(super) fn in_batches(items: &mut dyn Fill, visit: Visit<'_>) -> ControlFlow<()> {
    let mut batch = [0; BATCH_LEN];
    loop {
        let len = items.fill(&mut batch);
        if len > 0 {
            visit(&batch[..len])?;
        }
        if len < BATCH_LEN {
            return ControlFlow::Continue(());
        }
    }
}

/// The same items one by one again.
pub(super) fn one_by_one(items: &mut dyn Fill) -> impl Iterator<Item = u64> {
    let mut batch = [0; BATCH_LEN];
    let mut left = BATCH_LEN..BATCH_LEN;
    std::iter::from_fn(move || {
        if left.start == BATCH_LEN {
            left = 0..items.fill(&mut batch);
        }
        Some(batch[left.next()?])
    })
}
