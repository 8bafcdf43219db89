//! The one loop that takes a shard from any checkpoint to its end: saved or not, by sieve or from zero, checked or not.

use primeroll_wide::WideSpan;
use serde::Serialize;

use super::checkpoint::Checkpoint;
use super::job::{Job, Sharing, shard_steps};
use super::method::{Choice, choose};
use super::sweep::Sweep;
use crate::encoding::encode;
use crate::engines::{Request, Settings, Usage, listing_nanoseconds};
use crate::error::Error;
use crate::from_zero::{Difference, Shortcut};
use crate::input::Input;
use crate::reduction::Reduction;
use crate::shard::Shard;
use crate::threads::{Monitor, scaled};

/// What saves a shard's checkpoints.
pub(crate) trait Keeper<V>: Send {
    /// Whether it is time for the next.
    fn is_due(&self) -> bool;

    fn save(&mut self, checkpoint: &Checkpoint<V>) -> Result<(), Error>;
}

/// The keeper of a job that has no state.
pub(crate) struct Unsaved;

impl<V> Keeper<V> for Unsaved {
    fn is_due(&self) -> bool {
        false
    }

    fn save(&mut self, _: &Checkpoint<V>) -> Result<(), Error> {
        Ok(())
    }
}

/// A way to do some starts.
pub(crate) enum Method<I: Input> {
    Sieve(Sweep<I>, WideSpan),
    FromZero(Difference),
}

/// One of the two places where a checkpoint holds work from zero.
type Slot<V> = fn(&mut Checkpoint<V>) -> &mut Option<Difference>;

/// A reduction, and how it is to be run.
pub(crate) struct Run<'a, R: Reduction> {
    pub(crate) reduction: &'a R,
    pub(crate) shortcut: Option<&'a Shortcut<R::Value>>,
    pub(crate) settings: Settings,
    pub(crate) monitor: &'a Monitor<'a>,
    /// What the whole shard stands for on a progress bar.
    pub(crate) integers: u64,
}

impl<R: Reduction> Run<'_, R> {
    /// The value of one `shard` of `job`, with no saved state.
    pub(crate) fn unsaved(&self, job: Job, shard: Shard) -> Result<R::Value, Error> {
        let checkpoint = self.fresh(job, shard, None);
        let method = self.method(&checkpoint)?;
        self.finish(checkpoint, method, &mut Unsaved)
    }

    /// The checkpoint of a `shard` that has done nothing yet.
    ///
    /// All shares of the terms must have the same parameters. So those never depend on the machine, and they are taken
    /// from a `sibling` shard if there is one, in case another release wrote it.
    pub(crate) fn fresh(&self, job: Job, shard: Shard, sibling: Option<Checkpoint<R::Value>>) -> Checkpoint<R::Value> {
        let (mut rest, mut terms, mut check) = (job.starts(shard), None, None);
        if let Sharing::Terms { check: is_checked } = job.sharing {
            rest = None;
            let steps = shard_steps(shard);
            (terms, check) = match sibling {
                Some(sibling) => [sibling.terms, sibling.check].map(|terms| Some(terms?.with_steps(steps))).into(),
                None => {
                    let best = self.shortcut.zip(job.span).and_then(|(shortcut, span)| shortcut.best(span, steps).ok());
                    let other = best.as_ref().filter(|_| is_checked).map(Difference::other);
                    (best, other)
                }
            };
        }
        Checkpoint { job, shard, value: self.reduction.empty(), rest, terms, check }
    }

    /// How to do what is left of the first run, if anything is. It fails if that cannot be done.
    pub(crate) fn method(&self, checkpoint: &Checkpoint<R::Value>) -> Result<Option<Method<R::Input>>, Error> {
        if checkpoint.job.sharing != Sharing::Range {
            checkpoint.check.iter().try_for_each(|check| check.check_memory(self.settings.resources))?;
        }
        self.choose(&checkpoint.job, &checkpoint.terms, checkpoint.rest, None)
    }

    /// Work from zero that is `under_way` goes on with its own parameters, unless a sieve is named.
    fn choose(
        &self,
        job: &Job,
        under_way: &Option<Difference>,
        starts: Option<WideSpan>,
        previous: Option<&Difference>,
    ) -> Result<Option<Method<R::Input>>, Error> {
        let settings = self.settings;
        if let Some(difference) = under_way.as_ref().filter(|_| settings.engine.may_count_from_zero()) {
            difference.check_memory(settings.resources)?;
            return Ok(Some(Method::FromZero(difference.clone())));
        }
        let Some(starts) = starts else { return Ok(None) };
        let starts = match choose(self.shortcut, settings, starts, previous, self.monitor)? {
            Choice::FromZero(difference) => return Ok(Some(Method::FromZero(difference))),
            Choice::Sieve(starts) => starts,
        };
        let request = Request { selection: &job.selection, smooth: job.smooth, settings, usage: Usage::Fold, starts };
        Ok(Some(Method::Sieve(Sweep::new(&self.reduction.input(), request, self.monitor)?, starts)))
    }

    /// Does the rest of the first run by `method`, and then the check if one is wanted. All finished work is saved,
    /// however it ends.
    pub(crate) fn finish(
        &self,
        checkpoint: Checkpoint<R::Value>,
        method: Option<Method<R::Input>>,
        keeper: &mut dyn Keeper<R::Value>,
    ) -> Result<R::Value, Error> {
        let mut state = State { checkpoint, keeper, is_intact: true };
        let (first_integers, check_integers) = self.settings.stages(self.integers);
        let mut outcome = self.first_run(&mut state, method, first_integers);
        if self.settings.check && outcome.is_ok() {
            outcome = state.save().and_then(|()| self.second_run(&mut state, check_integers));
        }
        state.save()?;
        outcome?;
        state.cover(self.reduction, !self.settings.is_second_run)?;
        Ok(state.checkpoint.value)
    }

    fn first_run(
        &self,
        state: &mut State<'_, R::Value>,
        mut method: Option<Method<R::Input>>,
        integers: u64,
    ) -> Result<(), Error> {
        let is_certain = !self.settings.check && !self.settings.is_second_run;
        state.cover(self.reduction, is_certain)?;
        let (job, shard, rest) = (state.checkpoint.job.clone(), state.checkpoint.shard, state.checkpoint.rest);
        // What some of the shard's starts stand for on a progress bar. A share of the terms stands for all.
        let share_of = |starts: Option<WideSpan>| match (job.sharing, starts.zip(job.starts(shard))) {
            (Sharing::Terms { .. }, _) => integers,
            (_, Some((starts, whole))) => scaled(integers, starts.len(), whole.len()),
            _ => 0,
        };
        let mut done = integers - share_of(rest);
        while let Some(this) = method.take() {
            let rest = state.checkpoint.rest;
            let left_after = |span: WideSpan| rest.map_or(0, |rest| share_of(rest.above(span.last)));
            let mut previous = None;
            match this {
                Method::Sieve(sweep, starts) => {
                    state.checkpoint.terms = None;
                    self.begin_sieving(done, share_of(rest) - left_after(starts), starts);
                    let add = |value: &mut _, batch: <R::Input as Input>::Batch<'_>| {
                        self.reduction.add(value, batch).map_err(Error::Reduction)
                    };
                    let join = |part, value| state.join(self.reduction, part, value, is_certain);
                    sweep.fold(self.monitor, || self.reduction.empty(), add, join)?;
                }
                Method::FromZero(difference) => {
                    let (span, left) = (difference.span(), share_of(rest) - left_after(difference.span()));
                    let difference = self.run_terms(state, |saved| &mut saved.terms, difference, done, left)?;
                    // A share of the terms has no value of its own.
                    let Some(shortcut) = self.shortcut.filter(|_| rest.is_some()) else { return Ok(()) };
                    let value = value_of(self.reduction, shortcut, &difference, span)?;
                    state.checkpoint.terms = None;
                    state.join(self.reduction, span, value, is_certain)?;
                    previous = Some(difference);
                }
            }
            done = 0;
            method = self.choose(&job, &None, state.checkpoint.rest, previous.as_ref())?;
        }
        if done > 0 {
            self.monitor.skip(done);
        }
        Ok(())
    }

    /// Does all starts again by other means. That is saved as it goes only if it is one difference.
    fn second_run(&self, state: &mut State<'_, R::Value>, integers: u64) -> Result<(), Error> {
        let run = Run { settings: self.settings.for_second_run(), integers, ..*self };
        let fresh = run.fresh(state.checkpoint.job.clone(), state.checkpoint.shard, None);
        let second = match (run.choose(&fresh.job, &state.checkpoint.check, fresh.rest, None)?, self.shortcut) {
            (Some(Method::FromZero(difference)), Some(shortcut))
                if fresh.rest.is_none_or(|all| all == difference.span()) =>
            {
                let difference = self.run_terms(state, |saved| &mut saved.check, difference, 0, integers)?;
                // The merge compares the shares of the terms.
                let Some(all) = fresh.rest else { return Ok(()) };
                let mut second = State { checkpoint: fresh, keeper: &mut Unsaved, is_intact: true };
                second.join(self.reduction, all, shortcut.value(&difference), false)?;
                second.checkpoint.value
            }
            (method, _) => run.finish(fresh, method, &mut Unsaved)?,
        };
        confirm(&state.checkpoint.value, &second)?;
        state.checkpoint.check = None;
        Ok(())
    }

    /// Reports the integers that are `done`, and has `starts` stand for those that are `left`.
    fn begin_sieving(&self, done: u64, left: u64, starts: WideSpan) {
        if done > 0 {
            self.monitor.skip(done);
        }
        self.monitor.begin_stage(left, starts);
        self.monitor.weigh_by(listing_nanoseconds);
    }

    /// Finishes `difference`, which stands for `left` integers after `done` more, and keeps `slot` up to date with it.
    fn run_terms(
        &self,
        state: &mut State<'_, R::Value>,
        slot: Slot<R::Value>,
        mut difference: Difference,
        done: u64,
        left: u64,
    ) -> Result<Difference, Error> {
        self.monitor.skip(done + difference.integers_done(left));
        let outcome = difference.run(self.settings.resources, self.monitor, left, &mut |so_far| {
            if !state.keeper.is_due() {
                return Ok(());
            }
            *slot(&mut state.checkpoint) = Some(so_far.clone());
            state.save()
        });
        *slot(&mut state.checkpoint) = Some(difference.clone());
        outcome.map(|()| difference)
    }
}

/// A checkpoint on its way, and what saves it.
struct State<'a, V> {
    checkpoint: Checkpoint<V>,
    keeper: &'a mut dyn Keeper<V>,
    /// A merge that fails may leave half of its work in the value, which must then never be saved.
    is_intact: bool,
}

impl<V> State<'_, V> {
    /// Adds the `value` for the `part` of the starts that comes next.
    fn join(
        &mut self,
        reduction: &impl Reduction<Value = V>,
        part: WideSpan,
        value: V,
        is_certain: bool,
    ) -> Result<(), Error> {
        self.is_intact = false;
        reduction.merge(&mut self.checkpoint.value, value).map_err(Error::Reduction)?;
        self.checkpoint.rest = self.checkpoint.rest.and_then(|rest| rest.above(part.last));
        self.is_intact = true;
        self.cover(reduction, is_certain)?;
        if self.checkpoint.rest.is_some() && self.keeper.is_due() { self.save() } else { Ok(()) }
    }

    fn cover(&mut self, reduction: &impl Reduction<Value = V>, is_certain: bool) -> Result<(), Error> {
        let Some(covered) = self.checkpoint.covered(is_certain) else { return Ok(()) };
        reduction.cover(&mut self.checkpoint.value, covered).map_err(Error::Reduction)
    }

    fn save(&mut self) -> Result<(), Error> {
        if self.is_intact { self.keeper.save(&self.checkpoint) } else { Ok(()) }
    }
}

/// The value of a finished `difference` for `span`, unless that cannot be right.
pub(crate) fn value_of<R: Reduction>(
    reduction: &R,
    shortcut: &Shortcut<R::Value>,
    difference: &Difference,
    span: WideSpan,
) -> Result<R::Value, Error> {
    difference.verify()?;
    let value = shortcut.value(difference);
    if !reduction.is_possible(&value, span.range()) {
        return Err(Error::Implausible { result: encode(&value).map_err(Error::unsavable)?.to_string() });
    }
    Ok(value)
}

/// Fails unless the values of two runs are the same, bit for bit.
pub(crate) fn confirm<V: Serialize>(first: &V, second: &V) -> Result<(), Error> {
    let canonical = |value| {
        let mut json = encode(value).map_err(Error::unsavable)?;
        json.sort_fields(&str::to_owned);
        Ok::<_, Error>(json)
    };
    let (first, second) = (canonical(first)?, canonical(second)?);
    if first == second { Ok(()) } else { Err(Error::Mismatch { first: first.to_string(), second: second.to_string() }) }
}
