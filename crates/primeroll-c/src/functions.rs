//! The arithmetic functions, and their sums.

use std::ffi::{c_int, c_void};

use primeroll::tasks::FunctionSum;
use primeroll::{Function, Sieve};

use crate::arguments::{Out, answer, array, look_up};
use crate::int128::Int128;
use crate::options::{Options, sieve_of};
use crate::status::{Failure, Status, guard};

/// Each is at the index that is its `primeroll_function`.
const FUNCTIONS: [Function; 10] = [
    Function::Moebius,
    Function::Liouville,
    Function::Omega,
    Function::BigOmega,
    Function::SquareFree,
    Function::Totient,
    Function::DivisorCount,
    Function::DivisorSum,
    Function::SmallestPrimeFactor,
    Function::LargestPrimeFactor,
];

type Fill = unsafe fn(&Sieve, Function, u64, *mut c_void, usize) -> Result<(), Failure>;

/// Each is at the index that is its `primeroll_type`.
const FILLS: [Fill; 4] = [fill::<i8>, fill::<i32>, fill::<i64>, fill::<u64>];

fn function_of(code: c_int) -> Result<Function, Failure> {
    look_up(&FUNCTIONS, code, "primeroll_function")
}

/// # Safety
/// `buffer` must have room for `count` of `T`.
unsafe fn fill<T: TryFrom<i128> + Default + Send>(
    sieve: &Sieve,
    function: Function,
    start: u64,
    buffer: *mut c_void,
    count: usize,
) -> Result<(), Failure> {
    // SAFETY: the caller gives the room. C may have left it unset, but the facade reads nothing that it has not written.
    let buffer = unsafe { array(buffer.cast::<T>(), count, "buffer")?.as_mut() };
    Ok(sieve.fill_values(function, start, buffer)?)
}

/// Calls [`Function::at`].
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_value(function: c_int, n: u64, value: Out<'_, Int128>) -> Status {
    answer(value, "value", || Int128::of(function_of(function)?.at(n.into())))
}

/// Calls [`Sieve::fill_values`].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn primeroll_fill_values(
    function: c_int,
    start: u64,
    options: Option<&Options>,
    element_type: c_int,
    buffer: *mut c_void,
    count: usize,
) -> Status {
    guard(|| {
        let fill = look_up(&FILLS, element_type, "primeroll_type")?;
        // SAFETY: the caller gives `count` elements of the type that it names.
        unsafe { fill(&sieve_of(options), function_of(function)?, start, buffer, count) }
    })
}

/// Runs a [`FunctionSum`].
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_sum_values(
    function: c_int,
    start: u64,
    stop: u64,
    options: Option<&Options>,
    sum: Out<'_, Int128>,
) -> Status {
    answer(sum, "sum", || {
        let task = FunctionSum(function_of(function)?);
        Int128::of(sieve_of(options).reduce(&task, u128::from(start)..=u128::from(stop))?)
    })
}
