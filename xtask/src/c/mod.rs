//! The C library: `cargo xtask install-c`, and `cargo xtask c-test`, which tests it as it is installed.

mod checks;
mod install;
mod programs;
mod released;

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

pub(crate) use self::install::Installation;
pub(crate) use self::released::check_released;
use crate::shell::root;

/// The crate's folder in a workspace.
pub(crate) const CRATE: &str = "crates/primeroll-c";

/// Each check gets the installed library, and an empty directory outside the checkout.
type Check = fn(&Installation, &Path) -> Result<()>;

const PARTS: [(&str, Check); 7] = [
    ("exports", checks::exports),
    ("programs", checks::programs),
    ("manual", checks::manual),
    ("compat", released::check_mechanism),
    ("cmake", checks::cmake),
    ("valgrind", checks::valgrind),
    ("primesieve", checks::beside_primesieve),
];

fn todays_crate() -> PathBuf {
    root().join(CRATE)
}

pub(crate) fn install(arguments: &[&str]) -> Result<()> {
    let ["--prefix", prefix] = arguments else { bail!("usage: cargo xtask install-c --prefix DIR") };
    ensure!(!prefix.is_empty(), "the prefix is empty");
    println!("building the library, which takes a minute or two");
    let installation = Installation::build(Path::new(prefix))?;
    let (packages, libraries) = (installation.pkg_config_path(), installation.libraries());
    println!(
        "installed. To use it: export PKG_CONFIG_PATH={} LD_LIBRARY_PATH={}",
        packages.display(),
        libraries.display()
    );
    Ok(())
}

/// Runs the parts that are named, or else all. With `--from`, it takes the libraries that Cargo has left in a folder.
pub(crate) fn test(arguments: &[&str]) -> Result<()> {
    let (built, chosen) = match arguments {
        ["--from", built, chosen @ ..] => (Some(Path::new(built)), chosen),
        chosen => (None, chosen),
    };
    let names = PARTS.map(|(name, _)| name);
    ensure!(
        chosen.iter().all(|name| names.contains(name)),
        "usage: cargo xtask c-test [--from DIR] [{}]...",
        names.join(" | ")
    );
    let prefix = tempfile::tempdir()?;
    let installation = match built {
        Some(built) => Installation::copy(built, prefix.path())?,
        None => Installation::build(prefix.path())?,
    };
    for (name, check) in PARTS {
        if chosen.is_empty() || chosen.contains(&name) {
            check(&installation, tempfile::tempdir()?.path())?;
        }
    }
    Ok(())
}
