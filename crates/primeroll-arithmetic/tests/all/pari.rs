//! Seeded windows against PARI. These are in the slow tier, and need `gp` on the path.

use std::io::Write;
use std::process::{Command, Stdio};

use primeroll_arithmetic::*;
use primeroll_testkit::{ranges, seeded};
use proptest::prelude::*;

use crate::common::{Field, collect, span};

/// The integers that `gp` prints for `script`.
fn pari(script: &str) -> Vec<i128> {
    let mut command = Command::new("gp");
    command.args(["-q", "-f", "-s", "128M"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut gp = command.spawn().expect("PARI's gp is installed");
    writeln!(gp.stdin.take().unwrap(), "{script}").unwrap();
    let output = String::from_utf8(gp.wait_with_output().unwrap().stdout).unwrap();
    output.split_whitespace().map(|word| word.parse().expect("gp prints only numbers")).collect()
}

/// Each function in PARI's words, for an integer `n` from 1 with the factorisation `f`.
const FORMULAS: [(&str, &str); 10] = [
    ("moebius", "moebius(f)"),
    ("liouville", "(-1)^bigomega(f)"),
    ("omega", "omega(f)"),
    ("big-omega", "bigomega(f)"),
    ("square-free", "issquarefree(f)"),
    ("totient", "eulerphi(f)"),
    ("divisor-count", "numdiv(f)"),
    ("divisor-sum", "sigma(f)"),
    ("smallest-prime-factor", "if(n > 1, f[1, 1], 1)"),
    ("largest-prime-factor", "if(n > 1, f[#f~, 1], 1)"),
];

/// `table` has a row of [`FORMULAS`] for each integer of `span`.
fn agrees<F: ArithmeticFunction>(span: Span, table: &[i128], _: Field<F>) {
    let column = FORMULAS.iter().position(|&(name, _)| name == F::NAME).unwrap();
    let found = collect(&mut BlockSieve::<F>::new(None).with_method(Method::Sieve), span);
    let expected = table.iter().copied().skip(column).step_by(FORMULAS.len());
    assert!(found.into_iter().map(F::widen).eq(expected), "{} {span:?}", F::NAME);
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 20, ..seeded(30) })]

    #[test]
    #[ignore = "slow, and needs PARI"]
    fn windows_have_the_same_values(last in (any::<u64>(), 4..48).prop_map(|(bits, shift)| (bits | 1 << 63) >> shift)) {
        let span = Span { first: last - 20_000, last };
        let prints = FORMULAS.map(|(_, formula)| format!("print({formula})")).join("; ");
        let table = pari(&format!("for(n = {}, {last}, f = factor(n); {prints})", span.first));
        for_each_function!(agrees(span, &table));
    }

    #[test]
    #[ignore = "slow, and needs PARI"]
    fn windows_have_the_same_smooth_numbers(range in ranges(u64::MAX, 20_000), bits in 1..40_u32, seed: u64) {
        let (Span { first, last }, bound) = (span(&range), 1 + seed % (1_u64 << bits));
        let script = format!("for(n = max({first}, 1), {last}, if(n == 1 || vecmax(factor(n)[, 1]) <= {bound}, print(n)))");
        prop_assert!(smooth_numbers(bound, range).map(i128::from).eq(pari(&script)));
    }
}
