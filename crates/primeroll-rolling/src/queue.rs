//! The paper's monotone priority queue: each sieving prime waits at its next multiple.
//!
//! The ring holds the current epoch and the next. While one epoch passes, the next one's bucket drains into the
//! ring at an even pace. Multiples wrap around 2^64, to places that the sieve ends before reaching.
//!
//! It follows section 3 of Sorenson, *Two compact incremental prime sieves*, and its remarks.

use core::hint::select_unpredictable;

use primeroll_core::internal::floor_sqrt;
use primeroll_core::prime_count_bounds;
use primeroll_eratosthenes::{primes, textbook};

use crate::buckets::{Bucket, Buckets, EPOCH_LEN};
use crate::ring::{EMPTY, Node, Ring};
use crate::wheel::{Multiple, Wheel};

/// Starting primes below this come from the plain sieve. The tuned one's patterns would double a small queue's memory.
const PLAIN_END: u64 = 1 << 16;

#[derive(Clone)]
pub(crate) struct Queue<const STACKS: usize> {
    wheel: &'static Wheel,
    ring: Ring<STACKS>,
    buckets: Buckets,
    /// The first integer beyond the ring.
    horizon: u64,
    /// What is left of the next epoch's bucket, and how many integers apart its chunks drain.
    draining: Bucket,
    drain_interval: u64,
    /// When to drain a chunk or begin an epoch, and when to do that or meet a square.
    next_drain: u64,
    next_event: u64,
    /// The paper's `r`: the first integer on the wheel whose square is still to come.
    root: u64,
    root_spoke: u16,
    /// The largest prime that may join.
    depth: u64,
    /// The integers visited, and the primes moved.
    work: u64,
}

impl<const STACKS: usize> Queue<STACKS> {
    /// A queue that will first visit `start`, which is above 1 and on the wheel.
    pub(crate) fn new(wheel: &'static Wheel, start: u64, depth: u32) -> Self {
        let first_root = floor_sqrt(start - 1) + 1;
        let (distance, root_spoke) = wheel.seek(first_root);
        let most_primes = *prime_count_bounds(depth.into()).end() as usize;
        let mut queue = Self {
            wheel,
            ring: Ring::new(wheel, most_primes),
            buckets: Buckets::new(),
            horizon: (start - start % EPOCH_LEN).wrapping_add(2 * EPOCH_LEN),
            draining: Bucket::default(),
            drain_interval: 0,
            next_drain: 0,
            next_event: 0,
            root: first_root + distance,
            root_spoke,
            depth: depth.into(),
            work: 0,
        };
        let end = first_root.min(queue.depth + 1);
        let plain = textbook::sieve((end.min(PLAIN_END) - 1) as u32);
        let starting_primes = plain.iter_ones().map(|prime| prime as u64).chain(primes(PLAIN_END..end));
        for prime in starting_primes.skip(wheel.primes.len()) {
            let multiplier = start.div_ceil(prime);
            let (distance, spoke) = wheel.seek(multiplier);
            let multiple = (multiplier + distance).wrapping_mul(prime);
            queue.insert(start, multiple, Multiple { prime: prime as u32, spoke });
        }
        queue.buckets.stock_up();
        queue
    }

    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    /// Moves every prime that divides `n` on to its next multiple, and passes each to `factor`.
    ///
    /// Those are the primes up to the root of `n` and the depth. `n` is the next integer on the wheel.
    #[inline(always)]
    pub(crate) fn visit(&mut self, n: u64, mut factor: impl FnMut(u32)) {
        if n >= self.next_event {
            self.attend(n);
        }
        let mut link = self.ring.take_stack(n);
        self.work += 1;
        while link != EMPTY {
            let node = self.move_on(link, n);
            self.work += 1;
            factor(node.prime);
            link = node.below;
        }
    }

    /// Visits the integers on the wheel from `n`, at `spoke`, while they are composite and nothing else is due.
    /// Returns the first that it has not visited, or `u64::MAX` past the last.
    ///
    /// How many primes a stack holds cannot be predicted. So this is one loop, with no branch on that: each turn
    /// moves one prime, and steps to the next integer if the stack is then empty.
    #[inline]
    pub(crate) fn pass_composites(&mut self, mut n: u64, mut spoke: u16) -> (u64, u16) {
        let mut link = self.ring.top(n);
        while link != EMPTY && n < self.next_event {
            let mut next_spoke = spoke;
            let next = n.saturating_add(self.wheel.turn(&mut next_spoke));
            // No prime of `n` lands on the next integer: the wheel's gaps are under twice the smallest prime.
            let next_link = self.ring.top(next);
            let below = self.move_on(link, n).below;
            self.ring.take_stack(n);
            let is_last = below == EMPTY;
            link = select_unpredictable(is_last, next_link, below);
            n = select_unpredictable(is_last, next, n);
            spoke = select_unpredictable(is_last, next_spoke, spoke);
            self.work += 1 + u64::from(is_last);
        }
        (n, spoke)
    }

    /// Moves a prime that was on the stack of `n` to its next multiple, and returns its node as it was.
    #[inline(always)]
    fn move_on(&mut self, link: u32, n: u64) -> Node {
        let node = self.ring.node(link);
        let multiple = Multiple { prime: node.prime, spoke: node.next_spoke };
        let step = u64::from(node.prime) * u64::from(node.gap);
        if step < self.horizon.wrapping_sub(n) {
            self.ring.relink(link, n.wrapping_add(step), multiple);
        } else {
            self.ring.release(link);
            self.buckets.push(n.wrapping_add(step), multiple);
        }
        node
    }

    fn insert(&mut self, now: u64, n: u64, multiple: Multiple) {
        if n.wrapping_sub(now) < self.horizon.wrapping_sub(now) {
            self.ring.push(n, multiple);
        } else {
            self.buckets.push(n, multiple);
        }
    }

    /// Does the rare things that are due before `n` is visited.
    #[inline(never)]
    fn attend(&mut self, n: u64) {
        // Every chunk is due before its epoch begins, and a step of the wheel passes only a few of those times.
        while n >= self.next_drain && self.draining.chunks() > 0 {
            let epoch = self.horizon.wrapping_sub(EPOCH_LEN);
            self.buckets.drain_chunk(&mut self.draining, |offset, multiple| {
                self.ring.push(epoch + offset, multiple);
                self.work += 1;
            });
            self.next_drain += self.drain_interval;
        }
        if self.horizon.wrapping_sub(n) <= EPOCH_LEN {
            self.draining = self.buckets.take(self.horizon);
            self.horizon = self.horizon.wrapping_add(EPOCH_LEN);
            self.drain_interval = EPOCH_LEN / (self.draining.chunks() + 1);
            self.next_drain = n - n % EPOCH_LEN;
        }
        if self.draining.chunks() == 0 {
            self.next_drain = (n | (EPOCH_LEN - 1)).saturating_add(1);
        }

        if self.next_square() == Some(n) {
            if self.ring.top(n) == EMPTY {
                self.ring.push(n, Multiple { prime: self.root as u32, spoke: self.root_spoke });
            }
            self.root += self.wheel.turn(&mut self.root_spoke);
        }
        self.next_event = self.next_drain.min(self.next_square().unwrap_or(u64::MAX));
    }

    /// The next square whose root could be a new sieving prime.
    fn next_square(&self) -> Option<u64> {
        (self.root <= self.depth).then(|| self.root * self.root)
    }
}
