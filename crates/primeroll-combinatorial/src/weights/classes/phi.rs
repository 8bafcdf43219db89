//! phi(t, k) by classes.
//!
//! Let P be the product of those of the first k primes that do not divide the modulus q. Then r + iq is prime to P just
//! where r/q + i is, with the quotient taken modulo P. So each class is a run of consecutive integers in one small table.

use alloc::vec;
use alloc::vec::Vec;
use core::num::Wrapping;

use primeroll_core::internal::SMALL_PRIMES;

use super::group::Group;
use crate::total::{Counts, number};

/// phi(t, k) for any t.
#[derive(Debug)]
pub(super) struct ClassPhi {
    period: usize,
    /// How many integers from 0 and below each index are prime to P, for two periods.
    before: Vec<u16>,
    /// For each class, where its run starts.
    starts: Vec<u16>,
}

impl ClassPhi {
    pub(super) fn new(group: &Group, k: u32) -> Self {
        let primes = SMALL_PRIMES[..k as usize].iter().filter(|&&prime| !group.modulus.is_multiple_of(prime));
        let (period, modulus) = (primes.clone().product::<u32>() as usize, group.modulus as usize);
        let mut before = vec![1; 2 * period];
        for &prime in primes {
            before.iter_mut().step_by(prime as usize).for_each(|is_left| *is_left = 0);
        }
        let mut count = 0;
        for cell in &mut before {
            count += core::mem::replace(cell, count);
        }
        let mut multiples = (0..modulus).map(|turns| turns * period + 1);
        let inverse = multiples.find(|multiple| multiple % modulus == 0).expect("they are coprime") / modulus;
        let starts = group.residues.iter().map(|&residue| (least_member(residue) * inverse % period) as u16).collect();
        Self { period, before, starts }
    }

    pub(super) fn phi(&self, group: &Group, t: u128) -> Counts {
        let (modulus, period) = (u128::from(group.modulus), self.period as u128);
        let (members, last_residue) = (t / modulus, (t % modulus) as usize);
        let (whole, part) = (members / period * u128::from(self.before[self.period]), (members % period) as usize);
        let mut counts = Counts::zero(group.modulus);
        for (&residue, &start) in group.residues.iter().zip(&self.starts) {
            let end = usize::from(start) + part + usize::from(least_member(residue) <= last_residue);
            let rest = self.before[end] - self.before[usize::from(start)];
            counts.0[usize::from(residue)] = Wrapping(whole) + number(rest.into());
        }
        counts
    }
}

/// The least positive integer of a class. Only the modulus 1 is prime to the residue 0.
fn least_member(residue: u16) -> usize {
    residue.max(1).into()
}
