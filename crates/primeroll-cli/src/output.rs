//! Writing to standard output, so that processes that share a pipe do not tear each other's lines.

use std::io::{Write, stdout};
use std::ops::ControlFlow;
use std::sync::LazyLock;

use crate::failure::{Failure, is_closed_pipe};

/// The longest write that a pipe takes atomically. POSIX promises 512 bytes, and Linux 4096; see pipe(7).
const PIPE_BUF: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };

static IS_PIPE: LazyLock<bool> = LazyLock::new(is_pipe);

/// Some shells and runtimes make their pipes of sockets.
#[cfg(unix)]
fn is_pipe() -> bool {
    use std::os::fd::AsFd;
    use std::os::unix::fs::FileTypeExt;

    let Ok(descriptor) = stdout().as_fd().try_clone_to_owned() else { return true };
    let Ok(metadata) = std::fs::File::from(descriptor).metadata() else { return true };
    metadata.file_type().is_fifo() || metadata.file_type().is_socket()
}

/// No size of write is promised to be atomic here.
#[cfg(not(unix))]
fn is_pipe() -> bool {
    false
}

/// The length of as many whole lines as a pipe takes atomically, or of the first line if that alone is longer.
fn atomic_len(text: &[u8]) -> usize {
    if text.len() <= PIPE_BUF {
        return text.len();
    }
    if let Some(last) = text[..PIPE_BUF].iter().rposition(|&byte| byte == b'\n') {
        return last + 1;
    }
    match text.iter().position(|&byte| byte == b'\n') {
        Some(last) => last + 1,
        None => text.len(),
    }
}

/// Prints whole lines: to a pipe in atomic writes, and to anything else at once.
pub(crate) fn print(mut text: &[u8]) -> Result<(), Failure> {
    if !*IS_PIPE {
        return print_bytes(text);
    }
    while !text.is_empty() {
        let (lines, rest) = text.split_at(atomic_len(text));
        print_bytes(lines)?;
        text = rest;
    }
    Ok(())
}

/// Prints bytes that need not be lines.
pub(crate) fn print_bytes(bytes: &[u8]) -> Result<(), Failure> {
    let mut out = stdout().lock();
    out.write_all(bytes).map_err(Failure::Write)?;
    out.flush().map_err(Failure::Write)
}

/// Whether a stream goes on after one of its writes.
pub(crate) fn stop_on_failure(printed: Result<(), Failure>) -> ControlFlow<Result<(), Failure>> {
    match printed {
        Ok(()) => ControlFlow::Continue(()),
        // Breaking would wait for the other threads to finish their segments.
        Err(Failure::Write(error)) if is_closed_pipe(&error) => std::process::exit(0),
        failed => ControlFlow::Break(failed),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_is_the_most_whole_lines_that_fit() {
        let lines = |lens: &[usize]| -> String { lens.iter().map(|len| "7".repeat(len - 1) + "\n").collect() };
        let cases = [
            (lines(&[2, 3]), 5),
            (lines(&[2, PIPE_BUF - 2, 2]), PIPE_BUF),
            (lines(&[2, PIPE_BUF - 1]), 2),
            (lines(&[PIPE_BUF + 9, 2]), PIPE_BUF + 9),
            ("7".repeat(PIPE_BUF + 1), PIPE_BUF + 1),
        ];
        for (text, expected) in cases {
            assert_eq!(atomic_len(text.as_bytes()), expected);
        }
    }
}
