//! The tests that need Rust. Those in C are in `programs`, which `cargo xtask c-test` runs.

mod declarations;
mod iterator;
