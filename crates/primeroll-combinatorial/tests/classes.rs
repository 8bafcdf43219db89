//! Counts by residue class against the sieve and published values.

use std::ops::RangeInclusive;

use primeroll_combinatorial::{Cut, Evaluator, MAX_MODULUS, Parameters, Quantity, Schedule, Tally, Tuning, prime_pi};
use primeroll_core::internal::Simd;
use primeroll_core::is_prime;
use primeroll_eratosthenes::primes;
use primeroll_testkit::{classes, seeded};
use proptest::prelude::*;

/// Published values up to here are in the quick tier.
const QUICK_MAX: u128 = 10_u128.pow(14);

fn tuned(x: u128, modulus: u32, tuning: Tuning) -> Vec<u128> {
    let parameters = Parameters::choose(Quantity::Classes(modulus), x).unwrap();
    Evaluator::new(parameters, tuning, None).unwrap().run(Cut::START, Cut::end(&parameters)).unwrap().values
}

fn from_zero(x: u64, modulus: u32) -> Vec<u128> {
    tuned(x.into(), modulus, Tuning::default())
}

fn sieved(range: RangeInclusive<u64>, modulus: u32) -> Vec<u128> {
    let mut counts = vec![0; modulus as usize];
    primes(range).for_each(|prime| counts[(prime % u64::from(modulus)) as usize] += 1);
    counts
}

#[test]
fn every_small_x() {
    let moduli = [4, 7, 10, 17];
    let mut expected = moduli.map(|modulus| vec![0; modulus as usize]);
    for x in 0..=100_000 {
        for (index, (modulus, counts)) in moduli.into_iter().zip(&mut expected).enumerate() {
            counts[(x % u64::from(modulus)) as usize] += u128::from(is_prime(x));
            if x < 3000 || x as usize % moduli.len() == index {
                assert_eq!(&from_zero(x, modulus), counts, "up to {x} modulo {modulus}");
            }
        }
    }
}

fn check_moduli(moduli: impl Iterator<Item = u32>) {
    for modulus in moduli {
        for x in [u64::from(modulus) - 1, modulus.into(), 3_000_000] {
            assert_eq!(from_zero(x, modulus), sieved(0..=x, modulus), "up to {x} modulo {modulus}");
        }
    }
}

#[test]
fn every_small_modulus_and_the_awkward_large_ones() {
    check_moduli((1..=256).chain([17 * 19, 23 * 23, 840, 997, 1000, 2310, 3990, 4093, MAX_MODULUS]));
}

#[test]
#[ignore = "slow"]
fn every_modulus() {
    check_moduli(257..=MAX_MODULUS);
}

#[test]
fn powers_and_their_neighbours() {
    let cubes = (47..120).chain([211, 251]).map(|n: u64| n.pow(3));
    let fourth_powers = (18..62).map(|n: u64| n.pow(4));
    let squares = [317, 1009, 4001].map(|n: u64| n * n);
    for (power, modulus) in cubes.chain(fourth_powers).chain(squares).zip([3, 4, 30, 47, 59].into_iter().cycle()) {
        for x in power - 1..=power + 1 {
            assert_eq!(from_zero(x, modulus), sieved(0..=x, modulus), "up to {x} modulo {modulus}");
        }
    }
}

fn tunings() -> impl Strategy<Value = Tuning> {
    let simd = proptest::sample::select(Simd::supported().collect::<Vec<_>>());
    let blocks = prop_oneof![1..=16_usize, 1..=512_usize];
    (simd, blocks, 1..=4352_usize, any::<bool>()).prop_map(|(simd, blocks, window_bytes, force_wide)| Tuning {
        simd,
        segment_bytes: 64 * blocks,
        window_bytes,
        force_wide,
    })
}

/// Any legal ones for `x`, which is at least 625, by how far y and z lie through their ranges.
fn parameters(x: u64, modulus: u32, (y_share, z_share, k): (f64, f64, u32)) -> Parameters {
    let least = (1_u64..).find(|y| y.pow(3) > x).unwrap();
    let y = least + ((x.isqrt() - least + 1) as f64 * y_share.powi(4)) as u64;
    let z = y + ((x.isqrt() - y + 1) as f64 * z_share.powi(4)) as u64;
    (3..=k).rev().find_map(|k| Parameters::new(Quantity::Classes(modulus), x.into(), y, z, k).ok()).unwrap()
}

/// The tallies between these `steps`, by each of the `tunings` in turn.
fn pieces(parameters: Parameters, mut steps: Vec<u64>, tunings: [Tuning; 2]) -> Vec<Tally> {
    let (schedule, evaluators) =
        (Schedule::new(&parameters), tunings.map(|tuning| Evaluator::new(parameters, tuning, None).unwrap()));
    steps.extend([0, Schedule::STEPS]);
    steps.sort_unstable();
    let pieces = steps.windows(2).zip(evaluators.iter().cycle());
    pieces.map(|(ends, evaluator)| evaluator.run(schedule.cut(ends[0]), schedule.cut(ends[1])).unwrap()).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn pieces_merge_to_what_the_sieve_counts(
        (x, shift) in (0..200_000_000_u64, 0..14_u32),
        modulus in prop_oneof![4 => 1..=60_u32, 1 => 1..=1000_u32],
        choice in (0.0..1.0_f64, 0.0..1.0_f64, 3..=6_u32),
        steps in proptest::collection::vec(0..=Schedule::STEPS, 0..5),
        tunings in [tunings(), tunings()],
    ) {
        let (x, quantity) = ((x >> shift).max(625), Quantity::Classes(modulus));
        let (tallies, answer) = (pieces(parameters(x, modulus, choice), steps, tunings), sieved(0..=x, modulus));
        let upwards = tallies.iter().cloned().fold(Tally::default(), |lower, tally| lower.merge(tally, quantity));
        let downwards = tallies.into_iter().rfold(Tally::default(), |later, tally| tally.merge(later, quantity));
        prop_assert_eq!(&upwards.values, &answer);
        prop_assert_eq!(downwards, upwards);
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    /// These reach the primes that are crossed off hit by hit. Shards on different CPUs must agree piece by piece.
    #[test]
    fn classes_add_up_to_pi_and_pieces_do_not_depend_on_tuning(
        x in 10_000_000_000..100_000_000_000_u64,
        modulus in prop_oneof![1..=60_u32, 1..=300_u32],
        choice in (0.0..0.5_f64, 0.0..0.5_f64, 3..=6_u32),
        steps in proptest::collection::vec(0..=Schedule::STEPS, 0..4),
        tunings in [tunings(), tunings()],
    ) {
        let parameters = parameters(x, modulus, choice);
        let tallies = pieces(parameters, steps.clone(), tunings);
        prop_assert_eq!(&tallies, &pieces(parameters, steps, [Tuning::default(); 2]));
        let whole = tallies.into_iter().reduce(|lower, tally| lower.merge(tally, parameters.quantity())).unwrap();
        prop_assert_eq!(whole.values.iter().sum::<u128>(), prime_pi(x).into());
        prop_assert_eq!(whole.values, from_zero(x, modulus));
    }
}

#[test]
fn a_tally_has_a_few_numbers_for_each_residue_at_any_height() {
    let parameters = Parameters::choose(Quantity::Classes(101), 1 << 55).unwrap();
    let (evaluator, schedule) =
        (Evaluator::new(parameters, Tuning::default(), None).unwrap(), Schedule::new(&parameters));
    let tally = evaluator.run(schedule.cut(1 << 39), schedule.cut((1 << 39) + (1 << 28))).unwrap();
    assert_eq!((tally.values.len(), tally.carries.len()), (101, 3 * 101));
}

#[test]
fn published_tables_in_both_arithmetics() {
    for (x, modulus, rows) in classes::tables() {
        for force_wide in [false, true] {
            let counts = tuned(x.into(), modulus as u32, Tuning { force_wide, ..Tuning::default() });
            assert_eq!(Vec::from_iter((0..).zip(counts).filter(|row| row.1 > 0)), rows, "up to {x} modulo {modulus}");
        }
    }
}

fn check_progressions(is_wanted: impl Fn(u128) -> bool) {
    for (x, modulus, residue, count) in classes::progressions().filter(|row| is_wanted(row.0)) {
        assert_eq!(tuned(x, modulus as u32, Tuning::default())[residue as usize], count, "up to {x} modulo {modulus}");
    }
}

#[test]
fn published_progressions() {
    check_progressions(|x| x <= QUICK_MAX);
}

#[test]
#[ignore = "slow"]
fn high_published_progressions() {
    check_progressions(|x| QUICK_MAX < x && x <= 10_u128.pow(18));
}

#[test]
#[ignore = "slow, and takes most of an hour"]
fn the_highest_published_progressions() {
    check_progressions(|x| x > 10_u128.pow(18));
}

/// The two ends have other parameters, so an error in either shows.
fn check_difference(low: u64, high: u64, modulus: u32) {
    let [below, through] = [low, high].map(|x| from_zero(x, modulus));
    let difference = Vec::from_iter(through.iter().zip(below).map(|(through, below)| through - below));
    assert_eq!(difference, sieved(low + 1..=high, modulus), "from {low} modulo {modulus}");
}

#[test]
fn differences_match_the_sieve() {
    for (height, modulus) in [(1 << 32, 4093), (3_001_u64.pow(3), 997), (1_009_u64.pow(4), 257), (20_011_u64.pow(3), 7)]
    {
        check_difference(height - 10_000_000, height + 10_000_000, modulus);
    }
}

#[test]
#[ignore = "slow"]
fn high_differences_match_the_sieve() {
    for (height, modulus) in [(1 << 53, 101), (20_011_u64.pow(4), 12), (50_021_u64.pow(3), 997)] {
        check_difference(height - 1_000_000_000, height + 1_000_000_000, modulus);
    }
}
