//! The progress bar, which appears on a terminal once a job has run for a moment.

use std::io::{IsTerminal, Write, stderr};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressDrawTarget};
use primeroll::Sieve;

const DELAY: Duration = Duration::from_millis(500);
const REDRAW: Duration = Duration::from_millis(200);
const CELLS: usize = 20;

/// Runs `job` on `sieve`, with a bar on standard error that is gone when it returns.
pub(crate) fn with_bar<T>(sieve: Sieve, job: impl FnOnce(Sieve) -> T) -> T {
    if !stderr().is_terminal() || std::env::var_os("TERM").is_some_and(|name| name == "dumb") {
        return job(sieve);
    }
    let bar = ProgressBar::with_draw_target(None, ProgressDrawTarget::hidden());
    let began = Instant::now();
    let updated = bar.clone();
    let sieve = sieve.on_progress(move |progress| {
        let is_first = updated.length().is_none();
        updated.set_length(progress.total);
        updated.set_position(progress.done);
        if is_first && began.elapsed() < DELAY {
            updated.reset_eta(); // Work from saved state took no time, and must not count towards the rate.
        }
    });

    let (running, ended) = channel::<()>();
    std::thread::scope(|scope| {
        // If there is no thread to draw it, the job runs without a bar.
        _ = std::thread::Builder::new().spawn_scoped(scope, move || {
            if ended.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
                draw(&describe(&bar));
                while ended.recv_timeout(REDRAW) == Err(RecvTimeoutError::Timeout) {
                    draw(&describe(&bar));
                }
                draw("");
            }
        });
        // Dropped when the job returns or panics, which ends the drawing.
        let _running = running;
        job(sieve)
    })
}

/// The most useful parts come first, as a narrow terminal cuts the rest.
fn describe(bar: &ProgressBar) -> String {
    bar.tick();
    let share = bar.position() as f64 / bar.length().unwrap_or(0).max(1) as f64;
    let cells = "█".repeat((share * CELLS as f64) as usize);
    let mut left = String::from("starting");
    let mut rate = String::new();
    if bar.per_sec() > 0.0 {
        left = format!("{} left", HumanDuration(bar.eta()));
        rate = format!("{:.2e} integers/s", bar.per_sec());
    }
    format!("{:>5}%  {left:15}  {cells:░<CELLS$}  {rate} ", (100.0 * share) as u32)
}

/// Replaces the cursor's line with `text`. Wrapping is off meanwhile, and the cursor goes back to the margin, so
/// neither a narrow terminal nor an echoed `^C` can start a second line, which indicatif would leave behind.
fn draw(text: &str) {
    _ = stderr().write_all(format!("\r\x1b[K\x1b[?7l{text}\x1b[?7h\r").as_bytes());
}
