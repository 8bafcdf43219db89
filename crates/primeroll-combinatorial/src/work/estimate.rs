//! What a computation will take, in closed forms that cost nothing beside it.

use primeroll_core::internal::float::{ln, pow};
use primeroll_core::internal::{Estimate, SMALL_PRIMES};
use primeroll_eratosthenes::Tuning;

use crate::parameters::{Parameters, Quantity};
use crate::weights::class_bytes;

/// Nanoseconds: to begin, for each integer up to z, for each of the two long sieves, and for each leaf.
const START_COST: f64 = 70_000.0;
const TABLE_COST: f64 = 4.0;
const B_COST: f64 = 0.1;
const D_COST: f64 = 0.3;
const LEAF_COST: f64 = 10.0;
/// A sum over a count.
const SUM_RATIO: f64 = 2.2;
/// Nanoseconds to begin a piece, and more for each prime of A.
const PIECE_COST: f64 = 300_000.0;
const PIECE_PRIME_COST: f64 = 40.0;

/// By classes, on a Zen 2. Each is a fixed part and one for each class, over the time of a plain count.
const CLASS_RATIO: [f64; 2] = [2.3, 0.0133];
/// Nanoseconds for each unit of the fourth root of x, which the sums over the tables take: a fixed part, one for each
/// residue, and one for each pair of a residue and a class.
const CLASS_TABLE_COST: [f64; 3] = [5000.0, 150.0, 0.14];
/// Nanoseconds for each piece: for each such pair, and for each step of finding the totals at which D starts.
const CLASS_PIECE_COST: f64 = 40.0;
const CLASS_START_COST: f64 = 2.0;

/// The patterns of the sieve of Eratosthenes, which it builds at its first use.
const PATTERN_BYTES: f64 = 450e3;

impl Parameters {
    /// The time and memory of a computation with them.
    pub fn estimate(&self) -> Estimate {
        let is_sum = self.quantity() == Quantity::Sum;
        let x = self.x().max(8) as f64;
        let [y, z, cube_root, x_star] = [self.y(), self.z(), self.cube_root(), self.x_star()].map(|n| n.max(8) as f64);
        let primes_to = |n: f64| n / (ln(n) - 1.2);

        let leaves = pow(x / (ln(x) * ln(x) * ln(x)), 2.0 / 3.0) * 2.0;
        let work = B_COST * x / y + D_COST * x / z + LEAF_COST * leaves;

        let prime_bytes = primes_to(y) * if is_sum { 12.0 } else { 4.0 } + y / 8.0;
        let run_bytes = 20.0 * primes_to(cube_root) + 64.0 * primes_to(x_star);
        let phi0_bytes = if self.k() > 5 { 250e3 } else { 20e3 };
        // The composite multipliers are among the integers that the first k + 1 primes leave, and are not prime.
        let small_primes = &SMALL_PRIMES[..=self.k() as usize];
        let rough_share: f64 = small_primes.iter().map(|&prime| 1.0 - 1.0 / f64::from(prime)).product();
        let composite_bytes = z * 5.0 * (rough_share - 1.0 / ln(z)).max(0.1) + z / 8.0;

        // The terms run one after another. B has two sieves, and A and C have one and a window.
        let sieve_bytes = |height: f64| {
            let tuning = Tuning::default();
            let full = tuning.shared_memory(height as u64) + tuning.thread_memory(height as u64, 1);
            (full as f64).min(height / 8.0 + 200e3)
        };
        let root = self.square_root() as f64;
        let window_bytes = if is_sum { 530e3 } else { 140e3 };
        let sieves = sieve_bytes(root) + sieve_bytes(x / y).max(window_bytes);
        let plain = Estimate {
            nanoseconds: START_COST + TABLE_COST * z + work * if is_sum { SUM_RATIO } else { 1.0 },
            piece_nanoseconds: PIECE_COST + PIECE_PRIME_COST * primes_to(cube_root),
            shared_bytes: (PATTERN_BYTES + prime_bytes + run_bytes + phi0_bytes + composite_bytes) as u64,
            piece_bytes: (sieves + 320.0 * primes_to(x_star)) as u64,
        };
        let (Quantity::Classes(modulus), Some(classes)) = (self.quantity(), self.quantity().classes()) else {
            return plain;
        };
        let [shared_bytes, piece_bytes] = class_bytes(self, modulus, classes as usize, primes_to);
        let (residues, classes) = (f64::from(modulus), f64::from(classes));
        let table_cost = CLASS_TABLE_COST[0] + residues * (CLASS_TABLE_COST[1] + CLASS_TABLE_COST[2] * classes);
        let start_steps = pow(x / z, 2.0 / 3.0) * pow(classes.max(16.0), 1.0 / 3.0);
        Estimate {
            nanoseconds: plain.nanoseconds * (CLASS_RATIO[0] + CLASS_RATIO[1] * classes) + table_cost * pow(x, 0.25),
            piece_nanoseconds: plain.piece_nanoseconds
                + CLASS_PIECE_COST * residues * classes
                + CLASS_START_COST * start_steps,
            shared_bytes: plain.shared_bytes + shared_bytes as u64,
            piece_bytes: plain.piece_bytes + piece_bytes as u64,
        }
    }
}
