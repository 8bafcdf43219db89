//! `factor` and `is-prime` in scripts and pipelines.

mod common;

use common::{feed, primeroll, printed};

#[test]
#[cfg(unix)]
fn processes_that_share_a_pipe_write_whole_lines() {
    use std::io::{Read, Seek, Write};

    let expected = printed(&mut primeroll("factor --range 0 199999"));
    let (mut reader, writer) = std::io::pipe().unwrap();
    let mut children = Vec::new();
    for start in [0, 50_000] {
        let mut input = tempfile::tempfile().unwrap();
        let numbers: String = (start..start + 50_000).map(|n| format!("{n}\n")).collect();
        input.write_all(numbers.as_bytes()).unwrap();
        input.rewind().unwrap();
        children.push(primeroll("factor").stdin(input).stdout(writer.try_clone().unwrap()).spawn().unwrap());
    }
    for range in ["100000 149999", "150000 199999"] {
        let command = format!("factor --range {range}");
        children.push(primeroll(&command).stdout(writer.try_clone().unwrap()).spawn().unwrap());
    }
    drop(writer);

    let mut shared = String::new();
    reader.read_to_string(&mut shared).unwrap();
    for mut child in children {
        assert!(child.wait().unwrap().success());
    }
    let mut lines: Vec<&str> = shared.lines().collect();
    lines.sort_by_key(|line| line.split(':').next().unwrap().parse::<u64>().ok());
    assert!(lines.into_iter().eq(expected.lines()));
}

#[test]
fn a_bad_argument_is_reported_and_the_rest_is_answered() {
    for (arguments, answers) in [("factor a 4", "4: 2 2\n"), ("is-prime 7 a 4", "7: prime\n4: not prime\n")] {
        let outcome = feed(&mut primeroll(arguments), b"");
        assert_eq!((outcome.status, outcome.out.as_str()), (2, answers));
        assert_eq!(outcome.err, "error: \"a\": not a number\n");
    }
}

#[test]
fn short_h_prints_exponents_or_with_no_number_help() {
    for arguments in ["factor -h 3000", "factor 3000 -h", "factor -h --range 3000 3000"] {
        assert_eq!(printed(&mut primeroll(arguments)), "3000: 2^3 3 5^3\n");
    }
    for arguments in ["factor -h", "factor --help 3000"] {
        let help = printed(&mut primeroll(arguments)).replace(".exe", "");
        assert!(help.contains("Usage: primeroll factor"), "{arguments}");
    }
}

#[test]
fn commands_print_the_version() {
    for arguments in ["--version", "factor --version", "is-prime --version"] {
        assert_eq!(printed(&mut primeroll(arguments)), format!("primeroll {}\n", env!("CARGO_PKG_VERSION")));
    }
}

#[test]
fn an_argument_that_could_be_a_list_is_one_number_with_a_note() {
    let outcome = feed(&mut primeroll("is-prime 101,103,107"), b"");
    assert_eq!((outcome.status, outcome.out.lines().count()), (0, 1));
    assert!(outcome.out.starts_with("101103107: "));
    assert!(outcome.err.starts_with("note: \"101,103,107\" is read as the one number 101103107"), "{}", outcome.err);
    assert_eq!(printed(&mut primeroll("is-prime 1,000,003")), "1000003: prime\n");
}
