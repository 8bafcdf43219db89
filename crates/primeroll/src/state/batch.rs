//! How much a saved job sieves at once. A stop loses the batch in hand.

use std::time::Duration;

use primeroll_wide::WideSpan;

/// A batch should take about this long. Shorter ones sieve less efficiently, the more so the higher they lie, so each
/// 1e8 of the root adds a second.
const SECONDS: f64 = 4.0;
const ROOT_PER_EXTRA_SECOND: f64 = 1e8;

/// The least that it aims for, however often the job is saved.
const MIN_SECONDS: f64 = 0.01;

/// The first batch has this many integers for each second that it should take. It shows the real rate.
const OPENING_RATE: f64 = 1e8;
const WIDE_OPENING_RATE: f64 = 1e6;

pub(super) struct Batch {
    pub(super) starts: WideSpan,
    /// How long it should take.
    pub(super) seconds: f64,
    /// Whether it ends the starts on its side of 2^64. The rate on the other side is another.
    pub(super) is_last_of_side: bool,
}

impl Batch {
    /// The batch that begins `rest`, where the last one did `rate` integers a second.
    pub(super) fn first_of(rest: WideSpan, rate: Option<f64>, save_interval: Duration) -> Self {
        // Above 2^64 a batch has no set-up that grows with the height.
        let (narrow, _) = rest.split(0);
        let root = narrow.map_or(0, |narrow| narrow.first.isqrt()) as f64;
        let opening_rate = if narrow.is_some() { OPENING_RATE } else { WIDE_OPENING_RATE };
        let side = narrow.map_or(rest, WideSpan::from);
        let seconds = (SECONDS + root / ROOT_PER_EXTRA_SECOND).min(save_interval.as_secs_f64().max(MIN_SECONDS));
        // Where set-up alone takes that long, each batch would be shorter than the last, and so slower still.
        let least = root.max(opening_rate * MIN_SECONDS);
        let len = (rate.unwrap_or(opening_rate) * seconds).max(least);
        let starts = if side.len() as f64 > 1.5 * len { side.prefix(len as u128) } else { side };
        Self { starts, seconds, is_last_of_side: starts == side }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slow_set_up_does_not_shrink_batches_to_nothing() {
        for (first, least) in [(0, 1_000_000), (10_u128.pow(16), 100_000_000), (1 << 64, 10_000)] {
            let (rest, mut rate) = (WideSpan { first, last: first + 10_u128.pow(12) }, None);
            for _ in 0..20 {
                let len = Batch::first_of(rest, rate, Duration::ZERO).starts.len();
                assert!(len >= least, "{len} from {first}");
                rate = Some(len as f64 / 0.05);
            }
        }
    }
}
