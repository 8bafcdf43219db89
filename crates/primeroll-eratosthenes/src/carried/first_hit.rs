//! Where a prime first hits a stream.

use primeroll_core::internal::Direction;

use super::wheel::Seek;

/// The distance from `near` to the first multiple of `prime` whose multiplier is on the wheel of `seeks`, and that
/// one's spoke.
#[inline(always)]
pub(super) fn first_hit<const MODULUS: usize>(
    seeks: &[Seek; MODULUS],
    near: u64,
    direction: Direction,
    prime: u32,
) -> (u64, u16) {
    // A float divides several times faster than an integer does on many CPUs. The prime is above 2^14, or `near` far
    // below 2^64, so the quotient is below 2^50, and off by 1 at most.
    let quotient = (near as f64 / f64::from(prime)) as i64;
    let (prime, modulus) = (i64::from(prime), MODULUS as u64);
    let remainder = (near as i64).wrapping_sub(quotient.wrapping_mul(prime));
    let (residue, distance) = match direction {
        Direction::Up => {
            let more = i64::from(remainder > 0) + i64::from(remainder > prime);
            ((quotient + more) as u64 % modulus, more * prime - remainder)
        }
        Direction::Down => {
            let more = i64::from(remainder >= prime) - i64::from(remainder < 0);
            (modulus - 1 - ((quotient + more) as u64 + modulus - 1) % modulus, remainder - more * prime)
        }
    };
    let seek = seeks[residue as usize];
    ((distance + prime * i64::from(seek.distance)) as u64, seek.spoke)
}

#[cfg(test)]
mod tests {
    use primeroll_core::internal::gcd;
    use proptest::prelude::*;

    use super::super::wheel::{MODULUS, SEEKS};
    use super::*;

    proptest! {
        #![proptest_config(primeroll_testkit::seeded(20_000))]

        #[test]
        fn first_hits_are_exact(height in primeroll_testkit::awkward(u64::MAX), seed: u32, shift in 0..18_u32, nudge in 0..3_u64) {
            let prime = (seed >> shift).max(1 << 14);
            let (height, wide) = (height.max(prime.into()), i128::from(prime));
            // Rounding matters most right beside a multiple.
            for near in [height, (height - height % u64::from(prime) - 1).saturating_add(nudge)] {
                let on_wheel = |multiplier: &i128| gcd(multiplier.unsigned_abs() as u64, MODULUS) == 1;
                let spoke = |multiplier: i128| (0..multiplier.rem_euclid(MODULUS.into())).filter(on_wheel).count() as u16;
                let up = ((i128::from(near) + wide - 1) / wide..).find(on_wheel).unwrap();
                let down = (-20..=i128::from(near) / wide).rfind(on_wheel).unwrap();
                let (hit_up, hit_down) = (first_hit(&SEEKS, near, Direction::Up, prime), first_hit(&SEEKS, near, Direction::Down, prime));
                prop_assert_eq!((hit_up.0, hit_down.0), ((up * wide - i128::from(near)) as u64, (i128::from(near) - down * wide) as u64));
                if seed % 64 == 0 {
                    prop_assert_eq!((hit_up.1, hit_down.1), (spoke(up), spoke(-down)));
                }
            }
        }
    }
}
