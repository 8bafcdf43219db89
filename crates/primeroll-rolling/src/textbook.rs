//! Sections 3.1 and 3.2 as printed, with the paper's names: a growing circular array of linked stacks.
//!
//! It is the baseline of the benchmarks. Its array takes 8 sqrt(n) bytes, so it suits starts up to about 1e16.
//!
//! The paper is Sorenson, *Two compact incremental prime sieves*.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

/// A linked stack of primes.
type Stack = Option<Box<Node>>;

#[derive(Clone, Debug)]
struct Node {
    p: usize,
    below: Stack,
}

fn push(stack: &mut Stack, mut node: Box<Node>) {
    node.below = stack.take();
    *stack = Some(node);
}

fn pop(stack: &mut Stack) -> Option<Box<Node>> {
    let mut node = stack.take()?;
    *stack = node.below.take();
    Some(node)
}

/// The paper's rolling sieve.
///
/// ```
/// let sieve = primeroll_rolling::textbook::RollingSieve::new(100);
/// assert!(sieve.take(3).eq([101, 103, 107]));
/// ```
#[derive(Clone, Debug)]
pub struct RollingSieve {
    /// The paper's `T`. Its length is `delta`.
    t: Vec<Stack>,
    pos: usize,
    /// `None` after 2^64-1.
    n: Option<u64>,
    r: u64,
    /// The square of `r`, while that fits.
    s: Option<u64>,
}

impl RollingSieve {
    /// Section 3.1: puts each prime up to the root of `start` on the stack of its first multiple.
    pub fn new(start: u64) -> Self {
        let first = start.max(2);
        let r = first.isqrt() + 1;
        let mut t = vec![None; r as usize + 2];
        for p in primeroll_eratosthenes::textbook::sieve((r - 1) as u32).iter_ones() {
            let j = (p - (first % p as u64) as usize) % p;
            push(&mut t[j], Box::new(Node { p, below: None }));
        }
        Self { t, pos: 0, n: Some(start), r, s: r.checked_mul(r) }
    }

    /// Section 3.2's `next()`: the next integer, and whether it is prime.
    pub fn next_integer(&mut self) -> Option<(u64, bool)> {
        let n = self.n?;
        self.n = n.checked_add(1);
        if n < 2 {
            return Some((n, false));
        }
        let (pos, delta) = (self.pos, self.t.len());
        let mut is_prime = true;
        while let Some(node) = pop(&mut self.t[pos]) {
            let j = (pos + node.p) % delta;
            push(&mut self.t[j], node);
            is_prime = false;
        }
        if Some(n) == self.s {
            if is_prime {
                let p = self.r as usize;
                push(&mut self.t[(pos + p) % delta], Box::new(Node { p, below: None }));
                is_prime = false;
            }
            self.r += 1;
            self.s = self.r.checked_mul(self.r);
        }
        self.pos = (pos + 1) % delta;
        if self.pos == 0 {
            self.t.resize(delta + 2, None);
        }
        Some((n, is_prime))
    }
}

impl Iterator for RollingSieve {
    type Item = u64;

    /// The paper's `nextprime()`.
    fn next(&mut self) -> Option<u64> {
        loop {
            if let (n, true) = self.next_integer()? {
                return Some(n);
            }
        }
    }
}

impl core::iter::FusedIterator for RollingSieve {}
