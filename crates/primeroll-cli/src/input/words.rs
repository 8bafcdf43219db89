//! Cuts characters into words, at spaces, semicolons, quotes, list brackets and the commas of a list, and drops
//! comments and the names around lists.

use std::io::{self, BufRead};

use super::characters::Characters;
use super::names::{ATTRIBUTES, MAX_WRAPPER_LEN, is_in_wrapper_name, strip_wrapper};
use crate::number::{MAX_LEN, is_grouped};

/// What came between a word and the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gap {
    /// One ordinary space.
    Space,
    /// One of the spaces that mark thousands in print.
    Thin,
    /// More than one space.
    Wide,
    /// Any other separator. No number goes on across it.
    Hard,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Word { gap: Gap, quoted: bool },
    Comma,
    LineEnd,
}

/// The rest of a word that is too long. It is passed only after the word is reported, as it may have no end.
#[derive(Clone, Copy)]
enum Excess {
    Unquoted,
    Quoted { closing_quote: char },
}

pub(super) struct Words<R> {
    characters: Characters<R>,
    excess: Option<Excess>,
    /// How many of `[` and `{` are open.
    open_brackets: u64,
    /// How many round brackets are open, from that of a wrapper such as `array(` inwards.
    wrapper_depth: usize,
    /// Up to the next space, every comma is known to part numbers.
    in_comma_list: bool,
    gap: Option<Gap>,
    /// The last word. One that is too long is cut just past the limit.
    pub(super) text: String,
}

/// The gap that a character makes, if it is no part of any word.
fn gap_of(c: char) -> Option<Gap> {
    match c {
        ' ' => Some(Gap::Space),
        '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}' => Some(Gap::Thin),
        _ if c == ';' || c.is_whitespace() => Some(Gap::Hard),
        _ => None,
    }
}

pub(super) fn closing_quote(c: char) -> Option<char> {
    match c {
        '"' | '\'' => Some(c),
        '“' => Some('”'),
        '‘' => Some('’'),
        _ => None,
    }
}

/// Whether `text` begins with a comment. What a spreadsheet writes for a failed formula is a bad entry instead.
pub(super) fn starts_comment(text: &str) -> bool {
    const SPREADSHEET_ERRORS: [&str; 7] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    text.starts_with('#') && !SPREADSHEET_ERRORS.iter().any(|error| text.starts_with(error))
}

/// Whether every comma of `word` is where a thousands separator would be.
fn may_mark_thousands(word: &str) -> bool {
    let mut runs = word.split(|c: char| !c.is_ascii_digit() && c != ',');
    runs.all(|run| !run.contains(',') || is_grouped(run, ','))
}

/// Whether a comma of `word` is plainly inside a number: before a padded group, as in `97,00`, or as the decimal mark
/// of `1,5e9`.
fn has_comma_inside_number(word: &str) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    if word.split(',').skip(1).any(|group| group.len() > 1 && group.starts_with('0') && is_digits(group)) {
        return true;
    }
    let Some((whole, rest)) = word.split_once(',') else { return false };
    let Some((fraction, exponent)) = rest.split_once(['e', 'E']) else { return false };
    is_digits(whole) && is_digits(fraction) && !exponent.contains(',')
}

impl<R: BufRead> Words<R> {
    pub(super) fn new(characters: Characters<R>) -> Self {
        Self {
            characters,
            excess: None,
            open_brackets: 0,
            wrapper_depth: 0,
            in_comma_list: false,
            gap: Some(Gap::Hard),
            text: String::new(),
        }
    }

    pub(super) fn next(&mut self) -> io::Result<Option<Token>> {
        self.skip_excess()?;
        while let Some(c) = self.characters.next()? {
            if let Some(gap) = gap_of(c) {
                self.in_comma_list = false;
                self.widen_gap(gap);
                if c == '\n' {
                    return Ok(Some(Token::LineEnd));
                }
            } else if c == ',' {
                self.widen_gap(Gap::Hard);
                return Ok(Some(Token::Comma));
            } else if c == '{' || (c == '[' && !self.is_at_r_index()?) {
                self.open_brackets += 1;
                self.widen_gap(Gap::Hard);
            } else if self.closes_bracket(c) {
                self.open_brackets -= 1;
                self.widen_gap(Gap::Hard);
            } else if let Some(closing_quote) = closing_quote(c) {
                return Ok(Some(self.quoted_word(c, closing_quote)?));
            } else if c.is_ascii_alphabetic() && self.skip_name(c)? {
                self.widen_gap(Gap::Hard);
                if self.characters.peek()? == Some('(') {
                    return Ok(Some(self.open_wrapper()?));
                }
            } else {
                let is_cut = self.read_word(c)?;
                if !starts_comment(&self.text) {
                    let token = self.finish_word(is_cut);
                    self.count_wrapped_brackets();
                    return Ok(Some(token));
                }
                self.characters.skip_until(|_| false)?;
            }
        }
        Ok(None)
    }

    fn widen_gap(&mut self, gap: Gap) {
        self.gap = match self.gap {
            None => Some(gap),
            Some(before) if before == Gap::Hard || gap == Gap::Hard => Some(Gap::Hard),
            Some(_) => Some(Gap::Wide),
        };
    }

    fn closes_bracket(&self, c: char) -> bool {
        self.open_brackets > 0 && matches!(c, ']' | '}')
    }

    /// Whether the `[` just read starts the index that R prints before a row, as in `[1] 2 3 5`, which is no list.
    fn is_at_r_index(&mut self) -> io::Result<bool> {
        let mut ahead = String::new();
        while ahead.len() < MAX_LEN {
            let Some(c) = self.characters.next()? else { break };
            ahead.push(c);
            if !matches!(c, '0'..='9' | ']' | ' ') {
                break;
            }
        }
        self.characters.unread(&ahead);
        let Some((index, rest)) = ahead.split_once("] ") else { return Ok(false) };
        Ok(index.parse::<usize>().is_ok() && rest.trim_start().starts_with(|c: char| c.is_ascii_digit()))
    }

    /// Passes the name of a wrapper, or an attribute inside one, if `first` begins either. Otherwise it reads nothing.
    fn skip_name(&mut self, first: char) -> io::Result<bool> {
        let mut ahead = String::from(first);
        while ahead.len() <= MAX_WRAPPER_LEN && ahead.ends_with(is_in_wrapper_name) {
            let Some(c) = self.characters.next()? else { break };
            ahead.push(c);
        }
        if self.wrapper_depth > 0 && ATTRIBUTES.contains(&ahead.as_str()) {
            self.skip_attribute_value()?;
            return Ok(true);
        }
        // After an operator, as in `2 * int(3)`, a name is no start of a list.
        let follows_operator = self.gap != Some(Gap::Hard) && self.text.ends_with(['+', '-', '*', '/', '^']);
        let bracket = strip_wrapper(&ahead).filter(|_| !follows_operator);
        self.characters.unread(bracket.unwrap_or(&ahead[1..]));
        Ok(bracket.is_some())
    }

    /// Passes a value such as `uint64`, `'int64'` or `(3, 2)`.
    fn skip_attribute_value(&mut self) -> io::Result<()> {
        if self.characters.peek()? != Some('(') {
            return self.characters.skip_until(|c| matches!(c, ',' | '(' | ')' | ' '));
        }
        self.characters.skip_until(|c| c == ')')?;
        if self.characters.peek()? == Some(')') {
            self.characters.next()?;
        }
        Ok(())
    }

    /// The round bracket after a wrapper's name is a word of its own, which opens a tuple.
    fn open_wrapper(&mut self) -> io::Result<Token> {
        self.text.clear();
        self.text.extend(self.characters.next()?);
        self.wrapper_depth += 1;
        Ok(Token::Word { gap: Gap::Hard, quoted: false })
    }

    fn count_wrapped_brackets(&mut self) {
        if self.wrapper_depth > 0 {
            let opened = self.wrapper_depth + self.text.matches('(').count();
            self.wrapper_depth = opened.saturating_sub(self.text.matches(')').count());
        }
    }

    fn skip_excess(&mut self) -> io::Result<()> {
        match self.excess.take() {
            None => {}
            Some(Excess::Unquoted) => {
                let in_comma_list = self.in_comma_list;
                self.characters.skip_until(|c| gap_of(c).is_some() || (in_comma_list && c == ','))?;
            }
            Some(Excess::Quoted { closing_quote }) => {
                self.characters.skip_until(|c| c == closing_quote)?;
                if self.characters.peek()? == Some(closing_quote) {
                    self.characters.next()?;
                }
            }
        }
        Ok(())
    }

    /// A quote that is not closed on its line stays in the word, which is then no number.
    fn quoted_word(&mut self, opening_quote: char, closing_quote: char) -> io::Result<Token> {
        self.gap = Some(Gap::Hard);
        self.text.clear();
        self.text.push(opening_quote);
        let mut len = 0;
        while let Some(c) = self.characters.next()? {
            if c == closing_quote {
                self.text.remove(0);
                return Ok(Token::Word { gap: Gap::Hard, quoted: true });
            }
            if c == '\n' {
                self.characters.unread("\n");
                break;
            }
            self.text.push(c);
            len += 1;
            if len > MAX_LEN {
                self.excess = Some(Excess::Quoted { closing_quote });
                self.gap = None;
                break;
            }
        }
        Ok(Token::Word { gap: Gap::Hard, quoted: false })
    }

    /// Reads up to the next separator, and says whether the length limit came first.
    fn read_word(&mut self, first: char) -> io::Result<bool> {
        self.text.clear();
        self.text.push(first);
        for _ in 0..MAX_LEN {
            let Some(c) = self.characters.next()? else { return Ok(false) };
            let opens_cell = c == '"' && self.text.ends_with(',');
            if gap_of(c).is_some() || opens_cell || self.closes_bracket(c) || (c == ',' && self.in_comma_list) {
                self.characters.unread(c.encode_utf8(&mut [0; 4]));
                return Ok(false);
            }
            self.text.push(c);
        }
        Ok(true)
    }

    /// Gives back the commas at the word's end, or all from its first comma if it is a list.
    fn finish_word(&mut self, is_cut: bool) -> Token {
        let gap = self.gap.take().unwrap_or(Gap::Hard);
        if let Some(first_comma) = self.text.find(',') {
            let word = self.text.trim_end_matches(',');
            let in_list = self.open_brackets > 0 || self.wrapper_depth > 0;
            let cannot_be_one = is_cut || in_list || !may_mark_thousands(word);
            self.in_comma_list = cannot_be_one && !has_comma_inside_number(word);
            if self.in_comma_list || !is_cut {
                let end = if self.in_comma_list { first_comma } else { word.len() };
                self.characters.unread(&self.text[end..]);
                self.text.truncate(end);
                return Token::Word { gap, quoted: false };
            }
        }
        if is_cut {
            self.excess = Some(Excess::Unquoted);
        }
        Token::Word { gap, quoted: false }
    }
}
