//! Small primes, which hit an L1 block sixteen times or more. The store unit is the limit, so each hit is one
//! instruction, on an aligned word. A word has 8 bits, or 32 on CPUs that are slow to write bytes.
//!
//! A turn has a hit for each bit of a word, so for a prime `p` it spans exactly `p` words. From a hit on bit 0, the
//! masks depend only on `p` modulo the word's bits, so they are constants. A turn is never cut short: the first starts
//! before the row and the last runs past the block, on bits that are multiples too, or in the row's margin.

use alloc::vec::Vec;
use core::ops::BitOr;

use bytemuck::Pod;
use primeroll_core::internal::opaque;

/// The hits in the longest turn.
pub(super) const TURN_HITS: usize = 32;

/// The odd residues modulo that.
const CLASSES: usize = TURN_HITS / 2;

type Kernel = fn(&mut [SmallPrime], &mut [u8], usize) -> u64;

/// What one hit reads and writes.
trait Word: Pod + BitOr<Output = Self> {
    /// The hits that share a pointer. It divides the word's bits.
    const GROUP: usize;
    /// One for each odd residue modulo the word's bits.
    const KERNELS: &[Kernel];

    /// The word that has only this bit of the row's order set.
    fn bit(index: usize) -> Self;
}

impl Word for u8 {
    const GROUP: usize = 8;
    const KERNELS: &[Kernel] = &[turn::<u8, 1>, turn::<u8, 3>, turn::<u8, 5>, turn::<u8, 7>];

    fn bit(index: usize) -> Self {
        1 << index
    }
}

impl Word for u32 {
    const GROUP: usize = 4;
    #[rustfmt::skip]
    const KERNELS: &[Kernel] = &[
        turn::<u32, 1>, turn::<u32, 3>, turn::<u32, 5>, turn::<u32, 7>,
        turn::<u32, 9>, turn::<u32, 11>, turn::<u32, 13>, turn::<u32, 15>,
        turn::<u32, 17>, turn::<u32, 19>, turn::<u32, 21>, turn::<u32, 23>,
        turn::<u32, 25>, turn::<u32, 27>, turn::<u32, 29>, turn::<u32, 31>,
    ];

    fn bit(index: usize) -> Self {
        (1_u32 << index).to_le()
    }
}

/// A prime, and the word at which its next turn starts.
#[derive(Clone, Copy, Debug)]
struct SmallPrime {
    prime: u32,
    word: u32,
}

/// The small primes of one row.
#[derive(Clone, Debug, Default)]
pub(super) struct SmallPrimes {
    /// One for each class in use.
    kernels: &'static [Kernel],
    /// Each ascends.
    classes: [Vec<SmallPrime>; CLASSES],
    /// Where the current block goes on.
    class: usize,
    index: usize,
}

impl SmallPrimes {
    /// Empties the lists, and makes room for all primes up to `largest` so that they never grow in mid-run.
    pub(super) fn clear(&mut self, largest: u64, turns_in_bytes: bool) {
        self.kernels = if turns_in_bytes { u8::KERNELS } else { u32::KERNELS };
        let room = (largest.saturating_sub(256) as usize).div_ceil(self.word_bits());
        for class in &mut self.classes[..self.kernels.len()] {
            class.clear();
            class.reserve(room);
        }
        self.class = 0;
        self.index = 0;
    }

    /// The bits in a word, which are also the hits in a turn. A power of two.
    fn word_bits(&self) -> usize {
        2 * self.kernels.len()
    }

    /// Adds primes with their first hits, in a row that starts at byte `margin`. That has room for a turn of any.
    pub(super) fn extend(&mut self, primes: &[u32], first_hits: &[u32], margin: usize) {
        let (bit_mask, word_shift) = (self.word_bits() as u32 - 1, self.word_bits().ilog2());
        for (&prime, &hit) in primes.iter().zip(first_hits) {
            // An odd number to the 8th power is 1 modulo 32, so this many hits back is the last on a bit 0.
            let back = hit.wrapping_mul(prime.wrapping_pow(7)) & bit_mask;
            let word = (8 * margin as u32 + hit - back * prime) >> word_shift;
            self.classes[(prime & bit_mask) as usize / 2].push(SmallPrime { prime, word });
        }
    }

    /// Takes about `work` of primes across the block of `len` bytes before byte `end`. Returns the work that it did,
    /// or `None` once all are across.
    pub(super) fn cross(&mut self, bytes: &mut [u8], len: usize, end: usize, work: usize) -> Option<u64> {
        while self.index == self.classes[self.class].len() {
            self.class += 1;
            self.index = 0;
            if self.class == self.kernels.len() {
                self.class = 0;
                return None;
            }
        }
        let rest = &mut self.classes[self.class][self.index..];
        let count = (work / (8 * len / rest[0].prime as usize + TURN_HITS)).clamp(1, rest.len());
        self.index += count;
        Some(self.kernels[self.class](&mut rest[..count], bytes, end))
    }
}

/// Turns each prime, which is `RESIDUE` modulo the word's bits, until it starts at or past byte `end`. Returns the
/// number of hits.
fn turn<W: Word, const RESIDUE: usize>(primes: &mut [SmallPrime], bytes: &mut [u8], end: usize) -> u64 {
    let (words, bits): (&mut [W], _) = (bytemuck::cast_slice_mut(bytes), 8 * size_of::<W>());
    let end = end.div_ceil(size_of::<W>());
    let margin = words[end..].len();
    let (start, mut turns) = (words.as_mut_ptr(), 0);
    for small in primes {
        let prime = small.prime as usize;
        assert!(prime <= margin && prime % bits == RESIDUE);
        let stride = prime / bits;
        let mut at = start.wrapping_add(small.word as usize);
        while at < start.wrapping_add(end) {
            // A group's hits share a pointer, which keeps every address to two registers and a constant.
            for group in 0..bits / W::GROUP {
                for place in 0..W::GROUP {
                    let hit = W::GROUP * group + place;
                    let word = at.wrapping_add(place * stride + hit * RESIDUE / bits);
                    // Volatile, or the compiler would store only the mask's byte, whatever the word.
                    // SAFETY: by the assertion this is `hit * prime / bits` words into the turn, which is below
                    // `margin`. So the word is below `end + margin`, the length of `words`.
                    unsafe { word.write_volatile(word.read_volatile() | W::bit(hit * RESIDUE % bits)) };
                }
                let is_last = W::GROUP * (group + 1) == bits;
                at = at.wrapping_add(W::GROUP * stride + if is_last { RESIDUE } else { 0 }).map_addr(opaque);
            }
            turns += 1;
        }
        small.word = ((at.addr() - start.addr()) / size_of::<W>()) as u32;
    }
    bits as u64 * turns
}
