//! Handing over matches some at a time, so that a call through a pointer costs little for each.

use std::ops::ControlFlow;

/// How many matches are handed over at once.
const BATCH_LEN: usize = 1024;

/// Receives some consecutive matches, and says whether it wants more.
pub(crate) type Visit<'a> = &'a mut dyn FnMut(&[u64]) -> ControlFlow<()>;

/// Passes all of `items` to `visit`, until that breaks.
pub(super) fn in_batches(mut items: impl Iterator<Item = u64>, visit: Visit<'_>) -> ControlFlow<()> {
    let mut batch = [0; BATCH_LEN];
    loop {
        let mut len = 0;
        for (slot, item) in batch.iter_mut().zip(&mut items) {
            *slot = item;
            len += 1;
        }
        if len > 0 {
            visit(&batch[..len])?;
        }
        if len < BATCH_LEN {
            return ControlFlow::Continue(());
        }
    }
}
