//! Primality and factoring below 2^64, beside the last release and `machine-prime`. The work is done by
//! `benches/src/bin/numbers.rs`.

use std::fs;
use std::path::PathBuf;

use anyhow::Result;

use super::comparison::{Comparison, group};
use super::group::Group;
use super::peers::Peer;
use super::side::Side;
use crate::release::{LAST_RELEASE, directory};
use crate::shell::{root, run_aloud, shell};

pub(super) fn speed() -> Group {
    let side = |name: &str, arguments: &str, needs| Side::new(name, format!("numbers {arguments}"), needs);
    let ours = |arguments: &str| side("primeroll", arguments, None);
    let over_release = [
        ("factor 3000 semiprimes of 64 bits", "factor semiprimes 64 3000", 0.2),
        ("factor 10000 semiprimes of 56 bits", "factor semiprimes 56 10000", 0.35),
        ("factor 5e4 random numbers of 64 bits", "factor random 64 50000", 0.6),
        ("factor 1e6 random numbers of 32 bits", "factor random 32 1000000", 0.7),
        ("test 2e5 primes of 64 bits", "is-prime primes 64 200000", 0.65),
        ("test 5e5 primes of 32 bits", "is-prime primes 32 500000", 0.6),
        ("every factor of the 1e7 below 2^40", "range-factors last 40 10000000", 0.6),
        ("divisor counts of the 1e7 below 2^40", "range-divisor-count last 40 10000000", 0.6),
    ];
    let mut comparisons = Vec::from(over_release.map(|(title, arguments, target)| {
        let released = side("primeroll", arguments, Some(Peer::ReleasedNumbers));
        Comparison::new(title, None, released).with(ours(arguments), Some(target))
    }));
    for bits in [32, 64] {
        let input = format!("random {bits} 5000000");
        let theirs = side("machine-prime", &format!("machine-prime {input}"), Some(Peer::MachinePrime));
        let comparison = Comparison::new(format!("test 5e6 random numbers of {bits} bits"), None, theirs);
        comparisons.push(comparison.with(ours(&format!("is-prime {input}")), Some(1.0)));
    }
    let one_by_one = side("one by one", "factor last 64 100000", None);
    let comparison = Comparison::new("factor the 1e5 below 2^64 as a range", None, one_by_one);
    comparisons.push(comparison.with(ours("range-factors last 64 100000"), Some(1.1)));
    group("numbers", comparisons)
}

/// Builds today's timing program against the last release's crates, and returns the folder that holds it.
pub(super) fn build_against_release() -> Result<PathBuf> {
    let (source, package) = (LAST_RELEASE.source()?, directory()?.join("numbers"));
    let manifest = format!(
        r#"workspace = {{}}
        package = {{ name = "numbers", edition = "2024" }}
        dependencies = {{ machine-prime = "1", primeroll.path = {:?} }}"#,
        source.join("crates/primeroll")
    );
    fs::create_dir_all(package.join("src"))?;
    fs::write(package.join("Cargo.toml"), manifest)?;
    fs::copy(root().join("benches/src/bin/numbers.rs"), package.join("src/main.rs"))?;
    // The release keeps the dependencies that it was made with.
    fs::copy(source.join("Cargo.lock"), package.join("Cargo.lock"))?;
    run_aloud(shell("cargo build --quiet --release --target-dir target").current_dir(&package))?;
    Ok(package.join("target/release"))
}
