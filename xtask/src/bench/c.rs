//! The C library: its loop beside Rust's, and one program for libprimesieve on both libraries.

use anyhow::Result;

use super::comparison::Comparison;
use super::format::extent;
use super::group::{Group, Measurement};
use super::peers::Peer;
use super::powers::{E9, E10, E12, E15};
use super::row::Outcome;
use super::runner::Runner;
use super::side::{Output, Side};

/// Builds our two programs beside the release binaries, with the shared library as it is installed.
const BUILD_OURS: &str = r#"
    programs=$(dirname "$(command -v timed)")
    cargo xtask install-c --prefix "$programs/c" >/dev/null
    build() {
        flags=$(PKG_CONFIG_PATH="$programs/c/lib/pkgconfig" pkg-config --cflags --libs "$2")
        cc -O2 "crates/primeroll-c/benches/$1.c" $flags -Wl,-rpath,"$programs/c/lib" -o "$programs/timed-c-$1"
    }
    build native primeroll
    build primesieve primeroll-primesieve"#;

/// Builds the same source against the libprimesieve whose command is first on the path.
const BUILD_PEER: &str = r#"
    prefix=$(dirname "$(command -v primesieve)")/..
    library=$(find -H "$prefix"/lib* -maxdepth 2 -name libprimesieve.so -o -name libprimesieve.dylib | head -n 1)
    cc -O2 -I "$prefix/include" crates/primeroll-c/benches/primesieve.c "${library:?there is no shared libprimesieve}" \
        -Wl,-rpath,"$(dirname "$library")" -o "$(dirname "$(command -v timed)")/timed-c-peer""#;

/// A comparison whose programs are built when it first runs.
struct InC(Comparison);

impl Measurement for InC {
    fn title(&self) -> String {
        self.0.title()
    }

    fn measure(&self, runner: &mut Runner) -> Result<Vec<Outcome>> {
        for (script, needs) in [(BUILD_OURS, None), (BUILD_PEER, Some(Peer::Primesieve))] {
            let build = Side::new("cc", script.into(), needs).printing(Output::Own);
            if runner.can_run(&build)? {
                runner.any_run(&build)?;
            }
        }
        self.0.measure(runner)
    }
}

pub(super) fn speed() -> Group {
    const SUM_TO_E10: u64 = 2_220_822_432_581_729_238;
    let native = Side::new("primeroll in C", format!("timed-c-native sum 0 {E10}"), None);
    let rust = Side::library("sum", "primes", 0, E10);
    let mut comparisons =
        vec![InC(Comparison::new("a C loop to 1e10, over Rust's", Some(SUM_TO_E10), rust).with(native, Some(1.1)))];

    // The program's name for the work, the title's, the start, the width, the answer and the target.
    let rows = [
        ("sum", "iterate", 0, E10, SUM_TO_E10, 0.7),
        ("sum", "iterate", E15, E10, 11_745_445_918_423_150_912, 0.7),
        ("array", "generate an array", 0, E9, 6_039_522_158_097, 0.7),
        ("turn", "five up and three down", 0, E9, 98_958_062_369_018_403, 1.0),
        ("turn", "five up and three down", E15, E9, 13_980_086_545_361_360_692, 1.0),
        ("count", "count", 0, E12, 37_607_912_018, 0.01),
    ];
    for (work, verb, start, width, answer, target) in rows {
        let arguments = format!("{work} {start} {}", start + width);
        let peer = Side::new("primesieve", format!("timed-c-peer {arguments}"), Some(Peer::Primesieve));
        let ours = Side::new("primeroll", format!("timed-c-primesieve {arguments}"), None);
        let title = format!("primesieve.h: {verb} {}", extent(start, width));
        comparisons.push(InC(Comparison::new(title, Some(answer), peer).with(ours, Some(target))));
    }
    Group::new("c", comparisons)
}
