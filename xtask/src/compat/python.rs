//! Runs a release's Python tests and examples against today's wheel.

use anyhow::Result;

use crate::release::{self, Release};
use crate::shell::{run_aloud, shell};

/// The wheel is built as `.ci/python` builds it. The test that is left out takes its examples from the installed
/// package, so `examples.py` takes the released ones in its place.
const SCRIPT: &str = r#"
    rm -rf "$WORK/venv" "$WORK/wheel"
    python3 -m venv "$WORK/venv"
    PATH="$WORK/venv/bin:$PATH"
    pip install --quiet maturin
    CARGO_PROFILE_DEV_OPT_LEVEL=1 maturin build --quiet --locked --profile dev --target-dir "$WORK/target" \
        --manifest-path crates/primeroll-python/Cargo.toml --out "$WORK/wheel"
    pip install --quiet --no-compile "$(echo "$WORK"/wheel/*.whl)[test]"

    examples=$PWD/xtask/released/examples.py
    cd "$OLD"
    pytest --quiet -p no:cacheprovider -k "not test_examples_print_what_they_show" crates/primeroll-python/tests
    python "$examples" $(grep -rl '>>> ' README.md docs crates/primeroll-python)"#;

pub(super) fn check(release: &Release) -> Result<()> {
    let source = release.source()?;
    if !source.join("crates/primeroll-python").exists() {
        println!("it had no Python package");
        return Ok(());
    }
    let mut script = shell(SCRIPT);
    script.env("WORK", release::directory()?.join("python")).env("OLD", source);
    run_aloud(script.env("PYTHONDONTWRITEBYTECODE", "1").env("PIP_DISABLE_PIP_VERSION_CHECK", "1"))
}
