//! Results that need 128 bits, for which C has no standard type.

use std::ffi::c_char;

use primeroll::Total;

use crate::arguments::array;
use crate::status::{Failure, Status, guard};

/// `primeroll_int128`.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Int128 {
    /// The low half.
    pub low: u64,
    /// The high half, with the sign.
    pub high: i64,
}

impl Int128 {
    pub(crate) fn of(total: Total) -> Result<Self, Failure> {
        let too_large = || Failure::new(Status::Overflow, format_args!("the result is {total}, which passes 2^127"));
        let value = total.to_i128().ok_or_else(too_large)?;
        Ok(Self { low: value as u64, high: (value >> 64) as i64 })
    }
}

/// Writes `value` in decimal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn primeroll_int128_text(value: Int128, text: *mut c_char, size: usize) -> Status {
    guard(|| {
        let text = array(text.cast::<u8>(), size, "text")?;
        let digits = format!("{}\0", (i128::from(value.high) << 64) | i128::from(value.low));
        if digits.len() > size {
            let message = format!("the text needs {} bytes, but has {size}", digits.len());
            return Err(Failure::new(Status::Overflow, message));
        }
        // SAFETY: the caller gives `size` bytes, which is enough.
        unsafe { text.cast::<u8>().as_ptr().copy_from_nonoverlapping(digits.as_ptr(), digits.len()) };
        Ok(())
    })
}
