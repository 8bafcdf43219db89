//! The two widths of integer, and all that differs between them.

use std::ops::{Bound, RangeBounds};

use primeroll_wide::WideSpan;

use crate::engines::{FactoredBatch, Matches};

/// `u64` or `u128`. No other type can be one.
///
/// ```
/// let factored: <u64 as primeroll::input::Integer>::Factorization = primeroll::factor(6).unwrap();
/// # assert_eq!(factored.value(), 6);
/// ```
pub trait Integer: Copy + Default + Into<u128> + Sync + 'static {
    /// One of them with its prime factors.
    type Factorization;

    #[doc(hidden)]
    const MAX: u128;

    /// Matches from a range of this type. `buffer` is there for a copy.
    #[doc(hidden)]
    fn matches<'a>(batch: Matches<'a>, buffer: &'a mut Vec<Self>) -> &'a [Self];

    /// Factored integers from a range of this type. `buffer` is there for a copy.
    #[doc(hidden)]
    fn factored<'a>(batch: FactoredBatch<'a>, buffer: &'a mut Vec<Self::Factorization>) -> &'a [Self::Factorization];
}

impl Integer for u64 {
    type Factorization = primeroll_core::Factorization;

    const MAX: u128 = u64::MAX as u128;

    fn matches<'a>(batch: Matches<'a>, _: &'a mut Vec<Self>) -> &'a [Self] {
        debug_assert_eq!(batch.base, 0);
        batch.offsets
    }

    fn factored<'a>(batch: FactoredBatch<'a>, _: &'a mut Vec<Self::Factorization>) -> &'a [Self::Factorization] {
        let FactoredBatch::Narrow(integers) = batch else { unreachable!("a range of u64 has no wide side") };
        integers
    }
}

impl Integer for u128 {
    type Factorization = primeroll_wide::Factorization;

    const MAX: u128 = u128::MAX;

    fn matches<'a>(batch: Matches<'a>, buffer: &'a mut Vec<Self>) -> &'a [Self] {
        buffer.clear();
        buffer.extend(batch.iter());
        buffer
    }

    fn factored<'a>(batch: FactoredBatch<'a>, buffer: &'a mut Vec<Self::Factorization>) -> &'a [Self::Factorization] {
        match batch {
            FactoredBatch::Wide(integer) => std::slice::from_ref(integer),
            FactoredBatch::Narrow(integers) => {
                buffer.clear();
                buffer.extend(integers.iter().cloned().map(Into::into));
                buffer
            }
        }
    }
}

/// The integers of `range`, if it has any.
pub(crate) fn span_of<N: Integer>(range: impl RangeBounds<N>) -> Option<WideSpan> {
    let end = match range.end_bound() {
        Bound::Unbounded => Bound::Included(N::MAX),
        end => end.map(|&n| n.into()),
    };
    WideSpan::of((range.start_bound().map(|&n| n.into()), end))
}
