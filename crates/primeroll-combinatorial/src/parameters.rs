//! Gourdon's parameters y, z and k. They move work between the terms, and leave the result as it is.

use primeroll_core::factor;
use primeroll_core::internal::float::pow;
use primeroll_core::internal::{MAX_DIVISOR, MAX_QUOTIENT, SMALL_PRIMES};

use crate::tuning::{Z_FACTOR, y_factor, y_share};

/// The largest x up to which primes can be counted.
pub const MAX_X: u128 = 10_u128.pow(24);

/// The largest modulus by whose classes primes can be counted. Each thread keeps a total for each pair of classes.
pub const MAX_MODULUS: u32 = 1 << 12;

/// Below this, x* can fall short of the primes of the wheel. The table of primes then goes up to x, and is the answer.
const MIN_X: u128 = 625;

/// The sieves have no bits for multiples of the first three primes, and Phi0's table grows with the kth primorial.
const MIN_K: u32 = 3;
const MAX_K: u32 = 6;

/// Below this x, filling Phi0's largest table takes longer than it saves.
const MAX_K_FROM: u128 = 10_u128.pow(13);

/// What is added up over the primes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    /// 1 for each.
    Count,
    /// The primes themselves.
    Sum,
    /// 1 for each, in the count of its class with this modulus, which is from 1 to [`MAX_MODULUS`].
    Classes(u32),
}

impl Quantity {
    /// How many classes are prime to the modulus, if there is one that is not 0.
    pub fn classes(self) -> Option<u32> {
        let Self::Classes(modulus) = self else { return None };
        let factorization = factor(modulus.into())?;
        Some(factorization.factors().fold(modulus, |classes, (prime, _)| classes - classes / prime as u32))
    }
}

/// Why some numbers are not parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ParameterError {
    /// The arithmetic does not reach x.
    #[error("primes can be counted up to 1e24, and summed up to 2^64 - 1")]
    TooHigh,
    /// The modulus is 0, or above [`MAX_MODULUS`].
    #[error("the modulus must be from 1 to {MAX_MODULUS}")]
    Modulus,
    /// One of y, z and k is outside its range.
    #[error("the parameter {0} is outside its range")]
    OutOfRange(char),
}

/// All that the terms of one computation depend on. Holding one proves that the formula holds for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameters {
    quantity: Quantity,
    x: u128,
    y: u64,
    z: u64,
    k: u32,
}

impl Parameters {
    /// Checks that x^(1/3) < y <= z <= sqrt(x), that k <= pi(x*), and that the arithmetic can hold them.
    pub fn new(quantity: Quantity, x: u128, y: u64, z: u64, k: u32) -> Result<Self, ParameterError> {
        let (least, most) = y_bounds(quantity, x)?;
        let parameters = Self { quantity, x, y, z, k };
        if !(least..=most).contains(&y) {
            Err(ParameterError::OutOfRange('y'))
        } else if !(y..=most).contains(&z) {
            Err(ParameterError::OutOfRange('z'))
        } else if !(MIN_K..=parameters.max_k()).contains(&k) {
            Err(ParameterError::OutOfRange('k'))
        } else {
            Ok(parameters)
        }
    }

    /// The fastest parameters. They depend on nothing but the arguments.
    pub fn choose(quantity: Quantity, x: u128) -> Result<Self, ParameterError> {
        y_bounds(quantity, x)?;
        let y = cube_root(x) as f64 * y_factor(x.max(1) as f64) * quantity.classes().map_or(1.0, y_share);
        let k = if x < MAX_K_FROM { MAX_K - 1 } else { MAX_K };
        Ok(Self { quantity, x, y: 0, z: 0, k }.nearest(y as u64, (y * Z_FACTOR) as u64, k))
    }

    /// Parameters that need less memory and more time, if there are any.
    pub fn smaller(&self) -> Option<Self> {
        let z = self.z * 3 / 4;
        Some(self.nearest(self.y.min(z), z, self.k)).filter(|smaller| smaller != self)
    }

    /// Parameters of about the same cost that give every term another value, where x leaves a choice.
    pub fn other(&self) -> Self {
        let k = if self.k > MIN_K { self.k - 1 } else { self.k + 1 };
        let lower = self.nearest(self.y * 4 / 5, self.z * 4 / 5, k);
        if lower.y != self.y { lower } else { self.nearest(self.y * 5 / 4 + 1, self.z * 5 / 4 + 1, k) }
    }

    /// The legal parameters for the same x that are nearest to these.
    fn nearest(&self, y: u64, z: u64, k: u32) -> Self {
        let (least, most) = y_bounds(self.quantity, self.x).expect("x has been checked");
        let y = y.clamp(least, most);
        let parameters = Self { y, z: z.clamp(y, most), ..*self };
        Self { k: k.min(parameters.max_k()), ..parameters }
    }

    fn max_k(&self) -> u32 {
        if self.is_tiny() {
            return MIN_K;
        }
        let x_star = self.x_star();
        SMALL_PRIMES[..MAX_K as usize].partition_point(|&prime| u64::from(prime) <= x_star) as u32
    }

    /// What is added up.
    pub fn quantity(&self) -> Quantity {
        self.quantity
    }

    /// The primes up to and including this are added up.
    pub fn x(&self) -> u128 {
        self.x
    }

    /// The largest prime factor of a leaf, and the end of the table of primes.
    pub fn y(&self) -> u64 {
        self.y
    }

    /// The largest multiplier of a leaf.
    pub fn z(&self) -> u64 {
        self.z
    }

    /// How many of the first primes have no leaves, because Phi0 covers them.
    pub fn k(&self) -> u32 {
        self.k
    }

    /// Whether y is x, so that no term is needed.
    pub(crate) fn is_tiny(&self) -> bool {
        self.x < MIN_X
    }

    /// The primes up to x* have leaves in C and D, and those above it in A.
    pub(crate) fn x_star(&self) -> u64 {
        if self.is_tiny() {
            return 0;
        }
        let y = u128::from(self.y);
        let wanted = self.x.isqrt().isqrt().max(self.x.div_ceil(y * y));
        wanted.min(y).min((self.x / y).isqrt()) as u64
    }

    pub(crate) fn square_root(&self) -> u64 {
        self.x.isqrt() as u64
    }

    pub(crate) fn cube_root(&self) -> u64 {
        cube_root(self.x)
    }

    /// x over `divisor`, or `u64::MAX` if that is less. So a divisor of 0 sets no bound.
    pub(crate) fn x_over(&self, divisor: u128) -> u64 {
        self.x.checked_div(divisor).and_then(|quotient| quotient.try_into().ok()).unwrap_or(u64::MAX)
    }
}

/// The least y, and the greatest y or z.
fn y_bounds(quantity: Quantity, x: u128) -> Result<(u64, u64), ParameterError> {
    let max_x = if quantity == Quantity::Sum { u64::MAX.into() } else { MAX_X };
    if x > max_x {
        return Err(ParameterError::TooHigh);
    }
    if matches!(quantity, Quantity::Classes(modulus) if !(1..=MAX_MODULUS).contains(&modulus)) {
        return Err(ParameterError::Modulus);
    }
    if x < MIN_X {
        return Ok((x as u64, x as u64));
    }
    let least = cube_root(x).max((x / u128::from(MAX_QUOTIENT)) as u64) + 1;
    Ok((least, (x.isqrt() as u64).min(MAX_DIVISOR)))
}

/// The largest integer whose cube is at most `x`.
fn cube_root(x: u128) -> u64 {
    let mut root = pow(x as f64, 1.0 / 3.0) as u128 + 1;
    while root * root * root > x {
        root -= 1;
    }
    root as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cube_roots_are_exact_beside_cubes() {
        for root in (1..3000).chain((1..=100_000_000).rev().step_by(9973)) {
            let cube = u128::from(root).pow(3);
            assert_eq!([cube - 1, cube, cube + 1].map(cube_root), [root - 1, root, root]);
        }
    }

    #[test]
    fn every_choice_is_legal() {
        let powers = (0..=24).map(|exponent| 10_u128.pow(exponent));
        for x in (0..3000).chain(powers).chain([u64::MAX.into()]) {
            let chosen = Parameters::choose(Quantity::Count, x).unwrap();
            for parameters in core::iter::successors(Some(chosen), Parameters::smaller) {
                for Parameters { quantity, x, y, z, k } in [parameters, parameters.other()] {
                    assert!(Parameters::new(quantity, x, y, z, k).is_ok(), "{x} {y} {z} {k}");
                }
                assert!(parameters.is_tiny() || parameters.other().y != parameters.y, "{parameters:?}");
            }
        }
    }

    #[test]
    fn illegal_parameters_are_refused() {
        let count = |y, z, k| Parameters::new(Quantity::Count, 1_000_000, y, z, k).err();
        assert_eq!(count(101, 1000, 6), None);
        assert_eq!(count(100, 1000, 6), Some(ParameterError::OutOfRange('y')));
        assert_eq!(count(200, 199, 6), Some(ParameterError::OutOfRange('z')));
        assert_eq!(count(200, 1001, 6), Some(ParameterError::OutOfRange('z')));
        assert_eq!(count(200, 200, 2), Some(ParameterError::OutOfRange('k')));
        assert_eq!(Parameters::choose(Quantity::Count, MAX_X + 1), Err(ParameterError::TooHigh));
        assert_eq!(Parameters::choose(Quantity::Sum, 1 << 64), Err(ParameterError::TooHigh));
        for modulus in [0, MAX_MODULUS + 1] {
            assert_eq!(Parameters::choose(Quantity::Classes(modulus), 100), Err(ParameterError::Modulus));
        }
    }
}
