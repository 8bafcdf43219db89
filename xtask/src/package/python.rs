//! Installs the Python package in each way that users can, and counts with it and with its command.

use std::path::Path;

use anyhow::{Result, ensure};

use super::run_in;

const PIP: &str = "pip install --quiet --disable-pip-version-check";

pub(super) fn check(outside: &Path) -> Result<()> {
    let run = |script: &str| run_in(outside, outside, script);
    run(&format!("python3 -m venv builder && builder/bin/{PIP} maturin"))?;

    run(r#"PATH="$PWD/builder/bin:$PATH" "$CHECKOUT/.github/scripts/sdist" dist"#)?;
    let locked = run("tar -xzOf dist/*.tar.gz --wildcards '*/Cargo.lock'")?;
    let ours = run(r#"cat "$CHECKOUT/Cargo.lock""#)?;
    let stray = locked.lines().find(|line| line.starts_with("checksum") && !ours.contains(line));
    ensure!(stray.is_none(), "the sdist locks a version that the checkout does not: {stray:?}");
    println!("the sdist: holds the checkout's locked versions");

    let manifest = "\"$CHECKOUT/crates/primeroll-python/Cargo.toml\"";
    run(&format!("builder/bin/maturin build --quiet --release --locked --manifest-path {manifest} --out dist"))?;
    let sources = [
        ("wheel", "dist/*.whl"),
        ("sdist", "dist/*.tar.gz"),
        ("git-url", "\"git+file://$CHECKOUT#subdirectory=crates/primeroll-python\""),
    ];
    for (place, source) in sources {
        run(&format!(
            "python3 -m venv {place} && MATURIN_PEP517_ARGS=--locked {place}/bin/{PIP} --no-cache-dir {source}"
        ))?;
        let program = "import primeroll; print(len(primeroll.primes(10**8)))";
        let counts = run(&format!("{place}/bin/python -c '{program}' && {place}/bin/primeroll count 1e8"))?;
        ensure!(counts == "5761455\n5761455", "the package installed from a {place} printed {counts}");
        println!("pip install from a {place}, with --locked: works");
    }
    Ok(())
}
