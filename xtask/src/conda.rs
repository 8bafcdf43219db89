//! Programs from conda-forge, kept under the target directory.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::shell::{shell, succeeds, target_dir};

/// The prefix that holds `package`, such as `primesieve=12.15`, which is installed on first use.
pub(crate) fn prefix_of(package: &str) -> Result<PathBuf> {
    let prefix = target_dir().join("conda").join(package.replace('=', "-"));
    let mark = prefix.join(".installed");
    if !mark.exists() {
        ensure!(succeeds("micromamba --version"), "{package} comes from conda-forge by micromamba, which is missing");
        println!("installing {package} from conda-forge");
        let script = format!(r#"micromamba create --yes --quiet --prefix "$PREFIX" --channel conda-forge {package}"#);
        let output = shell(&script).env("PREFIX", &prefix).output().context("cannot start micromamba")?;
        let complaint = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "micromamba cannot install {package}: {}", complaint.trim());
        std::fs::write(mark, "")?;
    }
    Ok(prefix.canonicalize()?)
}
