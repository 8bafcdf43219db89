//! What each level of D leaves below the start of a piece, in each class.
//!
//! A plain count leaves these totals to the merge. With classes, a tally would then hold a number for each level and
//! class, and a merge would take a product for each level and pair of classes. But a piece starts below x^(2/3), so it
//! can find them itself in about x^(4/9) steps, by the method of Lagarias, Miller and Odlyzko. For any u,
//!
//! phi(t, b) = the sum of mu(m) f(m) phi(t/m, k) over m <= u, less that of mu(m) f(pm) phi(t/pm, i - 1) over m <= u < pm,
//!
//! where p is the ith prime, k < i <= b, and m is squarefree, with primes after the kth or the ith and up to the bth.
//! So each term belongs to all levels above that of its largest prime.

use alloc::vec;
use alloc::vec::Vec;

use primeroll_core::internal::float::pow;

use super::group::Group;
use super::lanes::{LANES, Lanes};
use super::phi::ClassPhi;
use super::sieve::ClassSieve;
use crate::tables::Tables;

/// A squarefree m, with the levels of its least and its greatest prime. For 1 those are beyond all, and 0.
#[derive(Clone, Copy)]
struct Multiplier {
    value: u64,
    moebius: i64,
    least: usize,
    greatest: usize,
}

/// The u for a `t`. A larger one shortens the sieve, and makes more leaves, each of which visits all `lanes`.
pub(super) fn multiplier_limit(t: f64, lanes: usize) -> f64 {
    pow(t * 8.0 / lanes as f64, 1.0 / 3.0).max(1.0)
}

/// For each of so many `levels` and each lane, phi(t, b) of its class if it is the first lane of that, and otherwise 0.
///
/// `None` if it is stopped.
pub(super) fn counts_to(
    t: u64,
    levels: usize,
    tables: &Tables,
    (group, lanes, phi): (&Group, &Lanes, &ClassPhi),
) -> Option<Vec<i64>> {
    let width = lanes.residues.len();
    let mut rows = vec![0; levels * width];
    if t == 0 || levels == 0 {
        return Some(rows);
    }
    let mut first_lanes = vec![0; group.len() + 1];
    for (lane, &residue) in lanes.residues[..lanes.len].iter().enumerate().rev() {
        first_lanes[group.class(residue.into())] = lane;
    }
    // At first a row has only what its level gains over the one before.
    let mut add = |level: usize, n: u64, sign: i64, residues: &[u16], counts: &[i64]| {
        let (row, classes) =
            (&mut rows[level * width..][..width], group.multiples_of((n % u64::from(group.modulus)) as u32));
        for (&residue, count) in residues.iter().zip(counts) {
            row[first_lanes[classes.of(residue.into())]] += sign * count;
        }
    };

    // The last level's own prime is in no term.
    let primes = &tables.primes.all()[tables.levels().start..][..levels - 1];
    let limit = multiplier_limit(t as f64, width) as u64;
    let multipliers = multipliers(group, primes, limit);
    let mut counts = vec![0; width];
    for m in &multipliers {
        let total = tables.stop.unless_due(phi.phi(group, (t / m.value).into()))?;
        for (count, &residue) in counts.iter_mut().zip(&group.residues) {
            *count = total.0[usize::from(residue)].0 as i64;
        }
        add(if m.value == 1 { 0 } else { m.greatest + 1 }, m.value, m.moebius, &group.residues, &counts);
    }

    let mut sieve = ClassSieve::new(lanes, tables, 0, vec![0; primes.len() * width])?;
    let (mut low, end) = (0, t / (limit + 1) + 1);
    while low < end {
        let high = sieve.begin(end);
        for (level, prime) in primes.iter().map(|&prime| u64::from(prime)).enumerate() {
            let dividend = t / prime;
            if dividend < low {
                break;
            }
            let bounds = [(dividend / high).max(limit / prime), dividend / low.max(1)];
            let [start, stop] = bounds.map(|bound| multipliers.partition_point(|m| m.value <= bound));
            let has_weight = group.class(prime) < group.len();
            for m in multipliers[start.min(stop)..stop].iter().filter(|m| has_weight && m.least > level) {
                let place = sieve.wheel.place((dividend / m.value - low) as u32);
                counts.copy_from_slice(sieve.below(level));
                for (counts, strip) in counts.as_chunks_mut::<LANES>().0.iter_mut().zip(sieve.strips()) {
                    for (count, within) in counts.iter_mut().zip(strip.through(place, false).0) {
                        *count += i64::from(within);
                    }
                }
                add(m.greatest.max(level) + 1, prime * m.value, -m.moebius, &lanes.residues[..lanes.len], &counts);
            }
            tables.stop.unless_due(())?;
            sieve.cross(level);
        }
        low = high;
    }

    for level in 1..levels {
        let (earlier, row) = tables.stop.unless_due(rows[(level - 1) * width..].split_at_mut(width))?;
        row.iter_mut().zip(earlier).for_each(|(count, earlier)| *count += *earlier);
    }
    Some(rows)
}

/// Those up to `limit` that are prime to the modulus, and whose primes are among the levels' `primes`, ascending.
fn multipliers(group: &Group, primes: &[u32], limit: u64) -> Vec<Multiplier> {
    let mut all = vec![Multiplier { value: 1, moebius: 1, least: usize::MAX, greatest: 0 }];
    let mut index = 0;
    while let Some(&m) = all.get(index) {
        let smaller = primes.iter().map(|&prime| u64::from(prime)).enumerate().take(m.least);
        for (level, prime) in smaller.take_while(|&(_, prime)| prime * m.value <= limit) {
            if group.class(prime) < group.len() {
                let greatest = m.greatest.max(level);
                all.push(Multiplier { value: prime * m.value, moebius: -m.moebius, least: level, greatest });
            }
        }
        index += 1;
    }
    all.sort_unstable_by_key(|m| m.value);
    all
}
