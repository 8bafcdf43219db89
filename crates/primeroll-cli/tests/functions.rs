//! `--of` and `--smooth`.

mod common;

use common::{assert_fails, primeroll, printed};

#[test]
fn functions_and_smooth_numbers_print_as_the_manual_says() {
    let cases = [
        ("list 4 --of moebius", "0\t0\n1\t1\n2\t-1\n3\t-1\n4\t0\n"),
        ("list --from 10 --take 2 --of phi --reverse", "10\t4\n9\t6\n"),
        ("list 2^64 2^64 --of divisor-sum", "18446744073709551616\t36893488147419103231\n"),
        ("list 8 10 --of square-free --engine rolling --shard 1/2", "9\t0\n10\t1\n"),
        ("list 2 2 --of liouville --json", "{\"n\":\"2\",\"value\":\"-1\"}\n"),
        ("list 3 --json", "\"2\"\n\"3\"\n"),
        ("list 5 --tuplet 2 --json", "[\"3\",\"5\"]\n"),
        ("sum 1e4 --of moebius --check", "-23\n"),
        ("sum 1e4 --of largest_prime_factor --engine eratosthenes", "10118281\n"),
        ("count 100 --smooth 7", "46\n"),
        ("count 1e18 --smooth 7", "66061\n"),
        ("count 100 --smooth 0", "1\n"),
        ("list 10 --smooth 3 --reverse", "9\n8\n6\n4\n3\n2\n1\n"),
        ("list --from 1e30 --take 1 --smooth 5", "1000000000000000000000000000000\n"),
    ];
    for (job, expected) in cases {
        assert_eq!(printed(&mut primeroll(job)), expected, "{job}");
    }
    assert!(printed(&mut primeroll("sum 10 --of moebius --json")).contains(r#""result":{"sum-of-moebius":"-1"}"#));
}

#[test]
fn what_has_no_meaning_is_refused_with_its_reason() {
    let cases = [
        ("sum 9 --of zeta", "largest-prime-factor"),
        ("sum 9 --of omega --tuplet 2", "cannot be used with"),
        ("count 9 --smooth 7 --mod 4 --residue 1", "cannot be used with"),
        ("count 9 --of omega", "sum --of"),
        ("list 9 --of omega --format u64le", "only as text"),
        ("list 9 --of omega --engine atkin", "only primes"),
    ];
    for (job, cause) in cases {
        assert_fails(&mut primeroll(job), 2, cause);
    }
}
