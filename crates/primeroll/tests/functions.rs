//! Arithmetic functions and smooth numbers, with every engine and option, on both sides of 2^64.

use std::convert::Infallible;
use std::ops::{ControlFlow, RangeInclusive};

use primeroll::arithmetic::Totient;
use primeroll::input::Values;
use primeroll::tasks::{Count, FunctionSum, Gaps, Sum};
use primeroll::{Engine, Error, Function, Order, Reduction, ReductionError, Selection, Shard, Sieve, Total, wide};
use primeroll_testkit::{functions, ranges, seeded};
use proptest::prelude::*;
use proptest::sample::select;

const TOP: u128 = 1 << 64;

fn append_to<T>(all: &mut Vec<T>) -> impl FnMut(&mut Vec<T>) -> ControlFlow<Infallible> {
    |parcel| {
        all.append(parcel);
        ControlFlow::Continue(())
    }
}

/// A stream's items, ascending whatever its `order`.
fn ascending<T>(mut items: Vec<T>, order: Order) -> Vec<T> {
    if order == Order::Descending {
        items.reverse();
    }
    items
}

fn listed_values(sieve: &Sieve, function: Function, range: RangeInclusive<u128>, order: Order) -> Vec<(u128, Total)> {
    let mut all = Vec::new();
    sieve
        .stream_values(
            function,
            range,
            order,
            |n, value, parcel: &mut Vec<_>| parcel.push((n, value)),
            append_to(&mut all),
        )
        .unwrap();
    ascending(all, order)
}

fn listed(sieve: &Sieve, range: RangeInclusive<u128>, order: Order) -> Vec<u128> {
    let mut all = Vec::new();
    sieve.stream_wide(range, order, |batch, parcel: &mut Vec<u128>| parcel.extend(batch), append_to(&mut all)).unwrap();
    ascending(all, order)
}

#[test]
fn sums_are_those_of_the_table() {
    for &function in Function::ALL {
        for (range, sum) in functions::sums(function.name()) {
            let mut sieves = vec![Sieve::new().check(*range.end() < 1 << 54)];
            if *range.end() < 1 << 40 {
                sieves.extend([Engine::Eratosthenes, Engine::Rolling].map(|engine| Sieve::new().engine(engine)));
            }
            for sieve in sieves {
                let found = sieve.reduce(&FunctionSum(function), range.clone()).unwrap();
                assert_eq!(found, sum.into(), "{function} over {range:?} by {sieve:?}");
            }
        }
    }
}

#[test]
fn a_value_and_a_sum_may_pass_u128() {
    let sum = Sieve::new().reduce(&FunctionSum(Function::DivisorSum), u128::MAX - 1..).unwrap();
    assert_eq!(
        (Function::DivisorSum.at(u128::MAX).to_string(), sum.to_string()),
        ("579635355680680760500280067547463052288".into(), "1090058906062088455695341978695115369472".into())
    );
}

#[test]
fn a_buffer_is_filled_on_any_threads_or_says_what_does_not_fit() {
    let (expected, mut totients): (Vec<u64>, _) =
        (primeroll::arithmetic::values(Totient, ..3_000_000).collect(), vec![9; 3_000_000]);
    for threads in [1, 3] {
        Sieve::new().threads(threads).fill_values(Function::Totient, 0, &mut totients).unwrap();
        assert!(totients == expected);
    }
    let outcome = Sieve::new().fill_values(Function::Totient, 0, &mut [0_u8; 300]);
    assert!(
        matches!(outcome, Err(Error::Overflow { n: 257, value, .. }) if value.to_i128() == Some(256)),
        "{outcome:?}"
    );
    assert!(matches!(
        Sieve::new().fill_values(Function::Moebius, 1, &mut [0_u8; 2]),
        Err(Error::Overflow { n: 2, .. })
    ));

    let mut last = [0_i8];
    Sieve::new().fill_values(Function::Omega, u64::MAX, &mut last).unwrap();
    assert_eq!(last, [7]);
    Sieve::new().fill_values::<i8>(Function::Omega, 0, &mut []).unwrap();
}

/// The values of a range, with the integer that each block claims to start at.
struct Totients;

impl Reduction for Totients {
    type Input = Values<Totient>;
    type Value = Vec<(u64, u64)>;

    fn name(&self) -> String {
        "totients".into()
    }

    fn empty(&self) -> Self::Value {
        Vec::new()
    }

    fn add(&self, all: &mut Self::Value, (first, values): (u64, &[u64])) -> Result<(), ReductionError> {
        all.extend((first..=u64::MAX).zip(values.iter().copied()));
        Ok(())
    }

    fn merge(&self, lower: &mut Self::Value, upper: Self::Value) -> Result<(), ReductionError> {
        lower.extend(upper);
        Ok(())
    }
}

#[test]
fn a_reduction_gets_every_block_in_order() {
    let expected: Vec<_> = (0..).zip(primeroll::arithmetic::values(Totient, ..700_000)).collect();
    for engine in [Engine::Auto, Engine::Rolling] {
        assert!(Sieve::new().engine(engine).threads(3).reduce(&Totients, ..700_000).unwrap() == expected);
    }
}

#[test]
fn sparse_smooth_numbers_are_counted_and_listed_at_any_height() {
    let sieve = Sieve::new().smooth(7).check(true);
    assert_eq!(sieve.reduce(&Count, ..=10_u128.pow(30)).unwrap().to_u128(), Some(462692));
    for order in [Order::Ascending, Order::Descending] {
        let powers: Vec<u128> = (0..128).map(|exponent| 1 << exponent).collect();
        assert_eq!(listed(&Sieve::new().smooth(2), 0..=u128::MAX, order), powers);
        assert_eq!(listed(&Sieve::new().smooth(7), 0..=10_u128.pow(18), order).len(), 66_061);
    }
    for threads in [1, 3] {
        assert_eq!(Sieve::new().smooth(1000).threads(threads).count(..=1_000_000_000).unwrap(), 59_244_184);
    }
}

#[test]
fn options_that_have_no_meaning_are_refused() {
    let (twins, sum) = (Sieve::new().select(Selection::tuplets(2).unwrap()), FunctionSum(Function::Omega));
    let stream = |sieve: Sieve| {
        sieve.stream_values(sum.0, ..9, Order::Ascending, |_, _, (): &mut ()| (), |()| ControlFlow::Break(()))
    };
    let refusals = [
        twins.reduce(&sum, ..9).err(),
        twins.smooth(7).count(..9).err(),
        Sieve::new().smooth(7).reduce(&sum, ..9).err(),
        Sieve::new().smooth(7).nth(1, 0).err(),
        Sieve::new().smooth(7).fill(..9, &mut []).err(),
        Sieve::new().smooth(7).engine(Engine::Combinatorial).count(..9).err(),
        Sieve::new().engine(Engine::Atkin).reduce(&sum, ..9).err(),
        Sieve::new().engine(Engine::Combinatorial).reduce(&sum, ..9).err(),
        Sieve::new().engine(Engine::Rolling).reduce(&sum, TOP..=TOP).err(),
        Sieve::new().fill_values(sum.0, u64::MAX, &mut [0_u8; 2]).err(),
        stream(Sieve::new().check(true)).err(),
    ];
    assert!(refusals.iter().all(|refusal| matches!(refusal, Some(Error::Unsupported { .. }))), "{refusals:?}");
}

#[test]
#[cfg(feature = "serde")]
fn shards_of_sums_and_smooth_counts_merge() {
    for (sieve, is_sum) in [(Sieve::new(), true), (Sieve::new().smooth(100), false)] {
        let run = |sieve: Sieve| match is_sum {
            true => sieve.report(&FunctionSum(Function::Liouville), ..3_000_000).unwrap(),
            false => sieve.report(&Count, ..3_000_000).unwrap(),
        };
        let directory = tempfile::tempdir().unwrap();
        for index in 0..3 {
            run(sieve.clone().shard(Shard::new(index, 3).unwrap()).state(directory.path(), Default::default()));
        }
        assert_eq!(primeroll::merge(directory.path()).unwrap(), run(sieve));
    }
}

/// Windows at any height of `u64`, and short ones across 2^64.
fn windows() -> impl Strategy<Value = RangeInclusive<u128>> {
    let widen = |range: RangeInclusive<u64>| u128::from(*range.start())..=u128::from(*range.end());
    let across = (0..40_u128, 0..40_u128).prop_map(|(below, above)| TOP - below..=TOP + above);
    prop_oneof![
        ranges(5000, 5000).prop_map(widen),
        ranges(1 << 36, 5000).prop_map(widen),
        ranges(u64::MAX, 100).prop_map(widen),
        across
    ]
}

/// A sieve with any options that can do `range`.
fn any_sieve(range: &RangeInclusive<u128>, engine: Engine, threads: usize) -> Sieve {
    Sieve::new().engine(if *range.end() < 1 << 40 { engine } else { Engine::Auto }).threads(threads)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_stream_has_each_integers_value(
        range in windows(),
        function in select(Function::ALL),
        engine in select(vec![Engine::Auto, Engine::Eratosthenes, Engine::Rolling]),
        order in select(vec![Order::Ascending, Order::Descending]),
        threads in 1..=3_usize,
    ) {
        let expected: Vec<_> = range.clone().map(|n| (n, function.at(n))).collect();
        prop_assert_eq!(listed_values(&any_sieve(&range, engine, threads), function, range, order), expected);
    }

    #[test]
    fn smooth_numbers_are_those_with_no_larger_factor(
        range in windows(),
        (bound, shift) in (any::<u128>(), 60..128_u32),
        engine in select(vec![Engine::Auto, Engine::Eratosthenes, Engine::Rolling]),
        order in select(vec![Order::Ascending, Order::Descending]),
        (threads, shards) in (1..=3_usize, 1..=3_u32),
    ) {
        let (bound, is_smooth) = (bound >> shift, |n: &u128| wide::factor(*n).is_some_and(|f| f.factors().all(|(p, _)| p <= bound >> shift)));
        let (expected, sieve) = (Vec::from_iter(range.clone().filter(is_smooth)), any_sieve(&range, engine, threads).smooth(bound));
        prop_assert_eq!(&listed(&sieve, range.clone(), order), &expected);
        let count = |index| sieve.clone().shard(Shard::new(index, shards).unwrap()).reduce(&Count, range.clone()).unwrap();
        prop_assert_eq!((0..shards).map(|index| count(index).to_u128().unwrap()).sum::<u128>(), expected.len() as u128);
        prop_assert_eq!(sieve.reduce(&Sum, range.clone()).unwrap(), expected.iter().sum::<u128>().into());
        let longest = sieve.reduce(&Gaps, range).unwrap().records().last().map(|gap| gap.length);
        prop_assert_eq!(longest, expected.windows(2).map(|pair| pair[1] - pair[0]).max());
    }
}
