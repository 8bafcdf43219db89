//! Jobs over the primes of a range.

use crate::arguments::{Out, answer, array, required};
use crate::int128::Int128;
use crate::options::{Options, sieve_of};
use crate::status::{Failure, Status, guard};

/// Calls [`primeroll::Sieve::count`].
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_count(start: u64, stop: u64, options: Option<&Options>, count: Out<'_, u64>) -> Status {
    answer(count, "count", || Ok(sieve_of(options).count(start..=stop)?))
}

/// Calls [`primeroll::Sieve::sum`].
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_sum(start: u64, stop: u64, options: Option<&Options>, sum: Out<'_, Int128>) -> Status {
    answer(sum, "sum", || Int128::of(sieve_of(options).sum(start..=stop)?.into()))
}

/// Calls [`primeroll::Sieve::nth`], and refuses the options that it would ignore.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_nth(n: u64, after: u64, options: Option<&Options>, prime: Out<'_, u64>) -> Status {
    answer(prime, "prime", || {
        if n == 0 {
            return Err(Failure::invalid("n must be at least 1"));
        }
        if options.is_some_and(|options| !options.selection.is_all_primes()) {
            return Err(Failure::invalid("nth finds only plain primes. For a selection, use an iterator"));
        }
        if options.is_some_and(|options| options.state.is_some()) {
            return Err(Failure::invalid("nth saves no state. A count does"));
        }
        sieve_of(options).nth(n, after)?.ok_or_else(Failure::past_last_prime)
    })
}

/// Calls [`primeroll::Sieve::fill`].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn primeroll_fill(
    start: u64,
    stop: u64,
    options: Option<&Options>,
    buffer: *mut u64,
    capacity: usize,
    count: Out<'_, u64>,
) -> Status {
    guard(|| {
        // SAFETY: the caller gives room for `capacity` primes. C may have left it unset, but any bits are a `u64`,
        // and the facade reads none that it has not written.
        let buffer = unsafe { array(buffer, capacity, "buffer")?.as_mut() };
        let count = required(count, "count")?;
        let found = *count.write(sieve_of(options).fill(start..=stop, buffer)?);
        if found > capacity as u64 {
            let message = format!("the buffer needs room for {found}, but has it for {capacity}");
            return Err(Failure::new(Status::Overflow, message));
        }
        Ok(())
    })
}
