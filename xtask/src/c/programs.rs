//! Building and running the test programs as a user would: outside the checkout, by pkg-config.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::install::{Installation, copy_folder};
use crate::shell::shell;

pub(super) const WARNINGS: &str = "-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror";

/// A source file that checks its own results. If a `.txt` file lies beside it, that is what it must print.
pub(super) struct Program {
    pub(super) source: PathBuf,
}

/// Copies the test programs of a crate's folder to `outside`.
pub(super) fn copy_programs(c_crate: &Path, outside: &Path) -> Result<Vec<Program>> {
    copy_folder(&c_crate.join("tests/programs"), outside)?;
    let mut sources = fs::read_dir(outside)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    sources.retain(|path| path.extension().is_some_and(|ending| ending == "c" || ending == "cpp"));
    sources.sort();
    ensure!(!sources.is_empty(), "{} has no test programs", c_crate.display());
    Ok(sources.into_iter().map(|source| Program { source }).collect())
}

/// A script in `directory` that finds the installed library, and no other build of it.
pub(super) fn users_shell(installation: &Installation, directory: &Path, script: &str) -> Command {
    let mut command = shell(script);
    command.env("PKG_CONFIG_LIBDIR", installation.pkg_config_path()).env_remove("PKG_CONFIG_PATH");
    command.env("LD_LIBRARY_PATH", installation.libraries()).current_dir(directory);
    command
}

/// The standard output of a command that must succeed. Its other output is shown only in the error.
pub(super) fn quietly(command: &mut Command) -> Result<String> {
    let script = command.get_args().last().unwrap_or_default().display().to_string();
    let output = command.output().with_context(|| format!("cannot start `{script}`"))?;
    let (printed, complaints) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    ensure!(output.status.success(), "`{script}` failed with {}:\n{printed}{complaints}", output.status);
    Ok(printed.into_owned())
}

impl Program {
    pub(super) fn name(&self) -> String {
        self.source.file_stem().unwrap_or_default().display().to_string()
    }

    pub(super) fn is_for_primesieve(&self) -> bool {
        self.name().starts_with("primesieve")
    }

    pub(super) fn package(&self) -> &'static str {
        if self.is_for_primesieve() { "primeroll-primesieve" } else { "primeroll" }
    }

    /// The arguments that build it with the shared library.
    pub(super) fn shared_flags(&self) -> String {
        format!("$(pkg-config --cflags --libs {})", self.package())
    }

    /// Builds it beside its source, under its name.
    pub(super) fn build(&self, installation: &Installation, flags: &str) -> Result<()> {
        let (compiler, ending) = match self.source.extension() {
            Some(ending) if ending == "cpp" => ("c++ -std=c++17", "cpp"),
            _ => ("cc -std=c99", "c"),
        };
        let name = self.name();
        let script = format!("{compiler} -O1 {WARNINGS} -pthread {name}.{ending} {flags} -o {name}");
        quietly(&mut users_shell(installation, self.folder(), &script)).map(drop)
    }

    /// Runs the script that starts it, with an empty directory in `$SCRATCH`.
    pub(super) fn run_as(&self, installation: &Installation, script: &str) -> Result<()> {
        let scratch = tempfile::tempdir()?;
        let printed = quietly(users_shell(installation, self.folder(), script).env("SCRATCH", scratch.path()))?;
        let transcript = self.source.with_extension("txt");
        let expected = if transcript.exists() { fs::read_to_string(transcript)? } else { String::new() };
        ensure!(printed == expected, "`{script}` printed\n{printed}\nin place of\n{expected}");
        Ok(())
    }

    pub(super) fn build_and_run(&self, installation: &Installation, flags: &str) -> Result<()> {
        self.build(installation, flags)?;
        self.run_as(installation, &format!("./{}", self.name()))
    }

    fn folder(&self) -> &Path {
        self.source.parent().expect("a source lies in a folder")
    }
}
