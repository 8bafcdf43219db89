//! The sieve's answers, and the ways to run a computation.

use primeroll_arithmetic::{
    ArithmeticFunction, DivisorCount, DivisorSum, Liouville, Moebius, SquareFree, Totient, values,
};
use primeroll_summatory::{Cut, Evaluator, Function, Parameters, Tuning};

/// The values of `function` from `first` to `last`, by the sieve.
pub(crate) fn sieved(function: Function, first: u64, last: u64) -> Box<dyn Iterator<Item = i128>> {
    fn widened<F: ArithmeticFunction>(function: F, first: u64, last: u64) -> Box<dyn Iterator<Item = i128>> {
        Box::new(values(function, first..=last).map(F::widen))
    }
    match function {
        Function::Moebius => widened(Moebius, first, last),
        Function::Liouville => widened(Liouville, first, last),
        Function::Totient => widened(Totient, first, last),
        Function::SquareFree => widened(SquareFree, first, last),
        Function::DivisorCount => widened(DivisorCount, first, last),
        Function::DivisorSum => widened(DivisorSum, first, last),
    }
}

/// The sums of `function` up to each integer from 0 to `last`, by the sieve.
pub(crate) fn sieved_sums(function: Function, last: u64) -> Vec<i128> {
    let add = |sum: &mut i128, value| {
        *sum += value;
        Some(*sum)
    };
    sieved(function, 0, last).scan(0, add).collect()
}

/// The sum by the public function, modulo 2^128.
pub(crate) fn sum(function: Function, x: u64) -> i128 {
    match function {
        Function::Moebius => primeroll_summatory::mertens(x).into(),
        Function::Liouville => primeroll_summatory::liouville_sum(x).into(),
        Function::Totient => primeroll_summatory::totient_sum(x) as i128,
        Function::SquareFree => primeroll_summatory::square_free_count(x).into(),
        Function::DivisorCount => primeroll_summatory::divisor_count_sum(x) as i128,
        Function::DivisorSum => primeroll_summatory::divisor_sum_sum(x) as i128,
    }
}

/// The sum by these parameters, in one piece.
pub(crate) fn sum_with(parameters: Parameters, tuning: Tuning) -> i128 {
    let evaluator = Evaluator::new(parameters, tuning, None).unwrap();
    evaluator.run(Cut::START, Cut::end(&parameters)).unwrap().value as i128
}
