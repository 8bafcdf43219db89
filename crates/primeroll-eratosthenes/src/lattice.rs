//! The residue classes in which a selection's matches can lie. Each class is sieved as one row of bits.
//!
//! This is the static wheel that a remark in section 2 of Sorenson, *Two compact incremental prime sieves*, suggests.

use alloc::vec;
use alloc::vec::Vec;

use primeroll_core::internal::Layout;
use primeroll_core::is_prime;

use crate::form::Form;
use crate::numbers::{remainder, wide_gcd};
use crate::selection::Selection;

/// The primes that a wheel can take in. The more members a match has, the fewer classes each leaves.
const WHEEL_PRIMES: [u32; 11] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31];

/// The share of all integers that none of [`WHEEL_PRIMES`] divides.
pub(crate) const COPRIME_SHARE: f64 = 30_656_102_400.0 / 200_560_490_130.0;

/// The most classes in a lattice. More would make rows too short to pay. It stops primes and twins at 30030.
const CLASSES_MAX: usize = 1 << 14;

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
    /// The matches that lie in no class, ascending. Those with a member above 2^64 are still to be tested.
    ///
    /// Each is below all matches in the classes, or above them all if a falling member keeps it off the wheel.
    pub off_wheel: Vec<T>,
    /// The share of all integers that are starts with no member that one of [`WHEEL_PRIMES`] divides.
    pub(crate) finest_share: f64,
}

impl<T: Start> Lattice<T> {
    /// The lattice with the fewest classes.
    pub fn coarsest(selection: &Selection) -> Self {
        if let Some(starts) = few_starts::<T>(selection) {
            let off_wheel = possible_matches(selection, starts.into_iter(), &[]);
            return Self { modulus: EMPTY_MODULUS.into(), classes: Vec::new(), off_wheel, finest_share: 0.0 };
        }
        let [modulus, residue] = [selection.modulus(), selection.residue()].map(|n| fit(n).expect("it has many terms"));
        let classes = (0..selection.shapes().len()).map(|shape| Class { residue, shape }).collect();
        let mut lattice = Self { modulus, classes, off_wheel: Vec::new(), finest_share: 0.0 };
        let kept_share = |prime| 1.0 - f64::from(roots(selection.sieved(0), prime).count_ones()) / f64::from(prime);
        let kept: f64 = lattice.untaken().map(kept_share).product();
        lattice.finest_share = kept * lattice.classes.len() as f64 / selection.modulus() as f64;
        if lattice.has_taken_in(2) { lattice } else { lattice.taking_in(2, selection).expect("twice the modulus fits") }
    }

    /// The lattice that also leaves out the multiples of the next prime that can divide a member, if there is one, its
    /// modulus fits, and its classes are not too many.
    pub fn refined(&self, selection: &Selection) -> Option<Self> {
        self.taking_in(self.untaken().find(|&prime| roots(selection.sieved(0), prime) != 0)?, selection)
    }

    fn taking_in(&self, prime: u32, selection: &Selection) -> Option<Self> {
        let turn_len: u128 = self.modulus.into();
        let modulus = turn_len.checked_mul(prime.into())?;
        // Each member's stride must fit too.
        modulus.checked_mul(selection.steepest())?;
        let modulus = fit(modulus)?;

        let shapes = 0..selection.shapes().len();
        let roots: Vec<u32> = shapes.clone().map(|shape| roots(selection.sieved(shape), prime)).collect();
        let len = self.classes.iter().map(|class| (prime - roots[class.shape].count_ones()) as usize).sum();
        if len > CLASSES_MAX {
            return None;
        }
        let mut classes = Vec::with_capacity(len);
        for turn in 0..u128::from(prime) {
            for class in &self.classes {
                let residue = class.residue.into() + turn * turn_len;
                if roots[class.shape] >> remainder(residue, prime.into()) & 1 == 0 {
                    classes.push(Class { residue: fit(residue)?, shape: class.shape });
                }
            }
        }
        let lost = shapes.flat_map(|shape| starts_with_member(selection.sieved(shape), prime.into()));
        Some(Self { modulus, classes, off_wheel: possible_matches(selection, lost, &self.off_wheel), ..*self })
    }

    /// Whether `prime` divides the modulus.
    pub fn has_taken_in(&self, prime: u64) -> bool {
        remainder(self.modulus.into(), prime) == 0
    }

    fn untaken(&self) -> impl Iterator<Item = u32> {
        WHEEL_PRIMES.into_iter().filter(|&prime| !self.has_taken_in(prime.into()))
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

    /// The first match that a falling member keeps out of the classes, if there are any. No later one lies in a class.
    pub(crate) fn first_above_classes(&self, selection: &Selection) -> Option<u64> {
        if self.classes.is_empty() {
            return None;
        }
        let falling = selection.sieved(0).iter().filter(|form| form.falls());
        let divides_modulus = |member| u128::from(self.modulus).is_multiple_of(member);
        self.off_wheel.iter().copied().find(|&start| falling.clone().any(|form| divides_modulus(form.at(start.into()))))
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

/// A bit for each residue at which `prime`, which is below 32, divides one of `forms`.
fn roots(forms: &[Form], prime: u32) -> u32 {
    forms.iter().filter_map(|form| form.root(prime)).fold(0, |roots, root| roots | 1 << root)
}

/// The starts at which one of `forms`, of which none is constant, is `member`.
fn starts_with_member(forms: &[Form], member: u128) -> impl Iterator<Item = u128> {
    forms.iter().filter_map(move |form| form.starts_with(member..=member)).flatten()
}

/// Those of `starts` that may be matches, and those that are `known`, ascending and once each.
fn possible_matches<T: Start>(selection: &Selection, starts: impl Iterator<Item = u128>, known: &[T]) -> Vec<T> {
    let mut matches: Vec<T> = starts.filter(|&start| selection.may_match(start)).filter_map(fit).collect();
    matches.extend_from_slice(known);
    matches.sort_unstable();
    matches.dedup();
    matches
}

/// A few starts among which all matches lie, if the selection cannot have many.
fn few_starts<T: Start>(selection: &Selection) -> Option<Vec<u128>> {
    let (modulus, residue, forms) = (selection.modulus(), selection.residue(), selection.sieved(0));
    let stride = modulus.checked_mul(2).filter(|stride| stride.checked_mul(selection.steepest()).is_some());
    if stride.and_then(fit::<T>).is_none() || wide_gcd(modulus, residue) != 1 {
        // Either there are two terms at most, or no later one is prime.
        return Some([residue].into_iter().chain(residue.checked_add(modulus)).collect());
    }
    if selection.constants().any(|constant| u64::try_from(constant).is_ok_and(|constant| !is_prime(constant))) {
        return Some(Vec::new());
    }
    for &form in forms {
        let factor = wide_gcd(form.intercept.unsigned_abs(), form.slope.unsigned_abs());
        if factor > 1 {
            return Some(starts_with_member(&[form], factor).collect());
        }
    }
    blocking_prime(forms).map(|prime| starts_with_member(forms, prime.into()).collect())
}

/// A prime that divides one of `forms` at every start. A match must then have it as a member.
fn blocking_prime(forms: &[Form]) -> Option<u32> {
    (2..=forms.len() as u32).filter(|&n| is_prime(n.into())).find(|&prime| {
        let mut taken = vec![false; prime as usize];
        forms.iter().filter_map(|form| form.root(prime)).for_each(|root| taken[root as usize] = true);
        !taken.contains(&false)
    })
}
