//! Primes, or the matches of a selection.

use std::marker::PhantomData;
use std::ops::ControlFlow;

use primeroll_wide::WideSpan;

use super::integer::Integer;
use super::kind::{Input, Visit};
use crate::engines::{Crew, MatchSource, Request};
use crate::error::Error;
use crate::threads::Monitor;

/// The primes of the range. With a [selection](crate::Sieve::select), the number that names each match. With a
/// [bound](crate::Sieve::smooth), the smooth numbers instead.
///
/// See [`Reduction`](crate::Reduction) for an example.
#[derive(Clone, Copy, Debug, Default)]
pub struct Primes<N = u64>(PhantomData<N>);

impl<N: Integer> Input for Primes<N> {
    type Integer = N;
    type Batch<'a> = &'a [N];
    type Source = MatchSource;

    fn crew(&self, request: Request<'_>) -> Result<Crew<MatchSource>, Error> {
        MatchSource::crew(request)
    }

    fn read(source: &mut MatchSource, piece: WideSpan, _: &Monitor<'_>, visit: Visit<'_, Self>) -> ControlFlow<()> {
        let mut buffer = Vec::new();
        source.run(piece, &mut |batch, reached| {
            visit(batch.if_any().map(|batch| N::matches(batch, &mut buffer)), reached)
        })
    }
}
