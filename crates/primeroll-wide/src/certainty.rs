//! What it takes for a number to be called prime.

/// What it takes for a number above 2^64 to be called prime. Below 2^64 every answer is exact either way.
///
/// ```
/// use primeroll_wide::{Certainty, Search};
///
/// let search = Search::new().certainty(Certainty::Probable);
/// assert!(search.is_prime((1 << 127) - 1));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Certainty {
    /// A proof.
    #[default]
    Proved,
    /// The Baillie-PSW test. Every prime passes it, and no composite is known to. It is for those who prove their
    /// finds afterwards, and gains most above 3.3e24, where a proof needs factors.
    Probable,
}
