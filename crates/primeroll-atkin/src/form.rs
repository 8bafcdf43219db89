//! The three quadratic forms, in one shape.
//!
//! They are those of Theorems 6.1 to 6.3 in Atkin and Bernstein, *Prime sieves using binary quadratic forms* (2004).

use primeroll_core::internal::floor_sqrt;

/// `inner * v^2 + outer * u^2` for positive `u` and `v`, with `v > u` if `outer` is negative.
///
/// The lattice points with one `u` make a line, along which the value rises with `v`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Form {
    pub(crate) inner: u64,
    pub(crate) outer: i64,
    /// The residues modulo 12 of the numbers that this form decides.
    residues: &'static [u64],
    /// How many lattice points it has for each integer, rounded up.
    pub(crate) density: f64,
}

/// In each, `u` is the variable that leaves fewer lines.
pub(crate) const FORMS: [Form; 3] = [
    // 4x^2 + y^2, with u = x. A quarter of an ellipse has the area n pi / 8.
    Form { inner: 1, outer: 4, residues: &[1, 5], density: 0.3928 },
    // 3x^2 + y^2, with u = x. The area is n pi / (4 sqrt 3).
    Form { inner: 1, outer: 3, residues: &[7], density: 0.4535 },
    // 3x^2 - y^2, with u = y. The area is n artanh(1 / sqrt 3) / (2 sqrt 3).
    Form { inner: 3, outer: -1, residues: &[11], density: 0.1902 },
];

impl Form {
    /// The value, modulo 2^64.
    #[inline(always)]
    pub(crate) fn value(self, u: u64, v: u64) -> u64 {
        (self.inner * v).wrapping_mul(v).wrapping_add((self.outer as u64).wrapping_mul(u).wrapping_mul(u))
    }

    /// Whether this is the form for numbers like `value`.
    pub(crate) fn decides(self, value: u64) -> bool {
        self.residues.contains(&(value % 12))
    }

    /// No line beyond this has a point with a value up to `limit`.
    pub(crate) fn last_line(self, limit: u64) -> u64 {
        floor_sqrt(limit / if self.outer < 0 { self.inner - self.outer.unsigned_abs() } else { self.outer as u64 })
    }

    /// The least steps of `u` and of `v` that keep the value's residue modulo `modulus`.
    pub(crate) fn periods(self, modulus: u64) -> (u64, u64) {
        // c (x + step)^2 - c x^2 = 2 c step x + c step^2
        let period = |c: u64| {
            (1..modulus)
                .find(|step| (2 * c * step).is_multiple_of(modulus) && (c * step * step).is_multiple_of(modulus))
        };
        (period(self.outer.unsigned_abs()).unwrap_or(modulus), period(self.inner).unwrap_or(modulus))
    }
}
