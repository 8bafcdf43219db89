//! Errors and notes, on standard error.

use std::fmt::Display;
use std::io::{Write, stderr};

pub(crate) fn complain(message: impl Display) {
    write_line("error", message);
}

/// Tells of something that is no failure.
pub(crate) fn note(message: impl Display) {
    write_line("note", message);
}

/// Tells how far a job is.
pub(crate) fn tell_progress(message: impl Display) {
    write_line("progress", message);
}

/// One write keeps the line whole on a shared pipe. If it fails, there is nowhere left to say so.
fn write_line(label: &str, message: impl Display) {
    _ = stderr().write_all(format!("{label}: {message}\n").as_bytes());
}
