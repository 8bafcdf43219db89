//! When the factored parts of `n - 1` and `n + 1` are large enough for a proof.
//!
//! Witnesses show two things of each prime factor `p` of `n`:
//!
//! - `p = 1` modulo a divisor of `n - 1` that is at least `below`;
//! - `p = (D/p)` modulo a divisor of `n + 1` that is at least `above`, where `(D/n) = -1`.
//!
//! So `p` is at least `least = max(below + 1, above - 1)`. If that passes the root of `n`, one side is enough: these
//! are the theorems of Pocklington and of Morrison.
//!
//! Else the sides combine, as Brillhart, Lehmer and Selfridge showed in 1975. The two divisors share only the factor
//! 2, so a `p` with `(D/p) = 1` is at least `below * above / 2 + 1`. A composite has such a factor and another one, or
//! else it has three factors. Either way it is at least `least * (below * above / 2 + 1)`.
//!
//! The paper is Brillhart, Lehmer and Selfridge, *New primality criteria and factorizations of 2^m ± 1* (1975).

/// The neighbours that a proof needs witnesses for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sides {
    Below,
    Above,
    Both,
}

/// The cheapest sides whose witnesses would prove `n` prime, if any would. Both bounds are at least 2.
pub(super) fn sufficient_sides(n: u128, below: u128, above: u128) -> Option<Sides> {
    let passes_n = |a: u128, b: u128| a.checked_mul(b).is_none_or(|product| product > n);
    if passes_n(below + 1, below + 1) {
        return Some(Sides::Below);
    }
    if passes_n(above - 1, above - 1) {
        return Some(Sides::Above);
    }
    // Neither bound passes the root by more than 1, so their product fits.
    passes_n((below + 1).max(above - 1), below * above / 2 + 1).then_some(Sides::Both)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every way in which a composite could meet the congruences, with the largest bounds that it would allow.
    #[test]
    fn no_composite_that_meets_the_congruences_is_within_the_bound() {
        let gcd = primeroll_core::internal::gcd;
        for n in (9..3_000_000_u64).step_by(2).filter(|&n| !primeroll_core::is_prime(n)) {
            let factors: Vec<_> = primeroll_core::factor(n).unwrap().factors().collect();
            let below = factors.iter().map(|(prime, _)| gcd(prime - 1, n - 1)).min().unwrap();
            for negatives in 0..1_u32 << factors.len() {
                let is_negative = |index: usize| negatives >> index & 1 == 1;
                let indices = 0..factors.len();
                if indices.clone().filter(|&index| is_negative(index)).map(|index| factors[index].1).sum::<u32>() % 2
                    == 1
                {
                    let order = |index: usize| factors[index].0 + 2 * u64::from(is_negative(index)) - 1;
                    let above = indices.map(|index| gcd(order(index), n + 1)).min().unwrap();
                    assert_eq!(sufficient_sides(n.into(), below.into(), above.into()), None, "{n}");
                }
            }
        }
    }

    #[test]
    fn the_largest_bounds_do_not_overflow() {
        let n = u128::MAX - 2;
        assert_eq!(sufficient_sides(n, n - 1, 2), Some(Sides::Below));
        assert_eq!(sufficient_sides(n, 2, n + 1), Some(Sides::Above));
        assert_eq!(sufficient_sides(n, (1 << 64) - 2, 1 << 64), Some(Sides::Both));
    }
}
