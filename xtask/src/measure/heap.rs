//! What an engine allocates, by a counting allocator.

use anyhow::{Context, Result};

use crate::shell::{shell, text_of};

/// How far a rolling sieve runs before it is looked at.
const INTEGERS: u64 = 20_000_000;

/// An engine in mid-run.
pub(crate) struct Counted {
    pub(crate) work_per_integer: f64,
    pub(crate) held_megabytes: f64,
}

pub(crate) fn counted(engine: &str, start: u64) -> Result<Counted> {
    let printed = text_of(&mut shell(&format!("counted {engine} {start} {INTEGERS}")))?;
    let (work, bytes) = printed.split_once(' ').context("expected two numbers")?;
    Ok(Counted { work_per_integer: work.parse()?, held_megabytes: bytes.parse::<f64>()? / 1e6 })
}

/// A whole run of `Incremental<AtkinSieve>` from 0.
pub(crate) struct Peak {
    pub(crate) primes: u64,
    pub(crate) megabytes: f64,
}

pub(crate) fn incremental_atkin_peak(stop: u64, level: &str) -> Result<Peak> {
    let printed = text_of(shell(&format!("peak_heap {stop}")).env("PRIMEROLL_SIMD", level))?;
    let (primes, bytes) = printed.split_once(' ').context("expected two numbers")?;
    Ok(Peak { primes: primes.parse()?, megabytes: bytes.parse::<f64>()? / 1e6 })
}
