//! `count`, `sum` and `gaps`.

use primeroll::{Error, Report, Selection, Task};

use super::print;
use crate::bar::with_bar;
use crate::failure::Failure;
use crate::options::{JobOptions, announce_shard};
use crate::signals::stop_flag;

pub(super) fn run(task: Task, options: JobOptions, selection: Selection) -> Result<(), Failure> {
    let range = options.range.range()?;
    let mut sieve = options.sieve.sieve().select(selection).shard(announce_shard(options.shard.as_ref()));
    sieve = sieve.split(options.split()).check(options.check);
    if let Some(directory) = &options.state {
        sieve = sieve.state(directory, options.save_every).cancel_on(stop_flag().map_err(Failure::Signals)?);
    }
    match with_bar(sieve, |sieve| sieve.run_wide(task, range)) {
        Err(Error::Cancelled) => Err(Failure::NoAnswer(
            "stopped by a signal. All but the last batch of work is saved: run the same command to go on".into(),
        )),
        report => print_report(&report?, options.json),
    }
}

pub(super) fn print_report(report: &Report, json: bool) -> Result<(), Failure> {
    let text = if json {
        serde_json::to_string(report).map_err(|error| Failure::Write(error.into()))? + "\n"
    } else {
        report.to_string()
    };
    print(text.as_bytes())
}
