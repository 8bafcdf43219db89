//! The measurements that `bench` and `charts` share. Each runs a program from `benches/`.

pub(crate) mod calls;
pub(crate) mod heap;

use anyhow::Result;

use crate::shell::build;

pub(crate) fn build_programs() -> Result<()> {
    build("--package primeroll-cli --package primeroll-benches --bins --example counted --example peak_heap")
}
