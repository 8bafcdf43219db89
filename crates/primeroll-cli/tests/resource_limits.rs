//! The program under limits on its threads and its memory.

#![cfg(target_os = "linux")]

mod common;

use std::io::Read;
use std::process::{Command, Stdio};

use common::{PROGRAM, assert_fails, primeroll, printed};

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

#[test]
fn a_job_that_cannot_fit_is_refused() {
    assert_fails(&mut under_ulimit("-v 150000", "count 1.8e19 --dist 100 --engine atkin"), 1, "bytes of memory");
}
