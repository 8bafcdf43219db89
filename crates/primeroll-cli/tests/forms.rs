//! `--forms`, on every command that takes it.

mod common;

use common::{assert_fails, primeroll, printed};
use primeroll_testkit::forms::commands;

fn check_table(is_slow: bool) {
    for (command, line) in commands().filter(|(command, _)| command.contains(" 1e12 ") == is_slow) {
        assert_eq!(printed(&mut primeroll(command)).trim_end(), line, "{command}");
    }
}

#[test]
fn the_published_values_are_printed() {
    check_table(false);
}

#[test]
#[ignore = "slow"]
fn the_largest_published_value_is_printed() {
    check_table(true);
}

#[test]
fn a_list_prints_the_members() {
    let cases = [
        ("list 5 --forms n,2n+1", "(2, 5)\n(3, 7)\n(5, 11)\n"),
        ("list 99 --forms -n+10,n,n,7 --reverse", "(3, 7, 7, 7)\n(5, 5, 5, 7)\n(7, 3, 3, 7)\n"),
        ("list 0 --forms 2n+3,2n+5 --json", "[\"3\",\"5\"]\n"),
        ("list --from 0 --take 1 --forms n+1,2^64n+1", "(13, 221360928884514619393)\n"),
        ("list --from 0 --take 1 --forms n,2n+1 --engine rolling", "(2, 5)\n"),
        ("list --from 0 --forms 2^126n+7", "(7)\n(85070591730234615865843651857942052871)\n"),
        ("list --from 0 --forms n,n+1", "(2, 3)\n"),
        ("list --from 0 --forms 2^62n+2 --format u64le", "\x02\0\0\0\0\0\0\0"),
    ];
    for (command, text) in cases {
        assert_eq!(printed(&mut primeroll(command)), text, "{command}");
    }
}

#[test]
fn finitely_many_matches_are_found_at_once() {
    for engine in ["auto", "atkin"] {
        assert_eq!(printed(&mut primeroll(&format!("sum 1e18 --forms n,2n+1,4n+1 --engine {engine}"))), "3\n");
    }
    assert_eq!(printed(&mut primeroll("sum 1e37 --forms n-1e30,n-1e30+1")), format!("{}\n", 10_u128.pow(30) + 2));
    assert_eq!(printed(&mut primeroll("count 1e37 --forms n,2^100+1")), "0\n");
}

#[test]
fn refusals_name_their_cause() {
    let cases = [
        ("count 9 --forms n^2+1", "must be linear"),
        ("count 9 --forms n,2k+1", "one letter"),
        ("count 9 --forms 7", "must vary"),
        ("count 2^127 --forms n,2n+1", "passes 2^128-1"),
        ("list 2^127 --forms n,2n+1", "passes 2^128-1"),
        ("list 9 --forms 2^64n+1 --format u64le", "u128le"),
        ("count 9 --forms 2^64n+1 --engine atkin", "stops at 2^64"),
        ("count 9 --forms n --tuplet 2", "cannot be used with"),
        ("sum 9 --forms n --of mu", "cannot be used with"),
    ];
    for (command, cause) in cases {
        assert_fails(&mut primeroll(command), 2, cause);
    }
}
