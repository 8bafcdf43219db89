//! Finds two published records again: a maximal gap between primes, and a prime 15-tuplet.

use primeroll_wide::{Search, Selection, SelectionError, gaps};

fn main() -> Result<(), SelectionError> {
    let start = 18_470_057_946_200_000_000;
    if let Some(gap) = gaps(start..start + 100_000_000).last() {
        println!("a gap of {} after {}", gap.length, gap.after);
    }

    let pattern = Selection::pattern(&[0, 2, 6, 8, 12, 18, 20, 26, 30, 32, 36, 42, 48, 50, 56])?;
    if let Some(first) = Search::new().select(pattern).matches(44_360_646_000_000_000_000..).next() {
        println!("a 15-tuplet at {first}");
    }
    Ok(())
}
