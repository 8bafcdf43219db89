//! What can be asked about one integer.

use crate::engines::Function;

/// What [`Sieve::fill_at`](crate::Sieve::fill_at) says of each integer. That method has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Query {
    /// A function's value there.
    Value(Function),
    /// 1 if it is prime, and otherwise 0.
    IsPrime,
    /// The smallest prime above it.
    NextPrime,
    /// The largest prime below it.
    PrevPrime,
    /// How many primes there are up to and including it.
    PrimeCount,
    /// The sum of the Moebius function up to and including it.
    Mertens,
}
