//! Reading a number as people type it, exactly: `1e10`, `2.5e9`, `2^64 - 59`, `1,000,000`, `0xFF`.

use ethnum::I256;

/// A number that a user gives.
pub(crate) type Number = u128;

/// The most characters in one number, and the deepest nesting in one expression.
pub(crate) const MAX_LEN: usize = 1000;
const MAX_DEPTH: u32 = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum NumberError {
    #[error("not a number")]
    NotANumber,
    #[error("too large: above 2^128-1")]
    TooLarge,
    #[error("too large: above 2^64-1")]
    AboveWord,
    #[error("not a number; a range is two numbers, such as 100 200")]
    Range,
    #[error("negative")]
    Negative,
    #[error("not a whole number")]
    Fraction,
    #[error("a comma must separate groups of three digits")]
    Comma,
    #[error("more than one decimal point")]
    Points,
    #[error("ambiguous: the point could mark decimals or thousands; leave it out, or use _ for thousands")]
    AmbiguousPoint,
    #[error("longer than {MAX_LEN} characters")]
    TooLong,
    #[error("nested more than {MAX_DEPTH} deep")]
    TooDeep,
}

use NumberError::*;

/// Steps on the way may be negative or pass [`Number::MAX`], as in `2^128-1`.
type Value = Result<I256, NumberError>;

/// The ASCII character for a full-width form, such as `７`. Any other is unchanged.
pub(crate) fn narrow(c: char) -> char {
    match c {
        '！'..='～' => char::from(b'!' + (c as u32 - '！' as u32) as u8),
        _ => c,
    }
}

pub(crate) fn is_too_long(text: &str) -> bool {
    text.len() > MAX_LEN && text.chars().count() > MAX_LEN
}

pub(crate) fn parse(text: &str) -> Result<Number, NumberError> {
    if is_too_long(text) {
        return Err(TooLong);
    }
    if let Ok(plain) = text.parse() {
        return Ok(plain);
    }
    let text: String = text.chars().map(narrow).collect();
    if text.contains("..") {
        return Err(Range);
    }
    let mut parser = Parser { rest: &text, depth: 0 };
    match parser.sum()? {
        _ if !parser.rest.trim().is_empty() => Err(NotANumber),
        value if value < 0 => Err(Negative),
        value => value.try_into().map_err(|_| TooLarge),
    }
}

/// The same for an option that must fit `u64`.
pub(crate) fn parse_word(text: &str) -> Result<u64, NumberError> {
    parse(text)?.try_into().map_err(|_| AboveWord)
}

struct Parser<'a> {
    rest: &'a str,
    depth: u32,
}

impl<'a> Parser<'a> {
    /// Passes `symbol`, if that comes next after any spaces.
    fn eat(&mut self, symbol: &str) -> bool {
        let Some(rest) = self.rest.trim_start().strip_prefix(symbol) else { return false };
        self.rest = rest;
        true
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let len = self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(len);
        self.rest = rest;
        taken
    }

    fn sum(&mut self) -> Value {
        let mut value = self.product()?;
        loop {
            value = if self.eat("+") {
                value.checked_add(self.product()?).ok_or(TooLarge)?
            } else if self.eat("-") {
                value.checked_sub(self.product()?).ok_or(TooLarge)?
            } else {
                return Ok(value);
            };
        }
    }

    fn product(&mut self) -> Value {
        let mut value = self.signed()?;
        while self.eat("*") {
            value = value.checked_mul(self.signed()?).ok_or(TooLarge)?;
        }
        Ok(value)
    }

    /// Every recursion passes through here.
    fn signed(&mut self) -> Value {
        if self.depth > MAX_DEPTH {
            return Err(TooDeep);
        }
        self.depth += 1;
        let value = if self.eat("-") {
            self.signed()?.checked_neg().ok_or(TooLarge)
        } else {
            self.eat("+");
            self.power()
        };
        self.depth -= 1;
        value
    }

    fn power(&mut self) -> Value {
        let base = self.atom()?;
        if !(self.eat("^") || self.eat("**")) {
            return Ok(base);
        }
        match self.signed()? {
            exponent if exponent < 0 => Err(Fraction),
            // Past 256 only the exponent's parity matters: the base is 0, 1 or -1, or the power is too large.
            exponent => base.checked_pow(exponent.min(exponent % 2 + 256).as_u32()).ok_or(TooLarge),
        }
    }

    fn atom(&mut self) -> Value {
        if self.eat("(") {
            let value = self.sum()?;
            return if self.eat(")") { Ok(value) } else { Err(NotANumber) };
        }
        if self.eat("0x") || self.eat("0X") {
            return digits(self.take_while(|c| c.is_ascii_hexdigit() || c == '_'), 16);
        }
        self.rest = self.rest.trim_start();
        let mantissa = self.take_while(|c| c.is_ascii_digit() || "_,.".contains(c));
        let exponent = self.exponent()?;
        if self.rest.starts_with(char::is_alphanumeric) || !mantissa.contains(|c: char| c.is_ascii_digit()) {
            return Err(NotANumber);
        }
        decimal(mantissa, exponent)
    }

    fn exponent(&mut self) -> Result<Option<i128>, NumberError> {
        let Some(rest) = self.rest.strip_prefix(['e', 'E']) else { return Ok(None) };
        self.rest = rest.strip_prefix(['+', '-']).unwrap_or(rest);
        let size: i128 = digits(self.take_while(|c| c.is_ascii_digit()), 10)?.try_into().map_err(|_| TooLarge)?;
        Ok(Some(if rest.starts_with('-') { -size } else { size }))
    }
}

/// Digits, with any underscores between them.
fn digits(text: &str, radix: u32) -> Value {
    if text.is_empty() || text.starts_with('_') || text.ends_with('_') {
        return Err(NotANumber);
    }
    let mut value = I256::ZERO;
    for digit in text.chars().filter_map(|c| c.to_digit(radix)) {
        value = value.checked_mul(radix.into()).ok_or(TooLarge)?;
        value = value.checked_add(digit.into()).ok_or(TooLarge)?;
    }
    Ok(value)
}

/// Whether `text` is digits that `separator` cuts into thousands.
pub(crate) fn is_grouped(text: &str, separator: char) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    text.split_once(separator).is_some_and(|(head, tail)| {
        (1..=3).contains(&head.len())
            && is_digits(head)
            && !head.starts_with('0')
            && tail.split(separator).all(|group| group.len() == 3 && is_digits(group))
    })
}

/// Whether `text` is one number with its thousands marked, but would also pass for a list, as `101,103` would.
/// No one lists `000` as a number.
pub(crate) fn could_be_list(text: &str) -> bool {
    if text.is_ascii() && !text.contains(',') {
        return false;
    }
    let text: String = text.chars().map(narrow).collect();
    is_grouped(text.trim_matches(['(', ')', ' ']), ',') && !text.contains(",0")
}

fn decimal(mantissa: &str, exponent: Option<i128>) -> Value {
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if fraction.contains('.') {
        return Err(Points);
    }
    if fraction.contains(',') || whole.contains(',') && !is_grouped(whole, ',') {
        return Err(Comma);
    }
    if exponent.is_none() && is_grouped(mantissa, '.') {
        return Err(AmbiguousPoint);
    }
    if [whole, fraction].iter().any(|part| part.starts_with('_') || part.ends_with('_')) {
        return Err(NotANumber);
    }

    // The value is the significant digits times a power of ten, and it is whole just when that power is.
    let all: String = mantissa.chars().filter(char::is_ascii_digit).collect();
    let significant = all.trim_end_matches('0');
    if significant.is_empty() {
        return Ok(I256::ZERO);
    }
    let trailing_zeros = all.len() - significant.len();
    let decimal_places = fraction.chars().filter(char::is_ascii_digit).count();
    let power = exponent.unwrap_or(0).saturating_add(trailing_zeros as i128 - decimal_places as i128);
    if power < 0 {
        return Err(Fraction);
    }
    let power = u32::try_from(power).map_err(|_| TooLarge)?;
    let scale = I256::new(10).checked_pow(power).ok_or(TooLarge)?;
    digits(significant, 10)?.checked_mul(scale).ok_or(TooLarge)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn edges_of_the_grammar() {
        let cases = [
            ("1500e-2", Ok(15)),
            ("97.0", Ok(97)),
            ("２＾５－１", Ok(31)),
            ("0e99999999999", Ok(0)),
            ("1^(10^30)", Ok(1)),
            ("(-1)^(10^30+1)+1", Ok(0)),
            ("2**3**2*2", Ok(1024)),
            ("\u{a0}+7 ", Ok(7)),
            ("1.8446744073709551615e19", Ok(u64::MAX.into())),
            ("2^128-1", Ok(u128::MAX)),
            ("2^200-2^200+3.4e38", Ok(34 * 10_u128.pow(37))),
            ("2^128", Err(TooLarge)),
            ("2^255-2^255", Err(TooLarge)),
            ("1e99999999999", Err(TooLarge)),
            ("-2^2", Err(Negative)),
            ("2^-1", Err(Fraction)),
            ("1.000", Err(AmbiguousPoint)),
            ("0,123", Err(Comma)),
            ("1..100", Err(Range)),
        ];
        for (text, expected) in cases {
            assert_eq!(parse(text), expected, "{text}");
        }
        for text in ["", ".", "e5", "1e", "0x", "1_", "(1", "1)", "1 2", "1k", "1.5k", "2*", "٣", "1e1.5"] {
            assert_eq!(parse(text), Err(NotANumber), "{text}");
        }
    }

    #[test]
    fn limits_are_where_they_are_stated() {
        let nested = |depth| parse(&format!("{}7{}", "(".repeat(depth), ")".repeat(depth)));
        assert_eq!([nested(50), nested(51), parse(&"-".repeat(999))], [Ok(7), Err(TooDeep), Err(TooDeep)]);
        assert_eq!([1000, 1001].map(|len| parse(&"0".repeat(len))), [Ok(0), Err(TooLong)]);
    }

    proptest! {
        #![proptest_config(primeroll_testkit::seeded(5000))]

        #[test]
        fn spellings_of_one_number_agree(n in primeroll_testkit::awkward(u64::MAX)) {
            for text in [format!("{n:e}"), format!("{n:#x}"), format!("2^64 - 1 - {}", u64::MAX - n), format!("{n}00e-2")] {
                prop_assert_eq!(parse_word(&text), Ok(n), "{}", text);
            }
        }

        #[test]
        fn brackets_change_nothing(text in "[-+*^(). ,_ex0-9]{1,14}") {
            if let Ok(value) = parse(&text) {
                prop_assert_eq!(parse(&format!("({text})")), Ok(value));
            }
        }
    }
}
