//! The progress bar, which appears on a terminal once a job has run for a moment.

use std::io::{IsTerminal, stderr};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressState, ProgressStyle};
use primeroll::Sieve;

const DELAY: Duration = Duration::from_millis(500);
const REDRAW: Duration = Duration::from_millis(200);

/// Runs `job` on `sieve`, with a bar on standard error that is gone when it returns.
pub(crate) fn with_bar<T>(sieve: Sieve, job: impl FnOnce(Sieve) -> T) -> T {
    if !stderr().is_terminal() {
        return job(sieve);
    }
    let bar = ProgressBar::with_draw_target(None, ProgressDrawTarget::hidden()).with_style(style());
    let (fed, began) = (bar.clone(), Instant::now());
    let sieve = sieve.on_progress(move |progress| {
        let is_first = fed.length().is_none();
        fed.set_length(progress.total);
        fed.set_position(progress.done);
        if is_first && began.elapsed() < DELAY {
            fed.reset_eta(); // Work from saved state took no time, and must not count towards the rate.
        }
    });

    let (running, ended) = channel::<()>();
    std::thread::scope(|scope| {
        // If there is no thread to draw it, the job runs without a bar.
        _ = std::thread::Builder::new().spawn_scoped(scope, move || {
            if ended.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                bar.tick();
                while ended.recv_timeout(REDRAW) == Err(RecvTimeoutError::Timeout) {
                    bar.tick();
                }
                bar.finish_and_clear();
            }
        });
        let _running = running;
        job(sieve)
    })
}

fn style() -> ProgressStyle {
    let pace = |state: &ProgressState, out: &mut dyn std::fmt::Write| {
        _ = match state.per_sec() {
            rate if rate > 0.0 => write!(out, "{rate:.2e} integers/s, {} left", indicatif::HumanDuration(state.eta())),
            _ => write!(out, "starting"),
        };
    };
    ProgressStyle::with_template("{wide_bar} {percent:>3}%  {pace:42}")
        .map_or_else(|_| ProgressStyle::default_bar(), |style| style.with_key("pace", pace))
}
