//! A pair for each integer: the odd part of it that has been found, and the function's value at that part.
//!
//! A hit multiplies both. The power of two is read from the integer, and one division gives the prime that is left.
//!
//! | Integers | Pair | The division |
//! | --- | --- | --- |
//! | below 2^31 | [`Narrow`], which holds the part's inverse | is a product |
//! | below 2^48 | [`Floats`] | is one of vectors |
//! | the rest | [`Words`] | is a product, once the part is inverted |

use core::marker::PhantomData;

use primeroll_core::internal::{ROUNDER, inverse_mod_word};

use super::number::{Number, Output, Word};
use crate::sieve::LaneChoice;
use crate::sieve::lane::{Lane, Stretch};

/// A function whose value follows from those at an integer's prime powers. It is below 8 times the integer.
pub(crate) trait PairFunction: 'static {
    type Output: Output;

    /// The value at an odd prime.
    fn at_prime<N: Number>(prime: N) -> N;

    /// The value at 1 or a power of two.
    fn at_twos<N: Number>(twos: N) -> N;

    /// The value at 1 or an odd prime.
    fn at_rest<N: Number>(rest: N) -> N;

    /// The value at the product of two integers with no common factor, from their values.
    #[inline(always)]
    fn at_product<N: Number>(a: N, b: N) -> N {
        a.times(b)
    }

    /// The numerator and denominator of the value at `prime^exponent`, over that at the power before it.
    fn ratio(prime: u64, exponent: u32) -> (u128, u64);

    /// The value at the product of an integer and a prime above all of its own, from their values.
    #[inline(always)]
    fn with_largest<N: Number>(value: N, at_prime: N) -> N {
        Self::at_product(value, at_prime)
    }

    /// What [`narrow_value`](Self::narrow_value) needs for `n = odd * twos`, from the low bits of the value at `odd`.
    #[inline(always)]
    fn narrow_terms(_n: u32, _odd: u32, at_odd: u32, twos: u32) -> [u32; 3] {
        [Self::at_product(at_odd, Self::at_twos(twos)), 0, 0]
    }

    /// The value at an integer below 2^31.
    #[inline(always)]
    fn narrow_value([value, ..]: [u32; 3]) -> u64 {
        value.into()
    }
}

/// The narrowest lane for integers up to `last`. `W` must hold their values.
pub(crate) fn narrowest<F: PairFunction, W: Word>(last: u64) -> LaneChoice<F::Output> {
    if last < 1 << 31 {
        LaneChoice::of::<Narrow<F>>()
    } else if last < 1 << 48 {
        LaneChoice::of::<Floats<F>>()
    } else {
        LaneChoice::of::<Words<F, W>>()
    }
}

#[derive(Clone, Copy)]
#[repr(C, align(16))]
struct Pair<N> {
    part: N,
    value: N,
}

impl<N: Number> Pair<N> {
    const ONE: Self = Self { part: N::ONE, value: N::ONE };

    #[inline(always)]
    fn of_prime<F: PairFunction>(prime: u32) -> Self {
        Self { part: N::of(prime), value: F::at_prime(N::of(prime)) }
    }

    #[inline(always)]
    fn merge<F: PairFunction>(self, other: Self) -> Self {
        Self { part: self.part.times(other.part), value: F::at_product(self.value, other.value) }
    }

    /// The value at the product of the part, `twos` and `rest`.
    #[inline(always)]
    fn complete<F: PairFunction>(self, twos: N, rest: N) -> N {
        F::at_product(F::at_product(self.value, F::at_twos(twos)), F::at_rest(rest))
    }
}

/// An integer below 2^51 as a float, by steps that every vector unit has.
#[inline(always)]
fn float(n: u64) -> f64 {
    f64::from_bits(n | ROUNDER.to_bits()) - ROUNDER
}

/// Multiplies a word by a ratio whose denominator divides it: a shift, and a product with the odd rest's inverse.
#[derive(Clone, Copy)]
struct WordPower<W> {
    part_factor: W,
    value_factor: W,
    shift: u32,
}

impl<W: Word> WordPower<W> {
    fn new<F: PairFunction>(prime: u32, exponent: u32) -> Self {
        let (numerator, denominator) = F::ratio(prime.into(), exponent);
        let shift = denominator.trailing_zeros();
        let odd = denominator >> shift;
        // One more of Newton's steps makes the inverse right in 128 bits.
        let inverse = W::wrap(inverse_mod_word(odd));
        let inverse = inverse.times(W::of(2).minus(inverse.times(W::wrap(odd))));
        Self { part_factor: W::of(prime), value_factor: W::wrap(numerator).times(inverse), shift }
    }

    #[inline(always)]
    fn raise(self, Pair { part, value }: Pair<W>) -> Pair<W> {
        Pair { part: part.times(self.part_factor), value: (value >> self.shift).times(self.value_factor) }
    }
}

struct Narrow<F>(PhantomData<F>);

#[derive(Clone, Copy)]
#[repr(C)]
struct NarrowPair {
    /// The inverse of the part, modulo 2^32.
    inverse: u32,
    value: u32,
}

impl<F: PairFunction> Lane for Narrow<F> {
    type Cell = NarrowPair;
    type Prime = NarrowPair;
    type Power = WordPower<u32>;
    type Value = F::Output;

    const EMPTY: NarrowPair = NarrowPair { inverse: 1, value: 1 };
    const FIRST_PRIME: u64 = 3;

    #[inline(always)]
    fn prime(prime: u32) -> NarrowPair {
        NarrowPair { inverse: inverse_mod_word(prime.into()) as u32, value: F::at_prime(prime) }
    }

    #[inline(always)]
    fn hit(cell: NarrowPair, prime: NarrowPair) -> NarrowPair {
        Self::merge(cell, prime)
    }

    #[inline(always)]
    fn hit_by_largest(cell: NarrowPair, prime: NarrowPair) -> NarrowPair {
        NarrowPair { inverse: cell.inverse.times(prime.inverse), value: F::with_largest(cell.value, prime.value) }
    }

    #[inline(always)]
    fn merge(a: NarrowPair, b: NarrowPair) -> NarrowPair {
        NarrowPair { inverse: a.inverse.times(b.inverse), value: F::at_product(a.value, b.value) }
    }

    fn power(prime: u32, exponent: u32) -> WordPower<u32> {
        WordPower { part_factor: Self::prime(prime).inverse, ..WordPower::new::<F>(prime, exponent) }
    }

    #[inline(always)]
    fn raise(cell: NarrowPair, power: WordPower<u32>) -> NarrowPair {
        let Pair { part, value } = power.raise(Pair { part: cell.inverse, value: cell.value });
        NarrowPair { inverse: part, value }
    }

    #[inline(always)]
    fn finish(_stretch: &Stretch, first: u64, cells: &[NarrowPair], values: &mut [F::Output]) {
        // A loop that wrote the wide values too would take half as many integers at once.
        const CHUNK_LEN: usize = 128;
        let (mut terms, mut n) = ([[0; CHUNK_LEN]; 3], first as u32);
        for (cells, values) in cells.chunks(CHUNK_LEN).zip(values.chunks_mut(CHUNK_LEN)) {
            let [a, b, c] = &mut terms;
            for (&NarrowPair { inverse, value }, ((a, b), c)) in
                cells.iter().zip(a.iter_mut().zip(&mut *b).zip(&mut *c))
            {
                let twos = n & n.wrapping_neg();
                let odd = n.wrapping_shr(twos.bit_length().minus(1));
                [*a, *b, *c] = F::narrow_terms(n, odd, F::at_product(value, F::at_rest(odd.times(inverse))), twos);
                n = n.plus(1);
            }
            F::Output::write(values, a.iter().zip(&*b).zip(&*c).map(|((&a, &b), &c)| F::narrow_value([a, b, c])));
        }
    }
}

struct Floats<F>(PhantomData<F>);

impl<F: PairFunction> Lane for Floats<F> {
    type Cell = Pair<f64>;
    type Prime = u32;
    type Power = Pair<f64>;
    type Value = F::Output;

    const EMPTY: Pair<f64> = Pair::ONE;
    const FIRST_PRIME: u64 = 3;

    #[inline(always)]
    fn prime(prime: u32) -> u32 {
        prime
    }

    #[inline(always)]
    fn hit(cell: Pair<f64>, prime: u32) -> Pair<f64> {
        cell.merge::<F>(Pair::of_prime::<F>(prime))
    }

    #[inline(always)]
    fn merge(a: Pair<f64>, b: Pair<f64>) -> Pair<f64> {
        a.merge::<F>(b)
    }

    fn power(prime: u32, exponent: u32) -> Pair<f64> {
        // The power divides an integer of the stretch, so both terms are exact.
        let (numerator, denominator) = F::ratio(prime.into(), exponent);
        Pair { part: prime.into(), value: numerator as u64 as f64 / denominator as f64 }
    }

    #[inline(always)]
    fn raise(cell: Pair<f64>, power: Pair<f64>) -> Pair<f64> {
        // The value at an odd part is below 2^50, so two roundings move it by a quarter at most. A third mends that.
        let round = |x: f64| x + ROUNDER - ROUNDER;
        Pair { part: round(cell.part * power.part), value: round(cell.value * power.value) }
    }

    #[inline(always)]
    fn finish(_stretch: &Stretch, first: u64, cells: &[Pair<f64>], values: &mut [F::Output]) {
        // Every step is exact, as its result is an integer below 2^51.
        let exact = cells.iter().enumerate().map(|(offset, found)| {
            let n = first.wrapping_add(offset as u64);
            let twos = float(n & n.wrapping_neg());
            let value = found.complete::<F>(twos, float(n) / (twos * found.part));
            (value + ROUNDER).to_bits() ^ ROUNDER.to_bits()
        });
        F::Output::write(values, exact);
    }
}

struct Words<F, W>(PhantomData<(F, W)>);

impl<F: PairFunction, W: Word> Lane for Words<F, W> {
    type Cell = Pair<W>;
    type Prime = u32;
    type Power = WordPower<W>;
    type Value = F::Output;

    const EMPTY: Pair<W> = Pair::ONE;
    const FIRST_PRIME: u64 = 3;

    #[inline(always)]
    fn prime(prime: u32) -> u32 {
        prime
    }

    #[inline(always)]
    fn hit(cell: Pair<W>, prime: u32) -> Pair<W> {
        cell.merge::<F>(Pair::of_prime::<F>(prime))
    }

    #[inline(always)]
    fn merge(a: Pair<W>, b: Pair<W>) -> Pair<W> {
        a.merge::<F>(b)
    }

    fn power(prime: u32, exponent: u32) -> WordPower<W> {
        WordPower::new::<F>(prime, exponent)
    }

    #[inline(always)]
    fn raise(cell: Pair<W>, power: WordPower<W>) -> Pair<W> {
        power.raise(cell)
    }

    #[inline(always)]
    fn finish(_stretch: &Stretch, first: u64, cells: &[Pair<W>], values: &mut [F::Output]) {
        for (offset, (value, found)) in values.iter_mut().zip(cells).enumerate() {
            let n = first + offset as u64;
            let rest = (n >> n.trailing_zeros()).wrapping_mul(inverse_mod_word(found.part.wide() as u64));
            *value = F::Output::wrap(found.complete::<F>(W::wrap(n & n.wrapping_neg()), W::wrap(rest)).wide());
        }
    }
}
