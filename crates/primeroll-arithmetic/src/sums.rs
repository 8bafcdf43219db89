//! Exact sums of values. Each adds up runs in the narrowest lanes that cannot overflow, which vectorise.

use primeroll_core::internal::Simd;

/// Adds up `sum_run` over runs of at most `run_len` values.
#[inline(always)]
fn by_runs<V>(values: &[V], run_len: usize, sum_run: impl Fn(&[V]) -> i128) -> i128 {
    Simd::best().run(
        #[inline(always)]
        || {
            let mut total = 0;
            for run in values.chunks(run_len) {
                total += sum_run(run);
            }
            total
        },
    )
}

/// Adds up `byte` of each value, which is at most `max`, in columns of bytes.
#[inline(always)]
fn of_bytes<V: Copy>(values: &[V], max: u8, byte: impl Fn(V) -> u8) -> i128 {
    const COLUMNS: usize = 128;
    by_runs(
        values,
        COLUMNS * usize::from(u8::MAX / max),
        #[inline(always)]
        |run| {
            let (rows, tail) = run.as_chunks::<COLUMNS>();
            let mut columns = [0_u8; COLUMNS];
            for row in rows {
                for (column, &value) in columns.iter_mut().zip(row) {
                    *column = column.wrapping_add(byte(value));
                }
            }
            let whole: u32 = columns.iter().map(|&column| u32::from(column)).sum();
            (whole + tail.iter().map(|&value| u32::from(byte(value))).sum::<u32>()).into()
        },
    )
}

/// The sum of values from -1 to 1.
pub(crate) fn of_signs(values: &[i8]) -> i128 {
    of_bytes(values, 2, |sign| sign.wrapping_add(1) as u8) - values.len() as i128
}

/// How many are true.
pub(crate) fn of_flags(values: &[bool]) -> i128 {
    of_bytes(values, 1, u8::from)
}

pub(crate) fn of_u8(values: &[u8]) -> i128 {
    by_runs(
        values,
        1 << 24,
        #[inline(always)]
        |run| run.iter().map(|&value| u32::from(value)).sum::<u32>().into(),
    )
}

pub(crate) fn of_u32(values: &[u32]) -> i128 {
    by_runs(
        values,
        1 << 24,
        #[inline(always)]
        |run| run.iter().map(|&value| u64::from(value)).sum::<u64>().into(),
    )
}

pub(crate) fn of_u64(values: &[u64]) -> i128 {
    by_runs(
        values,
        1 << 24,
        #[inline(always)]
        |run| {
            let (mut wrapped, mut high) = (0_u64, 0_u64);
            for &value in run {
                wrapped = wrapped.wrapping_add(value);
                high += value >> 32;
            }
            // The low halves add up to less than 2^64, so the wrapped sum determines them.
            (i128::from(high) << 32) + i128::from(wrapped.wrapping_sub(high << 32))
        },
    )
}

/// The sum of values below 2^67, as divisor sums are. No slice is long enough for it to overflow.
pub(crate) fn of_u128(values: &[u128]) -> i128 {
    values.iter().sum::<u128>() as i128
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_largest_values_do_not_overflow_a_lane() {
        for len in [0, 1, 127, 128, 129, 127 * 128, 255 * 128 + 1, 100_000] {
            let count = len as i128;
            assert_eq!((of_signs(&vec![1; len]), of_signs(&vec![-1; len])), (count, -count));
            assert_eq!(of_flags(&vec![true; len]), count);
            assert_eq!(of_u8(&vec![u8::MAX; len]), count * 255);
            assert_eq!(of_u32(&vec![u32::MAX; len]), count * i128::from(u32::MAX));
            assert_eq!(of_u64(&vec![u64::MAX; len]), count * i128::from(u64::MAX));
            assert_eq!(of_u128(&vec![1 << 66; len]), count << 66);
        }
    }
}
