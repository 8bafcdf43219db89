//! What a consumer that takes segment after segment tells its sieve.

use crate::numbers::span::Span;

/// Which way a stream goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Direction {
    /// To larger integers.
    #[default]
    Up,
    /// To smaller ones.
    Down,
}

impl Direction {
    /// The end of `span` that is met first.
    pub fn near_end(self, span: Span) -> u64 {
        match self {
            Self::Up => span.first,
            Self::Down => span.last,
        }
    }

    /// The `len` integers of `span` that are met first: at least one, and at most all.
    pub fn take(self, span: Span, len: u64) -> Span {
        match self {
            Self::Up => span.prefix(len),
            Self::Down => span.suffix(len),
        }
    }

    /// The first of the fewest equal parts of `span` that are at most `len` long.
    ///
    /// They are as few as full ones and a remainder, and take less memory.
    pub fn take_evenly(self, span: Span, len: u64) -> Span {
        let parts = span.len().div_ceil(len.max(1));
        self.take(span, span.len().div_ceil(parts))
    }

    /// What is left of `span` past all of `passed`.
    pub fn beyond(self, span: Span, passed: Span) -> Option<Span> {
        match self {
            Self::Up => span.above(passed.last),
            Self::Down => span.below(passed.first),
        }
    }
}

/// How soon a segment is needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    /// The segment's work is spread over the calls that pass this many integers. For 0, the caller is waiting.
    Within(u64),
    /// The whole stream will be taken, so only the total time matters.
    Bulk,
}

/// The rest of a run of consecutive segments.
#[derive(Clone, Copy, Debug)]
pub struct Stream {
    /// The integers that have no segment yet.
    pub rest: Span,
    /// The order in which they are wanted.
    pub direction: Direction,
    /// How soon the next segment is needed.
    pub demand: Demand,
    /// Whether each call pays for itself, and so must pay far less than a batch of them would.
    pub is_fine: bool,
}
