//! What a sieve looks for: all primes, a pattern of primes, the primes of a progression, or linear forms.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use primeroll_core::internal::Span;
use primeroll_core::is_prime;
use smallvec::{SmallVec, smallvec};

use crate::form::Form;

/// The offsets of one shape of a pattern, ascending from 0.
type Offsets = SmallVec<[u64; 2]>;

/// The members of a match.
type Shape = SmallVec<[Form; 1]>;

/// The densest admissible patterns of 2 to 6 primes. Triplets and quintuplets have two shapes.
const TUPLETS: [&[&[u64]]; 5] = [
    &[&[0, 2]],
    &[&[0, 2, 6], &[0, 4, 6]],
    &[&[0, 2, 6, 8]],
    &[&[0, 2, 6, 8, 12], &[0, 4, 6, 10, 12]],
    &[&[0, 4, 6, 10, 12, 16]],
];

/// What to look for. The default is all primes.
///
/// A match is named by its smallest member, and belongs to a range when all its members do; only [`forms`](Self::forms)
/// have their own rule. The sieve works on the selection itself, so the rarer its matches, the faster it runs.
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
    offsets: SmallVec<[Offsets; 1]>,
    /// One for each list of offsets, or the linear forms as they were given.
    shapes: SmallVec<[Shape; 1]>,
    /// The linear forms that are not constant, once each, with the smallest slopes first. Empty for other selections.
    varying: Vec<Form>,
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
    /// There are no forms, or all are constant.
    #[error("at least one form must vary with n")]
    ConstantForms,
}

impl Default for Selection {
    fn default() -> Self {
        Self::of_offsets(&[&[0]])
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
        Ok(Self::of_offsets(shapes))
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
            None => Ok(Self::of_offsets(&[offsets])),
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

    /// Every `n` for which `a * n + b` is prime for all `forms`, each given as `(a, b)`.
    ///
    /// A match is named by `n`, and belongs to a range when `n` does, wherever its members lie. A negative number is
    /// not prime. Forms that some prime keeps from being prime together, but for a few `n`, take no time in any range.
    ///
    /// Members may pass 2^64, except in [`matches`](Self::matches). `primeroll::Sieve` refuses a range in which one
    /// would pass 2^128 - 1. A range with no end, and any range of a `Search`, ends where the members stop fitting.
    ///
    /// ```
    /// # use primeroll_eratosthenes::Selection;
    /// let sophie_germain = Selection::forms(&[(1, 0), (2, 1)])?;
    /// assert!(sophie_germain.matches(..=23).eq([2, 3, 5, 11, 23]));
    ///
    /// let goldbach = Selection::forms(&[(1, 0), (-1, 100)])?;
    /// assert!(goldbach.matches(..50).eq([3, 11, 17, 29, 41, 47]));
    /// # Ok::<(), primeroll_eratosthenes::SelectionError>(())
    /// ```
    ///
    /// # Errors
    /// Unless some form has an `a` that is not 0.
    pub fn forms(forms: &[(i128, i128)]) -> Result<Self, SelectionError> {
        let shape: Shape = forms.iter().map(|&(slope, intercept)| Form { slope, intercept }).collect();
        let mut varying: Vec<Form> = shape.iter().copied().filter(|form| form.slope != 0).collect();
        varying.sort_unstable_by_key(|&form| (form.slope.unsigned_abs(), form.falls(), form.intercept));
        varying.dedup();
        if varying.is_empty() {
            return Err(SelectionError::ConstantForms);
        }
        Ok(Self { shapes: smallvec![shape], varying, ..Self::default() })
    }

    /// The primes of the match that `start` names, as far as they fit `u64`.
    ///
    /// `start` is trusted to be a match. For any other number the result is unspecified.
    pub fn members(&self, start: u64) -> impl Iterator<Item = u64> + '_ {
        self.wide_members(start.into()).map_while(|member| member.try_into().ok())
    }

    /// The primes of the match that `start` names, at any height. Those of linear forms come in the forms' order.
    ///
    /// `start` is trusted to be a match. For any other number the result is unspecified.
    ///
    /// ```
    /// let selection = primeroll_eratosthenes::Selection::forms(&[(1 << 64, 1), (1, 1)]).unwrap();
    /// assert!(selection.wide_members(12).eq([(12 << 64) + 1, 13]));
    /// ```
    #[inline]
    pub fn wide_members(&self, start: u128) -> impl Iterator<Item = u128> + '_ {
        self.shapes[self.shape_from(start)].iter().map(move |form| form.at(start))
    }

    fn of_offsets(shapes: &[&[u64]]) -> Self {
        Self {
            modulus: 1,
            residue: 0,
            offsets: shapes.iter().map(|&offsets| offsets.into()).collect(),
            shapes: shapes.iter().map(|offsets| offsets.iter().copied().map(Form::offset).collect()).collect(),
            varying: Vec::new(),
        }
    }

    /// Which shape the match at `start` has.
    #[inline]
    fn shape_from(&self, start: u128) -> usize {
        // The two shapes of a tuplet differ in their second member, and 3 divides that of the wrong one.
        usize::from(matches!(&self.offsets[..], [first, _] if (start % 3 + u128::from(first[1])).is_multiple_of(3)))
    }
}

#[doc(hidden)]
impl Selection {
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
        self.modulus == 1 && self.is_lone_prime()
    }

    /// Whether a match is one prime, and is named by it.
    pub fn is_lone_prime(&self) -> bool {
        self.width() == 0 && !self.has_forms()
    }

    /// Whether it was made by [`forms`](Self::forms).
    pub fn has_forms(&self) -> bool {
        !self.varying.is_empty()
    }

    /// All members of a match, for each shape that it can have.
    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// The members of one shape that are sieved for, with the smallest slopes first. None is constant or a repeat.
    #[inline]
    pub fn sieved(&self, shape: usize) -> &[Form] {
        if self.has_forms() { &self.varying } else { &self.shapes[shape] }
    }

    /// The sizes of the sieved members' slopes, ascending and once each.
    pub fn slopes(&self) -> impl Iterator<Item = u128> + Clone + '_ {
        let runs = self.sieved(0).chunk_by(|a, b| a.slope.unsigned_abs() == b.slope.unsigned_abs());
        runs.map(|run| run[0].slope.unsigned_abs())
    }

    /// The largest of the [`slopes`](Self::slopes).
    pub fn steepest(&self) -> u128 {
        self.varying.last().map_or(1, |form| form.slope.unsigned_abs())
    }

    /// The members that do not depend on the start.
    pub fn constants(&self) -> impl Iterator<Item = i128> + '_ {
        self.shapes[0].iter().filter(|form| form.slope == 0).map(|form| form.intercept)
    }

    /// How far past its start a range must go to hold a match. It is 0 for linear forms.
    pub fn width(&self) -> u64 {
        self.offsets[0][self.offsets[0].len() - 1]
    }

    /// The part of `range` in which a match can start, if it is to lie in the range with no member above `limit`.
    ///
    /// Shards divide these starts, so saved state depends on them.
    pub fn starts_in(&self, range: RangeInclusive<u128>, limit: u128) -> Option<RangeInclusive<u128>> {
        if self.has_forms() {
            return starts_with(&self.shapes[0], range, 2..=limit);
        }
        let starts = *range.start()..=limit.min(*range.end()).checked_sub(self.width().into())?;
        (!starts.is_empty()).then_some(starts)
    }

    /// The part of `starts` at which every sieved member is above `limit`.
    pub fn starts_above(&self, starts: RangeInclusive<u128>, limit: u128) -> Option<RangeInclusive<u128>> {
        starts_with(self.sieved(0), starts, limit + 1..=u128::MAX)
    }

    /// Where a match must start to lie in `span`, with all its members in `u64`.
    pub fn starts_within(&self, span: Span) -> Option<Span> {
        let starts = self.starts_in(span.first.into()..=span.last.into(), u64::MAX.into())?;
        Some(Span { first: *starts.start() as u64, last: *starts.end() as u64 })
    }

    /// The last `n` at which no linear form has risen past `limit`. Other selections have no such end.
    pub fn last_fitting(&self, limit: u128) -> Option<u128> {
        let mut rising = self.varying.iter().filter(|form| !form.falls());
        rising.try_fold(u128::MAX, |last, form| Some(form.last_at_most(limit)?.min(last)))
    }

    /// The largest sieved member of any of `starts`, at which all must fit.
    pub fn height(&self, starts: RangeInclusive<u128>) -> u128 {
        let highest = |form: &Form| form.at(if form.falls() { *starts.start() } else { *starts.end() });
        self.sieved(0).iter().map(highest).fold(0, u128::max)
    }

    /// The largest sieved member of any of `starts`, or `u64::MAX` if that is less.
    pub fn narrow_height(&self, starts: Span) -> u64 {
        self.height(starts.first.into()..=starts.last.into()).try_into().unwrap_or(u64::MAX)
    }

    /// Whether `start` is a match, given which numbers are prime. All its members must fit `u128`.
    pub fn is_wide_match_by(&self, start: u128, mut is_prime: impl FnMut(u128) -> bool) -> bool {
        (self.modulus == 1 || start % self.modulus == self.residue)
            && self.shapes.iter().any(|shape| shape.iter().all(|form| is_prime(form.at(start))))
    }

    /// Whether `start` is a match with all its members in `u64`, given which numbers are prime.
    pub fn is_match_by(&self, start: u64, mut is_prime: impl FnMut(u64) -> bool) -> bool {
        (!self.has_forms() || self.starts_within(Span { first: start, last: start }).is_some())
            && self.is_wide_match_by(start.into(), |member| member.try_into().is_ok_and(&mut is_prime))
    }

    pub fn is_match(&self, start: u64) -> bool {
        self.is_match_by(start, is_prime)
    }

    /// Whether `start` is a match if those of its members that pass `u64` are prime.
    pub(crate) fn may_match(&self, start: u128) -> bool {
        self.starts_in(start..=u128::MAX, u128::MAX).is_some_and(|starts| starts.contains(&start))
            && self.is_wide_match_by(start, |member| member.try_into().map_or(true, is_prime))
    }
}

/// The part of `starts` at which all `forms` have one of `values`.
fn starts_with(
    forms: &[Form],
    starts: RangeInclusive<u128>,
    values: RangeInclusive<u128>,
) -> Option<RangeInclusive<u128>> {
    let (mut first, mut last) = starts.into_inner();
    for form in forms {
        let own = form.starts_with(values.clone())?;
        (first, last) = (first.max(*own.start()), last.min(*own.end()));
    }
    (first <= last).then_some(first..=last)
}
