//! How much a saved count sieves at once. Its rows come in no order, so a stop loses the piece in hand.

use primeroll_core::internal::Span;

/// A piece should take about this long. Shorter ones sieve less efficiently, the more so the higher they lie, so each
/// 1e8 of the root adds a second.
const SECONDS: f64 = 4.0;
const ROOT_PER_EXTRA_SECOND: f64 = 1e8;

/// The least that it aims for, however often the job is saved.
const MIN_SECONDS: f64 = 0.01;

/// The integers that the first piece is taken to do in a second. It shows the real rate.
const OPENING_RATE: f64 = 1e8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Pace {
    save_seconds: f64,
    /// In integers a second.
    rate: f64,
}

impl Pace {
    pub(super) fn new(save_seconds: f64) -> Self {
        Self { save_seconds, rate: OPENING_RATE }
    }

    /// Notes that a piece of `len` integers took so many `seconds`.
    pub(super) fn observe(&mut self, len: u64, seconds: f64) {
        self.rate = len as f64 / seconds.max(1e-6);
    }

    /// The length of the piece that begins `rest`.
    pub(super) fn piece_len(self, rest: Span) -> u64 {
        let root = rest.first.isqrt() as f64;
        let seconds = (SECONDS + root / ROOT_PER_EXTRA_SECOND).min(self.save_seconds.max(MIN_SECONDS));
        // Where set-up alone takes that long, each piece would be shorter than the last, and so slower still.
        let len = (self.rate * seconds).max(root).max(OPENING_RATE * MIN_SECONDS);
        if rest.len() as f64 > 1.5 * len { len as u64 } else { rest.len() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slow_set_up_does_not_shrink_pieces_to_nothing() {
        for (first, least) in [(0, 1_000_000), (10_u64.pow(16), 100_000_000)] {
            let (rest, mut pace) = (Span { first, last: first + 10_u64.pow(12) }, Pace::new(0.0));
            for _ in 0..20 {
                let len = pace.piece_len(rest);
                assert!(len >= least, "{len} from {first}");
                pace.observe(len, 0.05);
            }
        }
    }
}
