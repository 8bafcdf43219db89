//! Sieving a window, one residue class at a time, for the starts whose members have no small factor.

use alloc::vec::Vec;

use primeroll_eratosthenes::{Selection, Tuning, WideRow, WideRows};

use super::memory::Limits;
use super::plan::{Cut, Planner, Workload};
use crate::certainty::Certainty;
use crate::span::WideSpan;

/// Finds the candidates of one selection, and keeps its sieving primes from window to window.
#[derive(Clone, Debug)]
pub(super) struct CandidateSieve {
    selection: Selection,
    planner: Planner,
    rows: WideRows,
}

impl CandidateSieve {
    pub(super) fn new(selection: &Selection, certainty: Certainty, limits: Limits) -> Self {
        let rows = WideRows::new(Tuning::within(Some(limits.bytes)));
        Self { selection: selection.clone(), planner: Planner::new(selection, certainty, limits), rows }
    }

    /// The distance between the starts of one class of the coarsest wheel.
    pub(super) fn stride(&self) -> u64 {
        self.planner.lattice(0).modulus
    }

    /// The matches below 2^64 that lie in no class of that wheel.
    pub(super) fn off_wheel(&self) -> &[u64] {
        &self.planner.lattice(0).off_wheel
    }

    /// The longest window of at most `len` starts that `cut` can take from `starts`.
    pub(super) fn fit(&mut self, starts: WideSpan, cut: Cut, len: u128, tested_share: f64) -> WideSpan {
        self.planner.fit(starts, cut, len, self.workload(tested_share))
    }

    /// The candidates of `window` for each of the selection's shapes, as a few ascending runs.
    ///
    /// The window starts above 311, and is no longer than [`fit`](Self::fit) allows.
    pub(super) fn sieve(&mut self, window: WideSpan, tested_share: f64) -> Vec<Vec<u128>> {
        let plan = self.planner.plan(window, self.workload(tested_share));
        let (lattice, shapes) = (self.planner.lattice(plan.lattice), self.selection.shapes());
        let room = (1.05 * plan.candidates) as usize / shapes.len() + 16;
        let mut candidates: Vec<_> = shapes.iter().map(|_| Vec::with_capacity(room)).collect();

        let modulus = u128::from(lattice.modulus);
        let behind = window.first % modulus;
        for class in &lattice.classes {
            let ahead = (u128::from(class.residue) + modulus - behind) % modulus;
            let Some(first) = window.first.checked_add(ahead).filter(|&first| first <= window.last) else { continue };
            let bits = ((window.last - first) / modulus + 1) as usize;
            let row = WideRow { modulus: lattice.modulus, first, bits, depth: plan.depth };
            collect_survivors(row, self.rows.sieve(row, &shapes[class.shape]), &mut candidates[class.shape]);
        }
        if modulus % 2 == 1 {
            // The modulus was too large to be doubled, and rows leave the even terms in.
            candidates.iter_mut().for_each(|starts| starts.retain(|start| start % 2 == 1));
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
            let bit = 64 * index as u64 + u64::from(clear.trailing_zeros());
            starts.push(row.first + u128::from(row.modulus) * u128::from(bit));
            clear &= clear - 1;
        }
    }
}
