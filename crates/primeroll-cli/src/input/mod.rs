//! Numbers from standard input, in constant memory: bytes to characters, to words, to entries.

mod characters;
mod entries;
mod words;

pub(crate) use entries::for_each_entry;
