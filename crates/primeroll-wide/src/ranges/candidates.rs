//! Sieving a window, one residue class at a time, for the starts whose members have no small factor.

use alloc::vec::Vec;

use primeroll_eratosthenes::{Progression, Selection, Tuning, WideRow, WideRows};

use super::cost::{CostModel, Cut, Workload};
use super::memory::Limits;
use crate::certainty::Certainty;
use crate::span::WideSpan;

/// Finds the candidates of one selection, and keeps its sieving primes from window to window.
#[derive(Clone, Debug)]
pub(super) struct CandidateSieve {
    selection: Selection,
    model: CostModel,
    rows: WideRows,
}

impl CandidateSieve {
    pub(super) fn new(selection: &Selection, certainty: Certainty, limits: Limits) -> Self {
        let rows = WideRows::new(selection, Tuning::within(Some(limits.bytes)));
        Self { selection: selection.clone(), model: CostModel::new(selection, certainty, limits), rows }
    }

    /// The distance between the starts of one class of the coarsest wheel.
    pub(super) fn stride(&self) -> u128 {
        self.model.lattice(0).modulus
    }

    /// The starts that may be matches, though they lie in no class of the coarsest wheel.
    pub(super) fn off_wheel(&self) -> &[u128] {
        &self.model.lattice(0).off_wheel
    }

    /// The longest window of at most `len` starts that `cut` can take from `starts`.
    pub(super) fn fit(&mut self, starts: WideSpan, cut: Cut, len: u128, tested_share: f64) -> WideSpan {
        self.model.fit(starts, cut, len, self.workload(tested_share))
    }

    /// The candidates of `window` for each of the selection's shapes, as a few ascending runs.
    ///
    /// The members of the window are above 311, and it is no longer than [`fit`](Self::fit) allows.
    pub(super) fn sieve(&mut self, window: WideSpan, tested_share: f64) -> Vec<Vec<u128>> {
        let estimate = self.model.cheapest(window, self.workload(tested_share));
        let (lattice, shapes) = (self.model.lattice(estimate.lattice), self.selection.shapes());
        let room = (1.05 * estimate.candidates) as usize / shapes.len() + 16;
        let mut candidates: Vec<_> = shapes.iter().map(|_| Vec::with_capacity(room)).collect();

        let modulus = lattice.modulus;
        let behind = window.first % modulus;
        for class in &lattice.classes {
            let ahead = if class.residue < behind { modulus - behind + class.residue } else { class.residue - behind };
            let Some(first) = window.first.checked_add(ahead).filter(|&first| first <= window.last) else { continue };
            let bits = ((window.last - first) / modulus + 1) as usize;
            let row = WideRow { starts: Progression::rising(first, modulus), bits, depth: estimate.depth };
            collect_survivors(row, self.rows.sieve(row, class.shape), &mut candidates[class.shape]);
        }
        candidates
    }

    fn workload(&self, tested_share: f64) -> Workload {
        Workload { tested_share, known_depth: self.rows.known_depth() }
    }
}

/// Adds the start of each clear bit of a sieved `row`.
fn collect_survivors(row: WideRow, bytes: &[u8], starts: &mut Vec<u128>) {
    let (words, tail) = bytes.as_chunks::<8>();
    let last_word = core::array::from_fn(|byte| tail.get(byte).copied().unwrap_or(u8::MAX));
    for (index, word) in words.iter().chain([&last_word]).enumerate() {
        let mut clear = !u64::from_le_bytes(*word);
        while clear != 0 {
            starts.push(row.starts.term(64 * index + clear.trailing_zeros() as usize));
            clear &= clear - 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_modulus_is_sieved_and_leaves_few_terms_to_test() {
        const TERMS: u128 = 100_000;
        for modulus in [1 << 68, (1 << 64) + 1, 7_u128.pow(39)] {
            let selection = Selection::wide_progression(modulus, 1).unwrap();
            let mut sieve = CandidateSieve::new(&selection, Certainty::Proved, Limits::within(None));
            let candidates = sieve.sieve(WideSpan { first: modulus, last: TERMS * modulus }, 1.0).swap_remove(0);
            // The pre-sieve alone would leave a fifth of the odd terms.
            let odd_terms = TERMS / (1 + modulus % 2);
            assert!((odd_terms / 20..odd_terms / 7).contains(&(candidates.len() as u128)), "{}", candidates.len());
        }
    }
}
