//! Finds where the heading ends, and which column of a table is meant.
//!
//! Leading lines that hold words are a heading only if numbers follow, so they are held back until that is known.

use std::io::{self, BufRead};

use super::cells::{Cell, Row, Separator};
use super::characters::{Characters, Stop};
use super::column::Column;
use super::event::{Event, Excerpt, InputError};
use super::names::{ATTRIBUTES, is_mersenne, strip_wrapper};
use super::table::Table;
use super::words::starts_comment;

/// The most that is held back. Anything longer is no heading.
const MAX_LINES: usize = 100;
const MAX_BYTES: usize = 1 << 16;

/// What follows the heading.
pub(super) struct Body {
    pub(super) first_line: u64,
    /// Present if a column is chosen.
    pub(super) table: Option<Table>,
}

/// A line is of the last kind that any piece of it is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Content {
    /// Blank, or a comment.
    Nothing,
    /// No letter or digit, as in an underline.
    Symbols,
    /// Digits, and no word but the wrapper of a list.
    Numbers,
    /// A name such as `M13`. It is a number in a list, but in a table it may label a row or a column.
    Mersenne,
    Words,
}

fn content_of(line: &str) -> Content {
    let mut content = Content::Nothing;
    let is_separator = |c: char| c.is_whitespace() || ",;|[]{}".contains(c);
    for mut piece in line.split_inclusive(is_separator).take_while(|piece| !starts_comment(piece)) {
        while let Some(inside) = strip_wrapper(piece.trim_start_matches('(')) {
            piece = inside;
        }
        let piece = piece.trim_end_matches(is_separator);
        match piece.chars().find(|&c| c.is_alphanumeric()) {
            Some(_) if is_mersenne(piece) => content = Content::Mersenne,
            Some(c) if c.is_numeric() => content = content.max(Content::Numbers),
            Some(_) if ATTRIBUTES.iter().any(|name| piece.starts_with(name)) && line.trim_end().ends_with(')') => {}
            Some(_) => return Content::Words,
            None if content == Content::Nothing && piece.contains(|c| !"()\"'".contains(c)) => {
                content = Content::Symbols;
            }
            None => {}
        }
    }
    content
}

/// A line with something in it.
struct Line {
    number: u64,
    /// Where it starts in the text that is held back.
    start: usize,
    text: String,
    content: Content,
}

/// The start of the input.
struct LeadingLines<'a, R> {
    characters: &'a mut Characters<R>,
    /// All that is held back, and the number of its first line.
    text: String,
    first_line: u64,
    next_line: u64,
    lines: Vec<Line>,
}

impl<R: BufRead> LeadingLines<'_, R> {
    /// Adds one more to `lines`, unless the input ends or a limit is reached.
    fn read_line(&mut self) -> io::Result<bool> {
        while self.lines.len() <= MAX_LINES {
            let start = self.text.len();
            let number = self.next_line;
            let stop = self.characters.read_line(&mut self.text, MAX_BYTES)?;
            self.next_line += 1;
            let text = self.text[start..].trim_end_matches('\n');
            let content = content_of(text);
            if content != Content::Nothing {
                self.lines.push(Line { number, start, text: text.to_owned(), content });
                return Ok(true);
            }
            if stop != Stop::LineEnd {
                break;
            }
            // Blank lines and comments at the very top count towards no limit.
            if start == 0 && !text.contains(['[', '{', '(']) {
                self.text.clear();
                self.first_line = self.next_line;
            }
        }
        Ok(false)
    }

    fn last(&self) -> &Line {
        &self.lines[self.lines.len() - 1]
    }

    /// The line that would be the header, if the last line were a table's first row.
    fn header(&self) -> Option<&Line> {
        self.lines.iter().rev().skip(1).find(|line| line.content >= Content::Mersenne)
    }

    /// Skips the first `count` of `lines` with a note, and gives back the rest.
    fn skip(self, count: usize, table: Option<Table>, mut receive: impl FnMut(Event)) -> Body {
        let heading = &self.lines[..count];
        let (Some(first), Some(last)) = (heading.first(), heading.last()) else {
            self.characters.unread(&self.text);
            return Body { first_line: self.first_line, table };
        };
        let excerpt = Excerpt::of(&first.text);
        receive(Event::Note(match count {
            1 => format!("skipped the heading on line {}: {excerpt}", first.number),
            _ => format!("skipped the heading on lines {} to {}, which starts {excerpt}", first.number, last.number),
        }));
        // The heading's last line end is given back too, with any bracket that opens a list after it.
        self.characters.unread(&self.text[last.start + last.text.len()..]);
        Body { first_line: last.number, table }
    }
}

/// The separator of the table, if `header` and `row` are the first two lines of one with several columns.
fn table_separator(header: &Line, row: &Line) -> Option<Separator> {
    let start = row.text.trim_start();
    if strip_wrapper(start).unwrap_or(start).starts_with(['(', '[', '{']) {
        return None;
    }
    let filled = |row: &Row| row.cells.iter().filter(|cell| !cell.value().is_empty()).count();
    Separator::ALL.into_iter().find(|&separator| {
        let names = Row::of(&header.text, separator);
        let values = Row::of(&row.text, separator);
        let only_numbers = row.content == Content::Numbers;
        if names.width() < 2 || values.cells.len() < 2 || !values.has_numbers() {
            return false;
        }
        if separator == Separator::Spaces {
            // Titles have spaces too, so more is asked.
            let is_data = only_numbers || (row.content == Content::Mersenne && names.could_head(&values));
            return is_data && names.width() == values.width() && Separator::of(&row.text) == separator;
        }
        let has_two_columns = filled(&names) > 1 || filled(&values) > 1;
        has_two_columns && values.width() <= names.cells.len() && (only_numbers || names.could_head(&values))
    })
}

/// Without a column: how many lines are the heading.
fn before_list(leading: &mut LeadingLines<impl BufRead>) -> Result<usize, InputError> {
    while leading.read_line()? {
        if let Some(header) = leading.header()
            && table_separator(header, leading.last()).is_some()
        {
            return Err(InputError::NoColumnChosen { line: header.number, header: Excerpt::of(&header.text) });
        }
        if matches!(leading.last().content, Content::Numbers | Content::Mersenne) {
            return Ok(leading.lines.len() - 1);
        }
    }
    Ok(0)
}

/// With a column's place: how many lines are the heading, and the table after them.
fn before_place(leading: &mut LeadingLines<impl BufRead>, index: usize) -> io::Result<(usize, Table)> {
    let headerless = |line: &Line| Table { separator: Separator::of(&line.text), index, header_cells: None };
    let cells = |line: &Line| Row::of(&line.text, Separator::of(&line.text));
    while leading.read_line()? {
        let line = leading.last();
        let count = leading.lines.len() - 1;
        if let Some(header) = leading.header()
            && let Some(separator) = table_separator(header, line)
        {
            let header_cells = Some(Row::of(&header.text, separator).cells.len());
            return Ok((count, Table { separator, index, header_cells }));
        }
        let row = cells(line);
        if line.content == Content::Numbers || (row.starts_with_digit() && row.is_numeric_at(index)) {
            return Ok((count, headerless(line)));
        }
        let follows_number = count > 0 && cells(&leading.lines[count - 1]).is_numeric_at(index);
        if row.is_numeric_at(0) && (row.is_surely_numeric_at(index) || (row.is_numeric_at(index) && follows_number)) {
            break;
        }
    }
    // Every row has words in other columns, or one starts with a Mersenne name.
    let count = leading.lines.iter().position(|line| cells(line).is_numeric_at(index)).unwrap_or(0);
    let table = match leading.lines.get(count) {
        Some(line) => headerless(line),
        None => Table { separator: Separator::Spaces, index, header_cells: None },
    };
    Ok((count, table))
}

/// The table that `line` is the header of, if it has a cell `name`. Case counts only where it tells columns apart.
fn table_under(line: &Line, name: &str, separators: &[Separator]) -> Result<Option<Table>, InputError> {
    for &separator in separators {
        let cells = Row::of(&line.text, separator).cells;
        let mut matches: Vec<usize> = (0..cells.len()).collect();
        matches.retain(|&index| cells[index].value().to_lowercase() == name.to_lowercase());
        if matches.iter().any(|&index| cells[index].value() == name) {
            matches.retain(|&index| cells[index].value() == name);
        }
        match matches[..] {
            [] => {}
            [index] => return Ok(Some(Table { separator, index, header_cells: Some(cells.len()) })),
            // A title may well use a word twice.
            _ if separator == Separator::Spaces => {}
            [index, ..] => {
                return Err(InputError::RepeatedName { line: line.number, name: name.to_owned(), place: index + 1 });
            }
        }
    }
    Ok(None)
}

/// With a column's name: how many lines are the heading, and the table after them.
fn before_name(leading: &mut LeadingLines<impl BufRead>, name: &str) -> Result<(usize, Table), InputError> {
    // A title may hold the name too, so the header is the last line with it before the first number under it.
    let mut found: Option<(usize, Table)> = None;
    let mut header_index = 0;
    while leading.read_line()? {
        let line = leading.last();
        if let Some((count, table)) = &mut found {
            if Row::of(&line.text, table.separator).is_numeric_at(table.index) {
                break;
            }
            // An underline belongs to the header.
            if line.content == Content::Symbols && *count + 1 == leading.lines.len() {
                *count += 1;
            }
        }
        if let Some(table) = table_under(line, name, &Separator::ALL)? {
            found = Some((leading.lines.len(), table));
            header_index = leading.lines.len() - 1;
        }
    }
    if let Some((count, table)) = found {
        // The bars of a header such as `p |p-q|` part nothing, as its first row shows.
        if matches!(table.separator, Separator::Frame | Separator::Bar)
            && leading.lines.get(count).is_some_and(|row| !row.text.contains('|'))
            && let Some(spaced) = table_under(&leading.lines[header_index], name, &[Separator::Spaces])?
        {
            return Ok((count, spaced));
        }
        return Ok((count, table));
    }
    let name = name.to_owned();
    let has_no_numbers =
        |line: &&Line| !Row::of(&line.text, Separator::of(&line.text)).cells.iter().any(Cell::is_surely_numeric);
    match leading.lines.iter().filter(|line| line.content == Content::Words).rfind(has_no_numbers) {
        Some(header) => Err(InputError::NoSuchColumn { name, header: Excerpt::of(&header.text) }),
        None => Err(InputError::NoHeader { name }),
    }
}

/// Reads past the heading, if there is one, and passes on a note of it.
pub(super) fn skip(
    characters: &mut Characters<impl BufRead>,
    column: Option<&Column>,
    receive: impl FnMut(Event),
) -> Result<Body, InputError> {
    let mut leading = LeadingLines { characters, text: String::new(), first_line: 1, next_line: 1, lines: Vec::new() };
    let (count, table) = match column {
        None => {
            let count = before_list(&mut leading)?;
            return Ok(leading.skip(count, None, receive));
        }
        Some(Column::Index(index)) => before_place(&mut leading, *index)?,
        Some(Column::Name(name)) => before_name(&mut leading, name)?,
    };
    Ok(leading.skip(count, Some(table), receive))
}
