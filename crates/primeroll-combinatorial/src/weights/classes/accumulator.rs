//! A sum of products by class, which the inner loops can add to with plain vector additions.

use alloc::vec;
use alloc::vec::Vec;

use super::group::Group;
use crate::total::{Counts, signed};

/// A row for each class of one factor, and a column for each residue of the other, in integers `T` that fit a vector.
///
/// A row goes into the wide total only when it could overflow, and at the end.
pub(super) struct Accumulator<'a, T> {
    group: &'a Group,
    /// The residue of each column.
    columns: &'a [u16],
    cells: Vec<T>,
    /// For each row, a bound on the size of its cells.
    bounds: Vec<u64>,
    total: Counts,
}

impl<'a, T: Copy + Default + Into<i64>> Accumulator<'a, T> {
    const CAPACITY: u64 = (1 << (8 * size_of::<T>() - 1)) - 1;

    pub(super) fn new(group: &'a Group, columns: &'a [u16]) -> Self {
        let rows = group.len() + 1;
        let (cells, total) = (vec![T::default(); rows * columns.len()], Counts::zero(group.modulus));
        Self { group, columns, cells, bounds: vec![0; rows], total }
    }

    /// The row of `class`, with room for each cell to change by up to `change`, which must fit `T`.
    #[inline(always)]
    pub(super) fn row(&mut self, class: usize, change: u64) -> &mut [T] {
        debug_assert!(change <= Self::CAPACITY);
        if self.bounds[class] + change > Self::CAPACITY {
            self.empty_row(class);
        }
        self.bounds[class] += change;
        &mut self.cells[class * self.columns.len()..][..self.columns.len()]
    }

    #[cold]
    fn empty_row(&mut self, class: usize) {
        let Group { modulus, residues, .. } = self.group;
        let row = &mut self.cells[class * self.columns.len()..][..self.columns.len()];
        if let Some(&residue) = residues.get(class) {
            for (&cell, &column) in row.iter().zip(self.columns) {
                self.total.0[(u32::from(residue) * u32::from(column) % modulus) as usize] += signed(cell.into());
            }
        }
        row.fill(T::default());
        self.bounds[class] = 0;
    }

    pub(super) fn finish(mut self) -> Counts {
        for class in 0..self.group.len() {
            if self.bounds[class] > 0 {
                self.empty_row(class);
            }
        }
        self.total
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_are_emptied_before_they_overflow() {
        let group = Group::new(5);
        let mut sum = Accumulator::<i32>::new(&group, &group.residues);
        for _ in 0..10 {
            let row = sum.row(group.class(2), 1 << 30);
            row[group.class(3)] += 1 << 30;
            row[group.class(4)] -= 1 << 30;
        }
        assert_eq!(sum.finish(), group.counts([10 << 30, 0, -10 << 30, 0]));
    }
}
