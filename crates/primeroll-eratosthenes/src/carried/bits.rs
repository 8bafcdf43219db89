//! From a distance along the stream to a bit of the segment.

use primeroll_core::Segment;
use primeroll_core::internal::Direction;

/// The longest segment that [`BITS_PER_INTEGER`] is exact for.
pub(super) const MAX_SEGMENT_LEN: u64 = 1 << 27;

/// 8/30, rounded up to 32 binary places. The `j`th residue times 8/30 is `j` and a fraction of at most 14/15, so one
/// multiplication takes an integer to its bit.
const BITS_PER_INTEGER: i32 = (8_u64 << 32).div_ceil(30) as i32;

/// Finds the bits of the odd integers from some point on. Position 0 is the first of them in the stream's direction.
#[derive(Clone, Copy, Debug)]
pub(super) struct BitMap {
    /// The bit of position 0, and what each position adds, to 31 binary places. Vectors multiply only 32 bits by 32.
    base: i64,
    scale: i32,
}

impl BitMap {
    /// For the integers from `near`, which lies in `segment`.
    pub(super) fn new(segment: &Segment, near: u64, direction: Direction) -> Self {
        let (offset, to_odd) = ((near - segment.start_of(0)) as i64, i64::from(near.is_multiple_of(2)));
        let (first, scale) = match direction {
            Direction::Up => (offset + to_odd, BITS_PER_INTEGER),
            Direction::Down => (offset - to_odd, -BITS_PER_INTEGER),
        };
        Self { base: (first * i64::from(BITS_PER_INTEGER)) >> 1, scale }
    }

    /// The map whose position 0 is this one's `position`.
    #[inline(always)]
    pub(super) fn counted_from(self, position: i32) -> Self {
        Self { base: self.base + i64::from(self.scale) * i64::from(position), ..self }
    }

    /// The bit of the integer at `position`. Before the segment's first turn it is 2^32 or more.
    #[inline(always)]
    pub(super) fn bit(self, position: i32) -> u64 {
        self.counted_from(position).base as u64 >> 31
    }
}

#[cfg(test)]
mod tests {
    use primeroll_core::internal::Layout;

    use super::*;

    #[test]
    fn one_multiplication_finds_the_bit_in_the_longest_segment() {
        let segment = Segment::new(30..30 + MAX_SEGMENT_LEN + 60).unwrap();
        let last_turn = MAX_SEGMENT_LEN / 30;
        for (near, direction) in [
            (30, Direction::Up),
            (31, Direction::Up),
            (30 * last_turn + 59, Direction::Down),
            (30 * last_turn + 60, Direction::Down),
        ] {
            let map = BitMap::new(&segment, near, direction);
            for turn in [0, 1, last_turn] {
                for (bit, residue) in (0..).zip(Layout::THIRTY.residues) {
                    let position = near.abs_diff(30 + 30 * turn + residue) / 2;
                    assert_eq!(map.bit(position as i32), 8 * turn + bit);
                }
            }
        }
    }
}
