//! Checking the pointers and constants that C passes.

use std::ffi::c_int;
use std::mem::MaybeUninit;
use std::ptr::NonNull;

use crate::status::{Failure, Status, guard};

/// Where a result goes. It may be null, and need not be initialised.
pub(crate) type Out<'a, T> = Option<&'a mut MaybeUninit<T>>;

/// Refuses a null pointer, by its parameter's `name`.
pub(crate) fn required<T>(pointer: Option<T>, name: &str) -> Result<T, Failure> {
    pointer.ok_or_else(|| Failure::invalid(format_args!("`{name}` is a null pointer")))
}

/// Runs the body of a function with one result, which goes to the parameter `name`. That is checked before any work.
pub(crate) fn answer<T>(out: Out<'_, T>, name: &str, work: impl FnOnce() -> Result<T, Failure>) -> Status {
    guard(|| {
        required(out, name)?.write(work()?);
        Ok(())
    })
}

/// The array of `len` elements at `first`, which may be null only if it is empty.
pub(crate) fn array<T>(first: *const T, len: usize, name: &str) -> Result<NonNull<[T]>, Failure> {
    let first = if len == 0 { NonNull::dangling() } else { required(NonNull::new(first.cast_mut()), name)? };
    if !first.is_aligned() {
        return Err(Failure::invalid(format_args!("`{name}` is not aligned for its type")));
    }
    if len > isize::MAX as usize / size_of::<T>() {
        return Err(Failure::invalid(format_args!("`{name}` cannot have {len} elements")));
    }
    Ok(NonNull::slice_from_raw_parts(first, len))
}

/// The entry of `table` for a constant of the C type `name`.
pub(crate) fn look_up<T: Copy>(table: &[T], code: c_int, name: &str) -> Result<T, Failure> {
    let entry = usize::try_from(code).ok().and_then(|index| table.get(index));
    entry.copied().ok_or_else(|| Failure::invalid(format_args!("{code} is no {name}")))
}
