//! Times `primeroll-wide` beside PARI and Math::Prime::Util::GMP, in CPU seconds of one thread. It needs Linux.
//!
//! `wide [--alone] [--full] [WORD...]` runs the rows whose names have one of the words, or all. `--alone` leaves the
//! peers out. The row for gaps counts a hundredth of its range and scales the time up, unless `--full` is given.

use std::error::Error;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use primeroll_wide::{Certainty, Search, Selection};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const PEERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/peers");

#[derive(Clone, Copy)]
enum Peer {
    Pari,
    Mpu,
    /// Our own count of the range.
    Count,
}

#[derive(Clone, Copy)]
enum Work {
    /// Counts primes, twins or sextuplets among `len` integers.
    Count {
        size: u32,
        certainty: Certainty,
        first: u128,
        len: u128,
    },
    Gaps {
        first: u128,
        len: u128,
    },
    /// Proves `count` random primes.
    Prove {
        bits: u32,
        count: usize,
    },
    /// Factors `count` random integers of 128 bits, or products of two primes of `prime_bits`.
    Factor {
        prime_bits: Option<u32>,
        count: usize,
    },
}

/// Each row's name, work and peer, and the most that our time may be over the peer's.
fn rows() -> [(&'static str, Work, Peer, f64); 14] {
    use Certainty::{Probable, Proved};
    let ten = |exponent| 10_u128.pow(exponent);
    let primes = |certainty, first| Work::Count { size: 1, certainty, first, len: ten(7) };
    let tuplets = |size, len| Work::Count { size, certainty: Proved, first: ten(20), len };
    [
        ("proved-1e20", primes(Proved, ten(20)), Peer::Mpu, 0.3),
        ("proved-1e24", primes(Proved, ten(24)), Peer::Mpu, 0.3),
        ("proved-1e30", primes(Proved, ten(30)), Peer::Pari, 0.5),
        ("probable-1e20", primes(Probable, ten(20)), Peer::Mpu, 0.2),
        ("probable-1e30", primes(Probable, ten(30)), Peer::Mpu, 0.2),
        ("probable-top", primes(Probable, u128::MAX - ten(7) + 1), Peer::Mpu, 0.2),
        ("twins", tuplets(2, ten(8)), Peer::Mpu, 0.2),
        ("sextuplets", tuplets(6, ten(11)), Peer::Mpu, 0.2),
        ("gaps", Work::Gaps { first: 2 * ten(19), len: ten(10) }, Peer::Count, 0.2),
        ("prove-100", Work::Prove { bits: 100, count: 2000 }, Peer::Pari, 0.15),
        ("prove-128", Work::Prove { bits: 128, count: 1000 }, Peer::Pari, 0.15),
        ("factor-random", Work::Factor { prime_bits: None, count: 1000 }, Peer::Pari, 1.0),
        ("factor-40x40", Work::Factor { prime_bits: Some(40), count: 2000 }, Peer::Pari, 0.4),
        ("factor-64x64", Work::Factor { prime_bits: Some(64), count: 50 }, Peer::Mpu, 0.5),
    ]
}

/// The same numbers in every run, from the SplitMix64 generator.
struct Random(u64);

impl Random {
    fn word(&mut self) -> u128 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed ^ mixed >> 31).into()
    }

    fn integer(&mut self, bits: u32) -> u128 {
        (self.word() << 64 | self.word() | 1 << 127) >> (128 - bits)
    }

    fn prime(&mut self, bits: u32) -> u128 {
        let search = Search::new().certainty(Certainty::Probable);
        loop {
            let n = self.integer(bits);
            if search.is_prime(n) {
                return n;
            }
        }
    }
}

impl Work {
    /// The numbers to prove or to factor.
    fn numbers(self) -> Vec<u128> {
        let mut random = Random(1);
        match self {
            Self::Count { .. } | Self::Gaps { .. } => Vec::new(),
            Self::Prove { bits, count } => (0..count).map(|_| random.prime(bits)).collect(),
            Self::Factor { prime_bits: None, count } => (0..count).map(|_| random.integer(128)).collect(),
            Self::Factor { prime_bits: Some(bits), count } => {
                (0..count).map(|_| random.prime(bits) * random.prime(bits)).collect()
            }
        }
    }

    /// Our answer: a number of matches, of primes or of prime factors, or the longest gap.
    fn run(self, numbers: &[u128]) -> u128 {
        match self {
            Self::Count { size, certainty, first, len } => {
                let search = Search::new().select(Selection::tuplets(size).unwrap_or_default()).certainty(certainty);
                search.count(first..=first + (len - 1))
            }
            Self::Gaps { first, len } => primeroll_wide::gaps(first..first + len).last().map_or(0, |gap| gap.length),
            Self::Prove { .. } => numbers.iter().filter(|&&n| primeroll_wide::is_prime(n)).count() as u128,
            Self::Factor { .. } => {
                let factored = numbers.iter().filter_map(|&n| primeroll_wide::factor(n));
                factored.map(|f| f.factors().map(|(_, exponent)| u128::from(exponent)).sum::<u128>()).sum()
            }
        }
    }

    /// The seconds that `peer` takes. An outside peer must give our `answer`.
    fn time_peer(self, peer: Peer, numbers: &[u128], answer: u128, is_full: bool) -> Result<f64> {
        let path: PathBuf = std::env::temp_dir().join(format!("primeroll-wide-{}.txt", std::process::id()));
        let file = path.display();
        let call = match (self, peer) {
            (Self::Gaps { first, len }, _) => {
                let scale: u32 = if is_full { 1 } else { 100 };
                let (_, seconds) = timed(|| primeroll_wide::count(first..first + len / u128::from(scale)))?;
                return Ok(seconds * f64::from(scale));
            }
            (Self::Count { first, len, .. }, Peer::Pari) => format!("count_primes({first}, {})", first + (len - 1)),
            (Self::Count { size, first, len, .. }, _) => {
                let task = match size {
                    1 => "primes",
                    2 => "twins",
                    _ => "sextuplets",
                };
                format!("{task} {first} {}", first + (len - 1))
            }
            (Self::Prove { .. }, _) => format!("prove(\"{file}\")"),
            (Self::Factor { .. }, Peer::Pari) => format!("count_factors(\"{file}\")"),
            (Self::Factor { .. }, _) => format!("factor {file}"),
        };
        std::fs::write(&path, numbers.iter().map(|n| format!("{n}\n")).collect::<String>())?;
        let output = if let Peer::Pari = peer { run_pari(&call) } else { run_perl(&call) };
        std::fs::remove_file(&path)?;
        match output?.trim().split_once(' ') {
            Some((theirs, seconds)) if theirs == answer.to_string() => Ok(seconds.parse()?),
            other => Err(format!("we answer {answer} to {call}, and the peer {other:?}").into()),
        }
    }
}

fn run_pari(call: &str) -> Result<String> {
    let mut gp = Command::new("gp");
    gp.args(["-q", "-f", "-s", "256M", "--default", "nbthreads=1", &format!("{PEERS}/wide.gp")]);
    let mut child = gp.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().map_err(|error| format!("gp: {error}"))?;
    writeln!(child.stdin.take().ok_or("gp has no input")?, "{call}")?;
    Ok(String::from_utf8(child.wait_with_output()?.stdout)?)
}

fn run_perl(call: &str) -> Result<String> {
    let mut perl = Command::new("perl");
    perl.arg(format!("{PEERS}/wide.pl")).args(call.split(' ')).stderr(Stdio::inherit());
    Ok(String::from_utf8(perl.output().map_err(|error| format!("perl: {error}"))?.stdout)?)
}

/// The result of `work`, and the CPU seconds that it took.
fn timed(work: impl FnOnce() -> u128) -> Result<(u128, f64)> {
    let cpu_seconds = || -> Result<f64> {
        // Yielding makes the kernel bring its figure up to date.
        std::thread::yield_now();
        let statistics = std::fs::read_to_string("/proc/thread-self/schedstat")?;
        Ok(statistics.split(' ').next().unwrap_or_default().parse::<f64>()? / 1e9)
    };
    let start = cpu_seconds()?;
    let answer = work();
    Ok((answer, cpu_seconds()? - start))
}

fn main() -> Result<()> {
    let (flags, words): (Vec<String>, Vec<String>) = std::env::args().skip(1).partition(|word| word.starts_with("--"));
    if let Some(flag) = flags.iter().find(|flag| !["--alone", "--full"].contains(&flag.as_str())) {
        return Err(format!("unknown option {flag}").into());
    }
    let has_flag = |name: &str| flags.iter().any(|flag| flag == name);

    println!("{:14} {:>7} {:>8} {:>8} {:>6} {:>5}", "row", "answer", "ours", "peer", "ratio", "limit");
    for (name, work, peer, limit) in rows() {
        if !words.is_empty() && !words.iter().any(|word| name.contains(word)) {
            continue;
        }
        let numbers = work.numbers();
        let (answer, ours) = timed(|| work.run(&numbers))?;
        if has_flag("--alone") {
            println!("{name:14} {answer:7} {ours:8.3}");
        } else {
            let theirs = work.time_peer(peer, &numbers, answer, has_flag("--full"))?;
            println!("{name:14} {answer:7} {ours:8.3} {theirs:8.3} {:6.3} {limit:5}", ours / theirs);
        }
    }
    let status = std::fs::read_to_string("/proc/self/status")?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or_default();
    println!("peak memory: {}", peak.trim());
    Ok(())
}
