//! Times one piece of library work: `timed WORK ENGINE START STOP` prints the answer and the seconds.
//! The work `first` is to find the first prime from START, once, so that nothing is warm.
//!
//! `timed calls ENGINE START CALLS` instead writes each call's nanoseconds as a native `u32`, then the last prime as
//! a `u64`. The first entry is the time to the first prime. `peers/primesieve.c` speaks the same way.

mod reductions;

use std::hint::black_box;
use std::io::{BufWriter, Write};
use std::time::{Duration, Instant};

use primeroll::atkin::{AtkinSieve, Primes};
use primeroll::eratosthenes::EratosthenesSieve;
use primeroll::incremental::Incremental;
use primeroll::rolling::{RollingFactorizations, RollingSieve, textbook};

/// Short work is repeated for this long, and its mean time is reported.
const AT_LEAST: Duration = Duration::from_millis(30);

/// Something to do with an engine's iterator, compiled anew for each engine.
trait Consumer {
    fn consume<I: Iterator<Item = u64>>(self, make: impl Fn() -> I);
}

fn with_engine(engine: &str, start: u64, consumer: impl Consumer) {
    match engine {
        "primes" => consumer.consume(|| primeroll::primes(start..)),
        "primes-down" => consumer.consume(|| primeroll::primes(..=start).rev()),
        "atkin" => consumer.consume(|| Primes::new(AtkinSieve::default(), start..)),
        "incremental-atkin" => consumer.consume(|| Incremental::<AtkinSieve>::new(start)),
        "incremental-eratosthenes" => consumer.consume(|| Incremental::<EratosthenesSieve>::new(start)),
        "rolling" => consumer.consume(|| RollingSieve::new(start)),
        "rolling-fixed" => consumer.consume(|| RollingSieve::fixed_size(start, 50_000)),
        "rolling-textbook" => consumer.consume(|| textbook::RollingSieve::new(start)),
        "primal" => {
            consumer.consume(|| primal::Primes::all().map(|prime| prime as u64).skip_while(move |&prime| prime < start))
        }
        _ => panic!("there is no engine {engine}"),
    }
}

fn time(work: impl Fn() -> u64) {
    let began = Instant::now();
    let answer = work();
    let mut runs = 1;
    while began.elapsed() < AT_LEAST {
        assert_eq!(black_box(&work)(), answer);
        runs += 1;
    }
    println!("{answer} {}", began.elapsed().as_secs_f64() / f64::from(runs));
}

/// The sum modulo 2^64, in a plain `for` loop.
#[inline(never)]
fn sum(primes: impl Iterator<Item = u64>) -> u64 {
    let mut sum = 0_u64;
    for prime in primes {
        sum = sum.wrapping_add(prime);
    }
    sum
}

struct SumThrough(u64);

impl Consumer for SumThrough {
    fn consume<I: Iterator<Item = u64>>(self, make: impl Fn() -> I) {
        time(|| sum(make().take_while(|&prime| prime <= self.0)));
    }
}

struct CountThrough(u64);

impl Consumer for CountThrough {
    fn consume<I: Iterator<Item = u64>>(self, make: impl Fn() -> I) {
        time(|| make().take_while(|&prime| prime <= self.0).count() as u64);
    }
}

struct First;

impl Consumer for First {
    fn consume<I: Iterator<Item = u64>>(self, make: impl Fn() -> I) {
        let began = Instant::now();
        let mut primes = make();
        let first = black_box(primes.next()).expect("there is a prime above the start");
        let seconds = began.elapsed().as_secs_f64();
        println!("{first} {seconds}");
    }
}

struct Calls(usize);

impl Consumer for Calls {
    fn consume<I: Iterator<Item = u64>>(self, make: impl Fn() -> I) {
        // Filled with ones, so that every page is touched before the clock runs.
        let mut nanoseconds = black_box(vec![1_u32; self.0 + 1]);
        let mut last = None;
        let mut before = Instant::now();
        let mut primes = make();
        for slot in &mut nanoseconds {
            last = black_box(primes.next());
            let now = Instant::now();
            // A call of over four seconds is recorded as the most that fits.
            *slot = (now - before).as_nanos().min(u32::MAX.into()) as u32;
            before = now;
        }
        let last = last.expect("the primes outlast the calls");
        write_calls(&nanoseconds, last).expect("the benchmark reads this");
    }
}

fn write_calls(nanoseconds: &[u32], last_prime: u64) -> std::io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, std::io::stdout().lock());
    for time in nanoseconds {
        out.write_all(&time.to_ne_bytes())?;
    }
    out.write_all(&last_prime.to_ne_bytes())?;
    out.flush()
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [work, engine, start, stop] = &arguments[..] else { panic!("expected WORK ENGINE START STOP") };
    let [start, stop] = [start, stop].map(|number| number.parse::<u64>().expect("a whole number"));
    match (work.as_str(), engine.as_str()) {
        ("count", "primes") => time(|| primeroll::eratosthenes::count(start..=stop)),
        ("count", "primal") => time(|| primal::StreamingSieve::prime_pi(stop as usize) as u64),
        ("count", _) => with_engine(engine, start, CountThrough(stop)),
        ("sum", "primes") => time(|| sum(primeroll::primes(start..=stop))),
        ("sum", _) => with_engine(engine, start, SumThrough(stop)),
        ("sum-down", "primes") => time(|| sum(primeroll::primes(start..=stop).rev())),
        // The answer is the sum of the largest prime factors.
        ("factor", "blocks") => {
            time(|| sum(primeroll::factorizations(start..=stop).filter_map(|f| f.largest_prime_factor())))
        }
        ("factor", "rolling") => time(|| {
            sum(RollingFactorizations::new(start)
                .take((stop - start + 1) as usize)
                .filter_map(|f| f.largest_prime_factor()))
        }),
        ("own-count", way) => time(|| reductions::count(way, start, stop)),
        ("totients", method) => time(|| reductions::sum_totients(method, start, stop)),
        ("first", _) => with_engine(engine, start, First),
        ("calls", _) => with_engine(engine, start, Calls(stop as usize)),
        _ => panic!("there is no work {work} for {engine}"),
    }
}
