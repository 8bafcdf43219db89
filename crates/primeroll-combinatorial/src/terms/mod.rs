//! The terms of Gourdon's formula: the weight of the primes up to x is A - B + C + D + Phi0 + Sigma.
//!
//! They follow X. Gourdon, *Computation of pi(x): improvements to the Meissel, Lehmer, Lagarias, Miller, Odlyzko,
//! Deléglise and Rivat method* (2001), and each file has the name of its term there.
//!
//! Every quotient and root is rounded down, and p, q and r are primes. f is the weight of an integer, and F(t) that of
//! the primes up to t, so that in a count f is 1 and F is pi. phi(t, b) is the weight of the integers from 1 to t that
//! none of the first b primes divides.
//!
//! A *leaf* is a pair of the bth prime p and a *multiplier* m, with k < b <= pi(x*) and z/p < m <= z, where m is
//! squarefree and its primes lie above p and up to y. Its *quotient* is x/pm. It is *easy*, and belongs to C, if that
//! is below p^2, for then phi follows from F. Otherwise it is *hard*, and belongs to D.

pub(crate) mod a;
pub(crate) mod b;
pub(crate) mod c;
pub(crate) mod d;
pub(crate) mod easy;
pub(crate) mod phi0;
pub(crate) mod sigma;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod wide_tests;
