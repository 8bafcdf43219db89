//! The memory that a count by classes takes beyond that of a plain count.

use super::lanes::{LANES, strips};
use super::start::multiplier_limit;
use super::strip::{Strip, Vector};
use crate::parameters::Parameters;
use crate::tuning::{class_pattern_max, class_window_bytes};

/// The tables of the classes, the lanes and phi.
const TABLE_BYTES: f64 = 200e3;

/// A piece holds at most this many totals at once, and a merge fewer.
const TOTALS: f64 = 40.0;

/// Upper bounds on the bytes that all pieces share, and on those of one piece, where `primes_to` bounds pi.
pub(crate) fn class_bytes(
    parameters: &Parameters,
    modulus: u32,
    classes: usize,
    primes_to: fn(f64) -> f64,
) -> [f64; 2] {
    let [y, x_star] = [parameters.y(), parameters.x_star()].map(|n| n.max(8) as f64);
    let (strips, rows) = (strips(classes), (classes + 1) as f64);
    let lanes = (strips * LANES) as f64;

    // The terms run one after another. B takes less than A and C.
    let window = class_window_bytes(classes) as f64;
    let easy = 8.0 * rows * rows + 4.0 * rows * primes_to(30.0 * window) + 32.0 * window;

    let pattern_max = f64::from(class_pattern_max(strips));
    let pattern_blocks = pattern_max * primes_to(pattern_max) / 2.0;
    let sieve = strips as f64 * (size_of::<Strip>() as f64 + pattern_blocks * size_of::<Vector>() as f64)
        + 12.0 * lanes * primes_to(x_star);
    let start = 8.0 * lanes * primes_to(x_star) + 32.0 * multiplier_limit(parameters.x() as f64 / y, strips * LANES);
    let hard = sieve + start.max(12.0 * rows * lanes);

    [TABLE_BYTES + 4.0 * primes_to(y), easy.max(hard) + TOTALS * 16.0 * f64::from(modulus)]
}
