//! No choice of parameters, cuts or tuning changes a sum.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};

use primeroll_core::internal::Simd;
use primeroll_summatory::{Cut, Evaluator, Function, Parameters, Schedule, Tally, Tuning};
use primeroll_testkit::seeded;
use proptest::prelude::*;
use proptest::sample::select;

use crate::common::{sieved_sums, sum, sum_with};

const SIEVED_MAX: u64 = 2_000_000;

static SIEVED: LazyLock<[Vec<i128>; 6]> =
    LazyLock::new(|| Function::ALL.map(|function| sieved_sums(function, SIEVED_MAX)));

/// Legal parameters for an x up to `max`, with u up to 64 times its least.
fn parameters(max: u64) -> impl Strategy<Value = Parameters> {
    let x = (0..=max, 0..12).prop_map(|(x, shift)| x >> shift);
    let stretch = prop_oneof![Just(1.0), 1.0..2.0, 1.0..64.0];
    (select(&Function::ALL[..]), x, stretch, 10..=400_u32).prop_map(|(function, x, stretch, split)| {
        let (least, most) = Parameters::u_range(function, x).into_inner();
        Parameters::new(function, x, ((least as f64 * stretch) as u64).min(most), split).unwrap()
    })
}

fn tunings() -> impl Strategy<Value = Tuning> {
    let simd = select(Simd::supported().collect::<Vec<_>>());
    (simd, 1..3000_u64, 0..20_000_u64, 1..300_u64, any::<bool>()).prop_map(
        |(simd, least, more, block_len, force_wide)| Tuning {
            simd,
            min_segment_len: least,
            max_segment_len: least + more,
            block_len,
            force_wide,
        },
    )
}

/// The tallies between cuts at these shares of each kind of work.
fn tallies(parameters: Parameters, tuning: Tuning, shares: &[(f64, f64)]) -> Vec<Tally> {
    let (evaluator, end) = (Evaluator::new(parameters, tuning, None).unwrap(), Cut::end(&parameters));
    let mut cuts = vec![Cut::START];
    for &(sieve, counts) in shares {
        let last = cuts[cuts.len() - 1];
        let advance = |from: u64, to: u64, share: f64| from + ((to - from) as f64 * share.powi(4)) as u64;
        cuts.push(Cut {
            sieve: advance(last.sieve, end.sieve, sieve),
            counts: advance(last.counts, end.counts, counts),
        });
    }
    cuts.push(end);
    cuts.windows(2).map(|pair| evaluator.run(pair[0], pair[1]).unwrap()).collect()
}

fn shares() -> impl Strategy<Value = Vec<(f64, f64)>> {
    prop::collection::vec((0.0..1.0, 0.0..1.0), 0..5)
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn pieces_add_up_to_the_sieves_sum(parameters in parameters(SIEVED_MAX), tuning in tunings(), shares in shares()) {
        let whole = tallies(parameters, tuning, &shares).into_iter().fold(Tally::default(), Tally::merge);
        prop_assert_eq!(whole.value as i128, SIEVED[parameters.function() as usize][parameters.x() as usize]);
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn pieces_are_the_same_on_every_machine(parameters in parameters(1 << 35), tuning in tunings(), shares in shares()) {
        let pieces = tallies(parameters, tuning, &shares);
        prop_assert_eq!(&pieces, &tallies(parameters, Tuning::default(), &shares));
        let from_the_right = pieces.into_iter().rfold(Tally::default(), |later, tally| tally.merge(later));
        prop_assert_eq!(from_the_right.value as i128, sum(parameters.function(), parameters.x()));
    }

    #[test]
    fn a_schedule_rises_from_the_start_to_the_end(parameters in parameters(u64::MAX), steps in 0..Schedule::STEPS) {
        let schedule = Schedule::new(&parameters);
        let cuts = [0, steps / 2, steps, steps + 1, Schedule::STEPS].map(|steps| schedule.cut(steps));
        prop_assert_eq!([cuts[0], cuts[4]], [Cut::START, Cut::end(&parameters)]);
        prop_assert!(cuts.is_sorted_by(|a, b| a.precedes(*b)));
    }
}

#[test]
fn other_and_smaller_parameters_are_legal() {
    for function in Function::ALL {
        for x in (0..64).map(|shift| u64::MAX >> shift).chain([0]) {
            let best = Parameters::choose(function, x);
            assert!(x < 100_000 || best.other().u() != best.u() && best.other().split() != best.split());
            for each in std::iter::successors(Some(best), Parameters::smaller).chain([best.other()]) {
                assert_eq!(Parameters::new(function, x, each.u(), each.split()), Ok(each));
            }
        }
        let other = Parameters::choose(function, 10_000_000_000).other();
        assert_eq!(sum_with(other, Tuning::default()), sum(function, 10_000_000_000));
    }
}

#[test]
fn parameters_outside_their_ranges_are_refused() {
    for function in Function::ALL {
        let (least, most) = Parameters::u_range(function, 1 << 40).into_inner();
        for (u, split, name) in [(least - 1, 100, "u"), (most + 1, 100, "u"), (least, 9, "split"), (most, 401, "split")]
        {
            let error = Parameters::new(function, 1 << 40, u, split).unwrap_err();
            assert_eq!(error.to_string(), format!("the parameter {name} is outside its range"));
        }
    }
}

/// Most of these computations would take minutes.
#[test]
fn a_flag_stops_the_tables_and_the_work() {
    let flag = Arc::new(AtomicBool::new(true));
    assert!(Evaluator::new(Parameters::choose(Function::Moebius, u64::MAX), Tuning::default(), Some(flag)).is_none());
    for function in Function::ALL {
        let (flag, parameters) = (Arc::new(AtomicBool::new(false)), Parameters::choose(function, 1 << 57));
        let evaluator = Evaluator::new(parameters, Tuning::default(), Some(Arc::clone(&flag))).unwrap();
        flag.store(true, Relaxed);
        assert_eq!(evaluator.run(Cut::START, Cut::end(&parameters)), None);
    }
}
