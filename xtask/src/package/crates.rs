//! Packages the crates, installs the command from them, and takes each library as a lone dependency.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::run_in;
use crate::shell::root;

const LIBRARIES: [&str; 10] = [
    "primeroll-core",
    "primeroll-eratosthenes",
    "primeroll-rolling",
    "primeroll-atkin",
    "primeroll-incremental",
    "primeroll-arithmetic",
    "primeroll-combinatorial",
    "primeroll-summatory",
    "primeroll-wide",
    "primeroll",
];

const UNWANTED_BY_ENGINES: [&str; 3] = ["clap", "rayon", "serde"];

/// With its default features, the facade has threads and serde's traits, but nothing that saves state.
const UNWANTED_BY_FACADE: [&str; 3] = ["clap", "crc32fast", "serde_json"];

pub(super) fn check(outside: &Path) -> Result<()> {
    let run = |directory: &Path, script: &str| run_in(directory, outside, script);

    run(root(), "cargo package --quiet --workspace --exclude primeroll-python --exclude primeroll-c")?;
    run(
        outside,
        "for crate in target/package/*.crate; do tar xzf $crate; done; for d in primeroll*-[0-9]*; do mv $d ${d%-*}; done",
    )?;
    // The unpacked crates stand in for the registry.
    let patches: String =
        LIBRARIES.iter().map(|name| format!("{name} = {{ path = {:?} }}\n", outside.join(name))).collect();
    let patches = format!("\n[patch.crates-io]\n{patches}");
    for name in LIBRARIES.into_iter().chain(["primeroll-cli"]) {
        for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
            ensure!(outside.join(name).join(file).is_file(), "{name} is packaged without {file}");
        }
    }
    fs::write(outside.join("patches.toml"), &patches)?;

    let sources =
        [("crates", "--config patches.toml --path primeroll-cli"), ("git", "--git \"file://$CHECKOUT\" primeroll-cli")];
    for (place, source) in sources {
        let count =
            run(outside, &format!("cargo install --quiet --root {place} {source} && {place}/bin/primeroll count 1e9"))?;
        ensure!(count == "50847534", "the program installed from {place} printed {count}");
        println!("cargo install from {place}: works");
    }

    for name in LIBRARIES {
        let project = outside.join(format!("user-of-{name}"));
        fs::create_dir_all(project.join("src"))?;
        let manifest =
            format!("[package]\nname = \"user\"\nedition = \"2024\"\n\n[dependencies]\n{name} = \"*\"\n{patches}");
        fs::write(project.join("Cargo.toml"), manifest)?;
        let readme = fs::read_to_string(outside.join(name).join("README.md"))?;
        let example = readme
            .split("```rust\n")
            .nth(1)
            .and_then(|rest| rest.split("```").next())
            .context("the README has no example")?;
        fs::write(project.join("src/main.rs"), format!("fn main() {{\n{example}}}\n"))?;

        let tree = run(&project, "cargo run --quiet --release && cargo tree --quiet --edges normal --prefix none")?;
        let unwanted = if name == "primeroll" { UNWANTED_BY_FACADE } else { UNWANTED_BY_ENGINES };
        for dependency in unwanted {
            ensure!(!tree.lines().any(|line| line.starts_with(dependency)), "{name} pulls in {dependency}:\n{tree}");
        }
        println!("{name} as a project's only dependency: works");
    }

    let project = outside.join("user-of-primeroll");
    fs::write(project.join("src/main.rs"), ITERATOR)?;
    println!(
        "summing primes(..=1e10) with Cargo's default release settings: {}",
        run(&project, "cargo run --quiet --release")?
    );
    Ok(())
}

const ITERATOR: &str = r#"fn main() {
    let (began, mut sum) = (std::time::Instant::now(), 0);
    for prime in primeroll::primes(..=10_000_000_000) {
        sum += prime;
    }
    assert_eq!(sum, 2_220_822_432_581_729_238);
    println!("{:.2?}", began.elapsed());
}
"#;
