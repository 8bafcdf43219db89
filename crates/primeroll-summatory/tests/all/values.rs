//! The sums against the sieve, the textbook and published values.

use primeroll_summatory::{Function, Parameters, Tuning, is_plausible, textbook};
use primeroll_testkit::{seeded, sums};
use proptest::prelude::*;

use crate::common::{sieved, sieved_sums, sum, sum_with};

#[test]
fn every_small_sum_is_the_sieves_and_is_plausible() {
    for function in Function::ALL {
        for (x, expected) in (0..).zip(sieved_sums(function, 100_000)) {
            assert_eq!(sum(function, x), expected, "{function:?} to {x}");
            assert!(is_plausible(function, x, expected as u128), "{function:?} to {x}");
        }
    }
}

#[test]
fn a_sum_far_from_its_main_term_is_implausible() {
    for function in Function::ALL {
        let (x, right) = (1_000_000, sum(function, 1_000_000));
        let error = (right.abs() / 1000).max(if right.abs() < 2000 { 2_000_000 } else { 5000 });
        assert!(!is_plausible(function, x, (right + error) as u128), "{function:?}");
        assert!(!is_plausible(function, x, (right - error) as u128), "{function:?}");
    }
    assert!(!is_plausible(Function::Liouville, 10, 1));
}

#[test]
fn sums_step_rightly_past_squares_and_cubes() {
    let squares = [899_u64, 900, 901, 2310, 30_011, 65_536].map(|root| root * root);
    let cubes = [210_u64, 211, 1024, 1201, 2003].map(|root| root.pow(3));
    for function in Function::ALL {
        for power in squares.into_iter().chain(cubes) {
            let sums: Vec<i128> = (power - 2..=power + 1).map(|x| sum(function, x)).collect();
            let steps = sums.windows(2).map(|pair| pair[1] - pair[0]);
            assert!(steps.eq(sieved(function, power - 1, power + 1)), "{function:?} at {power}");
        }
    }
}

fn check_difference(function: Function, last: u64) {
    let (below, upper) = (last - 1_000_000, sum(function, last));
    let lower = sum_with(Parameters::choose(function, below).other(), Tuning::default());
    assert_eq!(upper.wrapping_sub(lower), sieved(function, below + 1, last).sum(), "{function:?}");
    assert!(is_plausible(function, last, upper as u128), "{function:?}");
}

#[test]
fn a_difference_at_height_is_the_sieves() {
    for function in Function::ALL {
        check_difference(function, 777_777_777_777);
    }
    check_difference(Function::SquareFree, (1 << 53) + 500_000);
    check_difference(Function::DivisorCount, (1 << 53) + 500_000);
}

#[test]
#[ignore = "slow"]
fn a_difference_beyond_floats_is_the_sieves() {
    for function in [Function::Moebius, Function::Liouville, Function::Totient] {
        check_difference(function, (1 << 53) + 500_000);
    }
    for function in [Function::SquareFree, Function::DivisorCount, Function::DivisorSum] {
        check_difference(function, u64::MAX);
    }
}

/// Checks the published sums that are slow, or else the others, and returns their number.
fn check_published(slow: bool) -> usize {
    let names = ["moebius", "liouville", "totient", "square-free", "divisor-count", "divisor-sum"];
    let mut checked = 0;
    for (function, name) in Function::ALL.into_iter().zip(names) {
        let takes_two_thirds = matches!(function, Function::Moebius | Function::Liouville | Function::Totient);
        for (range, expected) in sums::of(name) {
            if slow == (takes_two_thirds && *range.end() > 100_000_000_000_000) {
                let below = sum(function, range.start().saturating_sub(1));
                assert_eq!(sum(function, *range.end()) - below, expected, "{name} over {range:?}");
                checked += 1;
            }
        }
    }
    checked
}

#[test]
fn published_sums_agree() {
    assert_eq!(check_published(false), 18);
}

#[test]
#[ignore = "slow"]
fn high_published_sums_agree() {
    assert_eq!(check_published(true), 5);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn sums_are_the_textbooks(x in (0..200_000_000_u64, 0..28).prop_map(|(x, shift)| x >> shift)) {
        prop_assert_eq!(sum(Function::Moebius, x), textbook::mertens(x).into());
        prop_assert_eq!(sum(Function::Liouville, x), textbook::liouville_sum(x).into());
        prop_assert_eq!(sum(Function::Totient, x), textbook::totient_sum(x) as i128);
        prop_assert_eq!(sum(Function::SquareFree, x * 99), textbook::square_free_count(x * 99).into());
        prop_assert_eq!(sum(Function::DivisorCount, x), textbook::divisor_count_sum(x) as i128);
        prop_assert_eq!(sum(Function::DivisorSum, x), textbook::divisor_sum_sum(x) as i128);
    }
}
