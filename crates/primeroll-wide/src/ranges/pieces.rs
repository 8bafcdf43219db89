//! One thread's sieve, which answers for any piece of a range, window by window.

use alloc::vec::Vec;
use core::ops::ControlFlow;

use primeroll_core::internal::SMALL_PRIME_MAX;
use primeroll_eratosthenes::Selection;

use super::candidates::CandidateSieve;
use super::cost::Cut;
use super::jumps;
use super::memory::{Limits, MEMORY, MIN_MEMORY};
use super::tester::Tester;
use crate::certainty::Certainty;
use crate::gaps::RecordGaps;
use crate::primality::is_prime;
use crate::span::WideSpan;

/// The terms of the coarsest wheel in the shortest window. For plain primes, they hold a few.
const OPENING_TERMS: u128 = 128;

/// The terms of the coarsest wheel in the first window of a search for gaps, which has no record yet to jump by.
const GAP_OPENING_TERMS: u128 = 1 << 13;

/// Finds the matches that start in any piece of `u128`, in any order of pieces.
///
/// A piece is a span of starts whose members all fit `u128`: see [`WideSpan::starts`]. It may lie at any height, but
/// the `u64` sieve is far faster for the part that [`WideSpan::split_for`] gives it.
///
/// Every method that takes a callback calls it after each window, which takes about half a second at most, and stops if it
/// breaks. The callback is told how many starts the window had.
#[derive(Clone, Debug)]
pub struct PieceSieve {
    selection: Selection,
    certainty: Certainty,
    candidates: CandidateSieve,
    tester: Tester,
    /// Whether a constant member is not prime, so that nothing matches.
    is_void: bool,
}

impl PieceSieve {
    /// The most bytes that it takes, at any height, with the matches of one window.
    pub const MEMORY: u64 = MEMORY;

    /// The least memory that it can be held to.
    pub const MIN_MEMORY: u64 = MIN_MEMORY;

    /// A sieve that fits in `memory_limit` bytes, or in [`MIN_MEMORY`](Self::MIN_MEMORY) if that is more.
    pub fn new(selection: &Selection, certainty: Certainty, memory_limit: Option<u64>) -> Self {
        let limits = Limits::within(memory_limit);
        let (candidates, tester) = (CandidateSieve::new(selection, certainty, limits), Tester::new(certainty, limits));
        let is_void = !selection.constants().all(|constant| constant > 0 && is_prime(constant as u128, certainty));
        Self { selection: selection.clone(), certainty, candidates, tester, is_void }
    }

    /// The shortest piece that is worth starting.
    pub fn opening_len(&self) -> u128 {
        OPENING_TERMS.saturating_mul(self.candidates.stride())
    }

    /// The length of a full window at the low end of `starts`. Longer pieces gain nothing, except in a search for gaps.
    pub fn window_len(&mut self, starts: WideSpan) -> u128 {
        self.fit(starts, WideSpan::prefix, u128::MAX).len()
    }

    /// Passes the matches of each window of `piece` to `visit`. They ascend, or all descend if `is_descending`.
    pub fn run<B>(
        &mut self,
        piece: WideSpan,
        is_descending: bool,
        mut visit: impl FnMut(&[u128], u128) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut rest = Some(piece);
        while let Some(starts) = rest {
            let window = self.fit(starts, if is_descending { WideSpan::suffix } else { WideSpan::prefix }, u128::MAX);
            let mut matches = self.matches(window);
            if is_descending {
                matches.reverse();
            }
            visit(&matches, window.len())?;
            rest = if is_descending { starts.below(window.first) } else { starts.above(window.last) };
        }
        ControlFlow::Continue(())
    }

    /// Adds the matches of `piece` to `gaps`, which has only lower ones. The longer its record, the faster this goes.
    ///
    /// `visit` gets what each window has added: see [`RecordGaps::extend`].
    pub fn extend_gaps<B>(
        &mut self,
        gaps: &mut RecordGaps,
        piece: WideSpan,
        mut visit: impl FnMut(RecordGaps, u128) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if !self.selection.is_lone_prime() {
            // Nearly all of a pattern's time goes into sieving, which jumps would not spare.
            return self.run(piece, false, |matches, len| visit(gaps.extend(matches), len));
        }
        let mut rest = Some(piece);
        while let Some(starts) = rest {
            // A window jumps by the record from before it, so it is kept short while that is still young.
            let covered = gaps.ends.map_or(0, |(first, last)| last - first).max(starts.first - piece.first);
            let wanted = covered.saturating_mul(4).max(GAP_OPENING_TERMS.saturating_mul(self.candidates.stride()));
            let window = self.candidates.fit(starts, WideSpan::prefix, wanted, jumps::TESTED_SHARE);
            visit(gaps.extend(&self.stepping_stones(window, gaps.longest())), window.len())?;
            rest = starts.above(window.last);
        }
        ControlFlow::Continue(())
    }

    /// The longest window of at most `len` starts that `cut` can take from `starts`.
    pub(super) fn fit(&mut self, starts: WideSpan, cut: Cut, len: u128) -> WideSpan {
        if self.is_void { starts } else { self.candidates.fit(starts, cut, len, 1.0) }
    }

    /// The matches of a window that is no longer than [`fit`](Self::fit) allows, ascending.
    pub(super) fn matches(&mut self, window: WideSpan) -> Vec<u128> {
        if self.is_void {
            return Vec::new();
        }
        let mut matches = self.unsieved_matches(window);
        if let Some(sieved) = self.sieved_part(window) {
            for (shape, mut starts) in self.candidates.sieve(sieved, 1.0).into_iter().enumerate() {
                self.tester.retain_matches(&mut starts, self.selection.sieved(shape));
                matches.extend_from_slice(&starts);
            }
        }
        matches.sort();
        matches
    }

    /// Primes of `window`, ascending, but no more than it takes to show the gaps longer than `record`.
    fn stepping_stones(&mut self, window: WideSpan, record: u128) -> Vec<u128> {
        let mut stones = self.unsieved_matches(window);
        if let Some(sieved) = self.sieved_part(window) {
            let mut candidates = self.candidates.sieve(sieved, jumps::TESTED_SHARE).swap_remove(0);
            candidates.sort();
            stones.extend(jumps::stepping_stones(&self.tester, candidates, record));
        }
        stones
    }

    /// The starts of `window` with no member so small that the wheel or the pre-sieve could cross off a prime.
    fn sieved_part(&self, window: WideSpan) -> Option<WideSpan> {
        WideSpan::of(self.selection.starts_above(window.range(), SMALL_PRIME_MAX.into())?)
    }

    /// The matches of `window` that no row would find, ascending.
    fn unsieved_matches(&self, window: WideSpan) -> Vec<u128> {
        let is_match =
            |&start: &u128| self.selection.is_wide_match_by(start, |member| is_prime(member, self.certainty));
        let Some(sieved) = self.sieved_part(window) else { return window.range().filter(is_match).collect() };
        let [below, above] = [window.below(sieved.first), window.above(sieved.last)]
            .map(|end| end.into_iter().flat_map(WideSpan::range));
        let off_wheel = self.candidates.off_wheel().iter().copied().filter(|&start| sieved.contains(start));
        below.chain(off_wheel).chain(above).filter(is_match).collect()
    }
}
