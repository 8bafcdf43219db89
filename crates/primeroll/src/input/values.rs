//! The values of an arithmetic function.

use std::marker::PhantomData;
use std::ops::ControlFlow;

use primeroll_arithmetic::ArithmeticFunction;
use primeroll_wide::WideSpan;

use super::kind::{Input, Visit};
use crate::engines::{Crew, Request, ValueSource};
use crate::error::Error;
use crate::threads::Monitor;

/// The values of `F` at each integer of the range. A batch is an integer, and the values from there on.
///
/// They come from a block sieve, or from the rolling sieve if that is the engine. Other engines and selections are
/// refused.
///
/// ```
/// use primeroll::{Reduction, ReductionError, Sieve, arithmetic::DivisorCount, input::Values};
///
/// /// The most divisors that an integer has, and the last integer that has them.
/// struct MostDivisors;
///
/// impl Reduction for MostDivisors {
///     type Input = Values<DivisorCount>;
///     type Value = (u32, u64);
///
///     fn add(&self, most: &mut (u32, u64), (first, counts): (u64, &[u32])) -> Result<(), ReductionError> {
///         *most = counts.iter().copied().zip(first..=u64::MAX).fold(*most, Ord::max);
///         Ok(())
///     }
///     # fn name(&self) -> String { "most divisors".into() }
///     # fn empty(&self) -> (u32, u64) { (0, 0) }
///     # fn merge(&self, lower: &mut (u32, u64), upper: (u32, u64)) -> Result<(), ReductionError> { Ok(*lower = upper.max(*lower)) }
///     // ...
/// }
///
/// assert_eq!(Sieve::new().reduce(&MostDivisors, ..1000)?, (32, 840));
/// # Ok::<(), primeroll::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Values<F>(PhantomData<F>);

impl<F: ArithmeticFunction> Input for Values<F> {
    type Integer = u64;
    type Batch<'a> = (u64, &'a [F::Value]);
    type Source = ValueSource<F>;

    fn crew(&self, request: Request<'_>) -> Result<Crew<Self::Source>, Error> {
        ValueSource::crew(request)
    }

    fn read(
        source: &mut Self::Source,
        piece: WideSpan,
        monitor: &Monitor<'_>,
        visit: Visit<'_, Self>,
    ) -> ControlFlow<()> {
        source.run(piece, monitor, &mut |first, values| {
            visit(Some((first, values)), u128::from(first) + values.len() as u128 - 1)
        })
    }
}
