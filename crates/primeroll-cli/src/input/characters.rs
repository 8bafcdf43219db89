//! Decodes UTF-8 or UTF-16, as the first two bytes show, and turns every kind of line end into `\n`.

use std::io::{self, BufRead};

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
}

pub(super) struct Characters<R> {
    reader: R,
    encoding: Encoding,
    /// Bytes that were read too early, last first.
    unread: Vec<u8>,
    after_carriage_return: bool,
    /// A terminal can be read again after its end, which must not be tried.
    ended: bool,
}

impl<R: BufRead> Characters<R> {
    pub(super) fn new(reader: R) -> io::Result<Self> {
        let mut this =
            Self { reader, encoding: Encoding::Utf8, unread: Vec::new(), after_carriage_return: false, ended: false };
        let start = [this.byte()?, this.byte()?];
        // Without a byte-order mark, UTF-16 shows by the zero byte of its first character.
        this.encoding = match start {
            [Some(0xff), Some(0xfe)] | [Some(1..), Some(0)] => Encoding::Utf16(u16::from_le_bytes),
            [Some(0xfe), Some(0xff)] | [Some(0), Some(1..)] => Encoding::Utf16(u16::from_be_bytes),
            _ => Encoding::Utf8,
        };
        this.unread.extend(start.into_iter().rev().flatten());
        Ok(this)
    }

    /// The next character. What cannot be decoded becomes U+FFFD.
    pub(super) fn next(&mut self) -> io::Result<Option<char>> {
        while let Some(first) = self.byte()? {
            let c = match self.encoding {
                Encoding::Utf8 => self.finish_utf8(first)?,
                Encoding::Utf16(unit) => self.byte()?.and_then(|second| char::from_u32(unit([first, second]).into())),
            };
            match (std::mem::replace(&mut self.after_carriage_return, c == Some('\r')), c) {
                (true, Some('\n')) => {}
                (_, Some('\r' | '\u{85}' | '\u{2028}')) => return Ok(Some('\n')),
                (_, c) => return Ok(Some(c.unwrap_or(char::REPLACEMENT_CHARACTER))),
            }
        }
        Ok(None)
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

    fn byte(&mut self) -> io::Result<Option<u8>> {
        if !self.unread.is_empty() || self.ended {
            return Ok(self.unread.pop());
        }
        let byte = self.reader.fill_buf()?.first().copied();
        self.reader.consume(usize::from(byte.is_some()));
        self.ended = byte.is_none();
        Ok(byte)
    }
}
