//! Which other programs are installed.

use crate::shell::{binaries, shell};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Peer {
    Primesieve,
    PrimesieveLibrary,
    Primecount,
    Pari,
    /// Math::Prime::Util::GMP.
    Mpu,
    /// Our Python package and its peers, in the `python3` on the path.
    Python,
    Factor,
    /// GNU time, which measures peak memory.
    Time,
}

const MPU_VERSION: &str = r#"perl -MMath::Prime::Util::GMP -e 'print "MPU ", Math::Prime::Util::GMP->VERSION'"#;
const PYTHON_VERSIONS: &str = r#"python3 -c "from importlib.metadata import version
print(*(name + ' ' + version(name) for name in 'primeroll primesieve gmpy2 python-flint numpy'.split()), sep='; ')""#;

/// Each installed peer, with the first line of its version text.
pub(super) struct Peers(Vec<(Peer, String)>);

impl Peers {
    /// Prints each peer's version, or how to install it.
    pub(super) fn find() -> Self {
        let driver = binaries().join("timed-primesieve");
        let compile =
            format!("cc -O2 benches/peers/primesieve.c -lprimesieve -o '{}' && echo libprimesieve", driver.display());
        let candidates = [
            (Peer::Primesieve, "primesieve --version", "primesieve-bin"),
            (Peer::PrimesieveLibrary, &compile, "gcc libprimesieve-dev"),
            (Peer::Primecount, "primecount --version", "primecount-bin"),
            (Peer::Pari, "v=$(gp --version-short) && echo PARI/GP $v", "pari-gp"),
            (Peer::Mpu, MPU_VERSION, "libmath-prime-util-gmp-perl"),
            (Peer::Python, PYTHON_VERSIONS, "python3-pip, then pip install './crates/primeroll-python[bench]'"),
            (Peer::Factor, "factor --version", "coreutils"),
            (Peer::Time, "env time --version", "time"),
        ];
        let mut found = Vec::new();
        for (peer, probe, packages) in candidates {
            match shell(probe).output() {
                Ok(output) if output.status.success() => {
                    let text = String::from_utf8_lossy(&output.stdout);
                    let version = text.lines().next().unwrap_or_default();
                    println!("found {version}");
                    found.push((peer, version.to_owned()));
                }
                _ => {
                    println!("{peer:?} is missing, so its figures are left out. On Debian: apt-get install {packages}")
                }
            }
        }
        Self(found)
    }

    pub(super) fn has(&self, peer: Peer) -> bool {
        self.version(peer).is_some()
    }

    pub(super) fn version(&self, peer: Peer) -> Option<&str> {
        let (_, line) = self.0.iter().find(|(found, _)| *found == peer)?;
        line.split(',').next()
    }
}
