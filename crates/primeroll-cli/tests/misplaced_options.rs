//! An option that is given to the wrong command.

mod common;

use std::collections::{BTreeMap, BTreeSet};

use common::{assert_fails, feed, primeroll, printed};

const COMMANDS: [&str; 11] =
    ["count", "list", "sum", "gaps", "nth", "next", "prev", "is-prime", "factor", "merge", "info"];

/// Each long option, with the commands whose help lists it.
fn owners() -> BTreeMap<String, BTreeSet<&'static str>> {
    let mut owners: BTreeMap<String, BTreeSet<&str>> = BTreeMap::new();
    for command in COMMANDS {
        let help = printed(&mut primeroll(&format!("{command} --help")));
        for option in help.lines().filter_map(|line| line.strip_prefix("      --")?.split_whitespace().next()) {
            owners.entry(format!("--{option}")).or_default().insert(command);
        }
    }
    owners.remove("--help");
    owners
}

#[test]
fn the_commands_that_take_it_are_named() {
    let owners = owners();
    assert!(owners["--state"].contains("count"));
    for (option, owners) in owners {
        for command in COMMANDS.into_iter().filter(|command| !owners.contains(command)) {
            let outcome = feed(&mut primeroll(&format!("{command} {option}")), b"");
            let start = format!("error: {command} takes no {option}, which is an option of ");
            let rest = outcome.err.strip_prefix(&start).unwrap_or_else(|| panic!("{outcome:?}"));
            let names = rest.split(['.', '\n']).next().unwrap().replace(" and ", ", ");
            assert_eq!((outcome.status, &names.split(", ").collect()), (2, &owners), "{command} {option}");
        }
    }
}

#[test]
fn common_slips_are_told_what_to_do() {
    let cases = [
        ("list 100 --state x", "its output is its result"),
        ("list 100 --state=count", "go on from its last line with --from"),
        ("merge --state run", "merge DIR"),
        ("count --from 5 100", "START STOP"),
        ("--threads 2 count 100", "--threads must come after the command"),
    ];
    for (arguments, advice) in cases {
        assert_fails(&mut primeroll(arguments), 2, advice);
    }
}

#[test]
fn a_typo_still_gets_a_suggestion() {
    assert_fails(&mut primeroll("list 100 --tkae 3"), 2, "a similar argument exists: '--take'");
    assert_fails(&mut primeroll("count 100 --stat x"), 2, "a similar argument exists: '--state'");
    assert_fails(&mut primeroll("next -- 5 --probable"), 2, "unexpected argument");
}
