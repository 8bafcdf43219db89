//! The residue classes in which a selection's matches can lie. Each class is sieved as one row of bits.
//!
//! This is the static wheel that a remark in section 2 of Sorenson, *Two compact incremental prime sieves*, suggests.

use alloc::vec;
use alloc::vec::Vec;

use primeroll_core::internal::Layout;
use primeroll_core::is_prime;

use crate::numbers::{are_coprime, remainder};
use crate::selection::Selection;

/// The primes that a wheel can take in. With 17 there would be 92,160 rows, each too short to pay.
const WHEEL_PRIMES: [u64; 6] = [2, 3, 5, 7, 11, 13];

/// The share of all integers that none of [`WHEEL_PRIMES`] divides.
pub(crate) const COPRIME_SHARE: f64 = 5760.0 / 30030.0;

/// The modulus of a lattice with no class. Any would do, and a large one makes for few turns.
const EMPTY_MODULUS: u64 = 1 << 63;

/// The type of a lattice's starts: `u64` or `u128`.
pub trait Start: Copy + Ord + From<u64> + Into<u128> + TryFrom<u128> {}

impl Start for u64 {}
impl Start for u128 {}

/// The starts that are `residue` modulo the lattice's modulus, for one of the selection's shapes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Class<T = u64> {
    /// Below the modulus.
    pub residue: T,
    /// An index into the selection's shapes.
    pub shape: usize,
}

/// A wheel for a selection. No member of a start in its classes shares a factor with the modulus, which is even.
#[derive(Clone, Debug)]
pub struct Lattice<T = u64> {
    /// The integers in one turn.
    pub modulus: T,
    /// Where in a turn the matches can start.
    pub classes: Vec<Class<T>>,
    /// The matches that lie in no class, ascending and below all others. Those above 2^64 are still to be tested.
    pub off_wheel: Vec<T>,
}

impl<T: Start> Lattice<T> {
    /// The lattice with the fewest classes.
    pub fn coarsest(selection: &Selection) -> Self {
        let (modulus, residue) = (selection.modulus(), selection.residue());
        let only = |starts: &mut dyn Iterator<Item = u128>| {
            let may_match = |&start: &u128| u64::try_from(start).map_or(true, |start| selection.is_match(start));
            let off_wheel = starts.filter(may_match).filter_map(fit).collect();
            Self { modulus: EMPTY_MODULUS.into(), classes: Vec::new(), off_wheel }
        };
        let has_many_terms = modulus.checked_mul(2).and_then(fit::<T>).is_some() && are_coprime(modulus, residue);
        let Some((modulus, residue)) = fit(modulus).zip(fit(residue)).filter(|_| has_many_terms) else {
            // Either the progression has two terms at most, or no later one is prime.
            return only(&mut [residue].into_iter().chain(residue.checked_add(modulus)));
        };
        if let Some(prime) = blocking_prime(&selection.shapes()[0]) {
            return only(&mut (0..=prime.into()));
        }
        let classes = (0..selection.shapes().len()).map(|shape| Class { residue, shape }).collect();
        let lattice = Self { modulus, classes, off_wheel: Vec::new() };
        if lattice.has_taken_in(2) { lattice } else { lattice.refined(selection).expect("twice the modulus fits") }
    }

    /// The lattice that also leaves out the multiples of the next prime, if there is one and its modulus fits.
    pub fn refined(&self, selection: &Selection) -> Option<Self> {
        let (prime, turn_len) = (self.untaken().next()?, self.modulus.into());
        let modulus = fit(turn_len.checked_mul(prime.into())?)?;
        let mut classes = Vec::new();
        for turn in 0..u128::from(prime) {
            for class in &self.classes {
                let residue = class.residue.into() + turn * turn_len;
                let behind = remainder(residue, prime);
                let avoids_prime = |offset: &u64| !(behind + offset % prime).is_multiple_of(prime);
                if selection.shapes()[class.shape].iter().all(avoids_prime) {
                    classes.push(Class { residue: fit(residue)?, shape: class.shape });
                }
            }
        }
        // A match that has the prime as a member starts at or below it.
        let lost = (0..=prime).filter(|&start| selection.is_match(start)).map(T::from);
        let mut off_wheel: Vec<T> = self.off_wheel.iter().copied().chain(lost).collect();
        off_wheel.sort_unstable();
        off_wheel.dedup();
        Some(Self { modulus, classes, off_wheel })
    }

    /// Whether `prime` divides the modulus.
    pub fn has_taken_in(&self, prime: u64) -> bool {
        remainder(self.modulus.into(), prime) == 0
    }

    fn untaken(&self) -> impl Iterator<Item = u64> {
        WHEEL_PRIMES.into_iter().filter(|&prime| !self.has_taken_in(prime))
    }
}

impl Lattice {
    /// The finest lattice whose classes fit the eight bits of a byte.
    pub(crate) fn ordered(selection: &Selection) -> Self {
        let finer = |lattice: &Self| lattice.refined(selection).filter(|finer| finer.classes.len() <= 8);
        let mut lattice = Self::coarsest(selection);
        while let Some(next) = finer(&lattice) {
            lattice = next;
        }
        lattice
    }

    /// How many starts in one turn of this lattice the finest one keeps, on average.
    pub(crate) fn finest_weight(&self, selection: &Selection) -> f64 {
        let kept_share = |prime: u64| {
            let taken = selection.shapes()[0].iter().fold(0_u16, |taken, offset| taken | 1 << (offset % prime));
            1.0 - f64::from(taken.count_ones()) / prime as f64
        };
        self.classes.len() as f64 * self.untaken().map(kept_share).product::<f64>()
    }

    /// What the bits of a segment stand for, when each class of an [`ordered`](Self::ordered) lattice has one.
    pub(crate) fn layout(&self) -> Layout {
        Layout {
            modulus: self.modulus,
            residues: core::array::from_fn(|bit| self.classes.get(bit).map_or(0, |class| class.residue)),
        }
    }
}

/// `n` as a start, if it is small enough.
fn fit<T: Start>(n: u128) -> Option<T> {
    T::try_from(n).ok()
}

/// A prime that divides some member of the pattern wherever it starts. A match must then have it as a member.
fn blocking_prime(offsets: &[u64]) -> Option<u64> {
    (2..=offsets.len() as u64).filter(|&n| is_prime(n)).find(|&prime| {
        let mut taken = vec![false; prime as usize];
        offsets.iter().for_each(|offset| taken[(offset % prime) as usize] = true);
        !taken.contains(&false)
    })
}
