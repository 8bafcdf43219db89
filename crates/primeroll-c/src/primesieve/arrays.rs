//! Arrays of primes in memory from `malloc`, with elements of any C integer type.

use std::ffi::{c_int, c_long, c_longlong, c_short, c_void};
use std::mem::{ManuallyDrop, MaybeUninit};
use std::ptr::null_mut;

use primeroll::system::check_free_memory;
use primeroll::wide::WideSpan;
use primeroll::{Primes, next_prime};

use super::errors::attempt;
use super::settings::{primeroll_primesieve_threads, sieve};
use crate::arguments::{Out, look_up};
use crate::status::{Failure, Status};

/// An array of words is filled on all threads if it has room for this many.
const THREADED_LEN: usize = 1 << 20;

/// An integer type. Primes are positive, so its sign changes only the most that it holds.
#[derive(Clone, Copy)]
struct Element {
    bytes: usize,
    max: u64,
}

/// The bytes of each signed type, in the order of the header's constants. Its unsigned form follows each there.
const ELEMENT_BYTES: [usize; 7] =
    [size_of::<c_short>(), size_of::<c_int>(), size_of::<c_long>(), size_of::<c_longlong>(), 2, 4, 8];

impl Element {
    fn of(code: c_int) -> Result<Self, Failure> {
        let both_signs = |bytes: usize| [1, 0].map(|sign| Self { bytes, max: u64::MAX >> (64 - 8 * bytes + sign) });
        look_up(ELEMENT_BYTES.map(both_signs).as_flattened(), code, "type of primes")
    }

    fn too_narrow(self) -> Failure {
        Failure::new(Status::Overflow, format_args!("the primes go past {}, which is the most of their type", self.max))
    }
}

/// A block from `calloc`, with room for `capacity` elements.
struct Array {
    block: *mut c_void,
    element: Element,
    capacity: usize,
}

impl Array {
    /// Only pages that are filled take memory, so it is refused only if the `least` that it will hold are too many.
    fn new(element: Element, least: u64, capacity: u64) -> Result<Self, Failure> {
        check_free_memory(least.saturating_mul(element.bytes as u64))?;
        let bytes = usize::try_from(capacity.max(1).saturating_mul(element.bytes as u64)).unwrap_or(usize::MAX);
        // SAFETY: any size may be asked for.
        let block = unsafe { libc::calloc(1, bytes) };
        if block.is_null() {
            return Err(Failure::new(Status::Memory, format_args!("there is no memory for {capacity} primes")));
        }
        advise_huge_pages(block, bytes);
        Ok(Self { block, element, capacity: capacity as usize })
    }

    /// Writes `primes`, which fit the type, until it is full or they end. Returns how many it wrote.
    fn fill(&mut self, primes: &mut Primes) -> usize {
        match self.element.bytes {
            2 => self.fill_as(primes, |prime| prime as u16),
            4 => self.fill_as(primes, |prime| prime as u32),
            _ => self.fill_as(primes, |prime| prime),
        }
    }

    fn fill_as<T>(&mut self, primes: &mut Primes, convert: impl Fn(u64) -> T) -> usize {
        assert_eq!(size_of::<T>(), self.element.bytes);
        // SAFETY: the block has room for `capacity` elements of that size, and `calloc` aligns it for any integer.
        let slots = unsafe { std::slice::from_raw_parts_mut(self.block.cast::<MaybeUninit<T>>(), self.capacity) };
        let mut len = 0;
        while let batch @ [_, ..] = primes.next_batch(slots.len() - len) {
            for (slot, &prime) in slots[len..].iter_mut().zip(batch) {
                slot.write(convert(prime));
            }
            len += batch.len();
        }
        len
    }

    /// The room for the primes, if it is worth threads and they can fill it in place.
    fn words_for_threads(&mut self) -> Option<&mut [u64]> {
        let is_suited = self.element.bytes == size_of::<u64>() && self.capacity >= THREADED_LEN;
        // SAFETY: the block has room for `capacity` words, which began as zeros.
        (is_suited && primeroll_primesieve_threads() > 1)
            .then(|| unsafe { std::slice::from_raw_parts_mut(self.block.cast(), self.capacity) })
    }

    /// Hands the block to the caller, without the room beyond `len` elements.
    fn into_raw(self, len: usize) -> *mut c_void {
        let array = ManuallyDrop::new(self);
        // SAFETY: the block is from `calloc`. If this fails it is left as it was.
        let shrunk = unsafe { libc::realloc(array.block, len.max(1) * array.element.bytes) };
        if shrunk.is_null() { array.block } else { shrunk }
    }
}

impl Drop for Array {
    fn drop(&mut self) {
        // SAFETY: the block is from `malloc`, and was not handed over.
        unsafe { libc::free(self.block) };
    }
}

/// Faulting in small pages would take longer than finding the primes that fill them.
#[cfg(target_os = "linux")]
fn advise_huge_pages(block: *mut c_void, bytes: usize) {
    const HUGE_PAGE: usize = 2 << 20;
    let skipped = block.addr().next_multiple_of(HUGE_PAGE) - block.addr();
    if bytes >= skipped + HUGE_PAGE {
        let len = (bytes - skipped) / HUGE_PAGE * HUGE_PAGE;
        // SAFETY: those pages lie in the block, and this advice changes no contents. A refusal costs only time.
        unsafe { libc::madvise(block.byte_add(skipped), len, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
fn advise_huge_pages(_: *mut c_void, _: usize) {}

fn array_of_range(start: u64, stop: u64, element: Element) -> Result<(*mut c_void, usize), Failure> {
    let Some(span) = WideSpan::of(u128::from(start)..=u128::from(stop)).and_then(WideSpan::to_narrow) else {
        return Ok((null_mut(), 0));
    };
    if stop > element.max {
        // libprimesieve finds no fault with a range above the last prime.
        return next_prime(start.saturating_sub(1)).map_or(Ok((null_mut(), 0)), |_| Err(element.too_narrow()));
    }
    let mut primes = primeroll::primes(0..0);
    primes.restart(span);
    let (least, most) = primes.size_hint();
    let mut array = Array::new(element, least as u64, most.unwrap_or(usize::MAX) as u64)?;
    let len = match array.words_for_threads() {
        Some(words) => sieve().fill(start..=stop, words)? as usize,
        None => array.fill(&mut primes),
    };
    Ok((array.into_raw(len), len))
}

fn array_of_first(n: u64, start: u64, element: Element) -> Result<*mut c_void, Failure> {
    if n == 0 {
        return Ok(null_mut());
    }
    let mut array = Array::new(element, n, n)?;
    let len = array.fill(&mut primeroll::primes(start..=element.max));
    if len < array.capacity {
        return Err(element.too_narrow());
    }
    Ok(array.into_raw(len))
}

/// `primesieve_generate_primes`.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_primesieve_array(start: u64, stop: u64, size: Out<'_, usize>, code: c_int) -> *mut c_void {
    let made = attempt("primesieve_generate_primes", || array_of_range(start, stop, Element::of(code)?));
    let (array, len) = made.unwrap_or((null_mut(), 0));
    if let Some(size) = size {
        size.write(len);
    }
    array
}

/// `primesieve_generate_n_primes`.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_primesieve_first(n: u64, start: u64, code: c_int) -> *mut c_void {
    attempt("primesieve_generate_n_primes", || array_of_first(n, start, Element::of(code)?)).unwrap_or(null_mut())
}

/// `primesieve_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn primeroll_primesieve_free(array: *mut c_void) {
    // SAFETY: the caller gives null, or an array from this module, which is from `malloc`.
    unsafe { libc::free(array) };
}
