//! What a long job says of itself where there is no terminal.

mod common;

use std::io::{BufRead, BufReader};

use common::{assert_fails, feed, primeroll, printed};

/// How a note starts that any large job may get, on a small machine or in a 32-bit process.
const MEMORY_NOTE: &str = "note: for want of memory this job ";

/// The first wanted line that a job writes to standard error, after which it is killed.
fn first_line(arguments: &str, is_wanted: impl Fn(&str) -> bool) -> String {
    let mut child = primeroll(arguments).stdout(std::process::Stdio::null()).spawn().unwrap();
    let line = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap).find(|line| is_wanted(line));
    child.kill().unwrap();
    child.wait().unwrap();
    line.unwrap_or_default()
}

#[test]
fn a_very_long_job_gets_a_note_with_its_time_and_what_would_help() {
    let cases = [
        ("count 1e19 --tuplet 2", " years. --state DIR"),
        ("count 1e24", ". --state DIR"),
        ("gaps 1e30 1e31", " years or more. --state DIR"),
        ("list 1e19 --tuplet 6", ". --shard I/N"),
        ("nth 3e21", ". nth cannot"),
    ];
    for (job, words) in cases {
        let line = first_line(&format!("{job} --threads 1"), |line| !line.starts_with(MEMORY_NOTE));
        assert!(line.starts_with("note: this job will take about ") && line.contains(words), "{job}: {line}");
    }
}

#[test]
fn progress_writes_plain_lines_that_end_at_the_whole() {
    for job in ["count 1e13", "sum 1e8 --check", "nth 1e9", "nth 1e5", "list 1000", "factor --range 1 100"] {
        let outcome = feed(&mut primeroll(&format!("{job} --progress")), b"");
        assert_eq!(outcome.out, printed(&mut primeroll(job)));
        assert!(outcome.err.lines().all(|line| line.starts_with("progress: ")), "{job}: {outcome:?}");
        assert!(outcome.err.lines().last().is_some_and(|line| line.starts_with("progress: 100.00% after ")), "{job}");
    }
    let line = first_line("count 1e17 --tuplet 2 --progress --threads 1", |_| true);
    assert!(line.starts_with("progress: 0.00% after ") || line.starts_with("note: "), "{line}");
}

#[test]
fn a_lack_of_memory_that_would_cost_years_fails_at_once() {
    assert_fails(&mut primeroll("count 1e22 --memory-limit 50M"), 1, "bytes of memory");
    assert!(first_line("count 1e13 --memory-limit 1M", |_| true).starts_with(&format!("{MEMORY_NOTE}sieves")));
}
