//! One side of a comparison: a command, and what it prints.

use super::peers::Peer;

/// What a program prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Output {
    /// The comparison's answer, and then the seconds if it times itself.
    Answer,
    /// The same, but this answer, since its work differs.
    Other(&'static str),
    /// A stream. It is discarded while timing, and compared with the other streams in a run of its own.
    Stream,
}

#[derive(Clone, Debug)]
pub(super) struct Side {
    pub(super) name: String,
    pub(super) script: String,
    pub(super) needs: Option<Peer>,
    pub(super) output: Output,
}

impl Side {
    pub(super) fn new(name: &str, script: String, needs: Option<Peer>) -> Self {
        Self { name: name.into(), script, needs, output: Output::Answer }
    }

    /// The `primesieve` command.
    pub(super) fn primesieve(arguments: &str) -> Self {
        Self::new("primesieve", format!("primesieve --quiet {arguments}"), Some(Peer::Primesieve))
    }

    /// The `primecount` command.
    pub(super) fn primecount(arguments: &str) -> Self {
        Self::new("primecount", format!("primecount {arguments}"), Some(Peer::Primecount))
    }

    /// The `primeroll` command.
    pub(super) fn primeroll(arguments: &str) -> Self {
        Self::new("primeroll", format!("primeroll {arguments}"), None)
    }

    /// A library call, made and timed by a program in `benches/`.
    pub(super) fn library(work: &str, engine: &str, start: u64, stop: u64) -> Self {
        let arguments = format!("{work} {engine} {start} {stop}");
        match engine {
            "primesieve" => Self::new(engine, format!("timed-primesieve {arguments}"), Some(Peer::PrimesieveLibrary)),
            "primes" => Self::new("primeroll", format!("timed {arguments}"), None),
            _ => Self::new(engine, format!("timed {arguments}"), None),
        }
    }

    pub(super) fn named(self, name: &str) -> Self {
        Self { name: name.into(), ..self }
    }

    pub(super) fn printing(self, output: Output) -> Self {
        Self { output, ..self }
    }

    pub(super) fn capped(self, level: &str) -> Self {
        let name = format!("{}, {level}", self.name);
        let script = format!("env PRIMEROLL_SIMD={level} {}", self.script);
        Self { name, script, ..self }
    }
}
