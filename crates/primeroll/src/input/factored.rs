//! Every integer in factored form.

use std::marker::PhantomData;
use std::ops::ControlFlow;

use primeroll_wide::WideSpan;

use super::integer::Integer;
use super::kind::{Input, Visit};
use crate::engines::{Crew, FactoredSource, Request};
use crate::error::Error;
use crate::threads::Monitor;

/// Each integer of the range but 0, with its prime factors. They come from Eratosthenes, or from the rolling sieve if
/// that is the engine. Other engines and selections are refused.
///
/// ```
/// use primeroll::{Factorization, Reduction, ReductionError, Sieve, input::Factored};
///
/// struct Perfect;
///
/// impl Reduction for Perfect {
///     type Input = Factored;
///     type Value = Vec<u64>;
///
///     fn add(&self, found: &mut Vec<u64>, integers: &[Factorization]) -> Result<(), ReductionError> {
///         let is_perfect = |n: &&Factorization| n.divisor_sum() == 2 * u128::from(n.value());
///         found.extend(integers.iter().filter(is_perfect).map(Factorization::value));
///         Ok(())
///     }
///     # fn name(&self) -> String { "perfect".into() }
///     # fn empty(&self) -> Vec<u64> { Vec::new() }
///     # fn merge(&self, lower: &mut Vec<u64>, upper: Vec<u64>) -> Result<(), ReductionError> { Ok(lower.extend(upper)) }
///     // ...
/// }
///
/// assert_eq!(Sieve::new().reduce(&Perfect, ..10_000)?, [6, 28, 496, 8128]);
/// # Ok::<(), primeroll::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Factored<N = u64>(PhantomData<N>);

impl<N: Integer> Input for Factored<N> {
    type Integer = N;
    type Batch<'a> = &'a [N::Factorization];
    type Source = FactoredSource;

    fn crew(&self, request: Request<'_>) -> Result<Crew<FactoredSource>, Error> {
        FactoredSource::crew(request)
    }

    fn read(source: &mut FactoredSource, piece: WideSpan, _: &Monitor<'_>, visit: Visit<'_, Self>) -> ControlFlow<()> {
        let mut buffer = Vec::new();
        source.run(piece, &mut |batch, reached| visit(Some(N::factored(batch, &mut buffer)), reached))
    }
}
