//! Reading a linear form as people type it: `2n+1`, `2*p + 1`, `1e8-n`, `2^10*k-1`.

use crate::number::{self, NumberError, Signed};

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum FormError {
    #[error("a form must be linear, and written as a*n+b, such as 2n+1")]
    NotLinear,
    #[error("the forms must have one letter, but there are {0} and {1}")]
    TwoLetters(char, char),
    #[error("a comma ends a form, so it cannot mark thousands; leave it out, or use _")]
    Thousands,
    #[error("a form is empty")]
    Empty,
    #[error("a coefficient is outside the range from -2^127 to 2^127-1")]
    TooLarge,
    #[error("a coefficient is wrong: {0}")]
    Coefficient(#[from] NumberError),
}

/// The `(a, b)` of each `a * n + b`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Forms(pub(crate) Vec<(i128, i128)>);

/// Reads forms in one letter, with commas between them.
pub(crate) fn parse(text: &str) -> Result<Forms, FormError> {
    let text: String = text.chars().map(number::narrow).collect();
    let mut letter = None;
    text.split(',').map(|form| parse_form(form.trim(), &mut letter)).collect::<Result<_, _>>().map(Forms)
}

/// Reads a form whose letter must be `known`, if one is.
fn parse_form(text: &str, known: &mut Option<char>) -> Result<(i128, i128), FormError> {
    match text.as_bytes() {
        [] => return Err(FormError::Empty),
        [b'0', b'0'..=b'9', ..] => return Err(FormError::Thousands),
        _ => {}
    }
    // Each is a sum of terms, which may pass any bound on the way, as in `2^127-1`.
    let (mut slope, mut intercept) = (String::from("0"), String::from("0"));
    for term in terms(text) {
        let mut found = None;
        for (at, letter) in letters(term) {
            let first = *known.get_or_insert(letter);
            if first != letter {
                return Err(FormError::TwoLetters(first, letter));
            }
            if found.replace((&term[..at], &term[at + letter.len_utf8()..])).is_some() {
                return Err(FormError::NotLinear);
            }
        }
        match found {
            Some((before, after)) => slope += &format!("+{}", factor_of(before.trim(), after.trim())?),
            None => intercept += &format!("+{term}"),
        }
    }
    Ok((coefficient(&slope)?, coefficient(&intercept)?))
}

/// Whether `text` ends in a value, so that a sign after it would add or subtract.
fn ends_in_value(text: &str) -> bool {
    text.trim_end().ends_with(|c: char| c.is_alphanumeric() || ".)!#".contains(c))
}

/// Whether `at` lies in a number such as `0xFF`, from its `x` on.
fn is_in_hexadecimal(text: &str, at: usize) -> bool {
    let start = text[..at].trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_').len();
    let Some(digits) = text[start..].strip_prefix("0x").or(text[start..].strip_prefix("0X")) else { return false };
    let len = digits.find(|c: char| !c.is_ascii_hexdigit() && c != '_').unwrap_or(digits.len());
    len > 0 && at < start + 2 + len
}

/// Whether `at` is the `e` of a number such as `1e8` or `1e+8`.
fn is_exponent_mark(text: &str, at: usize) -> bool {
    let Some(exponent) = text[at..].strip_prefix(['e', 'E']) else { return false };
    text[..at].ends_with(|c: char| c.is_ascii_digit() || c == '.')
        && exponent.strip_prefix(['+', '-']).unwrap_or(exponent).starts_with(|c: char| c.is_ascii_digit())
        && !is_in_hexadecimal(text, at)
}

/// The letters of `text` that are no part of a number, with their places.
fn letters(text: &str) -> impl Iterator<Item = (usize, char)> {
    text.char_indices().filter(|&(at, c)| {
        let is_mersenne = c == 'M' && text[at + 1..].starts_with(|c: char| c.is_ascii_digit() || c == '(');
        c.is_alphabetic() && !is_mersenne && !is_exponent_mark(text, at) && !is_in_hexadecimal(text, at)
    })
}

/// The parts of `text` that are added up, each with its sign.
fn terms(text: &str) -> Vec<&str> {
    let (mut terms, mut start, mut depth) = (Vec::new(), 0, 0);
    let mut is_in_exponent = false;
    for (at, c) in text.char_indices() {
        depth += i32::from(c == '(') - i32::from(c == ')');
        if "+-".contains(c) && depth == 0 && !is_in_exponent && ends_in_value(&text[..at]) {
            terms.push(&text[start..at]);
            start = at;
        }
        is_in_exponent = is_exponent_mark(text, at);
    }
    terms.push(&text[start..]);
    terms
}

/// What a term multiplies its letter by, as text, given what stands `before` and `after` the letter.
fn factor_of(before: &str, after: &str) -> Result<String, FormError> {
    let operator = before.trim_end_matches(['+', '-', ' ']);
    let is_linear = before.matches('(').count() == before.matches(')').count()
        && !operator.ends_with(['^', '/'])
        && !operator.ends_with("**")
        && (after.is_empty() || after.starts_with(['*', '/']) && !after.starts_with("**"));
    if !is_linear {
        return Err(FormError::NotLinear);
    }
    Ok(format!("{before}{}1{after}", if ends_in_value(before) { "*" } else { "" }))
}

fn coefficient(text: &str) -> Result<i128, FormError> {
    let value = match number::parse_signed(text) {
        Ok(Signed { is_negative: true, magnitude }) => 0_i128.checked_sub_unsigned(magnitude),
        Ok(Signed { is_negative: false, magnitude }) => magnitude.try_into().ok(),
        Err(NumberError::TooLarge | NumberError::TooSmall) => None,
        Err(error) => return Err(error.into()),
    };
    value.ok_or(FormError::TooLarge)
}

#[cfg(test)]
mod tests {
    use super::FormError::*;
    use super::*;

    #[test]
    fn forms_are_read_as_typed() {
        let cases = [
            ("n", (1, 0)),
            ("2n+1", (2, 1)),
            ("2*n+1", (2, 1)),
            (" 2p + 1 ", (2, 1)),
            ("1e8-n", (-1, 100_000_000)),
            ("1e+2 - 3 x", (-3, 100)),
            ("2^10*k-1", (1024, -1)),
            ("2^10k-1", (1024, -1)),
            ("-n+7", (-1, 7)),
            ("n*3-2+n", (4, -2)),
            ("(2+3)n*-1+5#", (-5, 30)),
            ("0xEn+0x1e+1", (14, 31)),
            ("M7*e+M(3)", (127, 7)),
            ("２ｎ＋１", (2, 1)),
            ("7", (0, 7)),
            ("-2^127n+2^127-1", (i128::MIN, i128::MAX)),
        ];
        for (text, form) in cases {
            assert_eq!(parse(text), Ok(Forms(vec![form])), "{text}");
        }
    }

    #[test]
    fn what_is_no_linear_form_is_refused() {
        for text in ["n^2+1", "n**2", "n*n", "nn", "2^n-1", "2**n", "2^-n", "6/n", "n!+1", "n#", "n2", "n²", "2(n+1)"]
        {
            assert_eq!(parse(text), Err(NotLinear), "{text}");
        }
        let cases = [
            ("n+k", TwoLetters('n', 'k')),
            ("n,2p+1", TwoLetters('n', 'p')),
            ("n,1,000,000-n", Thousands),
            ("n,", Empty),
            ("2^127*n", TooLarge),
            ("n-2^200", TooLarge),
            ("n/2", Coefficient(NumberError::Fraction)),
            ("2n+", Coefficient(NumberError::NotANumber)),
        ];
        for (text, error) in cases {
            assert_eq!(parse(text), Err(error), "{text}");
        }
    }
}
