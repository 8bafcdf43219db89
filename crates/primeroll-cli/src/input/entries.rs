//! Decides which words make one number, and refuses to guess where that is unclear.

use std::fmt;
use std::io::{self, BufRead};

use super::words::{Gap, Token, Words};
use crate::number::{self, MAX_LEN, NumberError};

/// How many characters of a bad entry are shown.
const SHOWN_LEN: usize = 60;

/// An entry that is no number, and why.
#[derive(Debug)]
pub(crate) struct BadEntry<'a> {
    line: u64,
    text: &'a str,
    cause: Cause,
}

#[derive(Clone, Copy, Debug, thiserror::Error)]
enum Cause {
    #[error(transparent)]
    Number(NumberError),
    #[error("{0}; to give several numbers, put spaces or line ends between them")]
    List(NumberError),
    #[error("ambiguous: is it one number or several? Leave out the separators, or put each number on its own line")]
    OneOrSeveral,
}

impl fmt::Display for BadEntry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown: String = self.text.chars().take(SHOWN_LEN).collect();
        let cut = if shown.len() < self.text.len() { "..." } else { "" };
        write!(f, "line {}: {shown:?}{cut}: {}", self.line, self.cause)
    }
}

/// Words that have been joined so far.
#[derive(Default)]
struct Entry {
    text: String,
    quoted: bool,
    /// It has a space that may mark thousands.
    spaced: bool,
}

impl Entry {
    /// Whether `word` looks like the next three digits of this entry.
    fn is_continued_by(&self, gap: Gap, word: &str) -> bool {
        // Ordinary spaces part numbers, as they do for GNU factor. But no one lists 000 as a number.
        let suspect = gap == Gap::Thin || gap == Gap::Space && (self.spaced || word.starts_with('0'));
        suspect && number::is_grouped(&format!("{} {word}", self.text), ' ')
    }

    /// Whether `word` is more of the same expression, as in `2^64 - 59`. A sign, as in `5 -3`, starts a new one.
    fn is_extended_by(&self, gap: Gap, word: &str) -> bool {
        let wants_operand = self.text.ends_with(['+', '-', '*', '^', '(']);
        let is_operator = matches!(word, "+" | "-" | "/") || word.starts_with(['*', '^', ')']);
        gap != Gap::Hard && !self.text.is_empty() && (wants_operand || is_operator || self.text.ends_with('/'))
    }

    fn value(&self) -> Result<u64, Cause> {
        let could_be_list = number::is_grouped(&self.text, ',') && !self.text.contains(",0");
        match number::parse(&self.text) {
            _ if self.spaced || could_be_list && !self.quoted => Err(Cause::OneOrSeveral),
            Err(error @ NumberError::Comma) => Err(Cause::List(error)),
            parsed => parsed.map_err(Cause::Number),
        }
    }
}

/// Passes each entry of `reader` to `receive`, as soon as its end has been read.
pub(crate) fn for_each_entry(
    reader: impl BufRead,
    mut receive: impl FnMut(Result<u64, BadEntry<'_>>),
) -> io::Result<()> {
    let mut finish = |entry: &mut Entry, line| {
        if !entry.text.trim().is_empty() {
            receive(entry.value().map_err(|cause| BadEntry { line, text: &entry.text, cause }));
        }
        entry.text.clear();
        entry.spaced = false;
    };
    let (mut words, mut entry, mut line) = (Words::new(reader)?, Entry::default(), 1);
    // Once a joined entry is too long it has been reported, and only its last character is kept, to find its end.
    let mut refused = false;
    loop {
        let token = words.next()?;
        let word = words.text.as_str();
        let (continued, extended) = match token {
            Some(Token::Word { gap, .. }) => (entry.is_continued_by(gap, word), entry.is_extended_by(gap, word)),
            _ => (false, false),
        };
        if continued || extended {
            entry.spaced |= continued;
            entry.text.push(' ');
        } else if std::mem::take(&mut refused) {
            entry = Entry::default();
        } else {
            finish(&mut entry, line);
        }
        match token {
            Some(Token::Word { quoted, .. }) => {
                entry.text.push_str(word);
                entry.quoted = quoted;
            }
            Some(Token::LineEnd) => line += 1,
            None => return Ok(()),
        }
        if entry.text.len() > MAX_LEN && entry.text.chars().count() > MAX_LEN {
            let last = entry.text.chars().last();
            if !std::mem::replace(&mut refused, true) {
                finish(&mut entry, line);
            }
            entry.text = last.into_iter().collect();
        }
    }
}
