//! The other programs. Each is looked for, or installed, when a row first needs it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::numbers::build_against_release;
use super::options::Options;
use crate::conda;
use crate::release::LAST_RELEASE;
use crate::shell::{binaries, shell};

const PRIMESIEVE: &str = "primesieve=12.15";
const PRIMECOUNT: &str = "primecount=8.4";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Peer {
    Primesieve,
    PrimesieveLibrary,
    Primecount,
    /// Our last release: its command, and the programs of its `benches/`.
    Release,
    /// Today's program `numbers`, built against our last release.
    ReleasedNumbers,
    Primal,
    MachinePrime,
    Pari,
    /// Math::Prime::Util::GMP.
    Mpu,
    /// Math::Prime::Util itself.
    MpuCore,
    /// A package in the `python3` on the path.
    Python(&'static str),
    Factor,
    /// GNU time, which measures peak memory.
    Time,
}

pub(super) struct Installed {
    pub(super) version: String,
    /// The folder of its programs, unless they are on the path.
    pub(super) programs: Option<PathBuf>,
}

pub(super) struct Peers {
    primesieve: Option<PathBuf>,
    primecount: Option<PathBuf>,
    /// A row with no peer must not replace a recorded ratio.
    are_all_required: bool,
    found: HashMap<Peer, Option<Installed>>,
}

impl Peers {
    pub(super) fn new(options: &Options) -> Self {
        let (primesieve, primecount) = (options.primesieve.clone(), options.primecount.clone());
        Self { primesieve, primecount, are_all_required: options.write, found: HashMap::new() }
    }

    /// A missing peer is named once, with how to get it. It is an error if its build was given, or must be recorded.
    pub(super) fn get(&mut self, peer: Peer) -> Result<Option<&Installed>> {
        if !self.found.contains_key(&peer) {
            let installed = match self.find(peer) {
                Ok(installed) => Some(installed),
                Err(error) if self.are_all_required || self.given_prefix(peer).is_some() => return Err(error),
                Err(error) => {
                    println!("{peer:?} is missing, so its figures are left out: {error:#}");
                    None
                }
            };
            self.found.insert(peer, installed);
        }
        Ok(self.found[&peer].as_ref())
    }

    fn given_prefix(&self, peer: Peer) -> Option<&Path> {
        match peer {
            Peer::Primesieve | Peer::PrimesieveLibrary => self.primesieve.as_deref(),
            Peer::Primecount => self.primecount.as_deref(),
            _ => None,
        }
    }

    fn find(&self, peer: Peer) -> Result<Installed> {
        let prefix =
            |package| self.given_prefix(peer).map_or_else(|| conda::prefix_of(package), |given| Ok(given.into()));
        match peer {
            Peer::Primesieve => command_in(&prefix(PRIMESIEVE)?, "primesieve"),
            Peer::PrimesieveLibrary => primesieve_driver(&prefix(PRIMESIEVE)?),
            Peer::Primecount => command_in(&prefix(PRIMECOUNT)?, "primecount"),
            Peer::Release => {
                let programs = LAST_RELEASE.build("--package primeroll-cli --package primeroll-benches --bins")?;
                Ok(Installed { version: LAST_RELEASE.version.into(), programs: Some(programs) })
            }
            Peer::ReleasedNumbers => {
                Ok(Installed { version: LAST_RELEASE.version.into(), programs: Some(build_against_release()?) })
            }
            Peer::MachinePrime => on_path("cargo pkgid machine-prime | sed 's/.*@//'", "cargo fetch"),
            Peer::Primal => on_path("cargo pkgid primal | sed 's/.*@//'", "cargo fetch"),
            Peer::Pari => on_path("gp --version-short", "apt-get install pari-gp"),
            Peer::Mpu => on_path(
                "perl -MMath::Prime::Util::GMP -e 'print Math::Prime::Util::GMP->VERSION'",
                "apt-get install libmath-prime-util-gmp-perl",
            ),
            Peer::MpuCore => on_path(
                "perl -MMath::Prime::Util -e 'print Math::Prime::Util->VERSION'",
                "apt-get install libmath-prime-util-perl",
            ),
            Peer::Python(package) => on_path(
                &format!(r#"python3 -c "from importlib.metadata import version; print(version('{package}'))""#),
                "pip install './crates/primeroll-python[bench]'",
            ),
            Peer::Factor => on_path("factor --version", "apt-get install coreutils"),
            Peer::Time => on_path("env time -f %M true && echo 1", "apt-get install time"),
        }
    }
}

fn on_path(probe: &str, remedy: &str) -> Result<Installed> {
    let version = version_from(&mut shell(probe)).with_context(|| format!("run `{remedy}`"))?;
    Ok(Installed { version, programs: None })
}

fn command_in(prefix: &Path, name: &str) -> Result<Installed> {
    let programs = prefix.join("bin");
    let version = version_from(Command::new(programs.join(name)).arg("--version"));
    let version = version.with_context(|| format!("cannot run {name} in {}", programs.display()))?;
    Ok(Installed { version, programs: Some(programs) })
}

/// Builds `timed-primesieve`. The version is that of the library which it loads.
fn primesieve_driver(prefix: &Path) -> Result<Installed> {
    // Left to search, the compiler would take the system's primesieve in place of a missing one.
    const SCRIPT: &str = r#"
        ls "$PREFIX/include/primesieve.h" >/dev/null
        library=$(find -H "$PREFIX"/lib "$PREFIX"/lib64 -maxdepth 2 -name libprimesieve.so -o -name libprimesieve.dylib \
            2>/dev/null | head -n 1)
        cc -O2 -I "$PREFIX/include" benches/peers/primesieve.c "${library:?there is no shared libprimesieve}" \
            -Wl,-rpath,"$(dirname "$library")" -o "$DRIVER"
        "$DRIVER" version"#;
    let mut build = shell(SCRIPT);
    let version = version_from(build.env("PREFIX", prefix).env("DRIVER", binaries().join("timed-primesieve")));
    let version = version.with_context(|| format!("cannot build against the primesieve in {}", prefix.display()))?;
    Ok(Installed { version, programs: None })
}

fn version_from(command: &mut Command) -> Result<String> {
    let output = command.output()?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{}", complaint.lines().last().unwrap_or("it failed"));
    let text = String::from_utf8_lossy(&output.stdout);
    Ok(version_in(&text).with_context(|| format!("there is no version in {text:?}"))?.into())
}

/// The first word that starts with a digit.
fn version_in(text: &str) -> Option<&str> {
    let mut words = text.split_whitespace().map(|word| word.trim_end_matches(','));
    words.find(|word| word.starts_with(|first: char| first.is_ascii_digit()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn versions_are_found_as_each_peer_prints_them() {
        assert_eq!(version_in("primesieve 12.15, <address>\nCopyright (C) 2010"), Some("12.15"));
        assert_eq!(version_in("factor (GNU coreutils) 9.1"), Some("9.1"));
        assert_eq!(version_in("no version"), None);
    }

    #[test]
    fn a_given_prefix_never_falls_back_to_another_build() {
        let empty = tempfile::tempdir().unwrap();
        let prefix = Some(empty.path().to_owned());
        let mut peers = Peers::new(&Options { primesieve: prefix.clone(), primecount: prefix, ..Options::default() });
        for peer in [Peer::Primesieve, Peer::PrimesieveLibrary, Peer::Primecount] {
            assert!(peers.get(peer).is_err(), "{peer:?}");
        }
    }
}
