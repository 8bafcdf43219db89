//! Where the multiples of one prime lie in the next segment.

use alloc::vec;
use alloc::vec::Vec;

use primeroll_core::internal::{BlockGroup, Layout, MASK_OF_RESIDUE};

/// The bytes under one counter.
pub(super) const BLOCK_BYTES: usize = 64;

/// The multiples that fall on one bit of a byte lie `prime` bytes apart. So there are eight lanes, with one stride.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Multiples {
    prime: u32,
    /// For each bit, its first byte with a multiple. Each is below `prime`.
    first_bytes: [u32; 8],
}

impl Multiples {
    /// Those of a prime above 5, itself included, from `low`, which is a multiple of 30.
    pub(crate) fn new(prime: u32, low: u64) -> Self {
        let behind = (low / 30 % u64::from(prime)) as u32;
        let mut first_bytes = [0; 8];
        for cofactor in Layout::THIRTY.residues {
            let multiple = cofactor * u64::from(prime);
            let (byte, bit) = ((multiple / 30) as u32, MASK_OF_RESIDUE[(multiple % 30) as usize].trailing_zeros());
            first_bytes[bit as usize] = if byte < behind { byte + prime - behind } else { byte - behind };
        }
        Self { prime, first_bytes }
    }

    #[inline(always)]
    pub(crate) fn prime(&self) -> u32 {
        self.prime
    }

    /// The first byte of each lane, which is below the prime. It then moves on by some whole turns and `rest` bytes.
    #[inline(always)]
    pub(super) fn advance(&mut self, rest: u32) -> [u32; 8] {
        assert!(rest < self.prime);
        let first_bytes = self.first_bytes;
        for byte in &mut self.first_bytes {
            *byte = if *byte < rest { *byte + self.prime - rest } else { *byte - rest };
        }
        first_bytes
    }
}

/// The bytes that a small prime leaves. They repeat after `prime` bytes.
#[derive(Debug)]
pub(crate) struct Pattern {
    prime: usize,
    /// One period and a group of blocks, so that a group can start anywhere in the period.
    bytes: Vec<u8>,
}

impl Pattern {
    pub(crate) fn new(prime: u32) -> Self {
        let mut bytes = vec![u8::MAX; prime as usize + size_of::<BlockGroup>()];
        for (bit, first) in Multiples::new(prime, 0).first_bytes.into_iter().enumerate() {
            for byte in bytes[first as usize..].iter_mut().step_by(prime as usize) {
                *byte &= !(1 << bit);
            }
        }
        Self { prime: prime as usize, bytes }
    }

    /// Its groups of blocks from the integer `low` on, without end.
    #[inline(always)]
    pub(super) fn groups(&self, low: u64) -> impl Iterator<Item = &BlockGroup> {
        let step = size_of::<BlockGroup>() % self.prime;
        let mut start = (low / 30 % self.prime as u64) as usize;
        core::iter::from_fn(
            #[inline(always)]
            move || {
                let group = self.bytes[start..].first_chunk();
                start += step;
                start = start.min(start.wrapping_sub(self.prime));
                group
            },
        )
    }
}
