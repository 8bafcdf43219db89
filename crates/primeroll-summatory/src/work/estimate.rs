//! What a computation will take, in closed forms that cost nothing beside it.

use primeroll_arithmetic::{BlockSieve, Moebius, Totient};
use primeroll_core::internal::Estimate;
use primeroll_core::internal::float::{pow, sqrt};

use super::cost::{COUNT_COST, LOOKUP_COST, SIEVE_COST, TERM_COST};
use crate::groups::{Group, most_groups};
use crate::parameters::{Function, Parameters};
use crate::terms::tail;
use crate::tuning::Tuning;
use crate::wheel::DENSITY;

/// Nanoseconds to begin a sieve of mu.
const SIEVE_START_COST: f64 = 60_000.0;

/// Nanoseconds to hand over a piece of the hyperbola, which needs no set-up of its own.
const HYPERBOLA_PIECE_COST: f64 = 50_000.0;

/// The integers that are a square of a product of 2, 3 and 5, times one that is prime to 30, have this density.
const LIOUVILLE_DENSITY: f64 = DENSITY * (4.0 / 3.0) * (9.0 / 8.0) * (25.0 / 24.0);

/// The schedule, and what else is too small to count.
const SMALL_BYTES: u64 = 32 << 10;

impl Parameters {
    /// The time and memory of a computation with them.
    pub fn estimate(&self) -> Estimate {
        let (function, u) = (self.function(), self.u());
        if !function.needs_mertens() {
            let nanoseconds = TERM_COST * u as f64;
            let [shared_bytes, piece_bytes] = [SMALL_BYTES; 2];
            return Estimate { nanoseconds, piece_nanoseconds: HYPERBOLA_PIECE_COST, shared_bytes, piece_bytes };
        }
        let (top, k_max, v_max) = (self.top() as f64, self.k_max(), self.v_max());
        // The sum of the roots of y over all k, and the measured time to begin all runs, which matters where x is small.
        let (roots, runs) = match function {
            Function::Moebius => (2.25 * DENSITY * pow(top, 2.0 / 3.0), 190.0 * pow(top, 0.4)),
            Function::Liouville => (2.0 * LIOUVILLE_DENSITY * sqrt(top * k_max as f64), 270.0 * pow(top, 0.4)),
            Function::Totient => (2.0 * sqrt(top * k_max as f64), 500.0 * pow(top, 0.4)),
            _ => (4.0 * DENSITY * sqrt(top) * pow(k_max as f64, 1.5), 150.0 * pow(top, 0.6)),
        };
        let split = f64::from(self.split()) / 100.0;
        let leaves = roots * DENSITY * (COUNT_COST * split + LOOKUP_COST / split);
        let sieves = 2.0 * SIEVE_START_COST + SIEVE_COST * (1.3 * u as f64 + 15.0 * v_max as f64);
        let tail = TERM_COST * tail::split(self) as f64 * if function == Function::SquareFree { 1.0 } else { 2.0 };

        let tuning = Tuning::default();
        let segment_len = tuning.segment_len(self.top(), u).min(u);
        let sweep_bytes = BlockSieve::<Moebius>::memory(u, u) + 3 * segment_len;
        // The tables are sieved before any piece runs.
        let table_sieve_bytes = BlockSieve::<Totient>::memory(k_max.max(1), k_max.max(1));
        Estimate {
            nanoseconds: leaves + runs + sieves + tail,
            piece_nanoseconds: SIEVE_START_COST + segment_len as f64 + 0.03 * v_max as f64,
            shared_bytes: SMALL_BYTES + self.table_bytes() + most_groups(self) * size_of::<Group>() as u64,
            piece_bytes: SMALL_BYTES + sweep_bytes.max(table_sieve_bytes),
        }
    }
}
