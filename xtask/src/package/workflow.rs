//! What can be checked of the hosted workflows without running them.

use std::path::Path;

use anyhow::{Result, ensure};

use super::run_in;
use crate::conda;
use crate::shell::{run_aloud, shell_with, succeeds};

pub(super) fn lint(_: &Path) -> Result<()> {
    let programs =
        if succeeds("actionlint --version") { None } else { Some(conda::prefix_of("actionlint")?.join("bin")) };
    run_aloud(&mut shell_with(programs.as_deref(), "actionlint .github/workflows/*.yml"))?;
    println!("actionlint finds no fault in the workflows");
    Ok(())
}

/// Packs the command by the workflow's own script. Running it from the archive proves its run bit.
pub(super) fn check_binary(outside: &Path) -> Result<()> {
    let run = |script: &str| run_in(outside, outside, script);
    run(r#""$CHECKOUT/.github/scripts/binary" archives"#)?;
    run("mkdir unpacked; tar -xzf archives/*.tar.gz -C unpacked --strip-components 1")?;
    let count = run("unpacked/primeroll count 1e9 --engine eratosthenes --threads 2")?;
    ensure!(count == "50847534", "the packed binary printed {count}");
    println!("the packed binary: runs");

    if cfg!(target_os = "linux") {
        let headers = run("LC_ALL=C readelf --wide --program-headers --dynamic --version-info unpacked/primeroll")?;
        let is_need = |line: &&str| ["INTERP", "(NEEDED)", "GLIBC_"].iter().any(|mark| line.contains(mark));
        let needs: Vec<&str> = headers.lines().filter(is_need).collect();
        ensure!(needs.is_empty(), "the packed binary is not static:\n{}", needs.join("\n"));
        println!("the packed binary: needs no glibc");
    }
    Ok(())
}

/// Packs the C library by the workflow's own script, which also builds a program from the unpacked archive.
pub(super) fn check_c_library(outside: &Path) -> Result<()> {
    run_in(outside, outside, r#""$CHECKOUT/.github/scripts/c-library" c-archives"#)?;
    println!("the packed C library: works where it is unpacked");
    Ok(())
}
