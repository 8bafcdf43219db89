//! Running the built program.

#![allow(dead_code, reason = "each test file uses its own part")]

use std::io::Write;
use std::process::{Command, Stdio};

pub(crate) const PROGRAM: &str = env!("CARGO_BIN_EXE_primeroll");

/// The program with `arguments`, split at spaces, outside any scheduler, and with all its streams piped.
pub(crate) fn primeroll(arguments: &str) -> Command {
    let mut command = Command::new(PROGRAM);
    command.args(arguments.split_whitespace()).env_clear();
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Outcome {
    pub(crate) status: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

pub(crate) fn feed(command: &mut Command, input: &[u8]) -> Outcome {
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Outcome { status: output.status.code().unwrap(), out, err }
}

/// What a command prints, given that it succeeds and has no complaint.
pub(crate) fn printed(command: &mut Command) -> String {
    let outcome = feed(command, b"");
    assert_eq!((outcome.status, outcome.err.as_str()), (0, ""), "{command:?}");
    outcome.out
}

/// Checks that a command prints no result, names `cause`, and ends with `status`.
pub(crate) fn assert_fails(command: &mut Command, status: i32, cause: &str) {
    let outcome = feed(command, b"");
    assert!(
        outcome.status == status && outcome.out.is_empty() && outcome.err.contains(cause),
        "{command:?}: {outcome:?}"
    );
}

/// The numbers that `is-prime` or `factor` answered for.
pub(crate) fn answered(outcome: &Outcome) -> Vec<u64> {
    outcome.out.lines().map(|line| line.split(':').next().unwrap().parse().unwrap()).collect()
}
