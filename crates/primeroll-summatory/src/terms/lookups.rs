//! The lookups: the sum of f(k) mu(e) M'(t / e) over k, n and e, with t = x / kn <= u and t / e > v.
//!
//! The divisors e that qualify are the smallest few, so t / (v + 1) falls in one of eight bands. In each band the sum
//! over e is one total of mu, over the integers up to t whose common divisor with 30 qualifies.
//!
//! The lookups in a segment are the pairs of k and n between two hyperbolas. They are taken in runs, of the n of one k
//! or of the k of one n, whichever runs are fewer.

use core::array;
use core::ops::Range;

use primeroll_core::internal::gcd;

use crate::groups::Group;
use crate::integers::{divide, pronic_root, term};
use crate::parameters::Parameters;
use crate::tables::{Tables, WeightSlice};
use crate::totals::{Lookups, Totals};
use crate::tuning::{LOOKUPS_PER_POLL, WEIGHTS_PER_RUN};
use crate::wheel::{self, DENSITY, DIVISORS, MODULUS};

/// The t for which t / (v + 1) is at least one divisor of 30, and below the next if there is one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Band {
    divisor: u64,
    next: Option<u64>,
}

impl Band {
    pub(crate) fn all() -> [Self; DIVISORS.len()] {
        array::from_fn(|index| Self { divisor: DIVISORS[index].0, next: DIVISORS.get(index + 1).map(|next| next.0) })
    }

    /// Whether every divisor qualifies.
    pub(crate) fn is_last(self) -> bool {
        self.next.is_none()
    }

    /// The t that are in the band for some v from `v_min` to `v_max`.
    #[inline(always)]
    pub(crate) fn span(self, v_min: u64, v_max: u64) -> Range<u64> {
        self.divisor * (v_min + 1)..self.next.map_or(u64::MAX, |next| next * (v_max + 1))
    }

    /// The factor of mu in the band's total for each residue, and the integer before which those hold from `first`.
    ///
    /// By symmetry the integer ej counts twice if j <= K.
    pub(crate) fn factors(self, parameters: &Parameters, first: u64) -> ([i8; MODULUS as usize], u64) {
        let doubled_max = if parameters.is_symmetric() { parameters.k_max() } else { 0 };
        let factors = array::from_fn(|residue| {
            let divisor = COMMON_DIVISORS[residue];
            i8::from(divisor <= self.divisor) * (1 + i8::from(first <= divisor * doubled_max))
        });
        let end = DIVISORS.iter().map(|(divisor, _)| divisor * doubled_max + 1).find(|&end| end > first);
        (factors, end.unwrap_or(u64::MAX))
    }
}

/// The greatest common divisor of each residue and 30.
const COMMON_DIVISORS: [u64; MODULUS as usize] = {
    let (mut divisors, mut residue) = ([0; MODULUS as usize], 0);
    while residue < divisors.len() {
        divisors[residue] = gcd(residue as u64, MODULUS);
        residue += 1;
    }
    divisors
};

/// What the lookups of `band` that fall in `totals` add to the whole sum.
pub(crate) fn sum(tables: &Tables, band: Band, totals: &Totals) -> Lookups {
    tables.tuning.simd.run(
        #[inline(always)]
        || {
            let mut lookups = Lookups::default();
            for group in &tables.groups {
                let reach = band.span(group.v.unwrap_or(group.k_min), group.v.unwrap_or(group.k_max));
                let quotients = intersection(reach, totals.span());
                if !quotients.is_empty() {
                    let region = Region { tables, group, band, totals, quotients };
                    lookups += region.sum().times(-term(group.scale));
                }
            }
            lookups
        },
    )
}

#[inline(always)]
fn intersection(a: Range<u64>, b: Range<u64>) -> Range<u64> {
    a.start.max(b.start)..a.end.min(b.end)
}

/// The places of the divisors of `y` that give these `quotients`.
#[inline(always)]
fn divisor_places(y: u64, quotients: &Range<u64>) -> Range<u64> {
    wheel::places(divide(y, quotients.end), divide(y, quotients.start))
}

/// The lookups of one group and band that have these `quotients`.
struct Region<'a> {
    tables: &'a Tables,
    group: &'a Group,
    band: Band,
    totals: &'a Totals,
    quotients: Range<u64>,
}

impl Region<'_> {
    #[inline(always)]
    fn sum(&self) -> Lookups {
        let Group { x, k_min, k_max, .. } = *self.group;
        let (low, high) = (divide(x, self.quotients.end), divide(x, self.quotients.start));
        let (ks, ns) = (self.group.places(), wheel::places(divide(low, k_max), divide(high, k_min)));
        let (k_count, n_count) = (ks.end - ks.start, ns.end - ns.start);
        let lookups_per_k = DENSITY * (high - low) as f64 / k_min.midpoint(k_max) as f64;
        let runs_saved = k_count.saturating_sub(n_count);
        if (runs_saved * WEIGHTS_PER_RUN) as f64 <= lookups_per_k * k_count as f64 {
            self.for_each_k(ks)
        } else {
            self.for_each_n(ns)
        }
    }

    #[inline(always)]
    fn for_each_k(&self, ks: Range<u64>) -> Lookups {
        let mut lookups = Lookups::default();
        for place in ks {
            let (k, weight) = (wheel::value(place), self.tables.weight(place));
            let v = self.group.v.unwrap_or(k);
            let quotients = intersection(self.band.span(v, v), self.quotients.clone());
            if weight != 0 && !quotients.is_empty() {
                let y = divide(self.group.x, k);
                let Some(run) = self.run(y, divisor_places(y, &quotients), None) else { break };
                lookups += run.times(term(weight));
            }
        }
        lookups
    }

    #[inline(always)]
    fn for_each_n(&self, ns: Range<u64>) -> Lookups {
        let (group, mut lookups) = (self.group, Lookups::default());
        // Where each k is its own v, the band's edges may cut through the region.
        let sure = self.band.span(group.v.unwrap_or(group.k_max), group.v.unwrap_or(group.k_min));
        for place in ns {
            let y = divide(group.x, wheel::value(place));
            let mut ks = intersection(divisor_places(y, &self.quotients), group.places());
            if self.quotients.start < sure.start {
                ks.end = ks.end.min(wheel::count(pronic_root(divide(y, self.band.divisor))));
            }
            if let Some(next) = self.band.next.filter(|_| self.quotients.end > sure.end) {
                ks.start = ks.start.max(wheel::count(pronic_root(divide(y, next))));
            }
            let Some(run) = self.run(y, ks, Some(self.tables.weights())) else { break };
            lookups += run;
        }
        lookups
    }

    /// The totals at the quotients of `y` by the integers at `places`. `None` if it is stopped.
    #[inline(always)]
    fn run(&self, y: u64, mut places: Range<u64>, weights: Option<WeightSlice<'_>>) -> Option<Lookups> {
        let mut lookups = Lookups::default();
        while !places.is_empty() {
            if self.tables.stop.is_due() {
                return None;
            }
            let part = places.start..places.end.min(places.start + LOOKUPS_PER_POLL);
            places.start = part.end;
            lookups += match weights {
                None => self.totals.sum(y, part),
                Some(WeightSlice::Signs(signs)) => self.totals.weighted_sum(y, part, signs),
                Some(WeightSlice::Totients(totients)) => self.totals.weighted_sum(y, part, totients),
            };
        }
        Some(lookups)
    }
}
