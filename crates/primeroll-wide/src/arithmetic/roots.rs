//! Recognising perfect powers.

use primeroll_core::internal::float::pow;

/// A bit for each square modulo 64.
const SQUARES_MOD_64: u64 = {
    let (mut squares, mut root) = (0, 0);
    while root < 32 {
        squares |= 1 << (root * root % 64);
        root += 1;
    }
    squares
};

fn is_square(n: u128) -> bool {
    SQUARES_MOD_64 >> (n % 64) & 1 == 1 && n.isqrt().pow(2) == n
}

/// A number of which `n` is the 2nd, 3rd, 5th or 7th power. A `u128` that is none of those, but a higher power, has a
/// factor below 2^12.
pub(crate) fn perfect_root(n: u128) -> Option<u128> {
    if is_square(n) {
        return Some(n.isqrt());
    }
    [3, 5, 7].into_iter().find_map(|exponent| {
        // The root is below 2^43, so the float is off by far less than a half.
        let root = u128::from((pow(n as f64, 1.0 / f64::from(exponent)) + 0.5) as u64);
        (root.checked_pow(exponent) == Some(n)).then_some(root)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_are_found_up_to_the_largest() {
        for (exponent, largest) in [(2, u64::MAX.into()), (3, 6_981_463_658_331_u128), (5, 50_859_008), (7, 319_557)] {
            assert_eq!((largest + 1).checked_pow(exponent), None);
            for root in (4096..6000).chain(largest - 2000..=largest) {
                let n = root.pow(exponent);
                let found = perfect_root(n).unwrap();
                assert_eq!(found.pow(n.ilog(found)), n);
                assert_eq!((perfect_root(n - 1), perfect_root(n + 1)), (None, None));
            }
        }
    }
}
