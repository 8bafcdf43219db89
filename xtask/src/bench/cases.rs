//! The timed comparisons, as data: the work, who does it, the right answer, and the target for each ratio.

use super::peers::Peer;
use super::short;

const E9: u64 = 10_u64.pow(9);
const E10: u64 = 10_u64.pow(10);
const E12: u64 = 10_u64.pow(12);
const E15: u64 = 10_u64.pow(15);
const E18: u64 = 10_u64.pow(18);

/// What a program prints.
#[derive(Clone, Debug)]
pub(super) enum Output {
    /// The case's answer, and then the seconds if it times itself.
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

#[derive(Debug)]
pub(super) struct Case {
    pub(super) table: &'static str,
    pub(super) work: String,
    /// If this is not known, all sides must agree.
    pub(super) answer: Option<u64>,
    pub(super) is_quick: bool,
    pub(super) sides: Vec<Side>,
    /// The index of a side, the index of the one that it is divided by, and the target.
    pub(super) ratios: Vec<(usize, usize, Option<f64>)>,
}

impl Case {
    fn new(table: &'static str, work: String, answer: Option<u64>, baseline: Side) -> Self {
        Self { table, work, answer, is_quick: false, sides: vec![baseline], ratios: Vec::new() }
    }

    /// Adds a side, compared with the baseline.
    fn with(mut self, side: Side, target: impl Into<Option<f64>>) -> Self {
        self.ratios.push((self.sides.len(), 0, target.into()));
        self.sides.push(side);
        self
    }

    /// Also compares the last side with the one before it.
    fn against_previous(mut self, target: f64) -> Self {
        self.ratios.push((self.sides.len() - 1, self.sides.len() - 2, Some(target)));
        self
    }

    fn quick(self, is_quick: bool) -> Self {
        Self { is_quick, ..self }
    }
}

fn side(name: &str, script: String, needs: Option<Peer>) -> Side {
    Side { name: name.into(), script, needs, output: Output::Answer }
}

fn primesieve(arguments: &str) -> Side {
    side("primesieve", format!("primesieve --quiet {arguments}"), Some(Peer::Primesieve))
}

fn ours(name: &str, arguments: &str) -> Side {
    side(name, format!("primeroll {arguments}"), None)
}

fn library(work: &str, engine: &str, start: u64, stop: u64) -> Side {
    match engine {
        "primesieve" => {
            side(engine, format!("timed-primesieve {work} - {start} {stop}"), Some(Peer::PrimesieveLibrary))
        }
        _ => side(
            if engine == "primes" { "primeroll" } else { engine },
            format!("timed {work} {engine} {start} {stop}"),
            None,
        ),
    }
}

fn extent(start: u64, width: u64) -> String {
    match start {
        0 => format!("to {}", short(width)),
        _ if start == u64::MAX - width => format!("the last {}", short(width)),
        _ => format!("{} from {}", short(width), short(start)),
    }
}

pub(super) fn all() -> Vec<Case> {
    [counting(), listing(), selections(), engines(), factoring(), jobs(), sweep()].into_iter().flatten().collect()
}

fn counting() -> Vec<Case> {
    let rows = [
        (0, E9, Some(50_847_534), 0.75, 1),
        (0, E10, Some(455_052_511), 0.65, 2),
        (0, 10 * E10, Some(4_118_054_813), 0.65, 2),
        (E12, E10, Some(361_840_208), 0.7, 2),
        (E15, E10, Some(289_531_946), 0.8, 2),
        (E18, E10, Some(241_272_176), 0.8, 2),
        (u64::MAX - E10, E10, None, 0.8, 2),
        (E18, 1_000_000, Some(24_280), 0.2, 1),
    ];
    let mut cases = Vec::new();
    for (start, width, answer, target, most_threads) in rows {
        for threads in 1..=most_threads {
            let work = format!("count {}{}", extent(start, width), if threads == 1 { "" } else { ", 2 threads" });
            let range = format!("{start} {}", start + width);
            let case = Case::new("counting", work, answer, primesieve(&format!("{range} --threads={threads}")))
                .with(ours("primeroll", &format!("count {range} --engine eratosthenes --threads {threads}")), target);
            cases.push(case.quick(width <= E9 || width == E10 && start <= E12 && threads == 1));
        }
    }
    let capped = |level, range| {
        let script = format!("env PRIMEROLL_SIMD={level} primeroll count {range} --threads 1");
        side(&format!("primeroll, {level}"), script, None)
    };
    let low =
        Case::new("counting", "count to 1e10, SIMD capped".into(), Some(455_052_511), primesieve("1e10 --threads=1"));
    let high =
        Case::new("counting", "count 1e9 from 1e18, SIMD capped".into(), None, primesieve("1e18 1e18+1e9 --threads=1"));
    cases.extend([
        low.with(capped("avx2", "1e10"), 0.85)
            .with(library("count", "primal", 0, E10), None)
            .with(capped("portable", "1e10"), None)
            .against_previous(1.0),
        high.with(capped("avx2", "1e18 1e18+1e9"), None).with(capped("portable", "1e18 1e18+1e9"), None),
    ]);
    cases
}

fn listing() -> Vec<Case> {
    let iterate = |work: &str, what: &str, start, width| {
        let both = |engine| library(work, engine, start, start + width);
        Case::new("listing", format!("{what} {}", extent(start, width)), None, both("primesieve"))
            .with(both("primes"), 0.8)
    };
    let stream = |side| Side { output: Output::Stream, ..side };
    vec![
        iterate("sum", "iterate", 0, E10).with(library("sum", "primal", 0, E10), None).quick(true),
        iterate("sum", "iterate", E15, E9).quick(true),
        iterate("sum-down", "iterate down", E15, E9),
        Case::new("listing", "list to 1e9 as text".into(), None, stream(primesieve("1e9 --print")))
            .with(stream(ours("primeroll", "list 1e9 --threads 1")), 0.25)
            .quick(true),
    ]
}

fn selections() -> Vec<Case> {
    let tuplets = [(2, "twins", 27_412_679, 0.5), (4, "quadruplets", 180_529, 0.2), (6, "sextuplets", 1613, 0.1)];
    let tuplets = tuplets.map(|(size, name, answer, target)| {
        Case::new(
            "selections",
            format!("{name} to 1e10"),
            Some(answer),
            primesieve(&format!("1e10 --count={size} --threads=1")),
        )
        .with(ours("primeroll", &format!("count 1e10 --tuplet {size} --threads 1")), target)
        .quick(size == 2)
    });
    let all_primes = Side {
        name: "primesieve, all primes".into(),
        output: Output::Other("4118054813"),
        ..primesieve("1e11 --threads=1")
    };
    let progression = Case::new("selections", "primes 1 mod 1000 to 1e11".into(), Some(10_296_362), all_primes)
        .with(ours("primeroll", "count 1e11 --mod 1000 --residue 1 --threads 1"), 0.02);
    tuplets.into_iter().chain([progression]).collect()
}

fn engines() -> Vec<Case> {
    let engine = |name: &str, start: u64, width: u64| {
        ours(name, &format!("count {start} --dist {width} --engine {name} --threads 1"))
    };
    let peer = |start: u64, width: u64| primesieve(&format!("{start} {} --threads=1", start + width));
    let mut every_engine =
        Case::new("engines", "count to 2e8".into(), Some(11_078_937), peer(0, 200_000_000)).quick(true);
    for name in ["eratosthenes", "atkin", "incremental-atkin", "incremental-eratosthenes", "rolling"] {
        every_engine = every_engine.with(engine(name, 0, 200_000_000), None);
    }
    let mut cases = vec![every_engine];
    for start in [0, E12] {
        let (count, sum) =
            (|name| library("count", name, start, start + E9), |name| library("sum", name, start, start + E10));
        cases.extend([
            Case::new("engines", format!("count {}", extent(start, E9)), None, peer(start, E9))
                .with(count("rolling-textbook"), None)
                .with(count("rolling"), 25.0)
                .against_previous(0.2),
            Case::new("engines", format!("count {}", extent(start, E10)), None, peer(start, E10))
                .with(engine("atkin", start, E10), 2.0),
            Case::new("engines", format!("iterate {}", extent(start, E10)), None, sum("atkin"))
                .with(sum("incremental-atkin"), 2.0),
            Case::new("engines", format!("iterate {}", extent(start, E10)), None, sum("primes"))
                .with(sum("incremental-eratosthenes"), 1.5),
        ]);
    }
    cases
}

fn factoring() -> Vec<Case> {
    let (start, stop) = (E12, E12 + 9_999_999);
    // In one call PARI 2.15 takes 2 GB and four times as long, so it gets the range in a hundred pieces.
    let pari = format!("forstep(k = {start}, {stop}, 10^5, forfactored(n = k, k + 10^5 - 1, )); print(\"done\")");
    let pari = format!("echo '{pari}' | gp --quiet --fast --stacksize 400000000");
    let pari = Side { output: Output::Other("done"), ..side("PARI forfactored", pari, Some(Peer::Pari)) };
    let named = |name: &str, engine| Side { name: name.into(), ..library("factor", engine, start, stop) };
    let stream = |side| Side { output: Output::Stream, ..side };
    vec![
        Case::new("factoring", "factor 1e7 from 1e12".into(), None, pari)
            .with(named("factorizations", "blocks"), 0.125)
            .with(named("RollingFactorizations", "rolling"), None),
        Case::new(
            "factoring",
            "print factors of 1e7 from 1e12".into(),
            None,
            stream(side("GNU factor", format!("seq {start} {stop} | factor"), Some(Peer::Factor))),
        )
        .with(stream(ours("primeroll", &format!("factor --range {start} {stop} --threads 1"))), 0.04),
    ]
}

/// On one thread, so that wall time is CPU time.
fn jobs() -> Vec<Case> {
    let count = "primeroll count 1e11 --threads 1";
    let in_directory = |name, script: String| side(name, format!("d=$(mktemp -d); {script}; rm -r \"$d\""), None);
    let shards = format!(
        "for i in $(seq 0 15); do {count} --state \"$d\" --shard $i/16 >/dev/null; done; primeroll merge \"$d\""
    );
    let case =
        Case::new("jobs", "count to 1e11".into(), Some(4_118_054_813), side("one plain run", count.into(), None));
    vec![
        case.with(in_directory("--state", format!("{count} --state \"$d\"")), 1.03)
            .with(in_directory("16 shards", shards), 1.1),
    ]
}

/// Library against library, since starting a process takes longer than the narrow rows.
fn sweep() -> Vec<Case> {
    let mut cases = Vec::new();
    for start in [E9, E12, E15, E18] {
        // Higher up, the counting table has the width 1e10.
        for width in (2..=if start == E9 { 10 } else { 9 }).map(|exponent| 10_u64.pow(exponent)) {
            let both = |engine| library("count", engine, start, start + width);
            cases.push(
                Case::new("sweep", format!("count {}", extent(start, width)), None, both("primesieve"))
                    .with(both("primes"), 1.0),
            );
        }
    }
    cases
}
