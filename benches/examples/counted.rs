//! Counts what an engine uses: `counted ENGINE START INTEGERS` prints its work for each integer and the bytes that
//! it holds at the end.

use primeroll::atkin::{AtkinSieve, SegmentSieve};
use primeroll::eratosthenes::EratosthenesSieve;
use primeroll::incremental::Incremental;
use primeroll::rolling::RollingSieve;
use primeroll_testkit::allocator::{Counting, measure};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Eratosthenes starts by testing candidates. That is over within this many times the square root of the start.
const START_UP_ROOTS: u64 = 32;

fn rolling(mut sieve: RollingSieve, start: u64, integers: u64) -> (f64, Box<dyn Send>) {
    sieve.find(|&prime| prime - start >= integers);
    (sieve.work() as f64 / integers as f64, Box::new(sieve))
}

/// Work runs an interval ahead, so this measures two whole intervals, after the start-up.
fn scheduled<S: SegmentSieve + Default + Send + 'static>(start: u64) -> (f64, Box<dyn Send>) {
    let mut sieve = Incremental::<S>::new(start);
    sieve.find(|&prime| prime - start >= START_UP_ROOTS * start.isqrt());
    let swaps_before = sieve.statistics().swaps;
    let mut run_to_swap = |swaps| loop {
        let prime = sieve.next().expect("the start is far from the top");
        if sieve.statistics().swaps >= swaps_before + swaps {
            return (prime, sieve.statistics().work);
        }
    };
    let (first_prime, work_before) = run_to_swap(1);
    let (last_prime, work_after) = run_to_swap(3);
    let work_per_integer = (work_after - work_before) as f64 / (last_prime - first_prime) as f64;
    (work_per_integer, Box::new(sieve))
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [engine, start, integers] = &arguments[..] else { panic!("expected ENGINE START INTEGERS") };
    let [start, integers] = [start, integers].map(|number| number.parse::<u64>().expect("a whole number"));
    let ((work, _sieve), usage) = measure(|| match engine.as_str() {
        "rolling" => rolling(RollingSieve::new(start), start, integers),
        "rolling-fixed" => rolling(RollingSieve::fixed_size(start, 50_000), start, integers),
        "incremental-atkin" => scheduled::<AtkinSieve>(start),
        "incremental-eratosthenes" => scheduled::<EratosthenesSieve>(start),
        _ => panic!("there is no engine {engine}"),
    });
    println!("{work} {}", usage.held);
}
