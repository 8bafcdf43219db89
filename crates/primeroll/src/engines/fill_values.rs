//! Writing a function's values straight into the caller's buffer, in the caller's type, on several threads.

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use primeroll_arithmetic::ArithmeticFunction;
use primeroll_wide::WideSpan;

use super::function::{Function, WithFunction};
use super::source::{Request, Source};
use super::values::ValueSource;
use crate::error::Error;
use crate::threads::{Monitor, for_each_worker};

/// Writes the values of `function` at the integers of `request` to `out`, which is just as long.
pub(crate) fn fill_values<T: TryFrom<i128> + Default + Send>(
    function: Function,
    request: Request<'_>,
    monitor: &Monitor<'_>,
    out: &mut [T],
) -> Result<(), Error> {
    let mut fillers = function.with(Fillers(request, std::marker::PhantomData))?;
    let fair_share = out.len().div_ceil(fillers.len());
    let unclaimed = Mutex::new((request.starts.first, out));
    for_each_worker(&mut fillers, monitor, |filler| {
        loop {
            monitor.check()?;
            let mut guard = unclaimed.lock().unwrap_or_else(PoisonError::into_inner);
            let (first, rest) = (guard.0, &mut guard.1);
            let len = filler.piece_len(first).min(fair_share.min(rest.len()) as u128);
            let Some(claimed @ [_, ..]) = rest.split_off_mut(..len as usize) else { return Ok(()) };
            guard.0 += len;
            drop(guard);
            filler.fill(WideSpan { first, last: first + len - 1 }, monitor, claimed)?;
        }
    })
}

/// One thread's engine for any function.
trait Filler<T>: Send {
    fn piece_len(&mut self, first: u128) -> u128;

    fn fill(&mut self, piece: WideSpan, monitor: &Monitor<'_>, out: &mut [T]) -> Result<(), Error>;
}

/// Makes one for each thread.
struct Fillers<'a, T>(Request<'a>, std::marker::PhantomData<T>);

impl<T: TryFrom<i128> + Default> WithFunction for Fillers<'_, T> {
    type Output = Result<Vec<Box<dyn Filler<T>>>, Error>;

    fn call<F: ArithmeticFunction>(self) -> Self::Output {
        let crew = ValueSource::<F>::crew(self.0)?;
        Ok((0..crew.budget.threads).map(|_| Box::new(crew.source.clone()) as Box<dyn Filler<T>>).collect())
    }
}

impl<F: ArithmeticFunction, T: TryFrom<i128> + Default> Filler<T> for ValueSource<F> {
    fn piece_len(&mut self, first: u128) -> u128 {
        self.piece_lens(first.min(u64::MAX.into())).best
    }

    fn fill(&mut self, piece: WideSpan, monitor: &Monitor<'_>, out: &mut [T]) -> Result<(), Error> {
        let mut error = Error::Cancelled;
        let flow = self.run(piece, monitor, &mut |first, values| {
            let offset = (u128::from(first) - piece.first) as usize;
            // With no early exit this loop vectorises.
            let mut all_fit = true;
            for (slot, &value) in out[offset..].iter_mut().zip(values) {
                let converted = T::try_from(F::widen(value)).ok();
                all_fit &= converted.is_some();
                *slot = converted.unwrap_or_default();
            }
            if !all_fit && let Some(index) = values.iter().position(|&value| T::try_from(F::widen(value)).is_err()) {
                error = Error::Overflow { n: u128::from(first) + index as u128, value: F::widen(values[index]).into() };
                return ControlFlow::Break(());
            }
            monitor.advance(values.len() as u128);
            monitor.go_on()
        });
        if flow.is_break() { Err(error) } else { Ok(()) }
    }
}
