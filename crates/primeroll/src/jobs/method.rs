//! The choice, by estimated cost, between sieving a range and taking the difference of two computations from zero.

use primeroll_wide::WideSpan;

use crate::engines::{Engine, Settings};
use crate::error::Error;
use crate::from_zero::{ALL_STEPS, Difference, Shortcut, Sieving};
use crate::threads::Monitor;

/// No computation from zero is quicker than this, so a shorter sieve does not ask.
const LEAST_NANOSECONDS: f64 = 5e4;

/// A lack of memory may make a job this many times slower, or slower still if it then ends within a year.
const BEARABLE_SLOWDOWN: f64 = 2.0;
const YEAR_NANOSECONDS: f64 = 3.156e16;

/// The caller is told where that makes it this many times slower, and it takes a second or more.
const NOTED_SLOWDOWN: f64 = 1.5;
const NOTED_NANOSECONDS: f64 = 1e9;

/// The difference that does `starts`, or `None` if they are to be sieved. A named engine decides, and otherwise the cost.
pub(crate) fn difference<V>(
    shortcut: Option<&Shortcut<V>>,
    settings: Settings,
    starts: WideSpan,
    monitor: &Monitor<'_>,
) -> Result<Option<Difference>, Error> {
    let Some(shortcut) = shortcut.filter(|shortcut| is_allowed(shortcut, settings)) else { return Ok(None) };
    faster_than((shortcut.sieving_nanoseconds)(starts), shortcut, settings, starts, monitor)
}

/// Whether the engine leaves `shortcut` open. A sieve that is named does all work that there is.
fn is_allowed<V>(shortcut: &Shortcut<V>, settings: Settings) -> bool {
    settings.engine.may_count_from_zero() || shortcut.sieving == Sieving::Never
}

/// What to do next of some starts.
pub(super) enum Choice {
    FromZero(Difference),
    Sieve(WideSpan),
}

/// The way to do all of the `rest`, or else its first step. The `previous` difference ended just before it.
pub(super) fn choose<V>(
    shortcut: Option<&Shortcut<V>>,
    settings: Settings,
    rest: WideSpan,
    previous: Option<&Difference>,
    monitor: &Monitor<'_>,
) -> Result<Choice, Error> {
    let shortcut = shortcut.filter(|shortcut| is_allowed(shortcut, settings));
    let Some((shortcut, steps)) = shortcut.and_then(|shortcut| Some((shortcut, shortcut.steps?))) else {
        return Ok(difference(shortcut, settings, rest, monitor)?.map_or(Choice::Sieve(rest), Choice::FromZero));
    };
    // Each step needs only one computation, as it starts where the last one ended.
    let up_to = |span: WideSpan| {
        faster_than((shortcut.sieving_nanoseconds)(span), shortcut, settings, WideSpan { first: 0, ..span }, monitor)
    };
    let step = steps.first_of(rest);
    let chosen = match previous {
        Some(previous) => up_to(step)?.map(|upper| upper.above(previous)),
        None if step == rest || step.first == 0 => difference(Some(shortcut), settings, step, monitor)?,
        None => faster_than(2.0 * (shortcut.sieving_nanoseconds)(step), shortcut, settings, step, monitor)?,
    };
    Ok(match chosen {
        Some(difference) => Choice::FromZero(difference),
        // The first step may be short. Once a whole one is quicker to sieve, so are all that follow.
        None if step.len() < steps.len && up_to(rest.prefix(steps.len))?.is_some() => Choice::Sieve(step),
        None => Choice::Sieve(rest),
    })
}

/// The difference that does `starts`, if it is forced, or takes less than the nanoseconds of `sieving`.
fn faster_than<V>(
    sieving: f64,
    shortcut: &Shortcut<V>,
    settings: Settings,
    starts: WideSpan,
    monitor: &Monitor<'_>,
) -> Result<Option<Difference>, Error> {
    let is_forced = settings.engine == Engine::Combinatorial || shortcut.sieving == Sieving::Never;
    let sieving = if is_forced { f64::INFINITY } else { sieving };
    if sieving < LEAST_NANOSECONDS {
        return Ok(None);
    }
    let Some(best) = shortcut.best(starts, ALL_STEPS).ok().filter(|best| best.nanoseconds() < sieving) else {
        return Ok(None);
    };

    let bearable = YEAR_NANOSECONDS.max(BEARABLE_SLOWDOWN * best.nanoseconds());
    let fitted = best.fitted(settings.resources, bearable / best.nanoseconds()).and_then(|fitted| {
        if !settings.is_second_run {
            return Ok(fitted);
        }
        // Beside the smallest parameters there are only larger ones.
        let other = fitted.other();
        other.check_memory(settings.resources).map(|()| other)
    });
    let chosen = match fitted {
        Ok(fitted) => Some(fitted).filter(|fitted| fitted.nanoseconds() < sieving),
        // A sieve makes do with less.
        Err(Error::Memory { .. }) if sieving <= bearable => None,
        Err(error) => return Err(error),
    };

    let nanoseconds = chosen.as_ref().map_or(sieving, Difference::nanoseconds);
    let slowdown = nanoseconds / best.nanoseconds();
    if slowdown >= NOTED_SLOWDOWN && nanoseconds >= NOTED_NANOSECONDS {
        let fallback = if chosen.is_some() { "takes smaller tables" } else { "sieves" };
        monitor.note(format_args!(
            "for want of memory this job {fallback}, and is about {slowdown:.1} times as slow. \
             Full speed needs a memory limit of {} MiB, or none and twice that free",
            best.bytes().div_ceil(1 << 20)
        ));
    }
    Ok(chosen)
}
