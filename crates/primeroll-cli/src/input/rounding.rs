//! Notices a number that was printed from a float, and so may have lost its last digits.

use super::event::Excerpt;
use crate::number::Number;

/// From here on, a 64-bit float cannot hold every integer.
const FIRST_INEXACT: Number = 1 << f64::MANTISSA_DIGITS;

/// The most digits that the shortest spelling of a 64-bit float has.
const SHORTEST_DIGITS: usize = 17;

/// The digits that `%g` and spreadsheets show. Few people type so many before an exponent.
const DISPLAYED_DIGITS: usize = 6;

/// Whether `text`, whose value is `number`, looks like a float that was printed without all its digits.
fn may_be_rounded(text: &str, number: Number) -> bool {
    if !text.contains(['.', 'e', 'E']) || text.parse::<f64>().is_err() {
        return false;
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, ""));
    let digits: String = mantissa.chars().filter(char::is_ascii_digit).collect();
    let written = digits.trim_start_matches('0').len();
    let significant = digits.trim_matches('0').len();

    // Programs give the exponent a sign, and spreadsheets a capital too. But `1e+09` is most often meant as it stands.
    let is_signed = exponent.starts_with('+');
    let is_printed = significant >= DISPLAYED_DIGITS
        || (is_signed && (significant >= 3 || text.contains('E') || number >= FIRST_INEXACT));
    let is_padded = number.checked_ilog10().is_some_and(|log| log as usize >= written);
    let is_large_float = number >= FIRST_INEXACT && (written <= SHORTEST_DIGITS || number as f64 as Number == number);
    is_printed && (is_padded || is_large_float)
}

/// Watches the numbers of one run.
#[derive(Default)]
pub(crate) struct Rounding {
    noted: bool,
}

impl Rounding {
    /// Returns a note for the first number that may have been rounded.
    pub(crate) fn observe(&mut self, text: &str, number: Number) -> Option<String> {
        if self.noted || !may_be_rounded(text.trim(), number) {
            return None;
        }
        self.noted = true;
        let text = Excerpt::of(text);
        Some(format!(
            "{text} is read as exactly {number}, but it looks like a float, whose last digits may have been rounded \
             away. Give this and any like it with all their digits"
        ))
    }
}
