//! Cuts a row of a table into cells.

use super::names::is_mersenne;
use super::words::starts_comment;
use crate::number;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    Tab,
    Semicolon,
    Comma,
    /// Bars between the cells and at both ends, as in Markdown.
    Frame,
    Bar,
    /// Any run of spaces and tabs.
    Spaces,
}

impl Separator {
    /// Each may occur inside the cells that an earlier one parts.
    pub(super) const ALL: [Self; 6] = [Self::Tab, Self::Semicolon, Self::Comma, Self::Frame, Self::Bar, Self::Spaces];

    /// The separator of a row that has no header to go by.
    pub(super) fn of(line: &str) -> Self {
        Self::ALL.into_iter().find(|separator| separator.suits(line)).unwrap_or(Self::Spaces)
    }

    /// Whether it cuts `line` into several cells, and is not there for another reason.
    fn suits(self, line: &str) -> bool {
        let is_number = |text: &str| number::parse(text).is_ok();
        let parts_numbers = |separator| {
            let cells = Row::of(line, separator).cells;
            cells.len() > 1 && cells.iter().all(|cell| is_number(cell.value()))
        };
        let hides_number = |cell: &Cell| !is_number(cell.value()) && cell.value().split(' ').any(is_number);
        let cells = Row::of(line, self).cells;
        cells.len() > 1
            && match self {
                // A tab at either end only pads.
                Self::Tab => line.trim().contains('\t'),
                // The commas of `1 1,000` mark thousands.
                Self::Comma => ![Self::Frame, Self::Bar, Self::Spaces].into_iter().any(parts_numbers),
                // The bar of `1 12 a|b` is inside a cell.
                Self::Bar => !cells.iter().any(hides_number),
                Self::Semicolon | Self::Frame | Self::Spaces => true,
            }
    }

    fn matches(self, c: char) -> bool {
        match self {
            Self::Tab => c == '\t',
            Self::Semicolon => c == ';',
            Self::Comma => c == ',',
            Self::Frame | Self::Bar => c == '|',
            Self::Spaces => c == ' ' || c == '\t',
        }
    }
}

#[derive(Default)]
pub(super) struct Cell {
    text: String,
    pub(super) quoted: bool,
}

impl Cell {
    pub(super) fn value(&self) -> &str {
        self.text.trim()
    }

    /// Whether it is meant as a number, though it may be a bad one.
    pub(super) fn is_numeric(&self) -> bool {
        self.starts_with_digit() || is_mersenne(&self.text)
    }

    /// Whether it is numeric, and no short name such as `M2`, which could label a column.
    pub(super) fn is_surely_numeric(&self) -> bool {
        self.starts_with_digit() || (is_mersenne(&self.text) && self.value().len() > "M2".len())
    }

    fn starts_with_digit(&self) -> bool {
        self.text.chars().find(|c| c.is_alphanumeric()).is_some_and(char::is_numeric)
    }
}

pub(super) struct Row {
    separator: Separator,
    pub(super) cells: Vec<Cell>,
    /// The last cell, while its quote is open. It goes on in the next line.
    open_cell: Option<Cell>,
}

/// The inside of a row such as `(5, 7)` or `[5, 7],`.
fn without_brackets(line: &str) -> &str {
    let row = line.trim().trim_end_matches(',');
    for (opening, closing) in [('(', ')'), ('[', ']'), ('{', '}')] {
        if let Some(rest) = row.strip_prefix(opening)
            && let Some(inside) = rest.strip_suffix(closing)
            && !inside.contains(closing)
        {
            return inside;
        }
    }
    line
}

/// A rule is the `+----+` above or below a framed table.
fn is_rule_or_comment(line: &str) -> bool {
    line.chars().all(|c| c == '+' || c == '-') || starts_comment(line)
}

impl Row {
    pub(super) fn of(line: &str, separator: Separator) -> Self {
        let mut row = Self { separator, cells: Vec::new(), open_cell: None };
        if separator != Separator::Frame {
            row.push_line(without_brackets(line));
        } else if let Some(inside) = line.trim().strip_prefix('|').and_then(|rest| rest.strip_suffix('|')) {
            row.push_line(inside);
        } else if !is_rule_or_comment(line.trim()) {
            row.cells.push(Cell { text: line.to_owned(), quoted: false });
        }
        row
    }

    pub(super) fn has_open_quote(&self) -> bool {
        self.open_cell.is_some()
    }

    /// The number of cells, without the empty ones at the end.
    pub(super) fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.value().is_empty()).map_or(0, |last| last + 1)
    }

    pub(super) fn is_numeric_at(&self, index: usize) -> bool {
        self.cells.get(index).is_some_and(Cell::is_numeric)
    }

    pub(super) fn starts_with_digit(&self) -> bool {
        self.cells.first().is_some_and(Cell::starts_with_digit)
    }

    pub(super) fn is_surely_numeric_at(&self, index: usize) -> bool {
        self.cells.get(index).is_some_and(Cell::is_surely_numeric)
    }

    /// Whether it could name the columns of `values`. A short name such as `M2` can, unless another is under it.
    pub(super) fn could_head(&self, values: &Self) -> bool {
        self.cells.iter().enumerate().all(|(index, cell)| {
            let is_above_digits = values.cells.get(index).is_some_and(Cell::starts_with_digit);
            !cell.is_numeric() || (!cell.is_surely_numeric() && is_above_digits)
        })
    }

    pub(super) fn has_numbers(&self) -> bool {
        self.cells.iter().any(Cell::is_numeric)
    }

    pub(super) fn push_line(&mut self, line: &str) {
        let mut in_quotes = self.has_open_quote();
        let mut cell = self.open_cell.take().unwrap_or_default();
        let mut characters = line.char_indices().peekable();
        while let Some((at, c)) = characters.next() {
            if in_quotes {
                // Two quotes in a row stand for one.
                if c != '"' || characters.next_if(|&(_, next)| next == '"').is_some() {
                    cell.text.push(c);
                } else {
                    in_quotes = false;
                }
            } else if self.separator.matches(c) {
                self.push_cell(std::mem::take(&mut cell));
            } else if c == '"' && cell.value().is_empty() {
                in_quotes = true;
                cell.quoted = true;
            } else if starts_comment(&line[at..]) && self.allows_comment(&line[..at], &cell) {
                break;
            } else {
                cell.text.push(c);
            }
        }
        if in_quotes {
            self.open_cell = Some(cell);
        } else {
            self.push_cell(cell);
        }
    }

    /// A comment starts a line or follows a space. But the `#` of a cell such as `item #5` is text.
    fn allows_comment(&self, before: &str, cell: &Cell) -> bool {
        if before.trim_start_matches(' ').is_empty() {
            return true;
        }
        let follows_space = before.ends_with([' ', '\t']);
        follows_space && (self.separator == Separator::Spaces || cell.is_numeric())
    }

    fn push_cell(&mut self, cell: Cell) {
        if self.separator != Separator::Spaces || cell.quoted || !cell.value().is_empty() {
            self.cells.push(cell);
        }
    }
}
