//! Running a shard of a range from its last checkpoint, and saving new ones.

use std::time::Instant;

use primeroll_wide::WideSpan;

use super::batch::Batch;
use super::checkpoint::Checkpoint;
use super::directory::Directory;
use super::saver::{Saver, Saving};
use crate::error::Error;
use crate::options::{Observer, Resources};
use crate::shard::Shard;
use crate::tasks::{Difference, Job, Method, Report, Runner, Settings, Summary};
use crate::threads::{Monitor, reported_len};

/// Runs what is left of one shard of `job`.
pub(crate) fn resume(
    job: Job,
    shard: Shard,
    saving: &Saving,
    settings: Settings,
    observer: &Observer,
) -> Result<Report, Error> {
    let directory = Directory::new(&saving.directory);
    let fresh = Checkpoint::fresh(job, shard);
    let total = fresh.rest.map_or(0, reported_len);
    let monitor = Monitor::new(observer, total);

    // A finished shard needs no lock, so it can be read from a disk that is now read-only.
    let seen = directory.load(&fresh.report)?;
    if let Some(Checkpoint { report, rest: None, .. }) = &seen
        && !settings.check
    {
        monitor.skip(total);
        return Ok(report.clone());
    }
    // A job that is refused leaves no file.
    let seen = seen.unwrap_or_else(|| fresh.clone());
    let mut method = method_for_rest(&seen, settings)?;
    let file = directory.lock(shard)?;
    let checkpoint = directory.load(&fresh.report)?.unwrap_or_else(|| fresh.clone());
    if checkpoint != seen {
        method = method_for_rest(&checkpoint, settings)?;
    }

    let saver = Saver::new(checkpoint, file, saving.interval)?;
    let mut run = ShardRun { saver, directory, resources: settings.resources, monitor };
    if let Some(starts) = fresh.rest {
        let outcome = run.finish(method, settings, starts);
        run.saver.save()?;
        outcome?;
    }
    Ok(run.saver.checkpoint.report)
}

/// How to do the starts that are left, if there are any.
fn method_for_rest(checkpoint: &Checkpoint, settings: Settings) -> Result<Option<Method>, Error> {
    let Some(rest) = checkpoint.rest else { return Ok(None) };
    match go_on_with(&checkpoint.terms, settings)? {
        Some(method) => Ok(Some(method)),
        None => Ok(Some(Method::first(&checkpoint.report.job, settings, rest)?)),
    }
}

/// Saved work from zero goes on with its own parameters, unless a sieve is named.
fn go_on_with(saved: &Option<Difference>, settings: Settings) -> Result<Option<Method>, Error> {
    let Some(difference) = saved.as_ref().filter(|_| settings.engine.may_count_from_zero()) else { return Ok(None) };
    difference.check_memory(settings.resources)?;
    Ok(Some(Method::FromZero(difference.clone())))
}

/// A shard whose file is locked.
struct ShardRun<'a> {
    saver: Saver,
    directory: Directory<'a>,
    resources: Resources,
    monitor: Monitor<'a>,
}

impl ShardRun<'_> {
    /// Does the rest of the shard's `starts` by `method`, and then the check if one is wanted.
    fn finish(&mut self, method: Option<Method>, settings: Settings, starts: WideSpan) -> Result<(), Error> {
        let (first_integers, check_integers) = settings.stages(reported_len(starts));
        let rest_len = self.saver.checkpoint.rest_len();
        let scale = starts.len().div_ceil(u64::MAX.into());
        let (rest_integers, _) = settings.stages((rest_len / scale) as u64);
        // All saved work goes into the first report, so that a progress bar does not take it for speed.
        let saved_integers = first_integers - rest_integers;
        let unreported = if method.is_some() { 0 } else { saved_integers };
        match method {
            Some(Method::Sieve(runner)) => {
                self.saver.checkpoint.terms = None;
                self.monitor.skip(saved_integers);
                self.monitor.begin_stage(rest_integers, rest_len);
                self.run_batches(*runner)?;
            }
            Some(Method::FromZero(difference)) => {
                self.monitor.skip(saved_integers + difference.integers_done(rest_integers));
                self.run_from_zero(difference, rest_integers)?;
            }
            None => {}
        }
        if settings.check {
            self.saver.save()?;
            let second = self.run_again(settings, starts, unreported, check_integers)?;
            let Report { job, summary, .. } = &self.saver.checkpoint.report;
            summary.confirm(&second, job.task)?;
            self.saver.checkpoint.check = None;
        }
        Ok(())
    }

    fn run_batches(&mut self, mut runner: Runner) -> Result<(), Error> {
        let mut rate = None;
        while let Some(rest) = self.saver.checkpoint.rest {
            let Batch { starts: batch, seconds, is_last_of_side } = Batch::first_of(rest, rate, self.saver.interval);
            let began = Instant::now();
            let summary = runner.run(batch, &self.monitor)?;
            rate = Some(batch.len() as f64 / began.elapsed().as_secs_f64().max(1e-6)).filter(|_| !is_last_of_side);
            self.add(summary, rest.above(batch.last));
            if batch != rest && self.saver.is_due(seconds / 2.0) {
                self.saver.save()?;
            }
        }
        Ok(())
    }

    fn run_from_zero(&mut self, mut difference: Difference, integers: u64) -> Result<(), Error> {
        self.saver.run_difference(
            |saved| &mut saved.terms,
            &mut difference,
            self.resources,
            &self.monitor,
            integers,
        )?;
        let summary = difference.summary();
        if !summary.is_possible(self.saver.checkpoint.rest) {
            return Err(self.directory.damaged(self.saver.checkpoint.report.shard, "its terms add up to no result"))?;
        }
        self.saver.checkpoint.terms = None;
        self.add(summary, None);
        Ok(())
    }

    /// The result of a second run, which stands for `integers` after `done` more. A second sieve saves nothing.
    fn run_again(&mut self, settings: Settings, starts: WideSpan, done: u64, integers: u64) -> Result<Summary, Error> {
        let Self { saver, resources, monitor, .. } = self;
        let method = match go_on_with(&saver.checkpoint.check, settings)? {
            Some(method) => method,
            None => Method::second(&saver.checkpoint.report.job, settings, starts)?,
        };
        let Method::FromZero(mut difference) = method else {
            monitor.skip(done);
            return method.run(starts, *resources, monitor, integers);
        };
        monitor.skip(done + difference.integers_done(integers));
        saver.run_difference(|saved| &mut saved.check, &mut difference, *resources, monitor, integers)?;
        Ok(difference.summary())
    }

    /// Records the result for all starts before `rest`.
    fn add(&mut self, summary: Summary, rest: Option<WideSpan>) {
        let checkpoint = &mut self.saver.checkpoint;
        checkpoint.report.join(summary);
        checkpoint.rest = rest;
    }
}
