//! The circular array of stacks, for the multiples that are near.

use primeroll_core::buffer::Buffer;

/// The link that ends a stack. Node 0 is never used.
pub(crate) const EMPTY: u32 = 0;

/// A sieving prime, and the spoke of the multiplier that gives its next multiple.
#[derive(Clone, Copy, Default)]
pub(crate) struct Multiple {
    pub(crate) prime: u32,
    pub(crate) spoke: u16,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Node {
    pub(crate) multiple: Multiple,
    pub(crate) below: u32,
}

/// A linked stack for each of the next integers. Nodes are relinked, never copied.
#[derive(Clone)]
pub(crate) struct Ring {
    tops: Vec<u32>,
    /// 1 if only odd integers have a stack, else 0.
    shift: u32,
    nodes: Buffer<Node>,
    /// A stack of the nodes that are not in use.
    spare: u32,
}

impl Ring {
    /// A ring around `len` integers, a power of two, with room for up to `primes` primes.
    pub(crate) fn new(len: usize, odd_only: bool, primes: usize) -> Self {
        let (shift, mut nodes) = (u32::from(odd_only), Buffer::default());
        // On average an integer has less than one prime factor between the ring's length and its root.
        nodes.make_room(1 + primes.min(len >> shift));
        nodes.push(Node::default());
        Self { tops: vec![EMPTY; len >> shift], shift, nodes, spare: EMPTY }
    }

    #[inline]
    fn top(&mut self, n: u64) -> &mut u32 {
        let mask = self.tops.len() - 1;
        &mut self.tops[(n >> self.shift) as usize & mask]
    }

    pub(crate) fn is_empty_at(&mut self, n: u64) -> bool {
        *self.top(n) == EMPTY
    }

    /// Detaches the stack of `n`, and returns the link to its first node.
    #[inline]
    pub(crate) fn take_stack(&mut self, n: u64) -> u32 {
        std::mem::replace(self.top(n), EMPTY)
    }

    #[inline]
    pub(crate) fn node(&self, link: u32) -> Node {
        self.nodes[link as usize]
    }

    /// Puts a detached node on the stack of `n`.
    #[inline]
    pub(crate) fn relink(&mut self, link: u32, n: u64, multiple: Multiple) {
        let below = std::mem::replace(self.top(n), link);
        self.nodes[link as usize] = Node { multiple, below };
    }

    /// Gives up a detached node.
    #[inline]
    pub(crate) fn release(&mut self, link: u32) {
        self.nodes[link as usize].below = std::mem::replace(&mut self.spare, link);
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
