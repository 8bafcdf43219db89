//! Reductions of a user's own: their inputs, their order, their saved values and their failures.

#![cfg(feature = "serde")]

use std::collections::HashMap;
use std::fs;
use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use primeroll::input::{Factored, Integer, Primes};
use primeroll::{
    Engine, Error, FloatSum, Reduction, ReductionError, Selection, Shard, Sieve, Split, StateError, merge, merge_with,
    wide,
};
use primeroll_testkit::{ranges, seeded};
use proptest::prelude::*;
use proptest::sample::select;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tempfile::tempdir;

type Outcome = Result<(), ReductionError>;

/// A reduction of primes that is made of two closures.
struct Closures<N, V, A, M>(&'static str, A, M, PhantomData<fn(N) -> V>);

fn reduction<N, V, A, M>(name: &'static str, add: A, merge: M) -> Closures<N, V, A, M>
where
    A: Fn(&mut V, &[N]) -> Outcome,
    M: Fn(&mut V, V) -> Outcome,
{
    Closures(name, add, merge, PhantomData)
}

impl<N: Integer, V, A, M> Reduction for Closures<N, V, A, M>
where
    V: Default + Serialize + DeserializeOwned + Send,
    A: Fn(&mut V, &[N]) -> Outcome + Sync,
    M: Fn(&mut V, V) -> Outcome + Sync,
{
    type Input = Primes<N>;
    type Value = V;

    fn name(&self) -> String {
        self.0.into()
    }

    fn empty(&self) -> V {
        V::default()
    }

    fn add(&self, value: &mut V, batch: &[N]) -> Outcome {
        assert!(!batch.is_empty());
        self.1(value, batch)
    }

    fn merge(&self, lower: &mut V, upper: V) -> Outcome {
        self.2(lower, upper)
    }
}

fn extend<T>(list: &mut Vec<T>, more: impl IntoIterator<Item = T>) -> Outcome {
    list.extend(more);
    Ok(())
}

/// All its input, whose merge does not commute.
fn listing<N: Integer + Serialize + DeserializeOwned + Send>() -> impl Reduction<Input = Primes<N>, Value = Vec<N>> {
    reduction("list", |list: &mut Vec<N>, batch: &[N]| extend(list, batch.iter().copied()), extend)
}

fn add_count(count: &mut u64, more: u64) -> Outcome {
    *count += more;
    Ok(())
}

fn counting() -> impl Reduction<Input = Primes, Value = u64> {
    reduction("count", |count: &mut u64, batch: &[u64]| add_count(count, batch.len() as u64), add_count)
}

fn saving(directory: &Path) -> Sieve {
    Sieve::new().state(directory, Duration::ZERO)
}

fn saved(directory: &Path) -> String {
    fs::read_to_string(directory.join("shard-0-of-1.json")).unwrap_or_default()
}

struct Products;

impl Reduction for Products {
    type Input = Factored<u128>;
    type Value = Vec<String>;

    fn name(&self) -> String {
        "products".into()
    }

    fn empty(&self) -> Vec<String> {
        Vec::new()
    }

    fn add(&self, products: &mut Vec<String>, integers: &[wide::Factorization]) -> Outcome {
        extend(products, integers.iter().map(ToString::to_string))
    }

    fn merge(&self, lower: &mut Vec<String>, upper: Vec<String>) -> Outcome {
        extend(lower, upper)
    }
}

#[test]
fn factored_integers_come_from_either_sieve_and_cross_2_to_the_64() {
    let expected = |range: std::ops::Range<u128>| Vec::from_iter(range.filter_map(wide::factor).map(|f| f.to_string()));
    for engine in [Engine::Auto, Engine::Rolling] {
        assert_eq!(Sieve::new().engine(engine).check(true).reduce(&Products, ..9000).unwrap(), expected(0..9000));
    }
    let across = (1 << 64) - 99..(1 << 64) + 99;
    assert_eq!(Sieve::new().check(true).reduce(&Products, across.clone()).unwrap(), expected(across));
}

#[test]
fn an_option_that_has_no_meaning_is_refused() {
    let directory = tempdir().unwrap();
    let refusals = [
        Sieve::new().select(Selection::tuplets(2).unwrap()).reduce(&Products, ..9).err(),
        Sieve::new().engine(Engine::Atkin).reduce(&Products, ..9).err(),
        Sieve::new().engine(Engine::Combinatorial).reduce(&counting(), ..9).err(),
        saving(directory.path()).split(Split::Terms).reduce(&counting(), ..9).err(),
        saving(directory.path()).fill(..9, &mut []).err(),
    ];
    assert!(refusals.iter().all(|refusal| matches!(refusal, Some(Error::Unsupported { .. }))), "{refusals:?}");
    assert_eq!(fs::read_dir(directory.path()).unwrap().count(), 0);
}

#[test]
fn a_name_keeps_other_jobs_out_even_a_built_in_one_of_that_name() {
    let directory = tempdir().unwrap();
    let sieve = saving(directory.path());
    assert_eq!(sieve.reduce(&counting(), ..100).unwrap(), 25);
    assert!(saved(directory.path()).starts_with(r#"{"version":3"#));
    let refusals = [
        sieve.count(..100).err(),
        sieve.reduce(&listing::<u64>(), ..100).err(),
        merge_with(directory.path(), &Products).err(),
    ];
    assert!(refusals.iter().all(|refusal| matches!(refusal, Some(Error::State(StateError::OtherJob { .. })))));
    assert!(
        matches!(merge(directory.path()), Err(Error::State(StateError::OwnReduction { name, .. })) if name == "count")
    );

    let of_another_type = reduction("count", |list: &mut Vec<u64>, _: &[u64]| extend(list, []), extend);
    assert!(sieve.reduce(&of_another_type, ..100).unwrap_err().to_string().contains("its result cannot be read"));
}

#[test]
fn committed_version_3_files_open_and_resume() {
    let committed = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/state-v3");
    let directory = tempdir().unwrap();
    fs::copy(committed.join("unfinished-own/shard-0-of-1.json"), directory.path().join("shard-0-of-1.json")).unwrap();
    assert_eq!(saving(directory.path()).reduce(&counting(), ..2_000_000_000).unwrap(), 98_222_287);
    assert_odd_values(&merge_with(committed.join("odd-values"), &odd_values()).unwrap());
}

type OddValues = Vec<(u128, [f64; 4], Option<Option<i8>>)>;
const ODD_FLOATS: [u64; 4] =
    [0xfff8_0000_0000_0123, f64::NEG_INFINITY.to_bits(), (-0.0_f64).to_bits(), 0.1_f64.to_bits()];

fn odd_values() -> impl Reduction<Input = Primes, Value = OddValues> {
    let value = (u128::MAX, ODD_FLOATS.map(f64::from_bits), Some(None));
    reduction("odd values", move |values: &mut OddValues, _: &[u64]| extend(values, [value]), extend)
}

fn assert_odd_values(values: &OddValues) {
    assert_eq!((values[0].0, values[0].1.map(f64::to_bits), values[0].2), (u128::MAX, ODD_FLOATS, Some(None)));
}

#[test]
fn values_come_back_bit_for_bit() {
    let directory = tempdir().unwrap();
    saving(directory.path()).reduce(&odd_values(), 2..3).unwrap();
    assert_odd_values(&merge_with(directory.path(), &odd_values()).unwrap());
}

#[derive(Debug, Default, Serialize, Deserialize)]
enum Partly {
    #[default]
    Savable,
    #[serde(skip_serializing)]
    Unwritable,
    #[serde(skip_deserializing)]
    Unreadable,
}

#[test]
fn a_value_that_cannot_be_saved_fails_after_the_first_work() {
    for make in [|| Partly::Unwritable, || Partly::Unreadable] {
        let set = |value: &mut Partly| {
            *value = make();
            Ok(())
        };
        // The range would take years, and the next save is due in an hour.
        let directory = tempdir().unwrap();
        let sieve = Sieve::new().state(directory.path(), Duration::from_secs(3600));
        let outcome =
            sieve.reduce(&reduction("partly", |value, _: &[u64]| set(value), |value, _| set(value)), ..1 << 60);
        assert!(matches!(outcome, Err(Error::Unsavable { .. })), "{outcome:?}");
        assert!(saved(directory.path()).contains("Savable"));
    }
}

#[test]
fn an_error_or_a_panic_loses_no_saved_work() {
    const STOP: u64 = 1_000_000_000;
    for (is_in_merge, panics) in [(false, false), (false, true), (true, false), (true, true)] {
        // Each failure comes after it has spoilt its value.
        let fail = |count: &mut u64| -> Outcome {
            *count += 1;
            if panics { panic!("on purpose") } else { Err("on purpose".into()) }
        };
        let add = |count: &mut u64, batch: &[u64]| match batch[0] > STOP / 2 && !is_in_merge {
            true => fail(count),
            false => add_count(count, batch.len() as u64),
        };
        let merge =
            |lower: &mut u64, upper| if *lower > 0 && is_in_merge { fail(lower) } else { add_count(lower, upper) };
        let directory = tempdir().unwrap();
        let sieve = saving(directory.path()).threads(3);
        match catch_unwind(AssertUnwindSafe(|| sieve.reduce(&reduction("count", add, merge), ..STOP))) {
            Ok(outcome) => {
                assert!(matches!(outcome, Err(Error::Reduction(error)) if error.to_string() == "on purpose"))
            }
            Err(_) => assert!(panics),
        }
        assert!(!saved(directory.path()).contains(r#""next":"0""#));
        assert_eq!(sieve.reduce(&counting(), ..STOP).unwrap(), 50_847_534);
    }
}

#[test]
fn a_check_compares_maps_in_any_order_and_catches_a_difference() {
    let tally = |counts: &mut HashMap<u64, u64>, more: &mut dyn Iterator<Item = (u64, u64)>| {
        more.for_each(|(class, count)| *counts.entry(class).or_default() += count);
        Ok(())
    };
    let add = |counts: &mut _, batch: &[u64]| tally(counts, &mut batch.iter().map(|p| (p % 101, 1)));
    let classes = reduction("classes", add, |lower, upper| tally(lower, &mut upper.into_iter()));
    assert_eq!(Sieve::new().check(true).reduce(&classes, ..100_000).unwrap().len(), 101);

    let calls = AtomicU64::new(0);
    let drifting = reduction("drifting", |n, _: &[u64]| add_count(n, calls.fetch_add(1, Ordering::Relaxed)), add_count);
    assert!(matches!(Sieve::new().check(true).reduce(&drifting, 2..3), Err(Error::Mismatch { .. })));
}

const KILLED_STOP: u64 = 3_000_000_000;

/// The sum of the reciprocals of the primes, and their number.
fn reciprocals() -> impl Reduction<Input = Primes, Value = (FloatSum, u64)> {
    let add = |(sum, count): &mut (FloatSum, u64), batch: &[u64]| {
        batch.iter().for_each(|&prime| *sum += 1.0 / prime as f64);
        add_count(count, batch.len() as u64)
    };
    reduction("reciprocals", add, |lower, (sum, count)| {
        lower.0 += sum;
        add_count(&mut lower.1, count)
    })
}

/// This is also the program that is killed, when it is started with a directory.
#[test]
#[cfg(not(target_family = "wasm"))]
fn child_process_killed_at_random_ends_in_the_same_bits() {
    const DIRECTORY: &str = "OWN_JOB_DIRECTORY";
    if let Some(directory) = std::env::var_os(DIRECTORY) {
        saving(directory.as_ref()).reduce(&reciprocals(), ..KILLED_STOP).unwrap();
        return;
    }
    let (directory, mut random) = (tempdir().unwrap(), 1_u64);
    for kill in 0..12 {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.args(["--exact", "child_process_killed_at_random_ends_in_the_same_bits"]).stdout(Stdio::null());
        let before = saved(directory.path());
        let threads = (1 + kill % 3).to_string();
        let mut child = command.env(DIRECTORY, directory.path()).env("RAYON_NUM_THREADS", threads).spawn().unwrap();
        while kill % 2 == 1 && saved(directory.path()) == before && child.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(1));
        }
        random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        std::thread::sleep(Duration::from_micros((random >> 33) % 30_000));
        child.kill().unwrap();
        child.wait().unwrap();
    }
    assert!(saved(directory.path()).contains("reciprocals") && !saved(directory.path()).contains(r#""next":"0""#));
    let [resumed, clean] =
        [saving(directory.path()), Sieve::new()].map(|sieve| sieve.reduce(&reciprocals(), ..KILLED_STOP).unwrap());
    assert_eq!((resumed.0.value().to_bits(), resumed.1), (clean.0.value().to_bits(), clean.1));
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn shards_merge_to_the_matches_in_order(
        range in ranges(u64::MAX, 30_000),
        shift in select(vec![0, 15_000, 1 << 90]),
        (size, shards, threads) in (0..=3_u32, 1..=5_u32, 1..=3_usize),
    ) {
        let (directory, selection) = (tempdir().unwrap(), Selection::tuplets(size).unwrap_or_default());
        let range = u128::from(*range.start()) + shift..=u128::from(*range.end()) + shift;
        for index in (0..shards).rev() {
            let shard = saving(directory.path()).shard(Shard::new(index, shards).unwrap()).threads(threads);
            shard.select(selection.clone()).reduce(&listing::<u128>(), range.clone()).unwrap();
        }
        let expected: Vec<u128> = wide::Search::new().select(selection).matches(range).collect();
        prop_assert_eq!(merge_with(directory.path(), &listing::<u128>()).unwrap(), expected);
    }
}
