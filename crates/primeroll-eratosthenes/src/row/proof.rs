//! The bits that sieving does not settle, which the exact primality test does.

use std::ops::Range;

use primeroll_core::is_prime;

use super::Row;

/// The most bits that one step looks at.
pub(super) const STEP_BITS: usize = 8;

/// The work that one bit counts as, for each member. About one in five needs a test.
pub(super) const BIT_WORK: u64 = 256;

/// Decides `bits` afresh. A sieving prime crosses itself, and nothing crosses 1, so the lowest bits need this.
pub(super) fn decide(row: &Row, offsets: &[u64], bytes: &mut [u8], bits: Range<usize>) {
    for bit in bits {
        let (byte, mask) = (&mut bytes[bit / 8], 1 << (bit % 8));
        *byte = if is_match(row, offsets, bit) { *byte & !mask } else { *byte | mask };
    }
}

/// Crosses the survivors among `bits` that are composite after all. A row sieved short of its root needs this.
pub(super) fn confirm(row: &Row, offsets: &[u64], bytes: &mut [u8], bits: Range<usize>) {
    let (byte, skipped) = (bits.start / 8, bits.start % 8);
    let mut survivors = u32::from(!bytes[byte]) >> skipped << skipped;
    while survivors != 0 {
        let bit = survivors.trailing_zeros() as usize;
        bytes[byte] |= u8::from(!is_match(row, offsets, 8 * byte + bit)) << bit;
        survivors &= survivors - 1;
    }
}

fn is_match(row: &Row, offsets: &[u64], bit: usize) -> bool {
    offsets.iter().all(|offset| is_prime(row.value(bit) + offset))
}
