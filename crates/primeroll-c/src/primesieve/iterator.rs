//! `primesieve_iterator`, whose inline functions index the batch that is loaded here.

use std::ffi::c_int;
use std::ptr::null;

use primeroll::Selection;

use super::errors::{ERROR, attempt};
use crate::arguments::{Out, required};
use crate::status::Failure;
use crate::walk::{Direction, Walk};

const NAME: &str = "primesieve_iterator";

/// The batches that stand for the two ends.
static BELOW_TWO: [u64; 1] = [0];
static FAILED: [u64; 1] = [ERROR];

/// `primesieve_iterator`. Programs read its fields, so it has those of libprimesieve.
#[derive(Debug)]
#[repr(C)]
#[allow(missing_docs, reason = "the header describes each")]
pub struct PrimesieveIterator {
    pub i: usize,
    pub size: usize,
    pub start: u64,
    pub stop_hint: u64,
    pub primes: *const u64,
    pub memory: Option<Box<PrimesieveState>>,
    pub is_error: c_int,
}

/// What a `primesieve_iterator` owns.
#[derive(Debug)]
pub struct PrimesieveState(Walk);

impl PrimesieveIterator {
    const NEW: Self = Self { i: 0, size: 0, start: 0, stop_hint: u64::MAX, primes: null(), memory: None, is_error: 0 };

    fn jump(&mut self, start: u64, stop_hint: u64, skips_start: bool) {
        let mut walk = Walk::new(Selection::default(), 0..1 << 64, None);
        let (at, past) = (u128::from(start), u128::from(start) + 1);
        let (first_above, end_below) = if skips_start { (past, at) } else { (at, past) };
        walk.seek(first_above, end_below, Some(stop_hint));
        let memory = Some(Box::new(PrimesieveState(walk)));
        *self = Self { start, stop_hint, memory, is_error: self.is_error, ..Self::NEW };
    }

    fn next_batch(&mut self, direction: Direction) -> Result<*const [u64], Failure> {
        if self.memory.is_none() {
            self.jump(self.start, self.stop_hint, false);
        }
        match self.memory.as_mut().and_then(|state| state.0.step(direction)) {
            Some(batch) => Ok(batch),
            None if direction == Direction::Down => Ok(&raw const BELOW_TWO),
            None => Err(Failure::past_last_prime()),
        }
    }
}

/// `primesieve_init`.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_primesieve_init(iterator: Out<'_, PrimesieveIterator>) {
    attempt(NAME, || Ok(required(iterator, "iterator")?.write(PrimesieveIterator::NEW)));
}

/// `primesieve_free_iterator`.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_primesieve_release(iterator: Option<&mut PrimesieveIterator>) {
    attempt(NAME, || required(iterator, "iterator").map(|iterator| *iterator = PrimesieveIterator::NEW));
}

/// `primesieve_jump_to` and `primesieve_skipto`.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_primesieve_jump(
    iterator: Option<&mut PrimesieveIterator>,
    start: u64,
    stop_hint: u64,
    skips_start: c_int,
) {
    attempt(NAME, || required(iterator, "iterator").map(|iterator| iterator.jump(start, stop_hint, skips_start != 0)));
}

/// `primesieve_generate_next_primes` for a positive `direction`, and otherwise `primesieve_generate_prev_primes`.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_primesieve_load(mut iterator: Option<&mut PrimesieveIterator>, direction: c_int) {
    let direction = if direction > 0 { Direction::Up } else { Direction::Down };
    let loaded = attempt(NAME, || required(iterator.as_deref_mut(), "iterator")?.next_batch(direction));
    let Some(iterator) = iterator else { return };
    let batch = loaded.unwrap_or(&raw const FAILED);
    iterator.is_error |= c_int::from(loaded.is_none());
    iterator.primes = batch.cast();
    iterator.size = batch.len();
    iterator.i = if direction == Direction::Up { 0 } else { batch.len() };
}
