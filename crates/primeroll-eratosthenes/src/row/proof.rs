//! The bits that sieving does not settle, which the exact primality test does.

use core::ops::Range;

use primeroll_core::internal::{Simd, take};
use primeroll_core::is_prime;

use super::extent::Row;
use super::lane_test::{TEST_LANES, are_prime};
use crate::form::Form;

/// The most bits that one step tests one by one.
pub(super) const STEP_BITS: usize = 8;

/// The work that one bit counts as, for each member. About one in five needs a test.
pub(super) const BIT_WORK: u64 = 256;

/// The bits in one step where the tests go in lanes, and how many times less each then counts.
const LANE_STEP_BITS: usize = 64;
const LANE_SAVING: u64 = 8;

/// The most bytes with no survivor that a step passes over first. A rare pattern leaves little else.
const SKIP_BYTES: usize = 256;

/// Decides the next bits of `left` afresh. A sieving prime crosses itself, and nothing crosses 1, so the bits of the
/// smallest members need this. Returns the work, or `None` if no bit is left.
pub(super) fn decide(row: &Row, forms: &[Form], bytes: &mut [u8], left: &mut Range<usize>) -> Option<u64> {
    let bits = take(left, STEP_BITS)?;
    for bit in bits.clone() {
        let (byte, mask) = (&mut bytes[bit / 8], 1 << (bit % 8));
        *byte = if is_match(row, forms, bit) { *byte & !mask } else { *byte | mask };
    }
    Some((bits.len() * forms.len()) as u64 * BIT_WORK)
}

/// Crosses the survivors among the next bits of `left` that are composite after all. A row that was sieved short of
/// its root needs this. Returns the work, or `None` if no bit is left.
pub(super) fn confirm(simd: Simd, row: &Row, forms: &[Form], bytes: &mut [u8], left: &mut Range<usize>) -> Option<u64> {
    let crossed = bytes[left.start / 8..].iter().take(SKIP_BYTES).take_while(|&&byte| byte == u8::MAX).count();
    left.start = (8 * (left.start / 8 + crossed)).clamp(left.start, left.end);

    let in_lanes = forms.len() == 1 && row.height(forms) <= u32::MAX.into();
    let bits = take(left, if in_lanes { LANE_STEP_BITS } else { STEP_BITS })?;
    let (mut survivors, mut len) = ([0; LANE_STEP_BITS + 1], 0);
    for bit in bits.clone() {
        survivors[len] = bit;
        len += usize::from(bytes[bit / 8] >> (bit % 8) & 1 == 0);
    }
    for group in survivors[..len].chunks(TEST_LANES) {
        let verdicts = if in_lanes {
            // Spare lanes repeat the first. Every value here is odd, and above the pre-sieved primes.
            let member = |bit: &usize| forms[0].at(row.value(*bit).into()) as u32;
            are_prime(simd, core::array::from_fn(|lane| member(group.get(lane).unwrap_or(&group[0]))))
        } else {
            core::array::from_fn(|lane| lane < group.len() && is_match(row, forms, group[lane]))
        };
        for (&bit, is_match) in group.iter().zip(verdicts) {
            bytes[bit / 8] |= u8::from(!is_match) << (bit % 8);
        }
    }
    Some((bits.len() * forms.len()) as u64 * BIT_WORK / if in_lanes { LANE_SAVING } else { 1 })
}

fn is_match(row: &Row, forms: &[Form], bit: usize) -> bool {
    forms.iter().all(|form| form.at(row.value(bit).into()).try_into().is_ok_and(is_prime))
}
