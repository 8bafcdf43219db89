//! Small primes, which hit an L1 block dozens of times or more. The store unit is the limit, so each hit is one
//! instruction.
//!
//! Eight hits of a prime `p` span exactly `p` bytes. From a hit on bit 0, their masks depend only on `p mod 8`, so
//! they are constants. A turn is never cut short: the first starts before the row and the last runs past the block,
//! on bits that are multiples too, or in the row's margin.

use alloc::vec::Vec;

use primeroll_core::internal::opaque;

/// A prime, and the byte at which its next turn starts.
#[derive(Clone, Copy, Debug)]
struct SmallPrime {
    prime: u32,
    byte: u32,
}

/// The small primes of one row.
#[derive(Clone, Debug, Default)]
pub(super) struct SmallPrimes {
    /// For 1, 3, 5 and 7 modulo 8. Each ascends.
    classes: [Vec<SmallPrime>; 4],
    /// Where the current block goes on.
    class: usize,
    index: usize,
}

impl SmallPrimes {
    /// Empties the lists, and makes room for all primes up to `largest` so that they never grow in mid-run.
    pub(super) fn clear(&mut self, largest: u64) {
        for class in &mut self.classes {
            class.clear();
            class.reserve(largest as usize / 30);
        }
        self.class = 0;
        self.index = 0;
    }

    /// Adds primes with their first hits, in a row that starts at byte `margin`, which is at least any of them.
    pub(super) fn extend(&mut self, primes: &[u32], first_hits: &[u32], margin: usize) {
        for (&prime, &hit) in primes.iter().zip(first_hits) {
            // An odd number is its own inverse modulo 8, so this many hits back is the last on a bit 0.
            let back = hit.wrapping_mul(prime) % 8;
            let byte = (8 * margin as u32 + hit - back * prime) / 8;
            self.classes[prime as usize % 8 / 2].push(SmallPrime { prime, byte });
        }
    }

    /// Takes about `work` of primes across the block of `len` bytes before `end`. Returns the work that it did, or
    /// `None` once all are across.
    pub(super) fn cross(&mut self, bytes: &mut [u8], len: usize, end: usize, work: usize) -> Option<u64> {
        while self.index == self.classes[self.class].len() {
            self.class = (self.class + 1) % 4;
            self.index = 0;
            if self.class == 0 {
                return None;
            }
        }
        let rest = &mut self.classes[self.class][self.index..];
        let count = (work / 8 / (len / rest[0].prime as usize + 1)).clamp(1, rest.len());
        self.index += count;
        let kernel = [turn::<1>, turn::<3>, turn::<5>, turn::<7>][self.class];
        Some(8 * kernel(&mut rest[..count], bytes, end))
    }
}

/// Turns each prime, which is `RESIDUE` modulo 8, until it starts at or past `end`. Returns the number of turns.
fn turn<const RESIDUE: usize>(primes: &mut [SmallPrime], bytes: &mut [u8], end: usize) -> u64 {
    let margin = bytes[end..].len();
    let (start, mut turns) = (bytes.as_mut_ptr(), 0);
    for small in primes {
        let prime = small.prime as usize;
        assert!(prime <= margin && prime % 8 == RESIDUE);
        let mut at = start.wrapping_add(small.byte as usize);
        while at < start.wrapping_add(end) {
            for hit in 0..8 {
                // SAFETY: by the assertion the offset is `hit * prime / 8`, which is below `margin`. So the byte is
                // below `end + margin`, the length of `bytes`.
                unsafe { *at.add(hit * (prime / 8) + hit * RESIDUE / 8) |= 1 << (hit * RESIDUE % 8) };
            }
            at = at.wrapping_add(prime).map_addr(opaque);
            turns += 1;
        }
        small.byte = (at.addr() - start.addr()) as u32;
    }
    turns
}
