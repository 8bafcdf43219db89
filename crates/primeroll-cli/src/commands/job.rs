//! `count`, `sum` and `gaps`.

use primeroll::tasks::{BuiltIn, Cumulative, RunningTotals};
use primeroll::{Error, Report};

use super::print;
use crate::failure::Failure;
use crate::number::Number;
use crate::options::{JobOptions, announce_shard};
use crate::progress::{self, Display};
use crate::signals::stop_flag;

pub(super) fn run(task: &impl BuiltIn, options: &JobOptions) -> Result<(), Failure> {
    print_report(&report(task, options)?, options.json)
}

/// Runs `task`, or if there is a `step`, prints its running totals as they become known.
pub(super) fn run_by_steps(task: impl Cumulative, step: Option<Number>, options: &JobOptions) -> Result<(), Failure> {
    let Some(step) = step else { return run(&task, options) };
    let totals = RunningTotals::new(task, step)?;
    if options.json {
        return run(&totals, options);
    }
    let printer = totals.clone();
    let totals = totals.on_row(move |x, result| {
        progress::make_room();
        Ok(print(printer.print_row(x, result).as_bytes())?)
    });
    match report(&totals, options) {
        Err(Failure::Sieve(Error::Reduction(error))) => {
            Err(error.downcast().map_or_else(|error| Error::Reduction(error).into(), |unprinted| *unprinted))
        }
        outcome => outcome.map(drop),
    }
}

fn report(task: &impl BuiltIn, options: &JobOptions) -> Result<Report, Failure> {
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
        report => Ok(report?),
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
