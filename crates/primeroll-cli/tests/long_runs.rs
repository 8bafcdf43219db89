//! Jobs that are killed or signalled, and go on.

mod common;

use std::path::Path;
use std::process::{Child, Command};
use std::time::Duration;

use common::{primeroll, printed};
use tempfile::tempdir;

fn saved(directory: &Path) -> String {
    std::fs::read_to_string(directory.join("shard-0-of-1.json")).unwrap_or_default()
}

/// Starts a job, and returns once it has saved something new, or has ended.
fn start_and_await_save(command: &mut Command, directory: &Path) -> Child {
    let before = saved(directory);
    let mut child = command.arg("--state").arg(directory).spawn().unwrap();
    await_save(&mut child, directory, &before);
    child
}

fn await_save(child: &mut Child, directory: &Path, before: &str) {
    while saved(directory) == before && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(1));
    }
}

#[test]
fn fifty_kills_end_in_the_clean_answer() {
    let (directory, mut random) = (tempdir().unwrap(), 1_u64);
    let engines = ["rolling", "incremental-atkin"];
    for kill in 0..50 {
        let arguments = format!("sum 1e10 --save-every 0.01 --engine {} --threads {}", engines[kill % 2], 1 + kill % 3);
        // Half of the kills come at any moment from the start, and half after more work was saved.
        let mut child = match kill % 4 {
            0 | 1 => primeroll(&arguments).arg("--state").arg(directory.path()).spawn().unwrap(),
            _ => start_and_await_save(&mut primeroll(&arguments), directory.path()),
        };
        random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        std::thread::sleep(Duration::from_micros((random >> 33) % 30_000));
        child.kill().unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(!output.status.success() && output.stderr.is_empty(), "kill {kill}: {output:?}");
    }
    assert!(!saved(directory.path()).contains(r#""sum":"0""#));
    assert_eq!(printed(primeroll("sum 1e10 --state").arg(directory.path())), "2220822432581729238\n");
}

/// Kills a count from zero twenty times, each a little after it has saved more, and returns what it then prints.
fn count_after_twenty_kills(stop: &str, save_every: &str) -> String {
    let directory = tempdir().unwrap();
    for kill in 0..20 {
        let arguments = format!("count {stop} --save-every {save_every} --threads {}", 1 + kill % 2);
        let mut child = start_and_await_save(&mut primeroll(&arguments), directory.path());
        std::thread::sleep(Duration::from_millis(kill));
        child.kill().unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.stderr.is_empty(), "kill {kill}: {output:?}");
    }
    printed(primeroll(&format!("count {stop} --state")).arg(directory.path()))
}

#[test]
fn a_count_from_zero_outlives_twenty_kills() {
    assert_eq!(count_after_twenty_kills("1e15", "0"), "29844570422669\n");
}

#[test]
#[ignore = "slow tier"]
fn a_long_count_from_zero_outlives_twenty_kills() {
    assert_eq!(count_after_twenty_kills("1e17", "0.2"), "2623557157654233\n");
}

#[cfg(unix)]
mod signals {
    use std::os::unix::process::CommandExt;

    use libc::{SIG_DFL, SIG_IGN, SIGHUP, SIGINT, SIGTERM, c_int, sighandler_t};

    use super::common::assert_fails;
    use super::*;

    /// A job that never ends by itself, started with `on_hangup` as its action for SIGHUP.
    fn start(save_every: &str, on_hangup: sighandler_t, directory: &Path) -> Child {
        let mut command = primeroll(&format!("sum 1e15 --engine eratosthenes --save-every {save_every}"));
        // SAFETY: the closure only calls `signal`, which is async-signal-safe, with one of the two standard actions.
        unsafe {
            command.pre_exec(move || {
                libc::signal(SIGHUP, on_hangup);
                Ok(())
            });
        }
        start_and_await_save(&mut command, directory)
    }

    fn send(signal: c_int, child: &Child) {
        // SAFETY: `kill` touches no memory. The child has not been waited for, so the id is still its own.
        assert_eq!(unsafe { libc::kill(child.id() as libc::pid_t, signal) }, 0);
    }

    /// Checks that a job which is sent `signals` saves once more, and says how to go on.
    fn assert_saves_on(signals: &[c_int]) {
        let directory = tempdir().unwrap();
        let child = start("1e6", SIG_DFL, directory.path());
        assert_fails(primeroll("sum 1e15 --state").arg(directory.path()), 1, "another process");
        // No save is due, so only the last one can bring the file back.
        std::fs::remove_file(directory.path().join("shard-0-of-1.json")).unwrap();

        for &signal in signals {
            send(signal, &child);
        }
        let output = child.wait_with_output().unwrap();
        assert!(output.status.code() == Some(1) && output.stdout.is_empty(), "{output:?}");
        assert!(String::from_utf8(output.stderr).unwrap().contains("run the same command"));
        assert_fails(primeroll("merge").arg(directory.path()), 1, "shard 0 of 1 is unfinished");
    }

    #[test]
    fn each_signal_saves() {
        for signal in [SIGINT, SIGTERM, SIGHUP] {
            assert_saves_on(&[signal]);
        }
    }

    #[test]
    fn signals_close_together_save() {
        // Signals that are pending together arrive as one, so just two would seldom both be handled.
        for _ in 0..5 {
            assert_saves_on(&[SIGINT; 1000]);
        }
        assert_saves_on(&[SIGTERM, SIGHUP, SIGINT]);
    }

    #[test]
    fn a_job_under_nohup_goes_on_after_a_hangup() {
        let directory = tempdir().unwrap();
        let mut child = start("0.01", SIG_IGN, directory.path());
        send(SIGHUP, &child);
        // A job that stops saves at most twice more.
        for _ in 0..3 {
            await_save(&mut child, directory.path(), &saved(directory.path()));
        }
        assert_eq!(child.try_wait().unwrap(), None);
        child.kill().unwrap();
        child.wait().unwrap();
    }

    #[test]
    fn a_later_sigint_ends_a_job_that_cannot_save() {
        let directory = tempdir().unwrap();
        let mut child = start("1e6", SIG_DFL, directory.path());
        // Opening a named pipe that has no reader blocks, as a file on a dead network mount does.
        assert!(Command::new("mkfifo").arg(directory.path().join("shard-0-of-1.tmp")).status().unwrap().success());
        while child.try_wait().unwrap().is_none() {
            send(SIGINT, &child);
            std::thread::sleep(Duration::from_millis(50));
        }
        let output = child.wait_with_output().unwrap();
        assert!(output.status.code() == Some(1) && output.stderr.is_empty(), "{output:?}");
    }
}
