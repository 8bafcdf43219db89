//! The search for record gaps, which need not find every prime.
//!
//! From a prime it jumps ahead by the record, and looks backwards. A prime found there shows that no record lies
//! between, and is the next to jump from. Only if there is none does it look forwards, for the end of a new record.
//!
//! Each test depends on the one before. So the window is cut into strips, and each strip has a lane of its own.

use alloc::vec::Vec;
use core::ops::Range;

use primeroll_eratosthenes::Form;

use super::tester::{SCREEN_LANES, Tester};

/// About the share of the candidates that are tested, once the record has grown.
pub(super) const TESTED_SHARE: f64 = 0.1;

/// Primes among the ascending `candidates`, with the first and the last of them. Two that follow each other here
/// either are consecutive, or are at most `record` apart.
pub(super) fn stepping_stones(tester: &Tester, mut candidates: Vec<u128>, record: u128) -> Vec<u128> {
    loop {
        let stones = probable_stones(tester, &candidates, record);
        let verdicts = tester.confirm(&stones, Form::offset(0));
        // A pseudoprime could hide a record, so the search starts again without it.
        let Some(index) = verdicts.iter().position(|&is_prime| !is_prime) else { return stones };
        candidates.retain(|&candidate| candidate != stones[index]);
    }
}

/// Candidates that pass the screen, with the first and the last that do. Two that follow each other here have no
/// other such candidate between them, or are at most `record` apart.
fn probable_stones(tester: &Tester, candidates: &[u128], record: u128) -> Vec<u128> {
    let edge = |lane: usize| candidates.len() * lane / SCREEN_LANES;
    let mut strips: [Strip; SCREEN_LANES] = core::array::from_fn(|lane| Strip::new(edge(lane)..edge(lane + 1)));
    loop {
        let probes = strips.each_mut().map(Strip::next_probe);
        let Some(&spare) = probes.iter().flatten().next() else { break };
        let verdicts = tester.screen(&probes.map(|probe| candidates[probe.unwrap_or(spare)]));
        for ((strip, probe), has_passed) in strips.iter_mut().zip(probes).zip(verdicts) {
            if has_passed && let Some(index) = probe {
                strip.jump_from(candidates[index], candidates, record);
            }
        }
    }
    strips.into_iter().flat_map(|strip| strip.stones).collect()
}

/// The search in some consecutive candidates. Those between its last stone and `within_reach` are composite.
struct Strip {
    stones: Vec<u128>,
    /// The indices of the untested candidates: up to a record past the last stone, and after that.
    within_reach: Range<usize>,
    beyond_reach: Range<usize>,
}

impl Strip {
    fn new(indices: Range<usize>) -> Self {
        Self { stones: Vec::new(), within_reach: 0..0, beyond_reach: indices }
    }

    /// The candidate to test next, unless the strip is finished.
    fn next_probe(&mut self) -> Option<usize> {
        self.within_reach.next_back().or_else(|| self.beyond_reach.next())
    }

    /// Takes the last probe, which has passed, as the next stone.
    fn jump_from(&mut self, stone: u128, candidates: &[u128], record: u128) {
        self.stones.push(stone);
        let (start, reach) = (self.beyond_reach.start, stone.saturating_add(record));
        let reached = candidates[self.beyond_reach.clone()].iter().take_while(|&&candidate| candidate <= reach).count();
        self.within_reach = start..start + reached;
        self.beyond_reach.start += reached;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::certainty::Certainty;
    use crate::primality::is_prime;
    use crate::proof::BASES_LIMIT;
    use crate::ranges::memory::Limits;

    #[test]
    fn a_pseudoprime_is_never_a_stone() {
        for certainty in [Certainty::Proved, Certainty::Probable] {
            for pseudoprime in [(1 << 64) + 1, BASES_LIMIT] {
                let candidates: Vec<u128> = (pseudoprime - 2000..pseudoprime + 2000).step_by(2).collect();
                let primes: Vec<u128> = candidates.iter().copied().filter(|&n| is_prime(n, certainty)).collect();
                let tester = Tester::new(certainty, Limits::within(None));
                assert!(probable_stones(&tester, &candidates, 0).contains(&pseudoprime));
                assert_eq!(stepping_stones(&tester, candidates, 0), primes);
            }
        }
    }
}
