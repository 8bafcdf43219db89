//! Wheels: the residues that small primes leave possible, and those small primes.

use super::arithmetic::Divisor;

/// The first primes, up to 311. No sieve has to find these.
pub const SMALL_PRIMES: [u32; 64] = {
    let mut primes = [2; 64];
    let (mut found, mut candidate) = (1, 3);
    while found < primes.len() {
        let mut index = 0;
        while index < found && candidate % primes[index] != 0 {
            index += 1;
        }
        if index == found {
            primes[found] = candidate;
            found += 1;
        }
        candidate += 2;
    }
    primes
};

/// The last of [`SMALL_PRIMES`].
pub const SMALL_PRIME_MAX: u64 = SMALL_PRIMES[SMALL_PRIMES.len() - 1] as u64;

/// The odd ones among [`SMALL_PRIMES`], ready to divide by.
pub(crate) const SMALL_DIVISORS: [Divisor; 63] = {
    let mut divisors = [Divisor::new(1); 63];
    let mut index = 0;
    while index < divisors.len() {
        divisors[index] = Divisor::new(SMALL_PRIMES[index + 1] as u64);
        index += 1;
    }
    divisors
};

/// What the bits of a segment stand for. Each byte is one turn of a wheel, and each bit one residue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// The integers in one turn.
    pub modulus: u64,
    /// Ascending, as far as they are used. The bits of unused ones stay clear.
    pub residues: [u64; 8],
}

impl Layout {
    /// The layout of plain primes: eight of every thirty integers.
    pub const THIRTY: Self = Self { modulus: 30, residues: [1, 7, 11, 13, 17, 19, 23, 29] };
}

/// For each residue modulo 30, its bit in a byte of [`Layout::THIRTY`], or 0 if it has none.
pub const MASK_OF_RESIDUE: [u8; 30] = {
    let mut masks = [0; 30];
    let mut bit = 0;
    while bit < 8 {
        masks[Layout::THIRTY.residues[bit] as usize] = 1 << bit;
        bit += 1;
    }
    masks
};

/// For each bit of eight bytes in [`Layout::THIRTY`], how far its integer is from their start.
#[cfg(target_arch = "x86_64")]
pub(crate) const OFFSET_OF_BIT: [u8; 64] = {
    let mut offsets = [0; 64];
    let mut bit = 0;
    while bit < 64 {
        offsets[bit] = (30 * (bit as u64 / 8) + Layout::THIRTY.residues[bit % 8]) as u8;
        bit += 1;
    }
    offsets
};
