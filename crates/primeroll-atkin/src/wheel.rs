//! The wheel, and the classes of lattice points that it leaves. Each wheel's table is derived at first use.
//!
//! It follows section 5 of Atkin and Bernstein, *Prime sieves using binary quadratic forms* (2004).

use alloc::boxed::Box;
use alloc::vec::Vec;

use once_cell::race::OnceBox;
use primeroll_core::internal::{MASK_OF_RESIDUE, gcd};

use crate::form::{FORMS, Form};

/// A table repeats its classes until it has this many, so that vectors run full.
const MIN_CLASSES: usize = 1024;

/// The modulus whose coprime residues are sieved.
///
/// A larger wheel has fewer lattice points, which is where the sieve's factor of 1 / log log n comes from. It also
/// has more classes, each with a cost for every segment. Within `u64` that outweighs the gain, so the smallest is
/// the fastest, and the default.
///
/// ```
/// assert_eq!(primeroll_atkin::Wheel::default().modulus(), 60);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wheel {
    /// Skips the multiples of 2, 3 and 5.
    #[default]
    Mod60,
    /// Also skips those of 7.
    Mod420,
    /// Also skips those of 11. Its table takes 5 MB.
    Mod4620,
}

/// The lattice points of one form whose values have one residue modulo 30, and lie on the wheel.
///
/// They are `(u + i * u_period, v + j * v_period)` for each class and all `i, j >= 0`.
#[derive(Debug)]
pub(crate) struct Classes {
    pub(crate) form: Form,
    /// Each class's least point, ascending by `u`.
    pub(crate) u: Vec<u16>,
    pub(crate) v: Vec<u16>,
    pub(crate) u_period: u64,
    pub(crate) v_period: u64,
    /// How many classes there are before any are repeated.
    pub(crate) distinct: usize,
}

/// For each bit of a segment's byte, the classes of the forms that reach it.
pub(crate) type Table = [Vec<Classes>; 8];

impl Wheel {
    /// The modulus as a number.
    pub fn modulus(self) -> u64 {
        match self {
            Self::Mod60 => 60,
            Self::Mod420 => 420,
            Self::Mod4620 => 4620,
        }
    }

    pub(crate) fn table(self) -> &'static Table {
        static TABLES: [OnceBox<Table>; 3] = [const { OnceBox::new() }; 3];
        TABLES[self as usize].get_or_init(|| Box::new(derive_table(self.modulus())))
    }
}

fn derive_table(modulus: u64) -> Table {
    let mut table = Table::default();
    for form in FORMS {
        let (u_period, v_period) = form.periods(modulus);
        let wanted: Vec<bool> =
            (0..modulus).map(|residue| form.decides(residue) && gcd(residue, modulus) == 1).collect();
        let mut points: [Vec<(u64, u64)>; 8] = Default::default();
        for (u, v) in (1..=u_period).flat_map(|u| (1..=v_period).map(move |v| (u, v))) {
            let residue = (form.value(u, v) as i64).rem_euclid(modulus as i64) as usize;
            if wanted[residue] {
                points[MASK_OF_RESIDUE[residue % 30].ilog2() as usize].push((u, v));
            }
        }
        for (forms, points) in table.iter_mut().zip(points).filter(|(_, points)| !points.is_empty()) {
            let repeats = MIN_CLASSES.div_ceil(points.len()) as u64;
            let repeated = (0..repeats)
                .flat_map(|repeat| points.iter().map(move |(u, v)| ((u + repeat * u_period) as u16, *v as u16)));
            let (u, v) = repeated.unzip();
            forms.push(Classes { form, u, v, u_period: repeats * u_period, v_period, distinct: points.len() });
        }
    }
    table
}
