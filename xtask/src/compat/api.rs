//! Checks today's libraries against a released API.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::described;
use crate::release::{self, Release};
use crate::shell::{root, run_aloud, shell, shell_with, succeeds};

/// The crates whose Rust interface is not for users.
const NOT_LIBRARIES: [&str; 4] = ["primeroll-c", "primeroll-cli", "primeroll-python", "primeroll-testkit"];

pub(super) fn check(release: &Release) -> Result<()> {
    let source = release.source()?;
    let libraries = libraries(&source)?;
    compile_released_uses(release, &libraries)?;
    println!("the released tests, examples and re-exports compile against today's crates");

    let programs = semver_checks()?;
    let packages: String = libraries.iter().map(|name| format!(" --package {name}")).collect();
    for features in ["--all-features", "--only-explicit-features"] {
        // Left to infer the kind of release, it would allow any break between two versions below 1.0.
        let script = format!(r#"cargo semver-checks --baseline-root "$OLD" --release-type minor {features}{packages}"#);
        run_aloud(shell_with(programs.as_deref(), &script).env("OLD", &source))?;
    }
    println!("cargo-semver-checks finds no break, with all features or with none");
    Ok(())
}

fn libraries(source: &Path) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(source.join("crates"))? {
        names.push(entry?.file_name().display().to_string());
    }
    names.retain(|name| !NOT_LIBRARIES.contains(&name.as_str()));
    names.sort();
    Ok(names)
}

/// Installs cargo-semver-checks unless it is on the path, and then returns its folder.
fn semver_checks() -> Result<Option<PathBuf>> {
    const NAME: &str = "cargo-semver-checks";
    if succeeds("cargo semver-checks --version") {
        return Ok(None);
    }
    let compiled = release::directory()?.join("tools");
    if !compiled.join("bin").join(NAME).exists() {
        println!("compiling {NAME}, which is slow");
        // Unoptimised, it compiles in a fraction of the time. An interrupted build goes on where it was.
        let script = format!(r#"cargo install --locked --debug --root "$TO" --target-dir "$TO/target" {NAME}"#);
        run_aloud(shell(&script).env("TO", &compiled).env("CARGO_PROFILE_DEV_DEBUG", "false"))?;
        fs::remove_dir_all(compiled.join("target"))?;
    }
    Ok(Some(compiled.join("bin")))
}

/// cargo-semver-checks compares neither types nor what one crate takes from another. The compiler does.
fn compile_released_uses(release: &Release, libraries: &[String]) -> Result<()> {
    let (today, source) = (root().canonicalize()?, release.source()?);
    let mut manifest = String::from("[workspace]\n\n[package]\nname = 'released-uses'\nedition = '2024'\n");
    manifest += &format!("\n[lib]\npath = {:?}\n", described(release, "reexports.rs")?);
    let uses = fs::read_to_string(described(release, "uses.txt")?)?;
    for (index, file) in uses.lines().filter(|line| !line.starts_with('#')).enumerate() {
        let kind = if file.contains("/tests/") { "test" } else { "example" };
        manifest += &format!("\n[[{kind}]]\nname = 'use-{index}'\npath = {:?}\n", source.join(file));
    }

    // Some tests are compiled only under features of these names.
    manifest += "\n[features]\nrayon = ['primeroll/rayon', 'dep:rayon']\nserde = ['primeroll/serde']\n";
    manifest += "\n[dependencies]\ncrc32fast = '1'\nlibc = '0.2'\nserde_json = '1'\ntempfile = '3'\n";
    manifest += "rayon = { version = '1', optional = true }\n";
    manifest += "proptest = { version = '1', default-features = false, features = ['std'] }\n";
    manifest += &format!("primeroll-testkit.path = {:?}\n", source.join("crates/primeroll-testkit"));
    for name in libraries {
        manifest += &format!("{name}.path = {:?}\n", today.join("crates").join(name));
    }

    let project = release::directory()?.join("released-uses");
    fs::create_dir_all(&project)?;
    fs::write(project.join("Cargo.toml"), manifest)?;
    fs::copy(today.join("Cargo.lock"), project.join("Cargo.lock"))?;
    run_aloud(shell("cargo check --quiet --all-targets --all-features --target-dir target").current_dir(project))
}
