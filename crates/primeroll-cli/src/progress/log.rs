//! The plain lines about a job: one note if it is very long, and those of `--progress`.

use std::time::{Duration, Instant};

use primeroll::Progress;

use super::time::{in_words, share};
use crate::messages::tell_progress;

/// A job gets a note once it has had more than this left for that long, as its first pace may be that of its set-up.
const LONG_JOB: Duration = Duration::from_secs(3600);
const SETTLING: Duration = Duration::from_secs(3);

/// An estimate that comes this early is not from a pace, but from a cost model. If it is several times too long for
/// any error of that, the note comes at once, since such a job's tables take a while.
const EARLY: Duration = Duration::from_millis(250);
const VERY_LONG_JOB: Duration = Duration::from_secs(5 * 3600);

/// The wait between two lines doubles from the first of these to the second.
const FIRST_WAIT: Duration = Duration::from_secs(1);
const LONGEST_WAIT: Duration = Duration::from_secs(60);

pub(super) struct Log {
    began: Instant,
    /// When the next line is due, if any is.
    next_line: Option<Duration>,
    /// Since when it has looked long.
    long_since: Option<Duration>,
    /// It is taken when the note is given.
    advice: Option<&'static str>,
}

impl Log {
    pub(super) fn new(has_lines: bool, advice: Option<&'static str>) -> Self {
        Self { began: Instant::now(), next_line: has_lines.then_some(FIRST_WAIT), long_since: None, advice }
    }

    pub(super) fn update(&mut self, progress: Progress, note: impl Fn(&str)) {
        let elapsed = self.began.elapsed();
        let long_time = progress.remaining.filter(|&remaining| remaining > LONG_JOB);
        self.long_since = long_time.and(self.long_since.or(Some(elapsed)));
        if let (Some(remaining), Some(since)) = (long_time, self.long_since)
            && (elapsed - since >= SETTLING || (elapsed < EARLY && remaining > VERY_LONG_JOB))
            && let Some(advice) = self.advice.take()
        {
            note(&format!("this job will take about {}. {advice}", in_words(remaining)));
        }

        let is_finished = progress.done == progress.total;
        if self.next_line.is_some_and(|due| elapsed >= due || is_finished) {
            let left =
                progress.remaining.filter(|_| !is_finished).map(|time| format!(", about {} left", in_words(time)));
            // Rounding down keeps 100% for the end.
            let percent = if is_finished { 100.0 } else { ((share(progress) * 1e4).floor() / 100.0).min(99.99) };
            tell_progress(format_args!("{percent:.2}% after {} s{}", elapsed.as_secs(), left.unwrap_or_default()));
            self.next_line = (!is_finished).then_some(elapsed + elapsed.min(LONGEST_WAIT));
        }
    }
}
