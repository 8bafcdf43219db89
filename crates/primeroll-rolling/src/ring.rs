//! The circular array of stacks, for the multiples that are near.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use crate::buckets::EPOCH_LEN;
use crate::wheel::{Multiple, Wheel};

/// How many stacks a ring of two epochs has: one for every integer, or one for each odd one.
pub(crate) const ALL_STACKS: usize = 2 * EPOCH_LEN as usize;
pub(crate) const ODD_STACKS: usize = ALL_STACKS / 2;

/// The link that ends a stack. Node 0 is never used.
pub(crate) const EMPTY: u32 = 0;

#[derive(Clone, Copy, Default)]
pub(crate) struct Node {
    pub(crate) prime: u32,
    pub(crate) below: u32,
    /// The spoke after the current one, and the gap to it. Looking them up a move ahead keeps the look-up off the
    /// path from one move to the next.
    pub(crate) next_spoke: u16,
    pub(crate) gap: u8,
}

/// A linked stack for each of the next integers. Nodes are relinked, never copied.
///
/// The number of stacks is a constant, so that finding one takes no load and no check.
#[derive(Clone)]
pub(crate) struct Ring<const STACKS: usize> {
    wheel: &'static Wheel,
    tops: Box<[u32; STACKS]>,
    nodes: Vec<Node>,
    /// A stack of the nodes that are not in use.
    spare: u32,
}

impl<const STACKS: usize> Ring<STACKS> {
    /// A ring with room for up to `primes` primes.
    pub(crate) fn new(wheel: &'static Wheel, primes: usize) -> Self {
        debug_assert_eq!(STACKS, if wheel.primes.contains(&2) { ODD_STACKS } else { ALL_STACKS });
        // On average an integer has less than one prime factor between the ring's length and its root. All memory is
        // touched now, since a page fault can take longer than all else that a call does.
        let nodes =
            (0..=primes.min(STACKS) as u32).map(|link| Node { below: link.saturating_sub(1), ..Node::default() });
        let (nodes, mut tops): (Vec<_>, _) = (nodes.collect(), vec![!EMPTY; STACKS]);
        core::hint::black_box(&mut tops).fill(EMPTY);
        let tops = tops.try_into().expect("it has that length");
        Self { wheel, tops, spare: nodes.len() as u32 - 1, nodes }
    }

    #[inline]
    fn slot(n: u64) -> usize {
        n as usize / (ALL_STACKS / STACKS) % STACKS
    }

    /// The link to the first node on the stack of `n`.
    #[inline]
    pub(crate) fn top(&self, n: u64) -> u32 {
        self.tops[Self::slot(n)]
    }

    #[inline]
    fn replace_top(&mut self, n: u64, link: u32) -> u32 {
        core::mem::replace(&mut self.tops[Self::slot(n)], link)
    }

    /// Detaches the stack of `n`, and returns the link to its first node.
    #[inline]
    pub(crate) fn take_stack(&mut self, n: u64) -> u32 {
        self.replace_top(n, EMPTY)
    }

    #[inline]
    pub(crate) fn node(&self, link: u32) -> Node {
        self.nodes[link as usize]
    }

    /// Puts a detached node on the stack of `n`.
    #[inline]
    pub(crate) fn relink(&mut self, link: u32, n: u64, Multiple { prime, mut spoke }: Multiple) {
        let gap = self.wheel.turn(&mut spoke) as u8;
        let below = self.replace_top(n, link);
        self.nodes[link as usize] = Node { prime, below, next_spoke: spoke, gap };
    }

    /// Gives up a detached node.
    #[inline]
    pub(crate) fn release(&mut self, link: u32) {
        self.nodes[link as usize].below = core::mem::replace(&mut self.spare, link);
    }

    /// Puts a prime that has no node on the stack of `n`.
    #[inline]
    pub(crate) fn push(&mut self, n: u64, multiple: Multiple) {
        if self.spare == EMPTY {
            self.spare = self.nodes.len() as u32;
            self.nodes.push(Node::default());
        }
        let link = self.spare;
        self.spare = self.node(link).below;
        self.relink(link, n, multiple);
    }
}
