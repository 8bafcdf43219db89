//! `peak_heap STOP` runs `Incremental<AtkinSieve>` from 0 through STOP, and prints how many primes it found and the
//! most bytes that it held at once.

use primeroll::atkin::AtkinSieve;
use primeroll::incremental::Incremental;
use primeroll_testkit::allocator::{Counting, measure};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn main() {
    let stop: u64 = std::env::args().nth(1).expect("expected STOP").parse().expect("a whole number");
    let (count, usage) = measure(|| Incremental::<AtkinSieve>::new(0).take_while(|&prime| prime <= stop).count());
    println!("{count} {}", usage.peak);
}
