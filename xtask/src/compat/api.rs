//! Checks today's libraries against the released API.

use std::fs;

use anyhow::{Result, ensure};

use super::release::Release;
use crate::shell::{root, run_aloud, shell, succeeds};

const RELEASED_LIBRARIES: [&str; 6] = [
    "primeroll-core",
    "primeroll-eratosthenes",
    "primeroll-rolling",
    "primeroll-atkin",
    "primeroll-incremental",
    "primeroll",
];

/// Released code that uses only the public API: its kind, its name, and its place in `crates/`.
const RELEASED_USES: [(&str, &str, &str); 7] = [
    ("test", "counts", "primeroll/tests"),
    ("test", "jobs", "primeroll/tests"),
    ("test", "state", "primeroll/tests"),
    ("example", "wheels", "primeroll-atkin/examples"),
    ("example", "twin_primes", "primeroll-eratosthenes/examples"),
    ("example", "own_sieve", "primeroll-incremental/examples"),
    ("example", "smooth_numbers", "primeroll-rolling/examples"),
];

pub(super) fn check(release: &Release) -> Result<()> {
    compile_released_uses(release)?;
    println!("the released tests, examples and re-exports compile against today's crates");

    let is_installed = succeeds("cargo semver-checks --version");
    ensure!(is_installed, "cargo-semver-checks is missing. Run `cargo install --locked cargo-semver-checks`");
    let packages = RELEASED_LIBRARIES.map(|name| format!("--package {name}")).join(" ");
    for features in ["--all-features", "--only-explicit-features"] {
        // Left to infer the kind of release, it would allow any break once the version is 0.2.
        let script =
            format!(r#"cargo semver-checks --baseline-root "$OLD" --release-type minor {features} {packages}"#);
        run_aloud(shell(&script).env("OLD", &release.source))?;
    }
    println!("cargo-semver-checks finds no break, with all features or with none");
    Ok(())
}

/// cargo-semver-checks compares neither types nor what one crate takes from another. The compiler does.
fn compile_released_uses(release: &Release) -> Result<()> {
    let today = root().canonicalize()?;
    let released = release.source.join("crates");
    let mut manifest = String::from("[workspace]\n\n[package]\nname = 'released-uses'\nedition = '2024'\n");
    manifest += &format!("\n[lib]\npath = {:?}\n", today.join("xtask/released/reexports.rs"));
    for (kind, name, place) in RELEASED_USES {
        let path = released.join(place).join(format!("{name}.rs"));
        manifest += &format!("\n[[{kind}]]\nname = {name:?}\npath = {path:?}\n");
    }

    // The tests of saved state are compiled only under a feature of this name.
    manifest += "\n[features]\nrayon = ['primeroll/rayon']\nserde = ['primeroll/serde']\n";
    manifest += "\n[dependencies]\ncrc32fast = '1'\ntempfile = '3'\n";
    manifest += "proptest = { version = '1', default-features = false, features = ['std'] }\n";
    manifest += &format!("primeroll-testkit.path = {:?}\n", released.join("primeroll-testkit"));
    for name in RELEASED_LIBRARIES {
        manifest += &format!("{name}.path = {:?}\n", today.join("crates").join(name));
    }

    let project = release.directory.join("released-uses");
    fs::create_dir_all(&project)?;
    fs::write(project.join("Cargo.toml"), manifest)?;
    fs::copy(today.join("Cargo.lock"), project.join("Cargo.lock"))?;
    run_aloud(shell("cargo check --quiet --all-targets --all-features --target-dir target").current_dir(project))
}
