//! What a sieve looks for: all primes, a pattern of primes, or the primes of a progression.

use primeroll_core::internal::Span;
use primeroll_core::is_prime;
use smallvec::{SmallVec, smallvec};

/// The offsets of one form of a pattern, ascending from 0.
type Shape = SmallVec<[u64; 6]>;

/// The densest admissible patterns of 2 to 6 primes. Triplets and quintuplets have two forms.
const TUPLETS: [&[&[u64]]; 5] = [
    &[&[0, 2]],
    &[&[0, 2, 6], &[0, 4, 6]],
    &[&[0, 2, 6, 8]],
    &[&[0, 2, 6, 8, 12], &[0, 4, 6, 10, 12]],
    &[&[0, 4, 6, 10, 12, 16]],
];

/// What to look for. The default is all primes.
///
/// A match is named by its smallest member, and belongs to a range when all its members do. The sieve works on the
/// selection itself, so the rarer its matches, the faster it runs.
///
/// ```
/// # use primeroll_eratosthenes::Selection;
/// let triplets = Selection::tuplets(3)?;
/// assert!(triplets.matches(..=13).eq([5, 7]));
/// assert!(triplets.members(7).eq([7, 11, 13]));
///
/// assert_eq!(Selection::progression(4, 1)?.matches(..100).count(), 11);
/// # Ok::<(), primeroll_eratosthenes::SelectionError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selection {
    modulus: u128,
    residue: u128,
    /// All end in the same offset, and no start matches two of them.
    shapes: SmallVec<[Shape; 2]>,
}

/// Why there is no such [`Selection`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SelectionError {
    /// Tuplets have 2 to 6 members.
    #[error("a tuplet has 2 to 6 members, not {0}")]
    TupletSize(u32),
    /// The offsets are empty, or the first is not 0.
    #[error("a pattern must start with the offset 0")]
    PatternStart,
    /// An offset is not above the one before it.
    #[error("a pattern's offsets must ascend, but {1} follows {0}")]
    PatternOrder(u64, u64),
    /// There is no progression modulo 0.
    #[error("the modulus must not be 0")]
    ZeroModulus,
}

impl Default for Selection {
    fn default() -> Self {
        Self { modulus: 1, residue: 0, shapes: smallvec![smallvec![0]] }
    }
}

impl Selection {
    /// Prime tuplets: twins for 2, up to sextuplets for 6.
    ///
    /// # Errors
    /// For any other `size`.
    pub fn tuplets(size: u32) -> Result<Self, SelectionError> {
        let shapes = (size as usize)
            .checked_sub(2)
            .and_then(|index| TUPLETS.get(index))
            .ok_or(SelectionError::TupletSize(size))?;
        Ok(Self { shapes: shapes.iter().map(|&shape| shape.into()).collect(), ..Self::default() })
    }

    /// Every `n` for which `n + offset` is prime for all `offsets`. Other primes may lie between them.
    ///
    /// ```
    /// // One of these is always a multiple of 3, which leaves one match.
    /// let pattern = primeroll_eratosthenes::Selection::pattern(&[0, 2, 4]).unwrap();
    /// assert!(pattern.matches(..).eq([3]));
    /// ```
    ///
    /// # Errors
    /// Unless the offsets start with 0 and ascend.
    pub fn pattern(offsets: &[u64]) -> Result<Self, SelectionError> {
        if offsets.first() != Some(&0) {
            return Err(SelectionError::PatternStart);
        }
        match offsets.windows(2).find(|pair| pair[0] >= pair[1]) {
            Some(pair) => Err(SelectionError::PatternOrder(pair[0], pair[1])),
            None => Ok(Self { shapes: smallvec![offsets.into()], ..Self::default() }),
        }
    }

    /// The primes that are congruent to `residue` modulo `modulus`. If the two share a factor, there is one at most.
    ///
    /// # Errors
    /// If `modulus` is 0.
    pub fn progression(modulus: u64, residue: u64) -> Result<Self, SelectionError> {
        Self::wide_progression(modulus.into(), residue.into())
    }

    /// The primes that are congruent to `residue` modulo any `u128`. It serves best for ranges above 2^64, since a
    /// modulus that passes `u64` leaves one term at most below that.
    ///
    /// ```
    /// // Every prime factor of the Fermat number 2^(2^66) + 1 lies in this progression.
    /// let selection = primeroll_eratosthenes::Selection::wide_progression(1 << 68, 1).unwrap();
    /// assert_eq!(selection.matches(..).next(), None);
    /// ```
    ///
    /// # Errors
    /// If `modulus` is 0.
    pub fn wide_progression(modulus: u128, residue: u128) -> Result<Self, SelectionError> {
        let residue = residue.checked_rem(modulus).ok_or(SelectionError::ZeroModulus)?;
        Ok(Self { modulus, residue, ..Self::default() })
    }

    /// The primes of the match that begins at `start`.
    ///
    /// `start` is trusted to be a match. For any other number the result is unspecified.
    pub fn members(&self, start: u64) -> impl Iterator<Item = u64> + '_ {
        self.offsets_from(start.into()).iter().map_while(move |&offset| start.checked_add(offset))
    }
}

#[doc(hidden)]
impl Selection {
    /// How far each member is from `start`, which is trusted to be a match.
    #[inline]
    pub fn offsets_from(&self, start: u128) -> &[u64] {
        // The two forms of a tuplet differ in their second member, and 3 divides that of the wrong one.
        match &self.shapes[..] {
            [first, second] if (start % 3 + u128::from(first[1])).is_multiple_of(3) => second,
            shapes => &shapes[0],
        }
    }

    /// The modulus of the progression that every start lies in. It is 1 for a pattern, and for all primes.
    pub fn modulus(&self) -> u128 {
        self.modulus
    }

    /// What every start leaves when it is divided by the [`modulus`](Self::modulus).
    pub fn residue(&self) -> u128 {
        self.residue
    }

    /// Whether it is the default.
    pub fn is_all_primes(&self) -> bool {
        self.modulus == 1 && self.width() == 0
    }

    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// How far a match's last member is from its first.
    pub fn width(&self) -> u64 {
        self.shapes[0][self.shapes[0].len() - 1]
    }

    /// Where a match must start to lie in `span`.
    pub fn starts_within(&self, span: Span) -> Option<Span> {
        Span::of(span.first..=span.last.checked_sub(self.width())?)
    }

    /// Whether a match begins at `start`, given which numbers are prime.
    pub fn is_match_by(&self, start: u64, mut is_prime: impl FnMut(u64) -> bool) -> bool {
        let residue = u64::try_from(self.modulus).map_or(start, |modulus| start % modulus);
        u128::from(residue) == self.residue
            && self
                .shapes
                .iter()
                .any(|shape| shape.iter().all(|&offset| start.checked_add(offset).is_some_and(&mut is_prime)))
    }

    pub fn is_match(&self, start: u64) -> bool {
        self.is_match_by(start, is_prime)
    }
}
