//! The Python package, beside what Python users have today. The work is in `benches/python.py`.

use anyhow::{Context, Result};

use super::comparison::{Comparison, group};
use super::format;
use super::group::{Group, Measurement};
use super::peers::Peer;
use super::runner::Runner;
use super::side::Side;
use super::table::{Columns, Row};
use crate::shell::{shell, text_of};

fn side(name: &str, work: &str, whose: &str) -> Side {
    Side::new(name, format!("python3 benches/python.py {work} {whose}"), Some(Peer::Python))
}

pub(super) fn speed() -> Group {
    let rows = [
        ("an array of the primes below 1e9", "array", "primesieve's primes", 0.25),
        ("a loop over the primes below 1e8", "loop", "primesieve's Iterator", 0.5),
        ("the same loop, adding them up", "summing-loop", "primesieve's Iterator", 0.5),
        ("is_prime of 1e6 random uint64", "is-prime-array", "a loop of gmpy2", 0.2),
        ("is_prime of one 64-bit prime, 2e5 times", "is-prime", "gmpy2", 0.2),
        ("factor 2e4 random 64-bit integers", "factor", "python-flint", 0.8),
        ("import", "import", "numpy", 0.2),
    ];
    let mut comparisons = Vec::new();
    for (title, work, peer, target) in rows {
        let ours = side("primeroll", work, "ours");
        comparisons.push(Comparison::new(title, None, side(peer, work, "peer")).with(ours, Some(target)));
    }
    let command = Side::primeroll("count 1e15 --threads 1").named("our command");
    let prime_pi = Comparison::new("prime_pi(10**15)", Some(29_844_570_422_669), command);
    comparisons.push(prime_pi.with(side("primeroll", "prime-pi", "ours"), Some(1.05)));
    group("python", comparisons)
}

pub(super) fn memory() -> Group {
    const COLUMNS: Columns = Columns { names: &["work"], figures: &["MB", "the array's MB", "ratio"] };
    Group::new("python-memory", &COLUMNS, vec![ArrayMemory])
}

struct ArrayMemory;

impl Measurement for ArrayMemory {
    fn title(&self) -> String {
        "an array of the primes below 1e9".into()
    }

    fn measure(&self, runner: &mut Runner) -> Result<Vec<Row>> {
        let side = side("primeroll", "array-memory", "ours");
        if !runner.can_run(&side) {
            return Ok(Vec::new());
        }
        let text = text_of(&mut shell(&side.script))?;
        let (peak, array) = text.split_once(' ').context("expected two sizes")?;
        let (peak, array) = (peak.parse::<f64>()? / 1e6, array.parse::<f64>()? / 1e6);
        let cells = vec![self.title(), format::megabytes(peak), format::megabytes(array), format::ratio(peak / array)];
        Ok(vec![Row { cells, result: Some(peak / array), target: Some(1.15) }])
    }
}
