//! `cargo xtask cross-test`: runs the tests as built for other platforms, and builds for one that has no `std`.

mod options;
mod platform;
mod toolchain;
mod wine;

use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};

use self::options::Options;
use self::platform::{Platform, System};
use self::toolchain::Toolchain;
use crate::shell::{run_aloud, succeeds};

/// The crates that need only `alloc` once their default features are off.
const NO_STD_PACKAGES: [&str; 9] = [
    "primeroll-core",
    "primeroll-eratosthenes",
    "primeroll-rolling",
    "primeroll-atkin",
    "primeroll-incremental",
    "primeroll-arithmetic",
    "primeroll-combinatorial",
    "primeroll-summatory",
    "primeroll-wide",
];

/// The modules of the facade's tests that run themselves again as a child process.
const CHILD_PROCESS_TESTS: [&str; 3] = ["process_threads::", "process_memory::", "child_process_"];

pub(crate) fn run(arguments: &[&str]) -> Result<()> {
    let options = Options::parse(arguments)?;
    let mut summary = String::new();
    let mut failures = 0;
    for platform in &options.platforms {
        println!("\n{}: {}", platform.name, platform.triple);
        let began = Instant::now();
        let verdict = match check(platform, &options) {
            Ok(Outcome::Passed) => format!("passed in {:.0} s", began.elapsed().as_secs_f64()),
            Ok(Outcome::NoPackage) => "skipped, as none of the chosen packages is for it".into(),
            Err(error) => {
                failures += 1;
                format!("FAILED: {error:#}")
            }
        };
        summary += &format!("\n{}: {verdict}", platform.name);
    }
    println!("{summary}");
    ensure!(failures == 0, "{failures} of {} platforms failed", options.platforms.len());
    Ok(())
}

enum Outcome {
    Passed,
    NoPackage,
}

fn check(platform: &Platform, options: &Options) -> Result<Outcome> {
    let Some(packages) = package_arguments(platform, &options.packages) else {
        return Ok(Outcome::NoPackage);
    };
    for program in platform.programs() {
        let is_installed = succeeds(&format!("command -v {program}"));
        ensure!(is_installed, "{program} is missing. On Debian: apt-get install {}", platform.debian_packages);
    }
    let toolchain = Toolchain::find(platform)?;
    let cargo = |verb| -> Command {
        let mut command = toolchain.cargo(verb, platform);
        command.arg("--target-dir").arg(&options.target_dir).args(&packages);
        command
    };

    if platform.system == System::BareMetal {
        run_aloud(cargo("build").arg("--no-default-features"))?;
        return Ok(Outcome::Passed);
    }
    let mut tests = cargo("test");
    tests.args(["--tests", "--no-fail-fast"]);
    // The optional features save state, and WASI has no file locks.
    if platform.system != System::Wasi {
        tests.arg("--all-features");
    }
    tests.arg("--").args(&options.test_arguments);
    if !platform.starts_programs {
        tests.args(CHILD_PROCESS_TESTS.map(|module| format!("--skip={module}")));
    }
    if platform.system == System::Windows {
        wine::run(&mut tests, &options.target_dir.join("wine"))?;
    } else {
        run_aloud(&mut tests)?;
    }
    Ok(Outcome::Passed)
}

/// Cargo's arguments for those of `chosen` that suit the platform, or for all that do if none is chosen.
fn package_arguments(platform: &Platform, chosen: &[String]) -> Option<Vec<String>> {
    let mut packages: Vec<&str> = chosen.iter().map(String::as_str).collect();
    let mut unsuited = vec!["xtask", "primeroll-benches"];
    if !platform.starts_programs {
        unsuited.push("primeroll-cli");
    }
    // WASI has no shared libraries, and no file locks for saved state.
    if platform.system == System::Wasi {
        unsuited.push("primeroll-c");
    }

    if platform.system == System::BareMetal {
        if chosen.is_empty() {
            packages = NO_STD_PACKAGES.into();
        }
        packages.retain(|package| NO_STD_PACKAGES.contains(package));
    } else if chosen.is_empty() {
        let mut arguments = vec!["--workspace".to_owned(), "--exclude=primeroll-python".to_owned()];
        arguments.extend(unsuited.iter().map(|package| format!("--exclude={package}")));
        return Some(arguments);
    }
    packages.retain(|package| !unsuited.contains(package));
    if packages.is_empty() {
        return None;
    }
    Some(packages.iter().map(|package| format!("--package={package}")).collect())
}
