//! Cuts characters into words, at spaces, semicolons, quotes and line ends.

use std::io::{self, BufRead};

use super::characters::Characters;
use crate::number::MAX_LEN;

/// What came between a word and the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gap {
    /// One ordinary space.
    Space,
    /// One of the spaces that mark thousands in print.
    Thin,
    /// More than one space.
    Wide,
    /// A tab, a semicolon, a quote or a line end. No number goes on across it.
    Hard,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Word { gap: Gap, quoted: bool },
    LineEnd,
}

pub(super) struct Words<R> {
    characters: Characters<R>,
    /// The character that ended the last word.
    pending: Option<char>,
    /// The last word was too long, and the rest of it is still to be passed.
    skipping: bool,
    /// The quote that would close it.
    closer: Option<char>,
    gap: Option<Gap>,
    /// The last word. One that is too long is cut just past the limit.
    pub(super) text: String,
}

/// The gap that a character makes, if it is no part of any word.
fn gap_of(c: char) -> Option<Gap> {
    match c {
        ' ' => Some(Gap::Space),
        '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}' => Some(Gap::Thin),
        // Ctrl-Z ends old Windows files.
        ';' | '\u{1a}' => Some(Gap::Hard),
        _ => c.is_whitespace().then_some(Gap::Hard),
    }
}

/// Byte-order marks, which joined files have in the middle too, and other marks with no width.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}')
}

fn closing_quote(c: char) -> Option<char> {
    [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')].into_iter().find(|pair| pair.0 == c).map(|pair| pair.1)
}

impl<R: BufRead> Words<R> {
    pub(super) fn new(reader: R) -> io::Result<Self> {
        Ok(Self {
            characters: Characters::new(reader)?,
            pending: None,
            skipping: false,
            closer: None,
            gap: Some(Gap::Hard),
            text: String::new(),
        })
    }

    fn character(&mut self) -> io::Result<Option<char>> {
        loop {
            match self.pending.take().map_or_else(|| self.characters.next(), |c| Ok(Some(c)))? {
                Some(c) if is_invisible(c) => {}
                c => return Ok(c),
            }
        }
    }

    pub(super) fn next(&mut self) -> io::Result<Option<Token>> {
        while let Some(c) = self.character()? {
            if self.skipping && self.closer.is_some() && c != '\n' {
                self.skipping = self.closer != Some(c);
                continue;
            }
            // A comma that follows no digit only parts entries.
            match gap_of(c).or((c == ',' && !self.skipping).then_some(Gap::Hard)) {
                Some(gap) => {
                    self.skipping = false;
                    self.gap = Some(match self.gap {
                        Some(before) if before == Gap::Hard || gap == Gap::Hard => Gap::Hard,
                        Some(_) => Gap::Wide,
                        None => gap,
                    });
                    if c == '\n' {
                        return Ok(Some(Token::LineEnd));
                    }
                }
                None if self.skipping => {}
                None => return self.word(c).map(Some),
            }
        }
        Ok(None)
    }

    fn word(&mut self, first: char) -> io::Result<Token> {
        let (closer, mut len) = (closing_quote(first), 1);
        let gap = self.gap.take().unwrap_or(Gap::Hard);
        self.text.clear();
        self.text.push(first);
        while let Some(c) = self.character()? {
            if Some(c) == closer {
                self.text.remove(0);
                self.gap = Some(Gap::Hard);
                return Ok(Token::Word { gap: Gap::Hard, quoted: true });
            }
            let opens_cell = c == '"' && self.text.ends_with(',');
            if c == '\n' || closer.is_none() && (gap_of(c).is_some() || opens_cell) {
                self.pending = Some(c);
                break;
            }
            self.text.push(c);
            len += 1;
            if len > MAX_LEN + usize::from(closer.is_some()) {
                (self.skipping, self.closer, self.gap) = (true, closer, None);
                return Ok(Token::Word { gap: Gap::Hard, quoted: false });
            }
        }
        if self.text.ends_with(',') {
            self.text.truncate(self.text.trim_end_matches(',').len());
            self.gap = Some(Gap::Hard);
        }
        Ok(Token::Word { gap, quoted: false })
    }
}
