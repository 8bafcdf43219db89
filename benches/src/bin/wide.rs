//! Times one piece of work above 2^64: `wide WORK primeroll|PARI|MPU` prints the answer and the seconds.

use std::error::Error;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

use primeroll_wide::{Certainty, Search, Selection};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const PEERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/peers");

#[derive(Clone, Copy)]
enum Peer {
    Pari,
    Mpu,
}

#[derive(Clone, Copy)]
enum Work {
    /// Counts primes, twins or sextuplets among `len` integers.
    Count { size: u32, certainty: Certainty, first: u128, len: u128 },
    /// Proves `count` random primes.
    Prove { bits: u32, count: usize },
    /// Factors `count` random integers of 128 bits, or products of two primes of `prime_bits`.
    Factor { prime_bits: Option<u32>, count: usize },
}

fn work_named(name: &str) -> Option<Work> {
    use Certainty::{Probable, Proved};
    let ten = |exponent| 10_u128.pow(exponent);
    let primes = |certainty, first| Work::Count { size: 1, certainty, first, len: ten(7) };
    let tuplets = |size, len| Work::Count { size, certainty: Proved, first: ten(20), len };
    Some(match name {
        "proved-1e20" => primes(Proved, ten(20)),
        "proved-1e24" => primes(Proved, ten(24)),
        "proved-1e30" => primes(Proved, ten(30)),
        "probable-1e20" => primes(Probable, ten(20)),
        "probable-1e30" => primes(Probable, ten(30)),
        "probable-top" => primes(Probable, u128::MAX - ten(7) + 1),
        "twins" => tuplets(2, ten(8)),
        "sextuplets" => tuplets(6, ten(11)),
        "prove-100" => Work::Prove { bits: 100, count: 2000 },
        "prove-128" => Work::Prove { bits: 128, count: 1000 },
        "factor-random" => Work::Factor { prime_bits: None, count: 1000 },
        "factor-40x40" => Work::Factor { prime_bits: Some(40), count: 2000 },
        "factor-64x64" => Work::Factor { prime_bits: Some(64), count: 50 },
        _ => return None,
    })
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
            Self::Count { .. } => Vec::new(),
            Self::Prove { bits, count } => (0..count).map(|_| random.prime(bits)).collect(),
            Self::Factor { prime_bits: None, count } => (0..count).map(|_| random.integer(128)).collect(),
            Self::Factor { prime_bits: Some(bits), count } => {
                (0..count).map(|_| random.prime(bits) * random.prime(bits)).collect()
            }
        }
    }

    /// Our answer: a number of matches, of primes or of prime factors.
    fn run(self, numbers: &[u128]) -> u128 {
        match self {
            Self::Count { size, certainty, first, len } => {
                let search = Search::new().select(Selection::tuplets(size).unwrap_or_default()).certainty(certainty);
                search.count(first..=first + (len - 1))
            }
            Self::Prove { .. } => numbers.iter().filter(|&&n| primeroll_wide::is_prime(n)).count() as u128,
            Self::Factor { .. } => {
                let factored = numbers.iter().filter_map(|&n| primeroll_wide::factor(n));
                factored.map(|f| f.factors().map(|(_, exponent)| u128::from(exponent)).sum::<u128>()).sum()
            }
        }
    }

    /// What `peer` prints: its answer and its seconds.
    fn ask(self, peer: Peer, numbers: &[u128]) -> Result<String> {
        let path: PathBuf = std::env::temp_dir().join(format!("primeroll-wide-{}.txt", std::process::id()));
        let file = path.display();
        let call = match (self, peer) {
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
        output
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

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [name, program] = &arguments[..] else { return Err("expected WORK PROGRAM".into()) };
    let work = work_named(name).ok_or_else(|| format!("there is no work {name}"))?;
    let numbers = work.numbers();
    match program.as_str() {
        "PARI" => print!("{}", work.ask(Peer::Pari, &numbers)?),
        "MPU" => print!("{}", work.ask(Peer::Mpu, &numbers)?),
        "primeroll" => {
            let began = Instant::now();
            let answer = work.run(&numbers);
            println!("{answer} {}", began.elapsed().as_secs_f64());
        }
        _ => return Err(format!("there is no program {program}").into()),
    }
    Ok(())
}
