//! The iterator of `primeroll.h`, whose inline functions step through the batch that is loaded here.

use std::ffi::c_int;
use std::ptr::null;
use std::sync::atomic::Ordering;

use crate::arguments::{Out, array, required};
use crate::options::Options;
use crate::status::{Failure, Status, catch, guard};
use crate::walk::{Direction, LEAST_MEMORY, Walk};

/// `primeroll_iterator`. The three pointers are null, or lie in the walk's batch or at its end.
#[derive(Debug)]
#[repr(C)]
pub struct PrimeIterator {
    /// The prime that a step up gives.
    pub cursor: *const u64,
    /// Just past the batch.
    pub end: *const u64,
    /// The batch's first prime.
    pub begin: *const u64,
    /// It is null when the iterator is closed.
    pub state: Option<Box<IteratorState>>,
}

/// An open iterator's walk, or the failure that ended it.
#[derive(Debug)]
pub struct IteratorState(Result<Walk, Failure>);

impl PrimeIterator {
    const CLOSED: Self = Self { cursor: null(), end: null(), begin: null(), state: None };

    /// Gives up the batch, and runs `change` on the walk. If that fails, so does every later call.
    fn change<T>(&mut self, change: impl FnOnce(&mut Walk) -> Result<T, Failure>) -> Result<T, Failure> {
        (self.cursor, self.end, self.begin) = (null(), null(), null());
        let IteratorState(walk) =
            self.state.as_deref_mut().ok_or_else(|| Failure::invalid("the iterator is closed"))?;
        let outcome = catch(|| change(walk.as_mut().map_err(|failure| failure.clone())?));
        outcome.inspect_err(|failure| *walk = Err(failure.clone()))
    }

    /// Returns whether there is another batch in `direction`.
    fn load(&mut self, direction: Direction) -> Result<bool, Failure> {
        let Some(batch) = self.change(|walk| Ok(walk.step(direction)))? else { return Ok(false) };
        self.begin = batch.cast();
        self.end = self.begin.wrapping_add(batch.len());
        self.cursor = if direction == Direction::Up { self.begin } else { self.end };
        Ok(true)
    }
}

fn walk_over(start: u64, stop: u64, options: &Options) -> Result<Walk, Failure> {
    if options.state.is_some() || options.progress.is_some() || options.is_cancelled.load(Ordering::Relaxed) {
        return Err(Failure::invalid("an iterator takes no state, progress or cancelling: its loop is the caller's"));
    }
    if let Some(limit) = options.memory_limit.filter(|&limit| limit < LEAST_MEMORY) {
        let message = format!("an iterator needs at least {LEAST_MEMORY} bytes of memory, but the limit is {limit}");
        return Err(Failure::new(Status::Memory, message));
    }
    let starts_up_to = |limit| options.selection.starts_in(start.into()..=stop.into(), limit);
    let starts = starts_up_to(u64::MAX.into());
    let last_of = |starts: &Option<std::ops::RangeInclusive<u128>>| starts.as_ref().map(|starts| *starts.end());
    if stop != u64::MAX && last_of(&starts) != last_of(&starts_up_to(u128::MAX)) {
        return Err(Failure::invalid("a form passes 2^64 in this range, which an iterator cannot. Fill a buffer"));
    }
    let starts = starts.map_or(0..0, |starts| *starts.start()..starts.end() + 1);
    Ok(Walk::new(options.selection.clone(), starts, options.memory_limit))
}

/// Sets up `iterator`, or leaves it closed.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_iterator_open(
    iterator: Out<'_, PrimeIterator>,
    start: u64,
    stop: u64,
    options: Option<&Options>,
) -> Status {
    guard(|| {
        let iterator = required(iterator, "iterator")?.write(PrimeIterator::CLOSED);
        let walk = walk_over(start, stop, options.unwrap_or(&Options::default()))?;
        iterator.state = Some(Box::new(IteratorState(Ok(walk))));
        Ok(())
    })
}

/// Frees the walk, and reports the failure that ended it.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_iterator_close(iterator: Option<&mut PrimeIterator>) -> Status {
    guard(|| {
        let closed = std::mem::replace(required(iterator, "iterator")?, PrimeIterator::CLOSED);
        closed.state.map_or(Ok(()), |state| state.0.map(drop))
    })
}

/// Starts the walk afresh at `n`.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_iterator_seek(iterator: Option<&mut PrimeIterator>, n: u64) -> Status {
    guard(|| {
        required(iterator, "iterator")?.change(|walk| {
            walk.seek(n.into(), u128::from(n) + 1, None);
            Ok(())
        })
    })
}

/// Copies the next primes to `buffer`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn primeroll_iterator_read(
    iterator: Option<&mut PrimeIterator>,
    buffer: *mut u64,
    capacity: usize,
    count: Out<'_, usize>,
) -> Status {
    guard(|| {
        let (iterator, count) = (required(iterator, "iterator")?, required(count, "count")?);
        let buffer = array(buffer, capacity, "buffer")?.cast::<u64>().as_ptr();
        let mut filled = 0;
        while filled < capacity && (iterator.cursor != iterator.end || iterator.load(Direction::Up)?) {
            // SAFETY: `cursor` and `end` lie in one batch, and the caller gives room for `capacity` primes.
            unsafe {
                let len = iterator.end.offset_from_unsigned(iterator.cursor).min(capacity - filled);
                buffer.add(filled).copy_from_nonoverlapping(iterator.cursor, len);
                iterator.cursor = iterator.cursor.add(len);
                filled += len;
            }
        }
        count.write(filled);
        Ok(())
    })
}

/// The slow path of the inline functions.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_iterator_load(iterator: Option<&mut PrimeIterator>, direction: c_int) -> bool {
    let loaded = required(iterator, "iterator").and_then(|iterator| match direction {
        1 => iterator.load(Direction::Up),
        -1 => iterator.load(Direction::Down),
        _ => iterator.change(|_| required(None, "prime")),
    });
    loaded.unwrap_or_else(|failure| {
        failure.report();
        false
    })
}
