//! The wheel that both the integers and each prime's multipliers step along.

use alloc::boxed::Box;
use alloc::vec::Vec;

use once_cell::race::OnceBox;
use primeroll_core::internal::gcd;

/// A sieving prime, and the spoke of the multiplier that gives its next multiple.
#[derive(Clone, Copy, Default)]
pub(crate) struct Multiple {
    pub(crate) prime: u32,
    pub(crate) spoke: u16,
}

/// The integers that none of a few small primes divides. Each residue is a spoke.
pub(crate) struct Wheel {
    /// The primes whose multiples it leaves out.
    pub(crate) primes: &'static [u64],
    modulus: u64,
    residues: Vec<u16>,
    /// For each spoke, the distance to the next.
    gaps: Vec<u8>,
    /// For each residue, the first spoke at or after it.
    spoke_from: Vec<u16>,
}

impl Wheel {
    /// Visits every integer, which factoring needs.
    pub(crate) fn every_integer() -> &'static Self {
        static WHEEL: OnceBox<Wheel> = OnceBox::new();
        WHEEL.get_or_init(|| Box::new(Self::new(&[])))
    }

    /// Visits 5760 of every 30030. With 17 its table would fall out of the L1 cache.
    pub(crate) fn candidates() -> &'static Self {
        static WHEEL: OnceBox<Wheel> = OnceBox::new();
        WHEEL.get_or_init(|| Box::new(Self::new(&[2, 3, 5, 7, 11, 13])))
    }

    fn new(primes: &'static [u64]) -> Self {
        let modulus = primes.iter().product();
        let residues: Vec<u16> =
            (0..modulus).filter(|&residue| gcd(residue, modulus) == 1).map(|residue| residue as u16).collect();
        let following = residues[1..].iter().copied().chain([residues[0] + modulus as u16]);
        let gaps = following.zip(&residues).map(|(next, residue)| (next - residue) as u8).collect();
        let mut spoke_from = Vec::new();
        for (spoke, &residue) in residues.iter().enumerate() {
            spoke_from.resize(usize::from(residue) + 1, spoke as u16);
        }
        Self { primes, modulus, residues, gaps, spoke_from }
    }

    /// How far it is from `n` to the first integer on the wheel, and that one's spoke.
    #[inline]
    pub(crate) fn seek(&self, n: u64) -> (u64, u16) {
        let residue = n % self.modulus;
        let spoke = self.spoke_from[residue as usize];
        (u64::from(self.residues[usize::from(spoke)]) - residue, spoke)
    }

    /// Moves `spoke` on by one, and returns the distance.
    #[inline]
    pub(crate) fn turn(&self, spoke: &mut u16) -> u64 {
        let gap = self.gaps[usize::from(*spoke)];
        *spoke = if usize::from(*spoke) + 1 == self.gaps.len() { 0 } else { *spoke + 1 };
        gap.into()
    }
}
