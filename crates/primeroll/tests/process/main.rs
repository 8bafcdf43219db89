//! What a job does to its process, and within that process's limits. Each test runs alone in a child process.
//!
//! `cargo xtask cross-test` skips both modules by name where an emulator cannot start one.

#![cfg(all(target_os = "linux", feature = "rayon"))]

mod process_memory;
mod process_threads;

use std::process::Command;

/// Runs the calling test again in a process of its own, with `environment`, and there calls `test`.
fn in_child(environment: &[(&str, &str)], test: impl FnOnce()) {
    const MARK: &str = "PRIMEROLL_TEST_CHILD";
    if std::env::var_os(MARK).is_some() {
        return test();
    }
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--exact", std::thread::current().name().unwrap(), "--test-threads=1"]);
    // With one arena, all that the test's thread allocates is newly mapped, as on a main thread.
    command.env_clear().env(MARK, "1").env("MALLOC_ARENA_MAX", "1").envs(environment.iter().copied());
    let output = command.output().unwrap();
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success() && out.contains("1 passed"), "{}\n{out}\n{err}", output.status);
}

fn status(name: &str) -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix(name)).unwrap();
    line.split_whitespace().next().unwrap().parse().unwrap()
}
