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

const MPU_TOTIENTS: &str = r#"perl -MMath::Prime::Util=euler_phi -MTime::HiRes=time \
    -e '$began = time; @totients = euler_phi(1, 10_000_000); printf "%d %.6f\n", scalar @totients, time - $began'"#;

pub(super) fn speed() -> Group {
    let races = [
        ARRAY,
        Race("loop over the primes below 1e8", "loop", "primesieve", 0.5),
        Race("add up the primes below 1e8", "summing-loop", "primesieve", 0.5),
        Race("is_prime of 1e6 random uint64", "is-prime-array", "gmpy2", 0.2),
        Race("is_prime of one 64-bit prime", "is-prime", "gmpy2", 0.2),
        Race("factor 2e4 random 64-bit integers", "factor", "python-flint", 0.8),
        Race("totients below 1e8, over a bare arange", "totients", "numpy", 3.0),
        Race("prime_pi(100)", "small-prime-pi", "sympy", 1.0),
        Race("import", "import", "numpy", 0.2),
    ];
    let mut comparisons: Vec<Comparison> = races.iter().map(Race::comparison).collect();
    let command = Side::primeroll("count 1e15 --threads 1").named("our command");
    let prime_pi = Comparison::new("prime_pi(10**15)", Some(29_844_570_422_669), command);
    comparisons.push(prime_pi.with(ours("prime-pi"), Some(1.05)));
    let array = ours("array").named("our array");
    let map_reduce = Comparison::new("map_reduce with len below 1e9", Some(50_847_534), array);
    comparisons.push(map_reduce.with(ours("map-reduce"), Some(1.3)));
    let mpu = Side::new("MPU", MPU_TOTIENTS.into(), Some(Peer::MpuCore));
    comparisons.push(Comparison::new("totients to 1e7", Some(10_000_000), mpu).with(ours("few-totients"), None));
    group("python", comparisons)
}

pub(super) fn memory() -> Group {
    let peaks = vec![
        Peak("memory of an array of the primes below 1e9", "array-memory", "the array", 1.15),
        Peak("memory of the totients below 1e8", "totients-memory", "the array", 1.15),
        Peak("memory of map_reduce below 1e11", "map-reduce-memory", "the limit", 1.0),
    ];
    Group::new("python-memory", peaks)
}

/// A row's title, its work in `python.py`, what its peak memory is held to, and the target.
struct Peak(&'static str, &'static str, &'static str, f64);

impl Measurement for Peak {
    fn title(&self) -> String {
        self.0.into()
    }

    fn measure(&self, runner: &mut Runner) -> Result<Vec<Outcome>> {
        let &Self(_, work, baseline, target) = self;
        let side = ours(work);
        if !runner.can_run(&side)? {
            return Ok(Vec::new());
        }
        let text = text_of(&mut shell(&side.script))?;
        let (peak, size) = text.split_once(' ').context("expected two sizes")?;
        let (peak, size) = (peak.parse::<f64>()? / 1e6, size.parse::<f64>()? / 1e6);
        let program = runner.figures(&side.name, side.needs)?.with_memory(Some(peak));
        let row = Row::new(self.title(), program, Figures::named(baseline).with_memory(Some(size)));
        Ok(vec![Outcome::of_ratio(row, Some(peak / size), Some(target))])
    }
}
