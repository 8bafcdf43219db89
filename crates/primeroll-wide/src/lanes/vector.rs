//! What a vector of lanes can do, and what runs on one.

/// The most lanes in a vector, and a multiple of every width.
pub(crate) const LANES: usize = 8;

/// Lanes of 64 bits. Every operation works lane by lane.
pub(crate) trait Vector: Copy {
    /// How many lanes it has.
    const WIDTH: usize;

    /// Takes the first `WIDTH` of `words`.
    fn from_words(words: [u64; LANES]) -> Self;
    /// The lanes, and then zeros.
    fn to_words(self) -> [u64; LANES];

    fn add(self, other: Self) -> Self;
    /// It wraps.
    fn sub(self, other: Self) -> Self;
    /// The product of the low halves.
    fn product(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn shift_right(self, bits: u32) -> Self;
    /// A bit for each lane that is zero.
    fn zero_lanes(self) -> u32;

    /// Calls `code`, which a large kernel uses in many places. A vector with no registers of its own keeps one copy.
    #[inline(always)]
    fn call<R>(code: impl FnOnce() -> R) -> R {
        code()
    }

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self::from_words([word; LANES])
    }

    /// A word from each of the first `WIDTH` of `items`.
    #[inline(always)]
    fn gather<T: Copy>(items: &[T], word_of: impl Fn(T) -> u64) -> Self {
        let mut words = [0; LANES];
        for (word, &item) in words.iter_mut().zip(&items[..Self::WIDTH]) {
            *word = word_of(item);
        }
        Self::from_words(words)
    }

    /// `if_set` in the lanes that are all ones, and `if_clear` in those that are zero.
    #[inline(always)]
    fn select(self, if_set: Self, if_clear: Self) -> Self {
        if_set.xor(if_clear).and(self).xor(if_clear)
    }
}

/// An algorithm for any vector and any number of limbs. It leaves its results in itself.
///
/// All that touches a vector must be `#[inline(always)]`, and use loops in place of closures. Else it would be compiled
/// without the vector instructions, and call each of them.
pub(crate) trait Kernel {
    fn run<V: Vector, const LIMBS: usize>(&mut self);
}
