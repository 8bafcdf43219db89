//! Pieces of work give the same result however they are cut, tuned and grouped, and keep to their estimate of memory.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use primeroll_combinatorial::{Cut, Evaluator, MAX_X, Parameters, Quantity, Schedule, Tally, Tuning, textbook};
use primeroll_core::internal::Simd;
use primeroll_testkit::{allocator, cases, seeded};
use proptest::prelude::*;

#[global_allocator]
static ALLOCATOR: allocator::Counting = allocator::Counting;

fn tunings() -> impl Strategy<Value = Tuning> {
    let simd = proptest::sample::select(Simd::supported().collect::<Vec<_>>());
    (simd, 1..=512_usize, 1..=4352_usize, any::<bool>()).prop_map(|(simd, blocks, window_bytes, force_wide)| Tuning {
        simd,
        segment_bytes: 64 * blocks,
        window_bytes,
        force_wide,
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn pieces_merge_to_the_answer(
        (x, shift, is_sum) in (0..4_000_000_000_u64, 0..26_u32, any::<bool>()),
        shrinks in 0..6_usize,
        mut steps in proptest::collection::vec(0..=Schedule::STEPS, 0..6),
        tunings in [tunings(), tunings()],
    ) {
        let x = x >> shift;
        let chosen = Parameters::choose(if is_sum { Quantity::Sum } else { Quantity::Count }, x.into()).unwrap();
        let parameters = (0..shrinks).fold(chosen, |parameters, _| parameters.other());
        let (schedule, evaluators) = (Schedule::new(&parameters), tunings.map(|tuning| Evaluator::new(parameters, tuning, None).unwrap()));
        steps.extend([0, Schedule::STEPS]);
        steps.sort_unstable();
        let pieces = steps.windows(2).zip(evaluators.iter().cycle());
        let tallies: Vec<_> = pieces.map(|(ends, evaluator)| evaluator.run(schedule.cut(ends[0]), schedule.cut(ends[1])).unwrap()).collect();

        let merge = |lower: Tally, upper| lower.merge(upper, parameters.quantity());
        let answer = if is_sum { textbook::prime_sum(x) } else { textbook::prime_pi(x).into() };
        prop_assert_eq!(tallies.iter().cloned().fold(Tally::default(), merge).values, [answer]);
        prop_assert_eq!(tallies.into_iter().rfold(Tally::default(), |later, tally| merge(tally, later)).values, [answer]);
    }
}

#[test]
fn wide_arithmetic_gives_published_values_at_every_level() {
    for (command, quantity) in [("count", Quantity::Count), ("sum", Quantity::Sum)] {
        for (x, answer) in cases::from_zero(command).filter(|&(x, _)| x < 1 << 41) {
            for simd in Simd::supported() {
                let parameters = Parameters::choose(quantity, x).unwrap();
                let evaluator =
                    Evaluator::new(parameters, Tuning { simd, force_wide: true, ..Tuning::default() }, None).unwrap();
                assert_eq!(evaluator.run(Cut::START, Cut::end(&parameters)).unwrap().values, [answer], "{command} {x}");
            }
        }
    }
}

#[test]
fn cuts_are_legal_and_ascend_up_to_the_highest_x() {
    for x in (0..=24).map(|exponent| MAX_X / 10_u128.pow(exponent)) {
        let parameters = Parameters::choose(Quantity::Count, x).unwrap();
        let schedule = Schedule::new(&parameters);
        let cuts: Vec<Cut> = (0..=1024).map(|part| schedule.cut(Schedule::STEPS / 1024 * part)).collect();
        assert_eq!((cuts[0], cuts[1024]), (Cut::START, Cut::end(&parameters)));
        assert!(cuts.windows(2).all(|pair| pair[0].is_legal(&parameters) && pair[0].precedes(pair[1])), "{x}");
    }
}

#[test]
fn a_flag_stops_the_tables_and_every_later_piece() {
    let (highest, flag) = (Parameters::choose(Quantity::Count, MAX_X).unwrap(), Arc::new(AtomicBool::new(true)));
    assert!(Evaluator::new(highest, Tuning::default(), Some(Arc::clone(&flag))).is_none());

    for quantity in [Quantity::Count, Quantity::Classes(997)] {
        flag.store(false, Ordering::Relaxed);
        let parameters = Parameters::choose(quantity, 1 << 50).unwrap();
        let evaluator = Evaluator::new(parameters, Tuning::default(), Some(Arc::clone(&flag))).unwrap();
        for is_set in [true, false] {
            flag.store(is_set, Ordering::Relaxed);
            assert_eq!(evaluator.run(Cut::START, Cut::end(&parameters)), None);
        }
    }
}

fn check_memory(quantity: Quantity, x: u128) {
    let parameters = Parameters::choose(quantity, x).unwrap();
    let (estimate, schedule) = (parameters.estimate(), Schedule::new(&parameters));
    let (evaluator, shared) = allocator::measure(|| Evaluator::new(parameters, Tuning::default(), None).unwrap());
    assert!(shared.peak as u64 <= estimate.shared_bytes + estimate.piece_bytes, "{x}: {shared:?}, {estimate:?}");
    assert!(shared.held as u64 <= estimate.shared_bytes, "{x}: {shared:?}, {estimate:?}");
    let len = (Schedule::STEPS as f64 * (1e8 / estimate.nanoseconds).min(1.0)) as u64;
    for first in [0, Schedule::STEPS - len] {
        let (_, piece) = allocator::measure(|| evaluator.run(schedule.cut(first), schedule.cut(first + len)));
        assert!(piece.peak as u64 <= estimate.piece_bytes, "{x}: {piece:?}, {estimate:?}");
    }
}

#[test]
fn memory_stays_within_the_estimate() {
    for exponent in [0, 3, 6, 8, 10, 12, 14, 16] {
        check_memory(Quantity::Count, 10_u128.pow(exponent));
        check_memory(Quantity::Sum, 10_u128.pow(exponent));
    }
}

#[test]
fn memory_by_classes_stays_within_the_estimate() {
    for modulus in [1, 4, 30, 101, 1000] {
        for exponent in [0, 3, 8, 12, 16] {
            check_memory(Quantity::Classes(modulus), 10_u128.pow(exponent));
        }
    }
    check_memory(Quantity::Classes(4093), 10_u128.pow(10));
    let estimate = Parameters::choose(Quantity::Classes(4), 10_u128.pow(16)).unwrap().estimate();
    assert!(estimate.shared_bytes + estimate.piece_bytes < 32_000_000, "{estimate:?}");
}

#[test]
#[ignore = "slow tier"]
fn memory_stays_within_the_estimate_at_height() {
    check_memory(Quantity::Classes(997), 10_u128.pow(19));
    check_memory(Quantity::Sum, u64::MAX.into());
    check_memory(Quantity::Count, 10_u128.pow(21));
}
