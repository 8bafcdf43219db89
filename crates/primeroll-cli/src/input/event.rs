//! What the reader finds, and its messages.

use std::{fmt, io};

use super::dates::is_date;
use crate::number::{self, Number, NumberError};

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Event {
    Number(Number),
    Bad(BadEntry),
    /// Something that the user should know, but no failure.
    Note(String),
}

/// An entry that is no number, and why.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {text}: {cause}")]
pub(crate) struct BadEntry {
    line: u64,
    text: Excerpt,
    cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Cause {
    #[error(transparent)]
    Number(NumberError),
    #[error("{0}; to give several numbers, put spaces or line ends between them")]
    List(NumberError),
    #[error(
        "ambiguous: is it one number or several? Leave out the separators, put each number on its own line, \
         or choose a column with --column"
    )]
    OneOrSeveral,
    #[error("ambiguous: the comma could mark decimals or thousands; leave it out")]
    CommaInCell,
    #[error("a date, it seems; if it is arithmetic, put spaces around its operators")]
    Date,
    #[error("the list was printed with numbers left out; print all of it")]
    Ellipsis,
    #[error("not a number; to read only the numbers before the colons, use --column 1")]
    Colon,
    #[error("nothing in column {0}")]
    EmptyCell(usize),
    #[error("more cells than the header's {0}; put quotes around a cell that holds the separator")]
    ExtraCells(usize),
    #[error("a quote is not closed, so nothing is read up to line {0}")]
    OpenQuote(u64),
    #[error("a row longer than {0} bytes")]
    LongRow(usize),
}

/// The number that an entry or a cell holds.
pub(super) fn value_of(text: &str) -> Result<Number, Cause> {
    match number::parse(text) {
        // Plain digits are by far the most common, and need no second look.
        Ok(number) if text.bytes().all(|byte| byte.is_ascii_digit()) => Ok(number),
        _ if is_date(text) => Err(Cause::Date),
        Ok(number) => Ok(number),
        Err(_) if matches!(text, "..." | "…") => Err(Cause::Ellipsis),
        Err(_) if text.strip_suffix(':').is_some_and(|label| label.parse::<Number>().is_ok()) => Err(Cause::Colon),
        Err(error) => Err(Cause::Number(error)),
    }
}

impl Event {
    pub(super) fn of_entry(line: u64, text: &str, value: Result<Number, Cause>) -> Self {
        match value {
            Ok(number) => Self::Number(number),
            Err(cause) => Self::Bad(BadEntry { line, text: Excerpt::of(text), cause }),
        }
    }
}

/// Why reading cannot go on.
#[derive(Debug, thiserror::Error)]
pub(crate) enum InputError {
    #[error("cannot read standard input: {0}")]
    Read(#[from] io::Error),
    #[error(
        "line {line}: {header} is the header of a table; choose a column with --column NAME or --column N. \
         If the line is a title, begin it with #"
    )]
    NoColumnChosen { line: u64, header: Excerpt },
    #[error("no column is named {name:?} in {header}; give a name from the header, or a place such as --column 2")]
    NoSuchColumn { name: String, header: Excerpt },
    #[error("no column is named {name:?}, as the input has no header; give a place such as --column 2")]
    NoHeader { name: String },
    #[error("line {line}: several columns are named {name:?}; give a place such as --column {place}")]
    RepeatedName { line: u64, name: String, place: usize },
}

/// The start of some input, quoted and escaped for a message.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Excerpt(String);

impl Excerpt {
    const MAX_CHARACTERS: usize = 60;

    pub(crate) fn of(text: &str) -> Self {
        let shown: String = text.chars().take(Self::MAX_CHARACTERS).collect();
        let cut = if shown.len() < text.len() { "..." } else { "" };
        Self(format!("{shown:?}{cut}"))
    }
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
