//! The residue classes in which a selection's matches can lie. Each class is sieved as one row of bits.

use alloc::vec;
use alloc::vec::Vec;

use primeroll_core::internal::{Layout, gcd};
use primeroll_core::is_prime;

use crate::selection::Selection;

/// The primes that a wheel can take in. With 17 there would be 92,160 rows, each too short to pay.
const WHEEL_PRIMES: [u64; 6] = [2, 3, 5, 7, 11, 13];

/// The share of all integers that none of those divides.
pub(crate) const COPRIME_SHARE: f64 = 5760.0 / 30030.0;

/// The starts that are `residue` modulo the lattice's modulus, for one of the selection's shapes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Class {
    /// Below the modulus.
    pub residue: u64,
    /// An index into the selection's shapes.
    pub shape: usize,
}

/// A wheel for a selection. No member of a start in its classes shares a factor with the modulus, which is even.
#[derive(Clone, Debug)]
pub struct Lattice {
    /// The integers in one turn.
    pub modulus: u64,
    /// Where in a turn the matches can start.
    pub classes: Vec<Class>,
    /// The matches that lie in no class, because a member divides the modulus. They are below all others.
    pub off_wheel: Vec<u64>,
}

impl Lattice {
    /// The lattice with the fewest classes.
    pub(crate) fn coarsest(selection: &Selection) -> Self {
        let (modulus, residue) = selection.class();
        let only = |starts: &mut dyn Iterator<Item = u64>| {
            let off_wheel = starts.filter(|&start| selection.is_match(start)).collect();
            Self { modulus: 1 << 63, classes: Vec::new(), off_wheel }
        };
        if modulus > u64::MAX / 2 || gcd(modulus, residue) != 1 {
            // Either the progression has two terms at most, or no later one is prime.
            return only(&mut [residue].into_iter().chain(residue.checked_add(modulus)));
        }
        if let Some(prime) = blocking_prime(&selection.shapes()[0]) {
            return only(&mut (0..=prime));
        }
        let classes = (0..selection.shapes().len()).map(|shape| Class { residue, shape }).collect();
        let lattice = Self { modulus, classes, off_wheel: Vec::new() };
        if modulus.is_multiple_of(2) { lattice } else { lattice.take_in(2, selection) }
    }

    /// The same for starts in `u128`, where a progression of any modulus has many terms.
    ///
    /// A modulus above 2^63 stays as it is, even if it is odd. Matches off the wheel are not all listed.
    pub fn coarsest_wide(selection: &Selection) -> Self {
        let (modulus, residue) = selection.class();
        if modulus > u64::MAX / 2 && gcd(modulus, residue) == 1 {
            return Self { modulus, classes: vec![Class { residue, shape: 0 }], off_wheel: Vec::new() };
        }
        Self::coarsest(selection)
    }

    /// The finest lattice whose classes fit the eight bits of a byte.
    pub(crate) fn ordered(selection: &Selection) -> Self {
        let finer = |lattice: &Self| lattice.refined(selection).filter(|finer| finer.classes.len() <= 8);
        let mut lattice = Self::coarsest(selection);
        while let Some(next) = finer(&lattice) {
            lattice = next;
        }
        lattice
    }

    /// The lattice that also leaves out the multiples of the next prime, if there is one.
    pub fn refined(&self, selection: &Selection) -> Option<Self> {
        let prime = self.untaken().next()?;
        (self.modulus <= u64::MAX / prime).then(|| self.take_in(prime, selection))
    }

    /// How many starts in one turn of this lattice the finest one keeps, on average.
    pub(crate) fn finest_weight(&self, selection: &Selection) -> f64 {
        let kept_share = |prime: u64| {
            let taken = selection.shapes()[0].iter().fold(0_u16, |taken, offset| taken | 1 << (offset % prime));
            1.0 - f64::from(taken.count_ones()) / prime as f64
        };
        self.classes.len() as f64 * self.untaken().map(kept_share).product::<f64>()
    }

    fn untaken(&self) -> impl Iterator<Item = u64> {
        WHEEL_PRIMES.into_iter().filter(|&prime| !self.modulus.is_multiple_of(prime))
    }

    fn take_in(&self, prime: u64, selection: &Selection) -> Self {
        let lifted = (0..prime).flat_map(|turn| {
            self.classes.iter().map(move |&class| Class { residue: class.residue + turn * self.modulus, ..class })
        });
        let avoids_prime = |class: &Class| {
            selection.shapes()[class.shape]
                .iter()
                .all(|offset| !(class.residue % prime + offset % prime).is_multiple_of(prime))
        };
        // A match that has the prime as a member starts at or below it.
        let lost = (0..=prime).filter(|&start| selection.is_match(start));
        let mut off_wheel: Vec<u64> = self.off_wheel.iter().copied().chain(lost).collect();
        off_wheel.sort_unstable();
        off_wheel.dedup();
        Self { modulus: self.modulus * prime, classes: lifted.filter(avoids_prime).collect(), off_wheel }
    }

    /// What the bits of a segment stand for, when each class of an [`ordered`](Self::ordered) lattice has one.
    pub(crate) fn layout(&self) -> Layout {
        Layout {
            modulus: self.modulus,
            residues: core::array::from_fn(|bit| self.classes.get(bit).map_or(0, |class| class.residue)),
        }
    }
}

/// A prime that divides some member of the pattern wherever it starts. A match must then have it as a member.
fn blocking_prime(offsets: &[u64]) -> Option<u64> {
    (2..=offsets.len() as u64).filter(|&n| is_prime(n)).find(|&prime| {
        let mut taken = vec![false; prime as usize];
        offsets.iter().for_each(|offset| taken[(offset % prime) as usize] = true);
        !taken.contains(&false)
    })
}
