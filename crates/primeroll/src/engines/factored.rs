//! The engine for consecutive integers in factored form.

use std::ops::ControlFlow;

use primeroll_core::Factorization;
use primeroll_core::internal::Span;
use primeroll_eratosthenes::{Factorizations, factorizations};

use crate::threads::{OnPacked, PieceLens, Producer, QUEUE_ITEMS};

/// How many integers are packed between two looks at whether the parcel is full.
const BATCH_LEN: usize = 256;

/// Feeds a stream with factored integers, which `pack` adds to a parcel.
#[derive(Clone)]
pub(crate) struct FactoredProducer<F> {
    integers: Factorizations,
    pack: F,
}

impl<F> FactoredProducer<F> {
    pub(crate) fn new(memory_limit: Option<u64>, pack: F) -> Self {
        let mut integers = factorizations(0..0);
        if let Some(bytes) = memory_limit {
            integers = integers.within_memory(bytes);
        }
        Self { integers, pack }
    }
}

impl<T, F: Fn(&Factorization, &mut T) + Clone + Send> Producer<T> for FactoredProducer<F> {
    fn piece_lens(&mut self, n: u64) -> PieceLens {
        // A piece that fits the queue keeps every thread busy, but each piece pays for all sieving primes.
        PieceLens { least: 64, best: Factorizations::stretch_len(n).min(QUEUE_ITEMS.max(n.isqrt() / 64)) }
    }

    fn produce(&mut self, piece: Span, parcel: &mut T, on_packed: OnPacked<'_, T>) -> ControlFlow<()> {
        self.integers.restart(piece);
        loop {
            let mut count = 0;
            while count < BATCH_LEN
                && let Some(integer) = self.integers.next_ref()
            {
                (self.pack)(integer, parcel);
                count += 1;
            }
            if count == 0 {
                return ControlFlow::Continue(());
            }
            on_packed(parcel, count)?;
        }
    }
}
