//! Normalises characters: every kind of line end becomes `\n`, full-width forms become ASCII, and marks with no width
//! are dropped.

use std::io::{self, BufRead};

use super::encoding::Decoder;
use crate::number::narrow;

/// What NUL means. It ends lines only if it ends the first: elsewhere it is a sign of a wrong or mixed encoding, and
/// would cut numbers into their digits.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Nul {
    Undecided,
    LineEnd,
    Invalid,
}

/// Why [`Characters::read_line`] stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stop {
    LineEnd,
    InputEnd,
    Limit,
}

pub(super) struct Characters<R> {
    decoder: Decoder<R>,
    /// Characters that were read too early, last first.
    unread: Vec<char>,
    after_carriage_return: bool,
    nul: Nul,
}

/// Byte-order marks, which joined files have in the middle too, and other marks with no width.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}')
}

impl<R: BufRead> Characters<R> {
    pub(super) fn new(reader: R) -> io::Result<Self> {
        let decoder = Decoder::new(reader)?;
        let nul = if decoder.is_utf8() { Nul::Undecided } else { Nul::Invalid };
        Ok(Self { decoder, unread: Vec::new(), after_carriage_return: false, nul })
    }

    pub(super) fn next(&mut self) -> io::Result<Option<char>> {
        if let Some(c) = self.unread.pop() {
            return Ok(Some(c));
        }
        while let Some(c) = self.decoder.next()? {
            if self.nul == Nul::Undecided {
                if c == '\0' {
                    self.nul = Nul::LineEnd;
                } else if (c.is_control() && c != '\t') || c == char::REPLACEMENT_CHARACTER {
                    self.nul = Nul::Invalid;
                }
            }
            let after_carriage_return = self.after_carriage_return;
            self.after_carriage_return = c == '\r';
            match c {
                '\n' if after_carriage_return => {}
                '\r' | '\u{85}' | '\u{2028}' => return Ok(Some('\n')),
                '\0' if self.nul == Nul::LineEnd => return Ok(Some('\n')),
                // Ctrl-Z ends old Windows files.
                '\u{1a}' => return Ok(Some('\t')),
                _ if is_invisible(c) => {}
                _ => return Ok(Some(narrow(c))),
            }
        }
        Ok(None)
    }

    pub(super) fn peek(&mut self) -> io::Result<Option<char>> {
        let next = self.next()?;
        self.unread.extend(next);
        Ok(next)
    }

    /// Makes `text` the next to be read.
    pub(super) fn unread(&mut self, text: &str) {
        self.unread.extend(text.chars().rev());
    }

    /// Appends a line and its end to `text`, but stops once that is longer than `max_bytes`.
    pub(super) fn read_line(&mut self, text: &mut String, max_bytes: usize) -> io::Result<Stop> {
        while text.len() <= max_bytes {
            let Some(c) = self.next()? else { return Ok(Stop::InputEnd) };
            text.push(c);
            if c == '\n' {
                return Ok(Stop::LineEnd);
            }
        }
        Ok(Stop::Limit)
    }

    /// Passes characters up to the first that `stop` accepts, or up to the line's end. That one is still to be read.
    pub(super) fn skip_until(&mut self, stop: impl Fn(char) -> bool) -> io::Result<()> {
        while let Some(c) = self.next()? {
            if c == '\n' || stop(c) {
                self.unread.push(c);
                break;
            }
        }
        Ok(())
    }
}
