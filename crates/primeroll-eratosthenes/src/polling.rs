//! Long work that a caller can break off.

use core::convert::Infallible;
use core::ops::ControlFlow;

/// The work between two polls, which takes some milliseconds.
pub const POLL_WORK: u64 = 1 << 23;

/// Takes steps until none is left, or until `go_on` breaks. Each `step` returns its work.
pub(crate) fn run_steps<B>(
    mut step: impl FnMut() -> Option<u64>,
    mut go_on: impl FnMut() -> ControlFlow<B>,
) -> ControlFlow<B> {
    let mut work = 0;
    while let Some(more) = step() {
        work += more;
        if work >= POLL_WORK {
            go_on()?;
            work = 0;
        }
    }
    ControlFlow::Continue(())
}

/// The answer of a caller who never stops.
pub(crate) fn always() -> ControlFlow<Infallible> {
    ControlFlow::Continue(())
}
