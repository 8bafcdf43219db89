//! The program under limits on its threads, its memory and its files.

#![cfg(target_os = "linux")]

mod common;

use std::io::Read;
use std::process::{Command, Stdio};

use common::{PROGRAM, assert_fails, feed, primeroll, printed};

/// The program with `arguments`, after the shell's `ulimit` with `limit`, as if on a machine of 64 cores.
fn under_ulimit(limit: &str, arguments: &str) -> Command {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", &format!("ulimit {limit} && exec \"$0\" {arguments}"), PROGRAM]);
    command.env_clear().env("RAYON_NUM_THREADS", "64");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn assert_fits(limit: &str, arguments: &str) {
    let expected = printed(&mut primeroll(arguments));
    assert!(printed(&mut under_ulimit(limit, arguments)) == expected, "{arguments} under ulimit {limit}");
}

#[test]
fn a_list_starts_only_the_threads_asked_for() {
    let mut child = primeroll("list --from 0 --threads 2").env("RAYON_NUM_THREADS", "64").spawn().unwrap();
    let mut stdout = child.stdout.take().unwrap();
    std::io::copy(&mut stdout.by_ref().take(100 << 20), &mut std::io::sink()).unwrap();
    let threads = std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count();
    drop(stdout);
    child.wait().unwrap();
    assert_eq!(threads, 3, "two sieve, and one writes");
}

#[test]
fn a_job_goes_on_when_no_thread_can_start() {
    let impossible_stack = (usize::MAX / 4 * 3).to_string();
    for job in ["count 1e8", "sum 1e8", "nth 1e7", "list 3e8 --tuplet 4", "factor --range 1 1e6"] {
        let arguments = format!("{job} --threads 4");
        let expected = printed(&mut primeroll(&arguments));
        assert!(printed(primeroll(&arguments).env("RUST_MIN_STACK", &impossible_stack)) == expected, "{job}");
    }
}

#[test]
fn threads_fit_the_address_space() {
    for limit in ["-v 60000", "-v 400000", "-d 20000"] {
        for arguments in ["count 1e9 --threads 2", "count 1e9", "sum 1e9", "list 3e8 --tuplet 3"] {
            assert_fits(limit, arguments);
        }
    }
    assert!(printed(&mut under_ulimit("-v 60000", "info")).contains("64"));
}

#[test]
fn a_job_of_modest_needs_fits_a_smaller_address_space() {
    assert_fits("-v 30000", "count 1e17 --dist 1e8 --threads 1");
    assert_fits("-v 40000", "sum 1e17 --dist 1e8 --threads 1 --memory-limit 8G");
}

#[test]
#[ignore = "slow"]
fn a_longer_job_fits_a_smaller_address_space() {
    assert_fits("-v 40000", "count 1e17 --dist 3e8 --threads 1");
    assert_fits("-v 40000", "sum 1e17 --dist 3e8 --threads 1 --memory-limit 8G");
}

#[test]
#[ignore = "slow"]
fn a_count_near_the_top_fits_the_address_space() {
    assert_fits("-v 150000", "count 1.8e19 --dist 4e9 --threads 1");
}

/// The least limit, in steps of 250 KiB, under which the system loads the program and it gets to run.
fn least_kib_to_start(option: &str) -> usize {
    let starts = |kib: &usize| under_ulimit(&format!("{option} {kib}"), "next 7").output().unwrap().status.success();
    (250..100_000).step_by(250).find(starts).unwrap()
}

#[test]
fn a_lack_of_memory_is_an_error() {
    let mut refused_by_system = 0;
    for option in ["-v", "-d"] {
        let least = least_kib_to_start(option);
        for arguments in ["list --from 1e18 --take 30000", "factor --range 1e12 1e12+3e4", "sum 1e9", "man"] {
            let expected = printed(&mut primeroll(arguments));
            for kib in (least + 100..least + 2500).step_by(200) {
                let outcome = feed(&mut under_ulimit(&format!("{option} {kib}"), arguments), b"");
                let context = format!("{arguments} under {option} {kib}: {}", outcome.err);
                if outcome.status == 0 {
                    assert!(outcome.out == expected, "{context}");
                } else {
                    let says_why =
                        outcome.err.lines().any(|line| line.starts_with("error: ") && line.contains("memory"));
                    assert!(outcome.status == 1 && says_why && expected.starts_with(&outcome.out), "{context}");
                    refused_by_system += usize::from(outcome.err.contains("error: out of memory"));
                }
            }
        }
    }
    assert!(refused_by_system > 0, "no limit was met by an allocation");
}

#[test]
fn another_abort_is_still_an_abort() {
    use std::io::{BufRead, BufReader, Write};
    use std::os::unix::process::ExitStatusExt;

    let mut child = under_ulimit("-c 0", "is-prime").spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(b"7\n").unwrap();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    assert!(Command::new("/bin/sh").args(["-c", &format!("kill -ABRT {}", child.id())]).status().unwrap().success());
    drop(stdin);
    assert_eq!(child.wait().unwrap().signal(), Some(libc::SIGABRT));
}

#[test]
fn a_limit_on_the_size_of_files_is_an_error() {
    let directory = tempfile::tempdir().unwrap();
    let writers = ["list 100", "count 100", "factor 12", "next 7", "info", "man", "completions bash", "--help"];
    for arguments in writers.map(|writer| format!("{writer} > out")).into_iter().chain(["count 1e6 --state run".into()])
    {
        assert_fails(under_ulimit("-f 0", &arguments).current_dir(&directory), 1, "File too large");
    }
    assert_eq!(printed(primeroll("count 1e6 --state run").current_dir(&directory)), "78498\n");
}

#[test]
fn a_job_that_cannot_fit_is_refused() {
    assert_fails(&mut under_ulimit("-v 150000", "count 1.8e19 --dist 100 --engine atkin"), 1, "bytes of memory");
}
