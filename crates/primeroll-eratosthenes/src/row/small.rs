//! Small primes, which hit an L1 block a hundred times or more. The store unit is the limit, so each hit is one
//! instruction, on an aligned word.
//!
//! 32 hits of a prime `p` span exactly `p` words. From a hit on bit 0, their masks depend only on `p mod 32`, so they
//! are constants. A turn is never cut short: the first starts before the row and the last runs past the block, on bits
//! that are multiples too, or in the row's margin.

use alloc::vec::Vec;

use primeroll_core::internal::opaque;

/// The hits in a turn, which are also the bits in a word.
pub(super) const TURN_HITS: usize = 32;

/// The odd residues modulo that.
const CLASSES: usize = TURN_HITS / 2;

type Kernel = fn(&mut [SmallPrime], &mut [u32], usize) -> u64;

#[rustfmt::skip]
const KERNELS: [Kernel; CLASSES] = [
    turn::<1>, turn::<3>, turn::<5>, turn::<7>, turn::<9>, turn::<11>, turn::<13>, turn::<15>,
    turn::<17>, turn::<19>, turn::<21>, turn::<23>, turn::<25>, turn::<27>, turn::<29>, turn::<31>,
];

/// A prime, and the word at which its next turn starts.
#[derive(Clone, Copy, Debug)]
struct SmallPrime {
    prime: u32,
    word: u32,
}

/// The small primes of one row.
#[derive(Clone, Debug, Default)]
pub(super) struct SmallPrimes {
    /// Each ascends.
    classes: [Vec<SmallPrime>; CLASSES],
    /// Where the current block goes on.
    class: usize,
    index: usize,
}

impl SmallPrimes {
    /// Empties the lists, and makes room for all primes up to `largest` so that they never grow in mid-run.
    pub(super) fn clear(&mut self, largest: u64) {
        for class in &mut self.classes {
            class.clear();
            class.reserve((largest.saturating_sub(256) as usize).div_ceil(TURN_HITS));
        }
        self.class = 0;
        self.index = 0;
    }

    /// Adds primes with their first hits, in a row that starts at byte `margin`, which is at least four times any.
    pub(super) fn extend(&mut self, primes: &[u32], first_hits: &[u32], margin: usize) {
        for (&prime, &hit) in primes.iter().zip(first_hits) {
            // An odd number to the 8th power is 1 modulo 32, so this many hits back is the last on a bit 0.
            let back = hit.wrapping_mul(prime.wrapping_pow(7)) % 32;
            let word = (8 * margin as u32 + hit - back * prime) / 32;
            self.classes[prime as usize % TURN_HITS / 2].push(SmallPrime { prime, word });
        }
    }

    /// Takes about `work` of primes across the block of `len` bytes before byte `end`. Returns the work that it did,
    /// or `None` once all are across.
    pub(super) fn cross(&mut self, bytes: &mut [u8], len: usize, end: usize, work: usize) -> Option<u64> {
        while self.index == self.classes[self.class].len() {
            self.class = (self.class + 1) % CLASSES;
            self.index = 0;
            if self.class == 0 {
                return None;
            }
        }
        let rest = &mut self.classes[self.class][self.index..];
        let count = (work / (8 * len / rest[0].prime as usize + TURN_HITS)).clamp(1, rest.len());
        self.index += count;
        let turns = KERNELS[self.class](&mut rest[..count], bytemuck::cast_slice_mut(bytes), end.div_ceil(4));
        Some(TURN_HITS as u64 * turns)
    }
}

/// Turns each prime, which is `RESIDUE` modulo 32, until it starts at or past word `end`. Returns the number of turns.
fn turn<const RESIDUE: usize>(primes: &mut [SmallPrime], words: &mut [u32], end: usize) -> u64 {
    let margin = words[end..].len();
    let (start, mut turns) = (words.as_mut_ptr(), 0);
    for small in primes {
        let prime = small.prime as usize;
        assert!(prime <= margin && prime % TURN_HITS == RESIDUE);
        let stride = prime / TURN_HITS;
        let mut at = start.wrapping_add(small.word as usize);
        while at < start.wrapping_add(end) {
            // Four hits share a pointer, which keeps every address to two registers and a constant.
            for group in 0..TURN_HITS / 4 {
                for place in 0..4 {
                    let hit = 4 * group + place;
                    let mask = (1_u32 << (hit * RESIDUE % 32)).to_le();
                    let word = at.wrapping_add(place * stride + hit * RESIDUE / 32);
                    // Volatile, or the compiler would store only the mask's byte, which is slower on some CPUs.
                    // SAFETY: by the assertion this is `hit * prime / 32` words into the turn, which is below `margin`.
                    // So the word is below `end + margin`, the length of `words`.
                    unsafe { word.write_volatile(word.read_volatile() | mask) };
                }
                at = at.wrapping_add(4 * stride).map_addr(opaque);
            }
            at = at.wrapping_add(RESIDUE);
            turns += 1;
        }
        small.word = ((at.addr() - start.addr()) / size_of::<u32>()) as u32;
    }
    turns
}
