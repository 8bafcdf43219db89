//! The combinatorial engine, `--split terms` and `--check`.

mod common;

use common::{assert_fails, primeroll, printed};
use tempfile::tempdir;

#[test]
fn counts_sums_and_nth_primes_come_from_zero() {
    for options in ["", "--engine combinatorial --threads 3", "--check"] {
        let run = |job: &str| printed(&mut primeroll(&format!("{job} {options}")));
        assert_eq!(run("count 1e12"), "37607912018\n");
        assert_eq!(run("count 1e12 1e13"), "308457624821\n");
        assert_eq!(run("sum 1e12"), "18435588552550705911377\n");
        assert_eq!(run("nth 1e10"), "252097800623\n");
    }
}

#[test]
fn the_combinatorial_engine_names_one_that_can_do_what_it_cannot() {
    for job in ["list 100", "list 100 --take 0", "gaps 100", "count 100 --tuplet 2", "sum 100 --mod 4 --residue 1"] {
        assert_fails(&mut primeroll(&format!("{job} --engine combinatorial")), 2, "eratosthenes");
    }
}

#[test]
fn shares_of_the_terms_print_nothing_and_merge_to_the_answer() {
    let directory = tempdir().unwrap();
    for (index, level) in ["portable", "avx2", "avx512"].into_iter().enumerate() {
        let mut shard = primeroll(&format!("count 1e13 --split terms --shard {index}/3 --threads {}", index + 1));
        assert_eq!(printed(shard.arg("--state").arg(directory.path()).env("PRIMEROLL_SIMD", level)), "");
    }
    assert_eq!(printed(primeroll("merge").arg(directory.path())), "346065536839\n");
    assert_eq!(printed(primeroll("merge --json").arg(directory.path())), printed(&mut primeroll("count 1e13 --json")));
}

#[test]
fn a_split_by_terms_needs_state_and_a_plain_count_or_sum() {
    assert_fails(&mut primeroll("count 1e9 --split terms --shard 0/2"), 2, "--state");
    let directory = tempdir().unwrap();
    for job in ["gaps 100", "count 100 --tuplet 2", "count 100 --engine atkin"] {
        assert_fails(primeroll(&format!("{job} --split terms --state")).arg(directory.path()), 2, "split");
    }
}
