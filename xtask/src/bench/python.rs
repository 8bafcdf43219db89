//! The Python package, beside what Python users have today. The work is in `benches/python.py`.

use anyhow::{Context, Result};

use super::comparison::{Comparison, group};
use super::group::{Group, Measurement};
use super::peers::Peer;
use super::row::{Figures, Outcome, Row};
use super::runner::Runner;
use super::side::Side;
use crate::shell::{shell, text_of};

fn side(name: &str, package: &'static str, work: &str) -> Side {
    let whose = if package == "primeroll" { "ours" } else { "peer" };
    Side::new(name, format!("python3 benches/python.py {work} {whose}"), Some(Peer::Python(package)))
}

fn ours(work: &str) -> Side {
    side("primeroll", "primeroll", work)
}

/// A row's title, its work in `python.py`, the peer's package, and the target.
pub(super) struct Race(&'static str, &'static str, &'static str, f64);

pub(super) const ARRAY: Race = Race("an array of the primes below 1e9", "array", "primesieve", 0.25);

impl Race {
    pub(super) fn comparison(&self) -> Comparison {
        let &Self(title, work, package, target) = self;
        let name = if package == "primesieve" { "PyPI's primesieve" } else { package };
        Comparison::new(title, None, side(name, package, work)).with(ours(work), Some(target))
    }
}

pub(super) fn speed() -> Group {
    let races = [
        ARRAY,
        Race("loop over the primes below 1e8", "loop", "primesieve", 0.5),
        Race("add up the primes below 1e8", "summing-loop", "primesieve", 0.5),
        Race("is_prime of 1e6 random uint64", "is-prime-array", "gmpy2", 0.2),
        Race("is_prime of one 64-bit prime", "is-prime", "gmpy2", 0.2),
        Race("factor 2e4 random 64-bit integers", "factor", "python-flint", 0.8),
        Race("import", "import", "numpy", 0.2),
    ];
    let mut comparisons: Vec<Comparison> = races.iter().map(Race::comparison).collect();
    let command = Side::primeroll("count 1e15 --threads 1").named("our command");
    let prime_pi = Comparison::new("prime_pi(10**15)", Some(29_844_570_422_669), command);
    comparisons.push(prime_pi.with(ours("prime-pi"), Some(1.05)));
    group("python", comparisons)
}

pub(super) fn memory() -> Group {
    Group::new("python-memory", vec![ArrayMemory])
}

struct ArrayMemory;

impl Measurement for ArrayMemory {
    fn title(&self) -> String {
        "memory of an array of the primes below 1e9".into()
    }

    fn measure(&self, runner: &mut Runner) -> Result<Vec<Outcome>> {
        let side = ours("array-memory");
        if !runner.can_run(&side)? {
            return Ok(Vec::new());
        }
        let text = text_of(&mut shell(&side.script))?;
        let (peak, array) = text.split_once(' ').context("expected two sizes")?;
        let (peak, array) = (peak.parse::<f64>()? / 1e6, array.parse::<f64>()? / 1e6);
        let program = runner.figures(&side.name, side.needs)?.with_memory(Some(peak));
        let row = Row::new(self.title(), program, Figures::named("the array").with_memory(Some(array)));
        Ok(vec![Outcome::of_ratio(row, Some(peak / array), Some(1.15))])
    }
}
