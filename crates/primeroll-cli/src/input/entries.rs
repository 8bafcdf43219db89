//! Decides which words make one number, and refuses to guess where that is unclear.

use std::io::{self, BufRead};

use super::characters::Characters;
use super::event::{Cause, Event, Excerpt, value_of};
use super::rounding::Rounding;
use super::row_numbers::RowNumbers;
use super::words::{Gap, Token, Words};
use crate::number::{self, Number, NumberError};

/// Words that have been joined so far.
#[derive(Default)]
struct Entry {
    text: String,
    quoted: bool,
    /// It has a space that may mark thousands.
    spaced: bool,
    /// It was reported as too long, and only its last character is kept, to find its end.
    refused: bool,
}

impl Entry {
    /// Whether `word` looks like the next three digits of this entry.
    fn is_continued_by(&self, gap: Gap, word: &str) -> bool {
        // Ordinary spaces part numbers, as they do for GNU factor. But no one lists 000 as a number.
        let suspect = gap == Gap::Thin || (gap == Gap::Space && (self.spaced || word.starts_with('0')));
        suspect && number::is_grouped(&format!("{} {word}", self.text), ' ')
    }

    /// Whether `word` is more of the same expression, as in `2^64 - 59`. A sign, as in `5 -3`, starts a new one.
    fn is_extended_by(&self, gap: Gap, word: &str) -> bool {
        if gap == Gap::Hard || self.text.is_empty() {
            return false;
        }
        let wants_operand = self.text.ends_with(['+', '-', '*', '/', '^', '(']);
        let is_operator = matches!(word, "+" | "-") || word.starts_with(['*', '/', '^', ')']);
        wants_operand || (is_operator && !word.starts_with("//"))
    }

    /// Whether it ends as the first member of a tuplet does in `100 + 1 + 0, 2, 6, 8`.
    fn adds_zero(&self) -> bool {
        let base = self.text.strip_suffix('0').and_then(|rest| rest.trim_end().strip_suffix('+'));
        base.is_some_and(|base| !base.is_empty() && !base.ends_with(['e', 'E']))
    }

    /// Takes off the brackets of a tuple, such as `(5, 7)`, and leaves those of arithmetic.
    fn strip_tuple_brackets(&mut self, before_comma: bool, open_tuples: &mut u64) {
        if self.quoted || !self.text.contains(['(', ')']) {
            return;
        }
        let mut opening = self.text.matches('(').count();
        let mut closing = self.text.matches(')').count();
        let mut text = self.text.as_str();
        let may_open = before_comma || text.chars().all(|c| c == '(' || c == ' ');
        while may_open && opening > closing {
            let Some(rest) = text.strip_prefix('(') else { break };
            text = rest.trim_start();
            opening -= 1;
            *open_tuples += 1;
        }
        while *open_tuples > 0 && closing > opening {
            let Some(rest) = text.strip_suffix(')') else { break };
            text = rest.trim_end();
            closing -= 1;
            *open_tuples -= 1;
        }
        self.text = text.to_owned();
    }

    fn value(&self) -> Result<Number, Cause> {
        if self.spaced || (!self.quoted && number::could_be_list(&self.text)) {
            return Err(Cause::OneOrSeveral);
        }
        match value_of(&self.text) {
            Err(Cause::Number(error @ NumberError::Comma)) => Err(Cause::List(error)),
            value => value,
        }
    }
}

struct Entries<F> {
    entry: Entry,
    line: u64,
    open_tuples: u64,
    row_numbers: RowNumbers,
    rounding: Rounding,
    offsets_noted: bool,
    receive: F,
}

impl<F: FnMut(Event)> Entries<F> {
    fn add_word(&mut self, word: &str, gap: Gap, quoted: bool) {
        if self.entry.is_continued_by(gap, word) {
            self.entry.spaced = true;
            self.entry.text.push(' ');
        } else if self.entry.is_extended_by(gap, word) {
            self.entry.text.push(' ');
        } else {
            self.finish_entry(false);
        }
        self.entry.text.push_str(word);
        self.entry.quoted = quoted;

        if number::is_too_long(&self.entry.text) {
            if !self.entry.refused {
                self.report_entry();
            }
            self.entry.refused = true;
            self.entry.text = self.entry.text.chars().last().into_iter().collect();
        }
    }

    fn finish_entry(&mut self, before_comma: bool) {
        if self.entry.text.is_empty() {
            return;
        }
        if !self.entry.refused {
            self.entry.strip_tuple_brackets(before_comma, &mut self.open_tuples);
            self.report_entry();
            if before_comma {
                self.note_offsets();
            }
        }
        self.entry.text.clear();
        self.entry.spaced = false;
        self.entry.refused = false;
    }

    fn report_entry(&mut self) {
        if self.entry.text.trim().is_empty() {
            return;
        }
        let value = self.entry.value();
        (self.receive)(Event::of_entry(self.line, &self.entry.text, value));
        let Ok(number) = value else { return };
        if let Some(note) = self.rounding.observe(&self.entry.text, number) {
            (self.receive)(Event::Note(format!("line {}: {note}", self.line)));
        }
        if let Some(note) = self.row_numbers.observe(self.line, number) {
            (self.receive)(Event::Note(note));
        }
    }

    fn note_offsets(&mut self) {
        if self.offsets_noted || !self.entry.adds_zero() {
            return;
        }
        self.offsets_noted = true;
        let (line, text) = (self.line, Excerpt::of(&self.entry.text));
        (self.receive)(Event::Note(format!(
            "line {line}: the numbers after {text} are answered as they stand; if they are the offsets of a tuplet, \
             write out each member"
        )));
    }
}

/// Passes on each entry as soon as its end has been read.
pub(super) fn read(
    characters: Characters<impl BufRead>,
    first_line: u64,
    receive: impl FnMut(Event),
) -> io::Result<()> {
    let mut words = Words::new(characters);
    let mut entries = Entries {
        entry: Entry::default(),
        line: first_line,
        open_tuples: 0,
        row_numbers: RowNumbers::default(),
        rounding: Rounding::default(),
        offsets_noted: false,
        receive,
    };
    while let Some(token) = words.next()? {
        match token {
            Token::Word { gap, quoted } => entries.add_word(&words.text, gap, quoted),
            Token::Comma => entries.finish_entry(true),
            Token::LineEnd => {
                entries.finish_entry(false);
                entries.line += 1;
            }
        }
    }
    entries.finish_entry(false);
    Ok(())
}
