//! The progress bar, which appears on a terminal once a job has run for a moment.

use std::io::{IsTerminal, Write, stderr};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use primeroll::Progress;

use super::time::{in_words, share};

const DELAY: Duration = Duration::from_millis(500);
const REDRAW: Duration = Duration::from_millis(200);
const CELLS: usize = 20;

static IS_DRAWN: AtomicBool = AtomicBool::new(false);

/// The latest report.
pub(super) struct Bar(Mutex<Option<Progress>>);

impl Bar {
    /// A bar, if standard error can show one.
    pub(super) fn on_terminal() -> Option<Self> {
        let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        (stderr().is_terminal() && !is_dumb).then_some(Self(Mutex::new(None)))
    }

    pub(super) fn update(&self, progress: Progress) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Some(progress);
    }

    /// Runs `job`. The bar is gone when it returns.
    pub(super) fn draw_during<T>(&self, job: impl FnOnce() -> T) -> T {
        let (running, ended) = channel::<()>();
        std::thread::scope(|scope| {
            // If there is no thread to draw it, the job runs without a bar.
            _ = std::thread::Builder::new().spawn_scoped(scope, move || {
                if ended.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
                    draw(&self.describe());
                    while ended.recv_timeout(REDRAW) == Err(RecvTimeoutError::Timeout) {
                        draw(&self.describe());
                    }
                    make_room();
                }
            });
            // Dropped when the job returns or panics, which ends the drawing.
            let _running = running;
            job()
        })
    }

    /// The most useful parts come first, as a narrow terminal cuts the rest.
    fn describe(&self) -> String {
        let progress = *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let share = progress.map_or(0.0, share);
        let cells = "█".repeat((share * CELLS as f64) as usize);
        let left = match progress.and_then(|progress| progress.remaining) {
            Some(time) => format!("{} left", in_words(time)),
            None if share > 0.0 => String::new(),
            None => "starting".into(),
        };
        format!("{:>5}%  {left:16}  {cells:░<CELLS$} ", (100.0 * share) as u32)
    }
}

/// Takes the bar away, if one is drawn, so that a line of text can take its place.
pub(crate) fn make_room() {
    if IS_DRAWN.load(Ordering::Relaxed) {
        draw("");
    }
}

/// Replaces the cursor's line with `text`. Wrapping is off meanwhile, and the cursor goes back to the margin, so
/// neither a narrow terminal nor an echoed `^C` can start a second line.
fn draw(text: &str) {
    IS_DRAWN.store(!text.is_empty(), Ordering::Relaxed);
    _ = stderr().write_all(format!("\r\x1b[K\x1b[?7l{text}\x1b[?7h\r").as_bytes());
}
