//! Handing over matches some at a time, so that a call through a pointer costs little for each.

use std::ops::ControlFlow;

/// How many matches are handed over at once.
pub(super) const BATCH_LEN: usize = 1024;

/// Some consecutive matches at any height. Each is `base` and a word, so one loop over words serves all heights.
#[derive(Clone, Copy, Debug, Default)]
pub struct Matches<'a> {
    /// It is 0 below 2^64.
    pub(crate) base: u128,
    pub(crate) offsets: &'a [u64],
}

impl<'a> Matches<'a> {
    pub(super) fn of_words(words: &'a [u64]) -> Self {
        Self { base: 0, offsets: words }
    }

    pub(crate) fn iter(self) -> impl DoubleEndedIterator<Item = u128> {
        self.offsets.iter().map(move |&offset| self.base + u128::from(offset))
    }

    /// The batch, unless it is empty.
    pub(crate) fn if_any(self) -> Option<Self> {
        (!self.offsets.is_empty()).then_some(self)
    }
}

/// Receives a batch, which may be empty, and says whether it wants more. Going upwards, it is also told the last
/// integer that has been dealt with.
pub(crate) type Visit<'a> = &'a mut dyn FnMut(Matches<'_>, u128) -> ControlFlow<()>;

/// Passes on `words`, which reach up to their last.
pub(super) fn visit_words(words: &[u64], visit: Visit<'_>) -> ControlFlow<()> {
    match words.last() {
        Some(&last) => visit(Matches::of_words(words), last.into()),
        None => ControlFlow::Continue(()),
    }
}

/// Passes on `matches`, which ascend or descend, as offsets.
pub(super) fn visit_wide(matches: &[u128], visit: Visit<'_>) -> ControlFlow<()> {
    let mut offsets = [0; BATCH_LEN];
    let mut rest = matches;
    while let Some(&first) = rest.first() {
        let len = rest.partition_point(|start| start.abs_diff(first) <= u64::MAX.into()).min(BATCH_LEN);
        let (batch, last) = (&rest[..len], rest[len - 1]);
        let base = if first.max(last) <= u64::MAX.into() { 0 } else { first.min(last) };
        for (offset, start) in offsets.iter_mut().zip(batch) {
            *offset = (start - base) as u64;
        }
        visit(Matches { base, offsets: &offsets[..len] }, last)?;
        rest = &rest[len..];
    }
    ControlFlow::Continue(())
}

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
        visit_words(&batch[..len], visit)?;
        if len < BATCH_LEN {
            return ControlFlow::Continue(());
        }
    }
}

/// The items of `items` one by one.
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

/// Receives how many more matches there are, and the last integer that has been dealt with.
pub(crate) type VisitCount<'a> = &'a mut dyn FnMut(u128, u128) -> ControlFlow<()>;
