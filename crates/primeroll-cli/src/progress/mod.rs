//! Telling how a long job goes, on standard error: by a bar on a terminal, and by plain lines in a log.

mod bar;
mod log;
mod time;

use std::sync::{Arc, Mutex, PoisonError};

use primeroll::Sieve;

use self::bar::Bar;
pub(crate) use self::bar::make_room;
use self::log::Log;
use crate::messages::note;

/// What a job's progress is shown by.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Display {
    /// Whether `--progress` asks for plain lines.
    pub(crate) lines: bool,
    /// Whether a terminal gets a bar instead. One that the results are streaming to must not.
    pub(crate) bar: bool,
    /// What would help, should the job be very long. With none, it gets no note of that.
    pub(crate) advice: Option<&'static str>,
}

impl Display {
    /// For a stream of results, which can be shared out but not saved.
    pub(crate) fn of_stream(lines: bool, has_end: bool) -> Self {
        Self { lines, bar: false, advice: has_end.then_some("--shard I/N spreads it over several machines") }
    }

    /// Runs `job` on `sieve`, and shows how it goes.
    pub(crate) fn show<T>(self, sieve: Sieve, job: impl FnOnce(Sieve) -> T) -> T {
        let bar = Bar::on_terminal().filter(|_| self.bar && !self.lines).map(Arc::new);
        let log = Mutex::new(Log::new(self.lines, self.advice));
        let tell = |text: &str| {
            make_room();
            note(text);
        };
        let updated = bar.clone();
        let sieve = sieve.on_note(tell).on_progress(move |progress| {
            updated.iter().for_each(|bar| bar.update(progress));
            log.lock().unwrap_or_else(PoisonError::into_inner).update(progress, tell);
        });
        match bar {
            Some(bar) => bar.draw_during(|| job(sieve)),
            None => job(sieve),
        }
    }
}
