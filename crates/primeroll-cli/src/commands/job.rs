//! `count`, `sum` and `gaps`.

use primeroll::tasks::BuiltIn;
use primeroll::{Error, Report};

use super::print;
use crate::failure::Failure;
use crate::options::{JobOptions, announce_shard};
use crate::progress::Display;
use crate::signals::stop_flag;

pub(super) fn run(task: &impl BuiltIn, options: &JobOptions) -> Result<(), Failure> {
    let range = options.range.range()?;
    let mut sieve = options.selection.apply(options.sieve.sieve())?.shard(announce_shard(options.shard.as_ref()));
    sieve = sieve.split(options.split()).check(options.check);
    let mut advice = "--state DIR saves its work as it goes, and --shard I/N spreads it over several machines";
    if let Some(directory) = &options.state {
        sieve = sieve.state(directory, options.save_every).cancel_on(stop_flag().map_err(Failure::Signals)?);
        advice = "Its --state lets it stop and go on, and --shard I/N spreads a job over several machines";
    }
    let display = Display { lines: options.sieve.wants_progress(), bar: true, advice: Some(advice) };
    match display.show(sieve, |sieve| sieve.report(task, range)) {
        Err(Error::Cancelled) => Err(Failure::NoAnswer(
            "stopped by a signal. All but the last seconds of work are saved: run the same command to go on".into(),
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
