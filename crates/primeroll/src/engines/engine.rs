//! The engines by name.

/// Which algorithm finds the primes. All give the same results.
///
/// ```
/// use primeroll::{Engine, Sieve};
/// assert_eq!(Sieve::new().engine(Engine::Rolling).count(..100)?, 25);
/// # Ok::<(), primeroll::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// The fastest one, which is Eratosthenes.
    #[default]
    Auto,
    /// The segmented sieve of Eratosthenes. Only this one sieves for a selection; the others filter their primes.
    Eratosthenes,
    /// The rolling sieve. On a narrow range it is the fixed-size variant.
    Rolling,
    /// The Atkin-Bernstein sieve. Any range above 1e17 takes it seconds.
    Atkin,
    /// The Atkin-Bernstein sieve under the scheduler.
    IncrementalAtkin,
    /// The sieve of Eratosthenes under the scheduler.
    IncrementalEratosthenes,
}
