//! One side of a comparison: a command, and what it prints.

use super::peers::Peer;

/// What a program prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Output {
    /// The comparison's answer, and then the seconds if it times itself.
    Answer,
    /// An answer of its own, since its work differs from the comparison's.
    Other(&'static str),
    /// An answer or a table that no other side gives. It must be the same in every round.
    Own,
    /// A stream. It is discarded while timing, and compared with the other streams in a run of its own.
    Stream,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Side {
    pub(super) name: String,
    pub(super) script: String,
    pub(super) needs: Option<Peer>,
    pub(super) output: Output,
    /// The SIMD level that it is capped to.
    pub(super) level: Option<String>,
}

impl Side {
    pub(super) fn new(name: &str, script: String, needs: Option<Peer>) -> Self {
        Self { name: name.into(), script, needs, output: Output::Answer, level: None }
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
            "primal" => Self::new(engine, format!("timed {arguments}"), Some(Peer::Primal)),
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
        Self { level: Some(level.into()), ..self }
    }

    /// The last release, doing what this side of ours does.
    pub(super) fn released(&self) -> Self {
        Self { needs: Some(Peer::Release), ..self.clone() }
    }

    /// Gives the script an empty directory, as `$d`.
    pub(super) fn in_new_directory(self) -> Self {
        Self { script: format!(r#"d=$(mktemp -d); {}; rm -r "$d""#, self.script), ..self }
    }
}
