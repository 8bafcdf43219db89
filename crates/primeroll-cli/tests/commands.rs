//! The command-line contract.

mod common;

use std::io::Read;

use common::{assert_fails, primeroll, printed};
use primeroll_testkit::cases;

fn output(arguments: &str) -> String {
    printed(&mut primeroll(arguments))
}

#[test]
fn commands_print_what_the_contract_says() {
    let cases = [
        ("count 10 20", "4\n"),
        ("count 11 --dist 2", "2\n"),
        ("list 10", "2\n3\n5\n7\n"),
        ("list 10 --reverse --take 3", "7\n5\n3\n"),
        ("list --from 8 --reverse", "7\n5\n3\n2\n"),
        ("list --from 2^64-80", "18446744073709551557\n"),
        ("list --from 0 --take 0", ""),
        ("list 13 --tuplet 3", "(5, 7, 11)\n(7, 11, 13)\n"),
        ("list --from 0 --pattern 0,2,4", "(3, 5, 7)\n"),
        ("list 40 --mod 10 --residue 17", "7\n17\n37\n"),
        ("list 7 --tuplet 2 --format u64le --take 1", "\x03\0\0\0\0\0\0\0\x05\0\0\0\0\0\0\0"),
        ("count 2^64-1 --mod 2^64-2 --residue 7", "1\n"),
        ("sum 1e10", "2220822432581729238\n"),
        ("list 2^64-80 2^64+20", "18446744073709551557\n18446744073709551629\n"),
        ("list --from 2^64+20 --reverse --take 2", "18446744073709551629\n18446744073709551557\n"),
        ("list --from 2^128-170", "340282366920938463463374607431768211297\n"),
        ("list --from 1e20 --tuplet 2 --take 1", "(100000000000000000391, 100000000000000000393)\n"),
        ("list 2 --format u128le", "\u{2}\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"),
        ("next 2^64-59", "18446744073709551629\n"),
        ("prev 2^128-1 --probable", "340282366920938463463374607431768211297\n"),
        ("nth 2 --after 2^64-60", "18446744073709551629\n"),
        ("count 1e20 --dist 1000 --probable", "24\n"),
        (
            "factor -h --range 2^64-1 2^64",
            "18446744073709551615: 3 5 17 257 641 65537 6700417\n18446744073709551616: 2^64\n",
        ),
        ("factor 2^64+1", "18446744073709551617: 274177 67280421310721\n"),
        ("sum 2^64-90 2^64-1", "36893488147419103090\n"),
        ("gaps 24 36", "2\t29\n"),
        ("nth 3 --after 5", "13\n"),
        ("is-prime 0 2 2^64-59", "0: not prime\n2: prime\n18446744073709551557: prime\n"),
        ("factor --exponents 12 1 0", "12: 2^2 3\n1:\n0:\n"),
        ("factor --range 0 4", "0:\n1:\n2: 2\n3: 3\n4: 2 2\n"),
    ];
    for (arguments, expected) in cases {
        assert_eq!(output(arguments), expected, "{arguments}");
    }
    assert!(output("gaps 1e9").ends_with("\n282\t436273009\n"));
    assert_eq!(output("list --from 0 --take 1e6 --threads 3").lines().enumerate().last(), Some((999_999, "15485863")));
}

#[test]
fn numbers_are_read_as_the_table_says() {
    for (typed, meaning) in cases::numbers() {
        match meaning {
            Ok(n) => assert!(printed(primeroll("is-prime").arg(typed)).starts_with(&format!("{n}: ")), "{typed}"),
            Err(cause) => ["count", "list --from", "factor", "nth"]
                .into_iter()
                .for_each(|command| assert_fails(primeroll(command).arg(typed), 2, cause)),
        }
    }
}

#[test]
fn factors_are_gnu_factors() {
    for line in cases::FACTORS.lines() {
        let n = line.split(':').next().unwrap();
        assert_eq!(
            [format!("factor {n}"), format!("factor --range {n} {n}")].map(|command| output(&command)),
            [(); 2].map(|()| format!("{line}\n"))
        );
    }
}

#[test]
fn output_depends_on_no_engine_thread_count_or_simd_level() {
    for command in ["list 1e9 --dist 2e6", "gaps 2e6", "count 2e6 --tuplet 2"] {
        let expected = output(command);
        for engine in ["eratosthenes", "rolling", "atkin", "incremental-atkin", "incremental-eratosthenes"] {
            for (threads, level) in [(1, "portable"), (2, "avx2"), (5, "avx512")] {
                let mut run = primeroll(&format!("{command} --engine {engine} --threads {threads}"));
                assert!(printed(run.env("PRIMEROLL_SIMD", level)) == expected, "{run:?}");
            }
        }
    }
    assert!(printed(primeroll("info").env("PRIMEROLL_SIMD", "portable")).contains("SIMD level: portable"));
    assert_fails(primeroll("count 9").env("PRIMEROLL_SIMD", "sse"), 2, "portable, neon, avx2 or avx512");
}

#[test]
fn failures_have_their_status_and_cause() {
    let cases = [
        ("count 9 8", 2, "START (9) is above STOP (8)"),
        ("factor --range 9 8", 2, "above STOP"),
        ("count 2^128-1 --dist 1", 2, "above 2^128-1"),
        ("count 1e24+1", 2, "stops at 1e24"),
        ("nth 1e23", 2, "stops at 1e24"),
        ("count 9 --pattern 0,2^64", 2, "above 2^64-1"),
        ("list 2^64-99 2^64 --format u64le", 2, "u128le"),
        ("list 2^64-99 2^64 --engine rolling", 2, "stops at 2^64"),
        ("count 1 2 --dist 1", 2, "cannot be used with"),
        ("list", 2, "required"),
        ("list 9 --from 2", 2, "cannot be used with"),
        ("count 9 --tuplet 7", 2, "2 to 6"),
        ("count 9 --tuplet 2 --pattern 0,2", 2, "cannot be used with"),
        ("count 9 --pattern 0,6,2", 2, "must ascend"),
        ("count 9 --mod 0 --residue 0", 2, "must not be 0"),
        ("sum 9 --mod 4", 2, "--residue"),
        ("list 9 --mod 4", 2, "--residue"),
        ("gaps 9 --mod 4", 2, "--residue"),
        ("count 9 --mod 0", 2, "must not be 0"),
        ("count 9 --mod 2^70", 2, "million rows"),
        ("count 9 --mod 5000 --engine combinatorial", 2, "4096"),
        ("count 9 --threads 0", 2, "from 1 to"),
        ("count 9 --shard 2/2", 2, "no shard 2 of 2"),
        ("count 9 --save-every 1", 2, "--state"),
        ("nth 0", 2, "numbered from 1"),
        ("nth 9 --after 2^128-200", 1, "fewer than"),
        ("next 2^128-159", 1, "above 2^128-1"),
        ("prev 2", 1, "no prime below 2"),
        ("count 9 --memory-limit 1K", 1, "only 1024"),
        ("factor --range 0 9 --memory-limit 1K", 1, "only 1024"),
        ("merge no-such-directory", 1, "no-such-directory"),
    ];
    for (arguments, status, cause) in cases {
        assert_fails(&mut primeroll(arguments), status, cause);
    }
}

#[test]
fn a_closed_pipe_ends_it_silently() {
    for arguments in ["list --from 0", "factor --range 1 1e15"] {
        let mut child = primeroll(arguments).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut vec![0; 10_000_000]).unwrap();
        let output = child.wait_with_output().unwrap();
        // On a slow machine the range has had the time to say how long it would take.
        let stderr = String::from_utf8(output.stderr).unwrap();
        let complaint = stderr.lines().find(|line| !line.starts_with("note: this job will take"));
        assert_eq!((output.status.code(), complaint), (Some(0), None));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn other_write_errors_are_reported() {
    for arguments in
        ["count 9", "list --from 0", "list 9 --format u64le", "factor 9", "completions bash", "man", "--help"]
    {
        assert_fails(primeroll(arguments).stdout(std::fs::File::create("/dev/full").unwrap()), 1, "No space left");
    }
}

#[test]
fn sums_and_gaps_take_a_selection_and_a_progression_any_modulus_or_residue() {
    let cases = [
        ("sum 50 --mod 10 --residue 7", "108\n"),
        ("sum 50 --mod 10 --residue -3", "108\n"),
        ("sum 50 --mod 10 --residue -2^5-1", "108\n"),
        ("count 50 --mod 7 --residue -7", "1\n"),
        ("count 100 --mod 4 --residue 1 --engine combinatorial", "11\n"),
        ("count 20 --mod 4 --every 10", "10\t1\t1\n10\t2\t1\n10\t3\t2\n20\t1\t3\n20\t2\t1\n20\t3\t4\n"),
        (
            "count 20 --mod 4 --every 10 --engine combinatorial",
            "10\t1\t1\n10\t2\t1\n10\t3\t2\n20\t1\t3\n20\t2\t1\n20\t3\t4\n",
        ),
        ("count 20 --mod 22 --residue 11 --every 10", "10\t0\n20\t1\n"),
        ("count 100 --mod 10", "1\t5\n2\t1\n3\t7\n5\t1\n7\t6\n9\t5\n"),
        ("gaps 50 --tuplet 2", "2\t3\n6\t5\n12\t17\n"),
        ("list 2^127 --mod 2^127 --residue -1", "170141183460469231731687303715884105727\n"),
        ("list 1e22 --mod 2^68 --residue 1", "9149585060559937601537\n"),
    ];
    for (job, expected) in cases {
        assert_eq!(printed(&mut primeroll(job)), expected, "{job}");
    }
    assert_fails(&mut primeroll("count 50 --mod 0 --residue -1"), 2, "not be 0");
    assert_fails(&mut primeroll("count 50 --shard 1/4/2"), 2, "one slash");
}

#[test]
fn tables_of_gaps_and_running_totals() {
    let cases = [
        ("gaps 30 --all", "1\t1\t2\n2\t4\t3\n4\t3\t7\n6\t1\t23\n"),
        ("count 25 --every 10", "10\t4\n20\t8\n25\t9\n"),
        ("count 10 20 --every 10 --check", "10\t0\n20\t4\n"),
        ("count 0 --every 10", "0\t0\n"),
        ("count 14 --tuplet 2 --every 6", "6\t1\n12\t2\n14\t3\n"),
        ("sum 4 --of moebius --every 1", "1\t1\n2\t0\n3\t-1\n4\t-1\n"),
    ];
    for (job, expected) in cases {
        assert_eq!(printed(&mut primeroll(job)), expected, "{job}");
    }
    let json = printed(&mut primeroll("sum 5 --every 9 --json"));
    assert!(json.contains(r#""result":{"sum-every-9":[{"x":"5","result":"10"}]}"#), "{json}");
    assert_fails(&mut primeroll("count 9 --every 0"), 2, "at least 1");
    assert_fails(&mut primeroll("count 1e18 --every 1e3"), 2, "1000000 lines");
}
