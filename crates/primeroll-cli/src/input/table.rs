//! Reads one column of a table.

use std::io::{self, BufRead};

use super::cells::{Row, Separator};
use super::characters::{Characters, Stop};
use super::event::{Cause, Event, value_of};
use super::rounding::Rounding;
use super::words::closing_quote;
use crate::number::Number;

const MAX_ROW_BYTES: usize = 1 << 16;

pub(super) struct Table {
    pub(super) separator: Separator,
    /// The column to read, from 0.
    pub(super) index: usize,
    /// How many cells the header has. In a row with more, the columns may have shifted.
    pub(super) header_cells: Option<usize>,
}

/// The inside of `'97'` or `“97”`.
fn inside_quotes(text: &str) -> Option<&str> {
    let opening = text.chars().next()?;
    text.strip_prefix(opening)?.strip_suffix(closing_quote(opening)?)
}

impl Table {
    pub(super) fn read(
        &self,
        mut characters: Characters<impl BufRead>,
        first_line: u64,
        mut receive: impl FnMut(Event),
    ) -> io::Result<()> {
        let mut line = first_line;
        let mut text = String::new();
        let mut rounding = Rounding::default();
        loop {
            let row_line = line;
            text.clear();
            let mut stop = characters.read_line(&mut text, MAX_ROW_BYTES)?;
            let mut row = Row::of(&text, self.separator);
            while row.has_open_quote() && stop == Stop::LineEnd && characters.peek()?.is_some() {
                let start = text.len();
                stop = characters.read_line(&mut text, MAX_ROW_BYTES)?;
                row.push_line(&text[start..]);
                line += 1;
            }

            let row_text = text.trim_end_matches('\n');
            if row.has_open_quote() {
                receive(Event::of_entry(row_line, row_text, Err(Cause::OpenQuote(line))));
            } else if stop == Stop::Limit {
                receive(Event::of_entry(row_line, row_text, Err(Cause::LongRow(MAX_ROW_BYTES))));
            } else if row.width() > 0 {
                let (shown, value) = self.value(&row, row_text);
                receive(Event::of_entry(row_line, shown, value));
                if let Some(note) = value.ok().and_then(|number| rounding.observe(shown, number)) {
                    receive(Event::Note(format!("line {row_line}: {note}")));
                }
            }

            match stop {
                Stop::LineEnd => line += 1,
                Stop::Limit => characters.skip_until(|_| false)?,
                Stop::InputEnd => return Ok(()),
            }
        }
    }

    /// The row's number, with the text to show if it is bad.
    fn value<'a>(&self, row: &'a Row, row_text: &'a str) -> (&'a str, Result<Number, Cause>) {
        if let Some(header_cells) = self.header_cells
            && row.width() > header_cells
        {
            return (row_text, Err(Cause::ExtraCells(header_cells)));
        }
        let Some(cell) = row.cells.get(self.index).filter(|cell| !cell.value().is_empty()) else {
            return (row_text, Err(Cause::EmptyCell(self.index + 1)));
        };
        let text = cell.value();
        // Tables with semicolons come from places where `1,234` is a little more than one.
        if self.separator == Separator::Semicolon && !cell.quoted && text.matches(',').count() == 1 {
            return (text, Err(Cause::CommaInCell));
        }
        // A colon follows the number in the answers of `factor` and `is-prime`.
        let number = inside_quotes(text).or(text.strip_suffix(':')).unwrap_or(text);
        (number, value_of(number))
    }
}
