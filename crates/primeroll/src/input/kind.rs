//! What every input has.

use std::ops::ControlFlow;

use primeroll_wide::WideSpan;

use super::integer::Integer;
use crate::engines::{Crew, Request, Source};
use crate::error::Error;
use crate::threads::Monitor;

/// Receives a batch that is not empty, or none, and the last integer that has been dealt with.
pub(crate) type Visit<'v, I> = &'v mut dyn for<'a> FnMut(Option<<I as Input>::Batch<'a>>, u128) -> ControlFlow<()>;

/// One of the [inputs](crate::input). No other type can be one.
///
/// ```
/// use primeroll::input::{Input, Primes};
///
/// let batch: <Primes as Input>::Batch<'_> = &[2, 3, 5];
/// # assert_eq!(batch.len(), 3);
/// ```
pub trait Input: Default + Sync + Sized + 'static {
    /// What a range of it is made of.
    type Integer: Integer;

    /// Some consecutive items, ascending. There is at least one.
    type Batch<'a>;

    #[doc(hidden)]
    type Source: Source;

    /// Sets up the engine for one side of 2^64, or refuses the options.
    #[doc(hidden)]
    fn crew(&self, request: Request<'_>) -> Result<Crew<Self::Source>, Error>;

    /// Passes the items of `piece` to `visit`, until that breaks or `monitor` says to stop.
    #[doc(hidden)]
    fn read(
        source: &mut Self::Source,
        piece: WideSpan,
        monitor: &Monitor<'_>,
        visit: Visit<'_, Self>,
    ) -> ControlFlow<()>;
}
