//! The groups of options that commands share, and what each means to the library.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use primeroll::wide::Certainty;
use primeroll::{Assignment, Engine, Function, Selection, Shard, Sieve, Split};

use crate::failure::Failure;
use crate::form::{self, Forms};
use crate::messages::note;
use crate::number::{Number, Signed, parse as number, parse_signed, parse_word as word};

#[derive(Debug, Args)]
pub(crate) struct RangeArguments {
    /// The range's end; or its start, if STOP or --dist follows
    #[arg(index = 1, value_name = "START|STOP", required = true, value_parser = number, allow_negative_numbers = true)]
    first: Option<Number>,
    /// The range's end, which is included
    #[arg(index = 2, value_parser = number, allow_negative_numbers = true, conflicts_with = "dist")]
    stop: Option<Number>,
    /// End the range at START + D
    #[arg(long, value_name = "D", value_parser = number, allow_negative_numbers = true)]
    dist: Option<Number>,
}

impl RangeArguments {
    pub(crate) fn range(&self) -> Result<RangeInclusive<Number>, Failure> {
        match (self.first.unwrap_or(0), self.stop, self.dist) {
            (start, Some(stop), _) => ordered_range(start, stop),
            (start, None, Some(dist)) => match start.checked_add(dist) {
                Some(stop) => Ok(start..=stop),
                None => Err(Failure::usage(format_args!("the range's end, {start} + {dist}, is above 2^128-1"))),
            },
            (stop, None, None) => Ok(0..=stop),
        }
    }
}

pub(crate) fn ordered_range(start: Number, stop: Number) -> Result<RangeInclusive<Number>, Failure> {
    if start > stop {
        return Err(Failure::usage(format_args!("START ({start}) is above STOP ({stop})")));
    }
    Ok(start..=stop)
}

/// The same range, if it fits `u64`.
pub(crate) fn narrow_range(range: &RangeInclusive<Number>) -> Option<RangeInclusive<u64>> {
    Some(u64::try_from(*range.start()).ok()?..=u64::try_from(*range.end()).ok()?)
}

#[derive(Debug, Args)]
pub(crate) struct Proof {
    /// Above 2^64, stop at the Baillie-PSW test, and prove nothing
    #[arg(long)]
    probable: bool,
}

impl Proof {
    pub(crate) fn certainty(&self) -> Certainty {
        if self.probable { Certainty::Probable } else { Certainty::Proved }
    }

    pub(crate) fn search(&self) -> primeroll::wide::Search {
        primeroll::wide::Search::new().certainty(self.certainty())
    }
}

#[derive(Debug, Args)]
pub(crate) struct Resources {
    /// The most threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = threads, allow_negative_numbers = true)]
    threads: Option<usize>,
    /// The most memory to sieve with, such as 512M or 2G
    #[arg(long, value_name = "SIZE", value_parser = size, allow_negative_numbers = true)]
    memory_limit: Option<u64>,
    /// Write plain lines on how far the job is to standard error, as for a batch log
    #[arg(long)]
    pub(crate) progress: bool,
}

impl Resources {
    pub(crate) fn sieve(&self) -> Sieve {
        let mut sieve = Sieve::new();
        if let Some(threads) = self.threads {
            sieve = sieve.threads(threads);
        }
        if let Some(bytes) = self.memory_limit {
            sieve = sieve.memory_limit(bytes);
        }
        sieve
    }
}

#[derive(Debug, Args)]
pub(crate) struct SieveOptions {
    /// Which algorithm does the work; the output is the same
    #[arg(long, value_enum, default_value_t)]
    engine: EngineName,
    #[command(flatten)]
    resources: Resources,
    #[command(flatten)]
    proof: Proof,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
enum EngineName {
    #[default]
    Auto,
    Eratosthenes,
    Rolling,
    Atkin,
    IncrementalAtkin,
    IncrementalEratosthenes,
    Combinatorial,
}

impl SieveOptions {
    pub(crate) fn wants_progress(&self) -> bool {
        self.resources.progress
    }

    pub(crate) fn sieve(&self) -> Sieve {
        self.resources.sieve().certainty(self.proof.certainty()).engine(match self.engine {
            EngineName::Auto => Engine::Auto,
            EngineName::Eratosthenes => Engine::Eratosthenes,
            EngineName::Rolling => Engine::Rolling,
            EngineName::Atkin => Engine::Atkin,
            EngineName::IncrementalAtkin => Engine::IncrementalAtkin,
            EngineName::IncrementalEratosthenes => Engine::IncrementalEratosthenes,
            EngineName::Combinatorial => Engine::Combinatorial,
        })
    }
}

#[derive(Debug, Args)]
pub(crate) struct JobOptions {
    #[command(flatten)]
    pub(crate) range: RangeArguments,
    #[command(flatten)]
    pub(crate) sieve: SieveOptions,
    /// Print the job and its result as JSON
    #[arg(long)]
    pub(crate) json: bool,
    /// Compute it again, with other parameters or another sieve, and fail unless the results agree
    #[arg(long)]
    pub(crate) check: bool,
    /// Save finished work in DIR, and go on from what is there
    #[arg(long, value_name = "DIR", help_heading = "Long runs")]
    pub(crate) state: Option<PathBuf>,
    /// How often to save
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = seconds, allow_negative_numbers = true)]
    #[arg(requires = "state", help_heading = "Long runs")]
    pub(crate) save_every: Duration,
    /// Do only share I of N, from 0; auto asks Slurm or MPI, and auto/N takes I from an array index
    #[arg(long, value_name = "I/N|auto[/N]", value_parser = shard, help_heading = "Long runs")]
    pub(crate) shard: Option<ShardChoice>,
    /// What the shards share: the range, or the terms of one count or sum, whose result only merge prints
    #[arg(long, value_name = "WHAT", value_enum, default_value_t, requires_if("terms", "state"))]
    #[arg(help_heading = "Long runs")]
    split: SplitName,
    #[command(flatten)]
    pub(crate) selection: SelectionOptions,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
enum SplitName {
    #[default]
    Range,
    Terms,
}

impl JobOptions {
    pub(crate) fn split(&self) -> Split {
        match self.split {
            SplitName::Range => Split::Range,
            SplitName::Terms => Split::Terms,
        }
    }
}

/// The value of `--shard`.
#[derive(Clone, Debug)]
pub(crate) enum ShardChoice {
    Given(Shard),
    Assigned(Assignment),
}

/// The shard to run. If a scheduler chose it, standard error is told which it is, and from which variables.
pub(crate) fn announce_shard(choice: Option<&ShardChoice>) -> Shard {
    match choice {
        None => Shard::default(),
        Some(ShardChoice::Given(shard)) => *shard,
        Some(ShardChoice::Assigned(Assignment { shard, variables, .. })) => {
            let mut message = format!("shard {shard}, from");
            for name in variables {
                message += &format!(" {name}={}", std::env::var(name).unwrap_or_default());
            }
            note(message);
            *shard
        }
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "What to look for")]
pub(crate) struct SelectionOptions {
    /// Prime tuplets of K members: 2 for twins, up to 6
    #[arg(long, value_name = "K", conflicts_with_all = ["pattern", "modulus", "residue"])]
    tuplet: Option<u32>,
    /// Primes at these offsets from each other, such as 0,2,6,8
    #[arg(long, value_name = "OFFSETS", value_delimiter = ',', action = clap::ArgAction::Set, value_parser = word)]
    #[arg(conflicts_with_all = ["modulus", "residue"])]
    pattern: Option<Vec<u64>>,
    /// Each n in the range at which all these forms are prime, such as n,2n+1
    #[arg(long, value_name = "FORMS", value_parser = form::parse)]
    #[arg(allow_hyphen_values = true, conflicts_with_all = ["tuplet", "pattern", "modulus", "residue"])]
    forms: Option<Forms>,
    /// Only the primes that are A modulo M; with no --residue, count prints the count for each A
    #[arg(long = "mod", value_name = "M", value_parser = number, allow_negative_numbers = true)]
    modulus: Option<Number>,
    /// The residue for --mod, which may be negative or above M
    #[arg(long, value_name = "A", value_parser = parse_signed, allow_hyphen_values = true, requires = "modulus")]
    residue: Option<Signed>,
    /// In place of primes, the integers from 1 that have no prime factor above B
    #[arg(long, value_name = "B", value_parser = number, allow_negative_numbers = true)]
    #[arg(conflicts_with_all = ["tuplet", "pattern", "forms", "modulus", "residue"])]
    smooth: Option<Number>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "What to look for")]
pub(crate) struct FunctionOption {
    /// In place of primes, the value of this function at every integer
    #[arg(id = "of", long, value_name = "F", value_parser = function_names())]
    #[arg(conflicts_with_all = ["tuplet", "pattern", "forms", "modulus", "residue", "smooth"])]
    pub(crate) function: Option<Function>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "What to look for")]
pub(crate) struct StepOption {
    /// Print the result up to each multiple of STEP, and up to the range's end, as it becomes known
    #[arg(id = "every", long, value_name = "STEP", value_parser = number, allow_negative_numbers = true)]
    pub(crate) step: Option<Number>,
}

/// Each function also goes by its name in Python, and by its usual letter.
fn function_names() -> impl TypedValueParser<Value = Function> {
    let aliases = |function| match function {
        Function::Moebius => &["mu", "mobius"][..],
        Function::Liouville => &["lambda"],
        Function::BigOmega => &["big_omega"],
        Function::SquareFree => &["is_square_free", "square_free"],
        Function::Totient => &["phi"],
        Function::DivisorCount => &["divisor_count", "tau"],
        Function::DivisorSum => &["divisor_sum", "sigma"],
        Function::SmallestPrimeFactor => &["smallest_prime_factor"],
        Function::LargestPrimeFactor => &["largest_prime_factor"],
        _ => &[],
    };
    let value = move |function: Function| PossibleValue::new(function.name()).aliases(aliases(function));
    PossibleValuesParser::new(Function::ALL.iter().copied().map(value)).try_map(move |name| {
        Function::ALL.iter().copied().find(|&function| value(function).matches(&name, false)).ok_or("no such function")
    })
}

impl SelectionOptions {
    pub(crate) fn selection(&self) -> Result<Selection, Failure> {
        if let Some(size) = self.tuplet {
            Selection::tuplets(size).map_err(Failure::usage)
        } else if let Some(offsets) = &self.pattern {
            Selection::pattern(offsets).map_err(Failure::usage)
        } else if let Some(Forms(forms)) = &self.forms {
            Selection::forms(forms).map_err(Failure::usage)
        } else if let (Some(modulus), Some(Signed { is_negative, magnitude })) = (self.modulus, self.residue) {
            let residue = if is_negative { modulus - magnitude.checked_rem(modulus).unwrap_or(0) } else { magnitude };
            Selection::wide_progression(modulus, residue).map_err(Failure::usage)
        } else if self.modulus.is_some() {
            Err(Failure::usage("--mod needs --residue here. Only count can do without, and then prints every residue"))
        } else {
            Ok(Selection::default())
        }
    }

    /// Takes away a modulus that has no residue, and so asks for a table.
    pub(crate) fn take_lone_modulus(&mut self) -> Option<Number> {
        self.modulus.take_if(|_| self.residue.is_none())
    }

    /// `sieve`, looking for what these options say.
    pub(crate) fn apply(&self, sieve: Sieve) -> Result<Sieve, Failure> {
        Ok(match self.smooth {
            Some(bound) => sieve.smooth(bound),
            None => sieve.select(self.selection()?),
        })
    }

    /// Whether a match is printed as a group.
    pub(crate) fn is_grouped(&self) -> bool {
        self.tuplet.is_some() || self.pattern.is_some() || self.forms.is_some()
    }
}

type Parsed<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

pub(crate) fn shard(text: &str) -> Parsed<ShardChoice> {
    match text.split_once('/') {
        None if text == "auto" => Ok(ShardChoice::Assigned(Assignment::from_environment(None)?)),
        None => Err("expected I/N, such as 0/16, or auto, or auto/N".into()),
        Some(("auto", count)) => Ok(ShardChoice::Assigned(Assignment::from_environment(Some(shard_number(count)?))?)),
        Some((index, count)) => Ok(ShardChoice::Given(Shard::new(shard_number(index)?, shard_number(count)?)?)),
    }
}

fn shard_number(text: &str) -> Parsed<u32> {
    if text.contains('/') {
        return Err("expected one slash, as in 0/16".into());
    }
    u32::try_from(word(text)?).map_err(|_| "there can be at most 2^32-1 shards".into())
}

fn threads(text: &str) -> Parsed<usize> {
    const MOST: u64 = 4096;
    match word(text)? {
        count @ 1..=MOST => Ok(count as usize),
        _ => Err(format!("it must be from 1 to {MOST}").into()),
    }
}

fn size(text: &str) -> Parsed<u64> {
    let lower = text.to_ascii_lowercase();
    for (prefix, unit_bytes) in [("k", 1 << 10), ("m", 1 << 20), ("g", 1 << 30)] {
        for ending in ["", "b", "ib"] {
            if let Some(amount) = lower.strip_suffix(&format!("{prefix}{ending}")) {
                return Ok(word(amount)?.checked_mul(unit_bytes).ok_or("it is above 2^64-1 bytes")?);
            }
        }
    }
    Ok(word(text)?)
}

fn seconds(text: &str) -> Parsed<Duration> {
    const EXPECTED: &str = "expected a number of seconds, such as 30 or 0.5";
    let seconds = text.parse().map_err(|_| EXPECTED)?;
    Ok(Duration::try_from_secs_f64(seconds).map_err(|_| EXPECTED)?)
}
