//! Writing results as text, fast enough to keep up with the sieve.

use primeroll::Factorization;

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

fn push_number(out: &mut Vec<u8>, n: u64) {
    out.extend_from_slice(itoa::Buffer::new().format(n).as_bytes());
}

/// Writes one number on each line. Neighbours share all but their last four digits, so those are formatted once.
pub(crate) fn push_lines(out: &mut Vec<u8>, mut numbers: &[u64]) {
    const LONGEST_LINE: usize = 21;
    while let Some(&first) = numbers.first() {
        let base = first - first % 10_000;
        let run;
        (run, numbers) = numbers
            .split_at(numbers.iter().take_while(|&&n| n.checked_sub(base).is_some_and(|low| low < 10_000)).count());
        if base == 0 {
            for &n in run {
                push_number(out, n);
                out.push(b'\n');
            }
            continue;
        }
        let (mut buffer, mut leading) = (itoa::Buffer::new(), [0; 16]);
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
pub(crate) fn push_group(out: &mut Vec<u8>, members: impl Iterator<Item = u64>) {
    for (index, member) in members.enumerate() {
        out.extend_from_slice(if index == 0 { b"(" } else { b", " });
        push_number(out, member);
    }
    out.extend_from_slice(b")\n");
}

/// Writes a line such as `12: 2 2 3` or `12: 2^2 3`. `None` stands for 0.
pub(crate) fn push_factors(out: &mut Vec<u8>, integer: Option<&Factorization>, exponents: bool) {
    push_number(out, integer.map_or(0, Factorization::value));
    out.push(b':');
    integer.into_iter().flat_map(Factorization::factors).for_each(|(prime, exponent)| {
        for _ in 0..if exponents { 1 } else { exponent } {
            out.push(b' ');
            push_number(out, prime);
        }
        if exponents && exponent > 1 {
            out.push(b'^');
            push_number(out, exponent.into());
        }
    });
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
