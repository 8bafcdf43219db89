//! Notices a first column that only numbers the rows.

use crate::number::Number;

/// Watches the first three lines that hold numbers.
#[derive(Default)]
pub(super) struct RowNumbers {
    decided: bool,
    rows: u8,
    /// The last row's line, its first number, and whether it has a second.
    line: u64,
    first: Number,
    has_second: bool,
}

impl RowNumbers {
    /// Returns a note, once, when three rows of several numbers have counted up by one.
    pub(super) fn observe(&mut self, line: u64, number: Number) -> Option<String> {
        if self.decided {
            return None;
        }
        if line != self.line {
            let counts_on = self.rows == 0 || (self.has_second && number.checked_sub(1) == Some(self.first));
            *self = Self { decided: !counts_on, rows: self.rows + 1, line, first: number, has_second: false };
            return None;
        }
        self.has_second = true;
        if self.rows < 3 {
            return None;
        }
        self.decided = true;
        let last = self.first;
        Some(format!(
            "the first column counts {}, {}, {last}, and is answered too; --column 2 reads only the second",
            last - 2,
            last - 1
        ))
    }
}
