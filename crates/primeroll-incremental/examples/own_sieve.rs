//! Plugs a sieve of one's own into the scheduler. This one crosses off the multiples of every odd number.

use primeroll_incremental::{Advance, Incremental, Segment, SegmentSieve};

/// The loops of a plain segmented sieve, with their counters moved into fields so that they can stop anywhere.
/// A unit of work is one turn of one loop.
#[derive(Default)]
struct OddSieve {
    composite: Vec<bool>,
    divisor: u64,
    /// The divisor's next multiple, as an offset.
    multiple: usize,
    collected: usize,
}

impl OddSieve {
    /// Does one unit of work, or returns false if the segment is complete.
    fn step(&mut self, segment: &mut Segment) -> bool {
        let (first, last) = (segment.first(), segment.last());
        if self.composite.len() as u64 <= last - first {
            self.composite.push(false);
        } else if let Some(composite) = self.composite.get_mut(self.multiple) {
            *composite = true;
            self.multiple += self.divisor as usize;
        } else if self.divisor + 2 <= last.isqrt() {
            self.divisor += 2;
            let first_multiple = (self.divisor - first % self.divisor) % self.divisor;
            self.multiple = first_multiple.max(self.divisor.pow(2).saturating_sub(first)) as usize;
        } else if let Some(&composite) = self.composite.get(self.collected) {
            // A segment ignores multiples of 2, 3 and 5 by itself.
            let n = first + self.collected as u64;
            if !composite && n > 1 {
                segment.insert(n);
            }
            self.collected += 1;
        } else {
            return false;
        }
        true
    }
}

impl SegmentSieve for OddSieve {
    fn segment_len(&self, first: u64) -> u64 {
        first.isqrt().max(1000)
    }

    fn begin(&mut self, segment: &mut Segment) -> u64 {
        self.composite.clear();
        self.divisor = 5;
        self.multiple = usize::MAX;
        self.collected = 0;
        // Each integer is cleared and collected. Each odd d up to the root is started, and hits len / d + 1 times.
        let (len, root) = (segment.last() - segment.first() + 1, segment.last().isqrt() + 1);
        2 * len + root + len * u64::from(root.ilog2() + 1) / 2 + 1
    }

    fn advance(&mut self, segment: &mut Segment, budget: u64) -> Advance {
        match (0..budget).find(|_| !self.step(segment)) {
            Some(work) => Advance::finished(work),
            None => Advance::paused(budget),
        }
    }
}

fn main() {
    let mut primes = Incremental::<OddSieve>::new(0);
    let prime = primes.nth(99_999);
    println!("The 100,000th prime is {prime:?}, after {:?}", primes.statistics());
    assert_eq!((prime, primes.statistics().overruns), (Some(1_299_709), 0));
}

#[test]
fn the_example_runs() {
    main();
}
