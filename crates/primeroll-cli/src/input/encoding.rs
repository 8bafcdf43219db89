//! Decodes UTF-8 or UTF-16, as the first bytes show.

use std::io::{self, BufRead};

use crate::number::MAX_LEN;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
}

pub(super) struct Decoder<R> {
    reader: R,
    encoding: Encoding,
    /// Bytes that were read too early, last first.
    unread: Vec<u8>,
    /// A terminal can be read again after its end, which must not be tried.
    ended: bool,
}

impl<R: BufRead> Decoder<R> {
    pub(super) fn new(reader: R) -> io::Result<Self> {
        let mut decoder = Self { reader, encoding: Encoding::Utf8, unread: Vec::new(), ended: false };
        let mut seen = Vec::new();
        decoder.encoding = decoder.detect(&mut seen)?;
        seen.reverse();
        decoder.unread = seen;
        Ok(decoder)
    }

    /// Without a byte-order mark, UTF-16 shows by its zero bytes. But single digits with a NUL after each look the
    /// same as digits in UTF-16LE, so the first character that is no digit decides.
    fn detect(&mut self, seen: &mut Vec<u8>) -> io::Result<Encoding> {
        for digits in 0..=MAX_LEN {
            let (Some(first), Some(second)) = (self.byte_into(seen)?, self.byte_into(seen)?) else { break };
            match [first, second] {
                [0xff, 0xfe] if digits == 0 => return Ok(Encoding::Utf16Le),
                [0xfe, 0xff] | [0, _] if digits == 0 => return Ok(Encoding::Utf16Be),
                [b'0'..=b'9', 0] => {}
                [b'0'..=b'9', _] => break,
                [_, 0] => return Ok(Encoding::Utf16Le),
                // The thin spaces that mark thousands are in the block from U+2000.
                [_, 0x20] if digits > 0 => return Ok(Encoding::Utf16Le),
                _ => break,
            }
        }
        Ok(Encoding::Utf8)
    }

    pub(super) fn is_utf8(&self) -> bool {
        self.encoding == Encoding::Utf8
    }

    /// The next character. What cannot be decoded becomes U+FFFD.
    pub(super) fn next(&mut self) -> io::Result<Option<char>> {
        let Some(first) = self.byte()? else { return Ok(None) };
        let decoded = match self.encoding {
            Encoding::Utf8 => self.finish_utf8(first)?,
            Encoding::Utf16Le => self.finish_utf16(first, u16::from_le_bytes)?,
            Encoding::Utf16Be => self.finish_utf16(first, u16::from_be_bytes)?,
        };
        Ok(Some(decoded.unwrap_or(char::REPLACEMENT_CHARACTER)))
    }

    fn finish_utf16(&mut self, first: u8, code_unit: fn([u8; 2]) -> u16) -> io::Result<Option<char>> {
        let Some(second) = self.byte()? else { return Ok(None) };
        let unit = code_unit([first, second]);
        if !(0xd800..0xdc00).contains(&unit) {
            return Ok(char::from_u32(unit.into()));
        }
        // A high surrogate needs a low one after it.
        let (Some(third), Some(fourth)) = (self.byte()?, self.byte()?) else { return Ok(None) };
        let decoded = char::decode_utf16([unit, code_unit([third, fourth])]).next().and_then(Result::ok);
        if decoded.is_none() {
            self.unread.extend([fourth, third]);
        }
        Ok(decoded)
    }

    fn finish_utf8(&mut self, first: u8) -> io::Result<Option<char>> {
        let len = match first {
            // A lone 0xa0 is the non-breaking space of the Windows and ISO code pages.
            ..0x80 | 0xa0 => return Ok(Some(first.into())),
            0xc2..0xf5 => first.leading_ones() as usize,
            _ => return Ok(None),
        };
        let mut bytes = [first; 4];
        for slot in &mut bytes[1..len] {
            match self.byte()? {
                Some(continuation @ 0x80..0xc0) => *slot = continuation,
                other => {
                    self.unread.extend(other);
                    return Ok(None);
                }
            }
        }
        Ok(str::from_utf8(&bytes[..len]).ok().and_then(|text| text.chars().next()))
    }

    fn byte_into(&mut self, seen: &mut Vec<u8>) -> io::Result<Option<u8>> {
        let byte = self.byte()?;
        seen.extend(byte);
        Ok(byte)
    }

    fn byte(&mut self) -> io::Result<Option<u8>> {
        if !self.unread.is_empty() || self.ended {
            return Ok(self.unread.pop());
        }
        let byte = self.reader.fill_buf()?.first().copied();
        match byte {
            Some(_) => self.reader.consume(1),
            None => self.ended = true,
        }
        Ok(byte)
    }
}
