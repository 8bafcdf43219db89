//! Explains an option that exists, but not where it was given.

use std::ffi::OsString;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Command, CommandFactory};

use crate::arguments::Arguments;

/// Why `command` has no `option`, or what to use instead, for those that people most often try.
fn reason(command: &str, option: &str) -> Option<&'static str> {
    Some(match (command, option) {
        ("list", "state" | "save-every") => {
            "A list has no state, as its output is its result. Share it out with --shard, or go on from its last \
             line with --from"
        }
        ("factor", "state" | "save-every") => {
            "Its output is its result. Share a range out with --shard, or start a new one after its last line"
        }
        ("list" | "factor", "split") => "Its shards always share the range",
        ("factor", "json") => "It prints a line for each result, as it goes",
        ("list", "check") => "A list is printed as it is found. To check it, compare it with that of another --engine",
        ("count", "of") => "To add up a function, use sum --of F. With square-free, that counts those integers",
        ("gaps", "every") => "Each record already says where it is",
        ("merge", "state") => "Give the directory as its argument: merge DIR",
        ("count" | "sum" | "gaps", "from" | "after" | "range") | ("list", "range") => {
            "Give the range as START STOP, or as START --dist D"
        }
        ("list", "after") => "To start at a number, use --from",
        ("nth", "from") => "To count from a number, use --after",
        ("factor", "from" | "dist") => "Give the range as --range START STOP",
        ("is-prime", "range") => "For the primes of a range, use list START STOP",
        ("next" | "prev", "take") => "For several primes, use list --from X --take N, which --reverse turns downwards",
        ("nth" | "next" | "prev", "tuplet" | "pattern" | "forms" | "mod" | "residue") => {
            "For the first matches from a number on, use list --from X --take N"
        }
        ("is-prime" | "next" | "prev", "threads" | "engine" | "memory-limit") => {
            "It tests one number at a time, on one thread"
        }
        _ => return None,
    })
}

fn takes(command: &Command, option: &str) -> bool {
    command.get_arguments().any(|argument| argument.get_long() == Some(option))
}

/// Such as `count, sum and gaps`, or nothing if there are no names.
fn in_words(names: &[&str]) -> Option<String> {
    let (last, others) = names.split_last()?;
    Some(if others.is_empty() { last.to_string() } else { format!("{} and {last}", others.join(", ")) })
}

/// The message to give instead of `error`, if that is about an option which some command does take.
pub(crate) fn explain(error: &clap::Error, arguments: &[OsString]) -> Option<String> {
    if error.kind() != ErrorKind::UnknownArgument {
        return None;
    }
    let Some(ContextValue::String(flag)) = error.get(ContextKind::InvalidArg) else { return None };
    let option = flag.strip_prefix("--")?;
    let program = Arguments::command();
    let owners = program.get_subcommands().filter(|command| takes(command, option));
    let owners = in_words(&owners.map(Command::get_name).collect::<Vec<_>>())?;

    let words = arguments.iter().skip(1).map(|word| word.to_string_lossy());
    let mut before_flag = words.take_while(|word| word.split('=').next() != Some(flag));
    let Some(command) = before_flag.find_map(|word| program.find_subcommand(&*word)) else {
        return Some(format!("{flag} must come after the command. It is an option of {owners}"));
    };
    // After `--`, even a command's own option is unexpected.
    if takes(command, option) {
        return None;
    }
    let name = command.get_name();
    let message = format!("{name} takes no {flag}, which is an option of {owners}");
    Some(match reason(name, option) {
        Some(reason) => format!("{message}. {reason}"),
        None => message,
    })
}
