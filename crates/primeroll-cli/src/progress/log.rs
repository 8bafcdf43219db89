//! The plain lines about a job: one note if it is very long, and those of `--progress`.

use std::time::{Duration, Instant};

use primeroll::Progress;

use super::time::{in_words, share};
use crate::messages::tell_progress;

/// A job that has more than this left gets a note, once its pace has had time to settle.
const LONG_JOB: Duration = Duration::from_secs(3600);
const SETTLING: Duration = Duration::from_secs(3);

/// One that has more than this left before it has done anything is told at once, as its tables may take a while.
const VERY_LONG_JOB: Duration = Duration::from_secs(86_400);

/// The wait between two lines doubles from the first of these to the second.
const FIRST_WAIT: Duration = Duration::from_secs(1);
const LONGEST_WAIT: Duration = Duration::from_secs(60);

pub(super) struct Log {
    began: Instant,
    /// When the next line is due, if any is.
    next_line: Option<Duration>,
    /// It is taken when the note is given.
    advice: Option<&'static str>,
}

impl Log {
    pub(super) fn new(has_lines: bool, advice: Option<&'static str>) -> Self {
        Self { began: Instant::now(), next_line: has_lines.then_some(FIRST_WAIT), advice }
    }

    pub(super) fn update(&mut self, progress: Progress, note: impl Fn(&str)) {
        let elapsed = self.began.elapsed();
        if let Some(remaining) = progress.remaining.filter(|&remaining| remaining > LONG_JOB)
            && (elapsed >= SETTLING || (progress.done == 0 && remaining > VERY_LONG_JOB))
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
