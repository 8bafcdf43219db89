//! Numbers from standard input, in constant memory.
//!
//! Bytes become characters, and the heading is taken off. The rest is cut into words and joined into entries, or, if
//! a column is chosen, cut into rows of cells.

mod cells;
mod characters;
mod column;
mod dates;
mod encoding;
mod entries;
mod event;
mod heading;
mod names;
mod rounding;
mod row_numbers;
mod table;
mod words;

use std::io::BufRead;

use characters::Characters;
pub(crate) use column::Column;
pub(crate) use event::{Event, Excerpt, InputError};
pub(crate) use rounding::Rounding;

/// Passes on each number, bad entry and note as soon as it is known.
///
/// Typed input has no heading unless a column is chosen, so that a slip in its first line is reported at once.
pub(crate) fn read(
    reader: impl BufRead,
    column: Option<&Column>,
    is_typed: bool,
    mut receive: impl FnMut(Event),
) -> Result<(), InputError> {
    let mut characters = Characters::new(reader)?;
    if is_typed && column.is_none() {
        return Ok(entries::read(characters, 1, receive)?);
    }
    let body = heading::skip(&mut characters, column, &mut receive)?;
    match body.table {
        Some(table) => table.read(characters, body.first_line, receive)?,
        None => entries::read(characters, body.first_line, receive)?,
    }
    Ok(())
}
