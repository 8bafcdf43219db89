//! Writing results as text, fast enough to keep up with the sieve.

use primeroll::Total;

use crate::number::Number;

/// The last four digits of every number, then a line end.
static ENDINGS: [[u8; 5]; 10_000] = {
    let mut endings = [[b'\n'; 5]; 10_000];
    let mut n = 0;
    while n < endings.len() {
        let mut place = 0;
        while place < 4 {
            endings[n][3 - place] = b'0' + (n / 10_usize.pow(place as u32) % 10) as u8;
            place += 1;
        }
        n += 1;
    }
    endings
};

/// Most numbers fit a word, which formats faster.
#[inline]
fn push_number(out: &mut Vec<u8>, n: impl Into<Number>) {
    let (n, mut buffer) = (n.into(), itoa::Buffer::new());
    let digits = match u64::try_from(n) {
        Ok(word) => buffer.format(word),
        Err(_) => buffer.format(n),
    };
    out.extend_from_slice(digits.as_bytes());
}

/// Writes a line with one number.
pub(crate) fn push_line(out: &mut Vec<u8>, n: impl Into<Number>) {
    push_number(out, n);
    out.push(b'\n');
}

/// Writes one number on each line. Neighbours share all but their last four digits, so those are formatted once.
pub(crate) fn push_lines(out: &mut Vec<u8>, mut numbers: &[u64]) {
    const LONGEST_LINE: usize = 21;
    while let Some(&first) = numbers.first() {
        let base = first - first % 10_000;
        let run_len = numbers.iter().take_while(|&&n| n >= base && n - base < 10_000).count();
        let run = &numbers[..run_len];
        numbers = &numbers[run_len..];
        if base == 0 {
            for &n in run {
                push_line(out, n);
            }
            continue;
        }
        let mut buffer = itoa::Buffer::new();
        let mut leading = [0; 16];
        let digits = buffer.format(base / 10_000).as_bytes();
        leading[..digits.len()].copy_from_slice(digits);

        // Copies of a fixed size are single instructions. What one writes too much, the next overwrites.
        let mut at = out.len();
        out.resize(at + run.len() * (digits.len() + 5) + LONGEST_LINE, 0);
        for &n in run {
            let line = &mut out[at..at + LONGEST_LINE];
            line[..16].copy_from_slice(&leading);
            line[digits.len()..][..5].copy_from_slice(&ENDINGS[(n - base) as usize]);
            at += digits.len() + 5;
        }
        out.truncate(at);
    }
}

/// Writes a line such as `(5, 7, 11)`.
pub(crate) fn push_group(out: &mut Vec<u8>, members: impl Iterator<Item = Number>) {
    for (index, member) in members.enumerate() {
        out.extend_from_slice(if index == 0 { b"(" } else { b", " });
        push_number(out, member);
    }
    out.extend_from_slice(b")\n");
}

/// Writes a line such as `"5"`, or for a group `["5","7","11"]`.
pub(crate) fn push_json(out: &mut Vec<u8>, members: impl Iterator<Item = Number>, is_group: bool) {
    out.extend_from_slice(if is_group { b"[" } else { b"" });
    for (index, member) in members.enumerate() {
        out.extend_from_slice(if index == 0 { b"\"" } else { b",\"" });
        push_number(out, member);
        out.push(b'"');
    }
    out.extend_from_slice(if is_group { b"]\n" } else { b"\n" });
}

/// Writes a line such as `5<tab>-1`, or as JSON `{"n":"5","value":"-1"}`.
pub(crate) fn push_value(out: &mut Vec<u8>, n: Number, value: Total, json: bool) {
    let [before, between, after] = if json { [r#"{"n":""#, r#"","value":""#, "\"}\n"] } else { ["", "\t", "\n"] };
    out.extend_from_slice(before.as_bytes());
    push_number(out, n);
    out.extend_from_slice(between.as_bytes());
    match value.to_i128().and_then(|value| i64::try_from(value).ok()) {
        Some(word) => out.extend_from_slice(itoa::Buffer::new().format(word).as_bytes()),
        None => out.extend_from_slice(value.to_string().as_bytes()),
    }
    out.extend_from_slice(after.as_bytes());
}

/// Writes a line such as `7: prime`.
pub(crate) fn push_primality(out: &mut Vec<u8>, n: Number, is_prime: bool) {
    push_number(out, n);
    out.extend_from_slice(if is_prime { b": prime\n" } else { b": not prime\n" });
}

/// Writes a line such as `12: 2 2 3` or `12: 2^2 3`.
pub(crate) fn push_factors<N: Copy + Into<Number>>(
    out: &mut Vec<u8>,
    n: N,
    factors: impl Iterator<Item = (N, u32)>,
    exponents: bool,
) {
    push_number(out, n);
    out.push(b':');
    for (prime, exponent) in factors {
        if exponents && exponent > 1 {
            out.push(b' ');
            push_number(out, prime);
            out.push(b'^');
            push_number(out, exponent);
        } else {
            for _ in 0..exponent {
                out.push(b' ');
                push_number(out, prime);
            }
        }
    }
    out.push(b'\n');
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(primeroll_testkit::seeded(500))]

        #[test]
        fn lines_are_plain_decimal(seeds in proptest::collection::vec(primeroll_testkit::awkward(u64::MAX), 0..9), power in 0..20_u32) {
            let around = |n: u64| [n, n.saturating_sub(1), n.saturating_add(1)];
            let numbers: Vec<u64> = seeds.into_iter().chain([10_u64.pow(power)]).flat_map(around).collect();
            let mut out = Vec::new();
            super::push_lines(&mut out, &numbers);
            prop_assert_eq!(String::from_utf8(out).unwrap(), numbers.iter().map(|n| format!("{n}\n")).collect::<String>());
        }
    }
}
