//! `count`, `sum` and `gaps`.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use primeroll::{Error, Report, Selection, Task};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::print;
use crate::bar::with_bar;
use crate::failure::Failure;
use crate::options::JobOptions;

pub(super) fn run(task: Task, options: JobOptions, selection: Selection) -> Result<(), Failure> {
    let range = options.range.range()?;
    let mut sieve = options.sieve.sieve().select(selection).shard(options.shard.unwrap_or_default());
    if let Some(directory) = &options.state {
        sieve = sieve.state(directory, options.save_every).cancel_on(stop_flag().map_err(Failure::Signals)?);
    }
    match with_bar(sieve, |sieve| sieve.run(task, range)) {
        Err(Error::Cancelled) => Err(Failure::NoAnswer(
            "stopped by a signal. All but the last batch of work is saved: run the same command to go on".into(),
        )),
        report => print_report(&report?, options.json),
    }
}

/// A flag that SIGINT and SIGTERM set. A second SIGINT ends the process at once.
fn stop_flag() -> std::io::Result<Arc<AtomicBool>> {
    let flag = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register_conditional_shutdown(SIGINT, 1, Arc::clone(&flag))?;
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(&flag))?;
    }
    Ok(flag)
}

pub(super) fn print_report(report: &Report, json: bool) -> Result<(), Failure> {
    let text = if json {
        serde_json::to_string(report).map_err(|error| Failure::Write(error.into()))? + "\n"
    } else {
        report.to_string()
    };
    print(text.as_bytes())
}
