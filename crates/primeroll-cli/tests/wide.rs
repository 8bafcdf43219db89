//! The commands above 2^64, and across it.

mod common;

use common::{assert_fails, primeroll, printed};
use tempfile::tempdir;

const ACROSS: &str = "2^64-100 2^64+100";

/// The primes of that range.
fn primes_across() -> Vec<u128> {
    [-95, -83, -59, 13, 37, 51, 81, 93].iter().map(|offset| (1_u128 << 64).wrapping_add_signed(*offset)).collect()
}

fn lines<'a>(primes: impl Iterator<Item = &'a u128>) -> String {
    primes.map(|prime| format!("{prime}\n")).collect()
}

#[test]
fn every_command_crosses_the_top_of_u64() {
    let primes = primes_across();
    for options in ["--threads 1", "--threads 3", "--probable"] {
        let run = |job: &str| printed(&mut primeroll(&format!("{job} {options}")));
        assert_eq!(run(&format!("list {ACROSS}")), lines(primes.iter()));
        assert_eq!(run(&format!("list {ACROSS} --reverse")), lines(primes.iter().rev()));
        assert_eq!(run(&format!("list {ACROSS} --mod 4 --residue 1")), lines(primes.iter().filter(|&p| p % 4 == 1)));
        assert_eq!(run(&format!("list {ACROSS} --pattern 0,72")), format!("({}, {})\n", primes[2], primes[3]));
        assert_eq!(run(&format!("count {ACROSS} --check")), "8\n");
        assert_eq!(run(&format!("sum {ACROSS}")), format!("{}\n", primes.iter().sum::<u128>()));
        assert_eq!(
            run(&format!("gaps {ACROSS}")),
            format!("12\t{}\n24\t{}\n72\t{}\n", primes[0], primes[1], primes[2])
        );
        assert_eq!(run("nth 5 --after 2^64-100"), format!("{}\n", primes[4]));
    }
}

#[test]
fn a_sum_passes_u128() {
    assert_eq!(printed(&mut primeroll("sum 2^128-200 2^128-1")), "680564733841876926926749214863536422580\n");
}

#[test]
fn shards_merge_across_the_top_of_u64() {
    for task in ["count", "sum", "gaps"] {
        let (job, directory) = (format!("{task} 2^64-1e5 2^64+1e5"), tempdir().unwrap());
        for index in 0..3 {
            printed(primeroll(&format!("{job} --shard {index}/3 --state")).arg(directory.path()));
        }
        assert_eq!(printed(primeroll("merge").arg(directory.path())), printed(&mut primeroll(&job)));
    }
}

#[test]
fn proved_and_probable_work_never_mix() {
    let (job, directory) = ("count 1e30 --dist 1e4 --json", tempdir().unwrap());
    let first = printed(primeroll(&format!("{job} --probable --shard 0/2 --state")).arg(directory.path()));
    assert!(first.contains(r#""certainty":"probable""#), "{first}");
    assert!(printed(&mut primeroll(job)).contains(r#""certainty":"proved""#));
    for shard in ["0/2", "1/2"] {
        assert_fails(primeroll(&format!("{job} --shard {shard} --state")).arg(directory.path()), 1, "probable");
    }
}

#[test]
fn what_is_out_of_reach_is_refused_with_its_limit() {
    for job in ["count 1e24+1", "nth 1e23", "count 1e30 --dist 9 --engine combinatorial"] {
        assert_fails(&mut primeroll(job), 2, "1e24");
    }
    assert_fails(&mut primeroll("sum 1e21"), 2, "2^64");
    for engine in ["rolling", "atkin", "incremental-atkin", "incremental-eratosthenes"] {
        assert_fails(&mut primeroll(&format!("list {ACROSS} --engine {engine}")), 2, "2^64");
    }
}
