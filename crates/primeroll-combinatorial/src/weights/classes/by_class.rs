//! The weight itself, and the tables that it shares between pieces.

use alloc::vec;
use alloc::vec::Vec;

use super::easy::Easy;
use super::group::Group;
use super::hard::Hard;
use super::lanes::Lanes;
use super::pairs::Pairs;
use super::phi::ClassPhi;
use super::sieve::{ClassSieve, block_span};
use super::start::counts_to;
use crate::tables::Tables;
use crate::total::{Counts, number};
use crate::weights::weight::Weight;

/// What a count by classes reads beyond the tables of any weight.
#[derive(Debug)]
pub(crate) struct ClassTables {
    group: Group,
    lanes: Lanes,
    phi: ClassPhi,
    /// The primes by class before each index that is a multiple of the row's length. The last of a row is for no class.
    prime_counts: Vec<u32>,
}

impl ClassTables {
    /// `None` if they are stopped.
    pub(crate) fn new(modulus: u32, tables: &Tables) -> Option<Self> {
        let group = Group::new(modulus);
        let mut counts = vec![0; group.len() + 1];
        let mut prime_counts = Vec::with_capacity(tables.primes.all().len() + counts.len());
        prime_counts.extend_from_slice(&counts);
        for primes in tables.primes.all().chunks_exact(counts.len()) {
            for &prime in tables.stop.unless_due(primes)? {
                counts[group.class(prime.into())] += 1;
            }
            prime_counts.extend_from_slice(&counts);
        }
        let (lanes, phi) = (Lanes::new(modulus, group.len()), ClassPhi::new(&group, tables.parameters.k()));
        Some(Self { group, lanes, phi, prime_counts })
    }
}

/// The weight by residue class.
pub(crate) struct ByClass<'a> {
    tables: &'a Tables,
    classes: &'a ClassTables,
}

impl<'a> ByClass<'a> {
    pub(crate) fn new(tables: &'a Tables, classes: &'a ClassTables) -> Self {
        Self { tables, classes }
    }

    /// Adds the weight of `n` to `counts`.
    fn count(&self, n: u64, counts: &mut Counts) {
        let group = &self.classes.group;
        if let Some(&residue) = group.residues.get(group.class(n)) {
            counts.0[usize::from(residue)] += number(1);
        }
    }
}

impl<'a> Weight for ByClass<'a> {
    type Total = Counts;
    type Easy = Easy<'a>;
    type Pairs = Pairs<'a>;
    type Hard = Hard<'a>;

    fn zero(&self) -> Counts {
        Counts::zero(self.classes.group.modulus)
    }

    fn of(&self, n: u64) -> Counts {
        let mut counts = self.zero();
        self.count(n, &mut counts);
        counts
    }

    fn of_all(&self, integers: &[u32]) -> Counts {
        let mut counts = self.zero();
        integers.iter().for_each(|&n| self.count(n.into(), &mut counts));
        counts
    }

    fn of_primes_before(&self, index: usize) -> Counts {
        let ClassTables { group, prime_counts, .. } = self.classes;
        let start = index - index % (group.len() + 1);
        let mut counts = group.counts(prime_counts[start..].iter().map(|&count| count.into()));
        self.tables.primes.all()[start..index].iter().for_each(|&prime| self.count(prime.into(), &mut counts));
        counts
    }

    fn of_primes_to(&self, n: u64) -> Counts {
        self.of_primes_before(self.tables.primes.pi(n))
    }

    fn phi(&self, t: u128) -> Counts {
        self.classes.phi.phi(&self.classes.group, t)
    }

    /// Each prime factor of the modulus is the one prime of its class.
    fn left_out(&self) -> Counts {
        let (modulus, mut counts) = (u64::from(self.classes.group.modulus), self.zero());
        let factorization = primeroll_core::factor(modulus).expect("a modulus is not 0");
        for (prime, _) in factorization.factors().filter(|&(prime, _)| u128::from(prime) <= self.tables.parameters.x())
        {
            counts.0[(prime % modulus) as usize] = number(1);
        }
        counts
    }

    fn easy_leaves(&self) -> Easy<'a> {
        Easy::new(&self.classes.group, self.tables.tuning)
    }

    fn prime_pairs(&self) -> Pairs<'a> {
        Pairs::new(&self.classes.group, self.tables.tuning.simd)
    }

    fn hard_leaves(&self, levels: usize, low: u64) -> Option<Hard<'a>> {
        let ClassTables { group, lanes, phi, .. } = self.classes;
        // That is a multiple of the wheel, and so does not count itself.
        let start = low - low % block_span(lanes);
        let below = counts_to(start, levels, self.tables, (group, lanes, phi))?;
        Some(Hard::new(group, lanes, ClassSieve::new(lanes, self.tables, start, below)?, &self.tables.stop))
    }
}
