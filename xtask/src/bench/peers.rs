//! Which other programs are installed.

use crate::shell::{binaries, shell, succeeds, text_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Peer {
    Primesieve,
    PrimesieveLibrary,
    Pari,
    Factor,
    /// GNU time, which measures peak memory.
    Time,
}

pub(super) struct Peers(Vec<Peer>);

impl Peers {
    /// Prints each peer's version, or how to install it.
    pub(super) fn find() -> Self {
        let driver = binaries().join("timed-primesieve");
        let compile =
            format!("cc -O2 benches/peers/primesieve.c -lprimesieve -o '{}' && echo libprimesieve", driver.display());
        let candidates = [
            (Peer::Primesieve, "primesieve --version", "primesieve-bin"),
            (Peer::PrimesieveLibrary, &compile, "gcc libprimesieve-dev"),
            (Peer::Pari, "v=$(gp --version-short) && echo PARI/GP $v", "pari-gp"),
            (Peer::Factor, "factor --version", "coreutils"),
            (Peer::Time, "env time --version", "time"),
        ];
        let mut found = Vec::new();
        for (peer, probe, packages) in candidates {
            if succeeds(probe) {
                found.push(peer);
                println!("found {}", text_of(&mut shell(probe)).unwrap_or_default().lines().next().unwrap_or_default());
            } else {
                println!("{peer:?} is missing, so its figures are left out. On Debian: apt-get install {packages}");
            }
        }
        Self(found)
    }

    pub(super) fn has(&self, peer: Peer) -> bool {
        self.0.contains(&peer)
    }
}
