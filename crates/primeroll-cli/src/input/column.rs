//! The value of `--column`.

use std::str::FromStr;

use crate::number::narrow;

#[derive(Clone, Debug)]
pub(crate) enum Column {
    Name(String),
    /// Counted from 0, though typed from 1.
    Index(usize),
}

impl FromStr for Column {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text: String = text.trim().chars().map(narrow).collect();
        if text.is_empty() {
            return Err("expected a name from the header, or a place such as 2");
        }
        if !text.strip_prefix('-').unwrap_or(&text).bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Self::Name(text));
        }
        match text.parse::<usize>() {
            Ok(place @ 1..) => Ok(Self::Index(place - 1)),
            Err(_) if !text.starts_with('-') => Err("no table has so many columns"),
            _ => Err("columns are numbered from 1"),
        }
    }
}
