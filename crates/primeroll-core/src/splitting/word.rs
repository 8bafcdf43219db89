//! Splitting a composite of one word: by rho if it is small, and else by elliptic curves.

use alloc::boxed::Box;

use once_cell::race::OnceBox;

use super::curves::{CurveRing, Curves, Point};
use super::ecm::{first_stage, second_stage};
use super::residues::{LANES, Reduced, UNREDUCED_MAX, Unreduced};
use super::rho::{FIRST_LAP, rho};
use super::schedule::Schedule;
use super::suyama::suyama_starts;
use crate::modular::euclid::gcd_with_odd;
use crate::modular::montgomery::{Modulus, Montgomery};
use crate::numbers::arithmetic::floor_sqrt;
use crate::primality::is_prime;
use crate::simd::Simd;

/// Up to here rho is faster than curves.
const RHO_MAX: u64 = 1 << 34;

/// After this many rounds the curves repeat, which keeps their parameters small beside any modulus that they get.
const ROUNDS: u32 = 1 << 12;

/// The bounds of the two stages, each with the fewest bits of a number that it suits. Each round takes the next.
const BOUNDS: [(u32, u64, u32); 5] = [(27, 750, 0), (47, 1800, 42), (85, 3600, 49), (125, 5400, 55), (175, 8400, 61)];

/// The most points that a second stage with those bounds keeps.
const POINTS_MAX: usize = 64;

/// A divisor of an odd composite with no factor up to 311, other than 1 and itself.
pub(crate) fn proper_divisor(n: u64) -> u64 {
    let root = floor_sqrt(n);
    if root * root == n {
        return root;
    }
    Simd::best().run(
        #[inline(always)]
        move || match u32::try_from(n) {
            Ok(n) => divisor_by_rho(n).into(),
            Err(_) if n <= RHO_MAX => divisor_by_rho(n),
            Err(_) => divisor_by_curves(n),
        },
    )
}

/// The walks of that `attempt`, with laps up to `lap_max`. Returns a divisor as [`rho`] does.
#[inline(always)]
fn walk<W: Modulus>(ring: &Montgomery<W>, attempt: u32, lap_max: u64) -> W {
    let constants: [W; LANES] = core::array::from_fn(|lane| W::from(attempt % ROUNDS * LANES as u32 + lane as u32 + 1));
    rho(ring, constants, lap_max)
}

#[inline(always)]
fn divisor_by_rho<W: Modulus>(n: W) -> W {
    let (ring, mut attempt) = (Montgomery::new(n), 0);
    loop {
        let divisor = walk(&ring, attempt, u64::MAX);
        if divisor < n {
            return divisor;
        }
        attempt += 1;
    }
}

#[inline(always)]
fn divisor_by_curves(n: u64) -> u64 {
    let ring = Montgomery::new(n);
    let last_level = BOUNDS.iter().rposition(|&(.., bits)| n >> bits != 0).unwrap_or(0);
    let (mut round, mut walks) = (0, 0);
    loop {
        let mut divisor = try_round(ring, round % ROUNDS, schedule(last_level.min(round as usize)));
        if divisor == n {
            // Every factor was found at once, so they may all be too small for curves.
            divisor = walk(&ring, walks, FIRST_LAP << (2 * walks).min(40));
            walks += 1;
        }
        if 1 < divisor && divisor < n {
            return divisor;
        }
        round += 1;
    }
}

/// The schedule for that `level` of [`BOUNDS`], which is built at first use.
fn schedule(level: usize) -> &'static Schedule {
    static SCHEDULES: [OnceBox<Schedule>; BOUNDS.len()] = [const { OnceBox::new() }; _];
    let (first_bound, second_bound, _) = BOUNDS[level];
    SCHEDULES[level].get_or_init(|| Box::new(Schedule::new(first_bound, second_bound, is_prime)))
}

/// The divisor that the curves of that `round` find: 1 if none, and the modulus if they find only all of it.
#[inline(always)]
fn try_round(ring: Montgomery<u64>, round: u32, schedule: &Schedule) -> u64 {
    let starts = match suyama_starts::<_, LANES>(&ring, round, ring.one()) {
        Ok(starts) => starts,
        Err(divisor) => return divisor,
    };
    let (constants, start) = (starts.constants, Point { x: starts.abscissas, z: [ring.one(); LANES] });
    if ring.modulus() <= UNREDUCED_MAX {
        both_stages(ring, Curves { ring: Unreduced(ring), constants }, start, schedule)
    } else {
        both_stages(ring, Curves { ring: Reduced(ring), constants }, start, schedule)
    }
}

/// The divisor that `curves` find from `start`, by the first stage or else the second.
#[inline(always)]
fn both_stages<R: CurveRing<Element = [u64; LANES]>>(
    ring: Montgomery<u64>,
    curves: Curves<R>,
    start: Point<R::Element>,
    schedule: &Schedule,
) -> u64 {
    let point = first_stage(&curves, &start, schedule);
    match shared_divisor(&ring, point.z) {
        1 => {
            let steps = &mut [point; POINTS_MAX][..schedule.points()];
            shared_divisor(&ring, second_stage(&curves, &point, schedule, steps))
        }
        divisor => divisor,
    }
}

/// A divisor that the modulus shares with `values`, and a proper one if any lane has that.
fn shared_divisor(ring: &Montgomery<u64>, values: [u64; LANES]) -> u64 {
    let n = ring.modulus();
    match gcd_with_odd(values.into_iter().fold(1, |product, value| ring.mul(product, value)), n) {
        divisor if divisor < n => divisor,
        _ => values.into_iter().map(|value| gcd_with_odd(value, n)).find(|&gcd| 1 < gcd && gcd < n).unwrap_or(n),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{next_prime, prev_prime};

    #[test]
    fn every_second_stage_has_room() {
        assert!((0..BOUNDS.len()).all(|level| schedule(level).points() <= POINTS_MAX));
    }

    #[test]
    fn a_few_rounds_of_curves_split_the_hardest_numbers() {
        // The largest products of each kind of residue.
        for root in [UNREDUCED_MAX.isqrt(), u32::MAX.into()] {
            let mut rounds = 0;
            for step in 1..=200 {
                let [p, q] = [root - 1000 * step, root - 1000 * step - 500].map(|start| prev_prime(start).unwrap());
                let splits =
                    |round| [p, q].contains(&try_round(Montgomery::new(p * q), round, schedule(BOUNDS.len() - 1)));
                rounds += (0..100).position(splits).unwrap() + 1;
            }
            assert!(rounds < 200 * 5, "{rounds}");
        }
    }

    #[test]
    fn powers_and_products_of_small_primes_split() {
        for prime in (313..7000).filter(|&n| is_prime(n)) {
            let next = next_prime(prime).unwrap();
            for n in [prime * next, prime.pow(3), prime.pow(5), prime.pow(2) * next, prime.pow(3) * next.pow(2)] {
                let divisor = proper_divisor(n);
                assert!(1 < divisor && divisor < n && n.is_multiple_of(divisor), "{n}");
            }
        }
    }
}
