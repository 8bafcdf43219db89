//! Checks today's library against the headers and the test programs of a release.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::checks::{declared, defined};
use super::install::{Installation, copy_folder};
use super::programs::copy_programs;
use super::todays_crate;

/// `released` is the C crate's folder in a release. Its programs must run as they were built, and when recompiled.
pub(crate) fn check_released(installation: &Installation, released: &Path) -> Result<()> {
    let defined = defined(installation, "--dynamic libprimeroll.so")?;
    let lost: Vec<String> = declared(&released.join("include"))?.difference(&defined).cloned().collect();
    ensure!(lost.is_empty(), "today's library lacks {lost:?}");

    let outside = tempfile::tempdir()?;
    copy_folder(&released.join("include"), &outside.path().join("released"))?;
    for program in copy_programs(released, outside.path())? {
        // These headers hold the released layouts, constants and inline code.
        let old_headers = "-I released -I released/primeroll-primesieve $(pkg-config --libs primeroll)";
        program.build_and_run(installation, old_headers).context("a program with the released headers fails")?;
        program
            .build_and_run(installation, &program.shared_flags())
            .context("a released program fails to recompile")?;
    }
    Ok(())
}

/// Takes today's crate for a release, which must pass, and then copies that today's library would break.
pub(super) fn check_mechanism(installation: &Installation, outside: &Path) -> Result<()> {
    check_released(installation, &todays_crate())?;
    // A text of today, what the release had in its place, and the complaint.
    let breaks = [
        ("primeroll_is_prime", "primeroll_was_prime", "lacks"),
        ("PRIMEROLL_TOTIENT = 5", "PRIMEROLL_TOTIENT = 6", "released headers"),
        ("uint64_t low;\n    int64_t high;", "int64_t high;\n    uint64_t low;", "released headers"),
        ("PRIMEROLL_NO_PRIME", "PRIMEROLL_NONE", "recompile"),
    ];
    for (today, released, complaint) in breaks {
        for folder in ["include", "tests/programs"] {
            copy_folder(&todays_crate().join(folder), &outside.join(folder))?;
        }
        for file in ["include/primeroll.h", "tests/programs/native.c"].map(|file| outside.join(file)) {
            fs::write(&file, fs::read_to_string(&file)?.replace(today, released))?;
        }
        let error =
            check_released(installation, outside).err().with_context(|| format!("`{released}` is not noticed"))?;
        ensure!(format!("{error:#}").contains(complaint), "`{released}` fails for another reason: {error:#}");
    }
    println!("compat passes today's headers, and notices a lost function, a new value, a new layout and a lost name");
    Ok(())
}
