//! Reading a number as people type it, exactly: `1e10`, `2.5e9`, `2^64 - 59`, `1,000,000`, `0xFF`, `7#+1`, `M61`.

use ethnum::I256;

/// A number that a user gives.
pub(crate) type Number = u128;

/// A number that may be below zero. Zero itself is not negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Signed {
    pub(crate) is_negative: bool,
    pub(crate) magnitude: u128,
}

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
    #[error("negative, and below -(2^128-1)")]
    TooSmall,
    #[error("not a whole number")]
    Fraction,
    #[error("division by zero")]
    ZeroDivisor,
    #[error("a negative number has no factorial or primorial")]
    NegativeOperand,
    #[error("a space cannot mark thousands; leave it out, or use _")]
    Spaces,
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

pub(crate) fn parse_signed(text: &str) -> Result<Signed, NumberError> {
    if is_too_long(text) {
        return Err(TooLong);
    }
    if let Ok(magnitude) = text.parse() {
        return Ok(Signed { is_negative: false, magnitude });
    }
    let text: String = text.chars().map(narrow).collect();
    if text.contains("..") {
        return Err(Range);
    }
    let mut parser = Parser { rest: &text, depth: 0 };
    let value = parser.sum()?;
    if !parser.rest.trim().is_empty() {
        let spaced = text.trim().replace(char::is_whitespace, " ");
        return Err(if is_grouped(&spaced, ' ') { Spaces } else { NotANumber });
    }
    let is_negative = value < 0;
    let magnitude = value.unsigned_abs().try_into().map_err(|_| if is_negative { TooSmall } else { TooLarge })?;
    Ok(Signed { is_negative, magnitude })
}

pub(crate) fn parse(text: &str) -> Result<Number, NumberError> {
    let Signed { is_negative, magnitude } = parse_signed(text)?;
    if is_negative { Err(Negative) } else { Ok(magnitude) }
}

/// Reads the value of an option that must fit `u64`.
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
        loop {
            value = if self.eat("*") {
                value.checked_mul(self.signed()?).ok_or(TooLarge)?
            } else if self.eat("/") {
                exact_quotient(value, self.signed()?)?
            } else {
                return Ok(value);
            };
        }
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
        let base = self.suffixed()?;
        if self.eat("^") || self.eat("**") { raise(base, self.signed()?) } else { Ok(base) }
    }

    /// No space may come before the mark, as a `#` would then begin a comment.
    fn suffixed(&mut self) -> Value {
        let value = self.atom()?;
        match self.take_while(|c| c == '!' || c == '#') {
            "" => Ok(value),
            _ if value < 0 => Err(NegativeOperand),
            "#" => primorial(value),
            marks if marks.contains('#') => Err(NotANumber),
            marks => multifactorial(value, marks.len() as u32),
        }
    }

    /// The number that `M13` or `M(13)` names, from just after the `M`.
    fn mersenne(&mut self) -> Value {
        let exponent = if self.rest.starts_with('(') {
            self.atom()?
        } else {
            digits(self.take_while(|c| c.is_ascii_digit()), 10)?
        };
        Ok(raise(I256::new(2), exponent)? - 1)
    }

    fn atom(&mut self) -> Value {
        if self.eat("M") {
            return self.mersenne();
        }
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

fn raise(base: I256, exponent: I256) -> Value {
    if exponent < 0 {
        return Err(Fraction);
    }
    // Past 256 only the exponent's parity matters: the base is 0, 1 or -1, or the power is too large.
    base.checked_pow(exponent.min(exponent % 2 + 256).as_u32()).ok_or(TooLarge)
}

fn exact_quotient(dividend: I256, divisor: I256) -> Value {
    if divisor == 0 {
        return Err(ZeroDivisor);
    }
    let quotient = dividend.checked_div(divisor).ok_or(TooLarge)?;
    if quotient * divisor == dividend { Ok(quotient) } else { Err(Fraction) }
}

/// n (n - step) (n - 2 step) and so on, as in `7!` and `7!!`. A large `n` overflows within a few factors.
fn multifactorial(n: I256, step: u32) -> Value {
    let mut product = I256::ONE;
    let mut factor = n;
    while factor > 1 {
        product = product.checked_mul(factor).ok_or(TooLarge)?;
        factor -= I256::from(step);
    }
    Ok(product)
}

/// The product of the primes up to `n`. It overflows before the prime 200, however large `n` is.
fn primorial(n: I256) -> Value {
    let candidates = (2_u32..).take_while(|&candidate| I256::from(candidate) <= n);
    let mut primes = candidates.filter(|&candidate| (2..candidate).all(|divisor| candidate % divisor != 0));
    primes.try_fold(I256::ONE, |product, prime| product.checked_mul(prime.into()).ok_or(TooLarge))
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
            ("1\u{a0}000\u{a0}003", Err(Spaces)),
            ("12 345", Err(Spaces)),
        ];
        for (text, expected) in cases {
            assert_eq!(parse(text), expected, "{text}");
        }
        for text in ["", ".", "e5", "1e", "0x", "1_", "(1", "1)", "1 2", "1k", "1.5k", "2*", "٣", "1e1.5"] {
            assert_eq!(parse(text), Err(NotANumber), "{text}");
        }
    }

    #[test]
    fn forms_of_record_lists() {
        let cases = [
            ("0! + 1! + 0# + 1#", Ok(4)),
            ("34!", Ok(295_232_799_039_604_140_847_618_609_643_520_000_000)),
            ("57!/56!", Ok(57)),
            ("7!! + 8!!!", Ok(105 + 80)),
            ("(3!)!", Ok(720)),
            ("2^3! + 3!^2", Ok(64 + 36)),
            ("10#", Ok(210)),
            ("101#", Ok(232_862_364_358_497_360_900_063_316_880_507_363_070)),
            ("191#/181#", Ok(191)),
            ("24/4/2*5", Ok(15)),
            ("-6 / -3", Ok(2)),
            ("M11/23", Ok(89)),
            ("M(M3)", Ok(127)),
            ("M128", Ok(u128::MAX)),
            ("7/2*2", Err(Fraction)),
            ("0/0", Err(ZeroDivisor)),
            ("-3!", Err(Negative)),
            ("(-3)!", Err(NegativeOperand)),
            ("(-3)#", Err(NegativeOperand)),
            ("(-2^254*2)/-1", Err(TooLarge)),
        ];
        for (text, expected) in cases {
            assert_eq!(parse(text), expected, "{text}");
        }
        for text in ["35!", "58!/57!", "103#", "193#/191#", "1e70!", "1e70!!", "1e70#", "M129", "M82589933"] {
            assert_eq!(parse(text), Err(TooLarge), "{text}");
        }
        for text in ["M", "M 13", "m13", "MM3", "M1e1", "M1.5", "7 #", "7##", "3!#", "7!3", "!7", "6//2", "6/"] {
            assert_eq!(parse(text), Err(NotANumber), "{text}");
        }
    }

    #[test]
    fn a_signed_number_keeps_its_magnitude() {
        for (text, is_negative, magnitude) in
            [("7", false, 7), ("-1", true, 1), ("-0", false, 0), ("1-2^128", true, u128::MAX)]
        {
            assert_eq!(parse_signed(text), Ok(Signed { is_negative, magnitude }), "{text}");
        }
        assert_eq!(["-2^128", "2^128"].map(parse_signed), [Err(TooSmall), Err(TooLarge)]);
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
        fn brackets_change_nothing(text in "[-+*/^!#M(). ,_ex0-9]{1,14}") {
            if let Ok(value) = parse(&text) {
                prop_assert_eq!(parse(&format!("({text})")), Ok(value));
            }
        }
    }
}
