//! Running a share of the terms of one count or sum.
//!
//! All shards must have the same parameters. So those never depend on the machine, and a shard that finds another's
//! file takes them from there, in case another release wrote it.

use primeroll_combinatorial::Parameters;

use super::checkpoint::Checkpoint;
use super::directory::Directory;
use super::saver::{Saver, Saving};
use crate::error::Error;
use crate::options::{Observer, Resources};
use crate::shard::Shard;
use crate::tasks::{Difference, Job, Report, Settings, best_parameters, shard_steps};
use crate::threads::{Monitor, reported_len};

/// Runs what is left of one shard of `job`, which is split by terms.
pub(crate) fn resume_terms(
    job: Job,
    shard: Shard,
    saving: &Saving,
    settings: Settings,
    observer: &Observer,
) -> Result<Report, Error> {
    let directory = Directory::new(&saving.directory);
    let total = job.starts(shard).map_or(1, reported_len);
    let monitor = Monitor::new(observer, total);
    let fresh = Checkpoint::fresh(job, shard);

    let seen = match directory.load(&fresh.report)? {
        Some(saved) if saved.is_finished() => {
            monitor.skip(total);
            return Ok(saved.report);
        }
        Some(saved) => saved,
        None => planned(fresh, directory.any_shard()?, settings.check),
    };
    // A job that is refused leaves no file.
    for difference in seen.terms.iter().chain(&seen.check) {
        difference.check_memory(settings.resources)?;
    }
    let file = directory.lock(shard)?;
    let checkpoint = directory.load(&seen.report)?.unwrap_or(seen);

    let mut saver = Saver::new(checkpoint, file, saving.interval)?;
    let outcome = finish(&mut saver, settings.resources, &monitor, settings.stages(total));
    saver.save()?;
    outcome?;
    Ok(saver.checkpoint.report)
}

/// Gives a fresh checkpoint its shares, with the parameters of `other` if that is of the same job.
fn planned(mut checkpoint: Checkpoint, other: Option<Checkpoint>, check: bool) -> Checkpoint {
    let Report { job, shard, .. } = &checkpoint.report;
    let (Some(quantity), Some(span)) = (job.quantity(), job.span) else { return checkpoint };
    let (terms, second) = match other.filter(|other| other.report.job == *job) {
        Some(other) => (other.terms, other.check),
        None => (None, None),
    };
    let parameters = terms.map(|terms| terms.parameters()).or_else(|| best_parameters(quantity, span));
    let parameters = parameters.expect("a job that ends too high for terms is refused");
    let others = second.map_or_else(|| parameters.iter().map(Parameters::other).collect(), |check| check.parameters());
    let steps = shard_steps(*shard);
    checkpoint.terms = Some(Difference::new(&parameters, steps));
    checkpoint.check = check.then(|| Difference::new(&others, steps));
    checkpoint
}

fn finish(saver: &mut Saver, resources: Resources, monitor: &Monitor<'_>, integers: (u64, u64)) -> Result<(), Error> {
    let Checkpoint { terms, check, .. } = saver.checkpoint.clone();
    let done = |difference: &Option<Difference>, integers| match difference {
        Some(difference) => difference.integers_done(integers),
        None => integers,
    };
    monitor.skip(done(&terms, integers.0) + done(&check, integers.1));
    if let Some(mut terms) = terms {
        saver.run_difference(|saved| &mut saved.terms, &mut terms, resources, monitor, integers.0)?;
    }
    if let Some(mut check) = check {
        saver.run_difference(|saved| &mut saved.check, &mut check, resources, monitor, integers.1)?;
    }
    Ok(())
}
