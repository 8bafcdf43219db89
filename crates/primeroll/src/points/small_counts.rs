//! The count of the primes up to a small number, from a table that the compiler makes.

const WORDS: usize = 256;

/// Bit i says whether 2i + 1 is prime.
const ODD_PRIMES: [u64; WORDS] = {
    let mut words = [u64::MAX; WORDS];
    words[0] -= 1;
    let mut odd = 3;
    while odd * odd < 128 * WORDS {
        let mut bit = odd * odd / 2;
        while bit < 64 * WORDS {
            words[bit / 64] &= !(1 << (bit % 64));
            bit += odd;
        }
        odd += 2;
    }
    words
};

/// Each word of that, and how many primes come before it. 2 is one of them.
static TABLE: [(u64, u32); WORDS] = {
    let mut table = [(0, 0); WORDS];
    let (mut index, mut before) = (0, 1);
    while index < WORDS {
        table[index] = (ODD_PRIMES[index], before);
        before += ODD_PRIMES[index].count_ones();
        index += 1;
    }
    table
};

/// How many primes there are up to and including `x`, if that is small enough to need no set-up.
#[doc(hidden)]
#[inline]
pub fn small_prime_count(x: u128) -> Option<u32> {
    if x < 2 {
        return Some(0);
    }
    let bit = usize::try_from((x - 1) / 2).ok()?;
    let &(word, before) = TABLE.get(bit / 64)?;
    Some(before + (word << (63 - bit % 64)).count_ones())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_count_is_right() {
        let mut count = 0;
        for x in 0..=128 * WORDS as u64 {
            count += u32::from(primeroll_core::is_prime(x));
            assert_eq!(small_prime_count(x.into()), Some(count), "{x}");
        }
        assert_eq!(small_prime_count(128 * WORDS as u128 + 1), None);
    }
}
