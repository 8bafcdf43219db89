//! Walking over primes a batch at a time, with a turn at any point. Both C iterators are built on this.
//!
//! The facade's iterator goes one way from each end, so a walk has one for each side of its batch. While it keeps its
//! direction it lends that iterator's own batches, and copies nothing. A turn costs a new iterator. So from the first
//! turn on it keeps copies of the batches that it has passed, and keeps more whenever those were too few.

use std::collections::VecDeque;
use std::ops::Range;

use primeroll::eratosthenes::{EratosthenesSieve, Tuning};
use primeroll::{Primes, Selection};

use crate::small_primes::{SMALL_LIMIT, small_primes};

/// No batch holds more.
const BATCH_LEN: usize = 2048;
const BATCH_BYTES: u64 = (BATCH_LEN * size_of::<u64>()) as u64;

/// How many batches a side keeps after the first turn, and the factor by which that grows.
const KEPT_GROWTH: usize = 4;

/// The most batches that a side keeps.
const MOST_KEPT: usize = 1024;

/// A loop ends on the first prime past its hint. No gap below 2^64 is this long.
const HINT_MARGIN: u128 = 1600;

/// A memory limit is cut into this many shares: one for each side's sieve, one for the segments that those prepare
/// ahead, and one for the kept batches.
const MEMORY_SHARES: u64 = 4;

/// The least limit that a walk can keep to.
pub(crate) const LEAST_MEMORY: u64 = MEMORY_SHARES * Tuning::MIN_MEMORY;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Up,
    Down,
}

/// A place among the matches of a selection. Its integers are `u128`, so that a half-open range can end at 2^64.
#[derive(Debug)]
pub(crate) struct Walk {
    source: Source,
    below: Side,
    above: Side,
    /// The batch between the sides, unless it is empty.
    batch: Option<Batch>,
    /// Whether the first step is still to come. Until then the sides may overlap.
    is_fresh: bool,
    /// How many batches a side keeps, and the most that this may grow to.
    kept: usize,
    most_kept: usize,
}

/// What the iterators are made from.
#[derive(Debug)]
struct Source {
    selection: Selection,
    sieve_memory: Option<u64>,
    /// About where the walk will end.
    hint: Option<u128>,
}

/// All that lies to one side of the batch: the kept batches, and then the integers between `near` and `far`.
#[derive(Debug)]
struct Side {
    direction: Direction,
    /// The nearest is first.
    kept: VecDeque<Batch>,
    near: u128,
    far: u128,
    /// An iterator that goes on from `near`, and the edge at which it ends.
    stream: Option<(Primes, u128)>,
    /// Whether it has let go of the batch at `near`, which would have to be found again.
    has_forgotten: bool,
}

/// Some consecutive matches, ascending.
#[derive(Debug)]
struct Batch {
    /// From the first to just past the last.
    integers: Range<u128>,
    /// They lie in `copy`, or else in the iterator or the table that lent them.
    matches: *const [u64],
    #[allow(dead_code, reason = "it owns what `matches` points to")]
    copy: Option<Vec<u64>>,
}

impl Walk {
    /// A walk over the matches that start in `starts`, which goes up from their start or down from their end.
    pub(crate) fn new(selection: Selection, starts: Range<u128>, memory_limit: Option<u64>) -> Self {
        let share = memory_limit.map(|bytes| bytes / MEMORY_SHARES);
        Self {
            source: Source { selection, sieve_memory: share, hint: None },
            below: Side::new(Direction::Down, starts.end, starts.start),
            above: Side::new(Direction::Up, starts.start, starts.end),
            batch: None,
            is_fresh: true,
            kept: 0,
            most_kept: share.map_or(MOST_KEPT, |bytes| (bytes / 2 / BATCH_BYTES).min(MOST_KEPT as u64) as usize),
        }
    }

    /// Starts afresh. The first step goes up from `first_above`, or down from just below `end_below`.
    pub(crate) fn seek(&mut self, first_above: u128, end_below: u128, hint: Option<u64>) {
        let (first, end) = (self.below.far, self.above.far);
        self.batch = None;
        self.below = Side::new(Direction::Down, end_below.clamp(first, end), first);
        self.above = Side::new(Direction::Up, first_above.clamp(first, end), end);
        self.source.hint = hint.map(u128::from);
        self.is_fresh = true;
        self.kept = 0;
    }

    /// Moves to the next batch in `direction`, which is valid until the walk is next changed. At the end there is none,
    /// and a step back from there comes to the last one again.
    pub(crate) fn step(&mut self, direction: Direction) -> Option<*const [u64]> {
        let (ahead, behind) = match direction {
            Direction::Up => (&mut self.above, &mut self.below),
            Direction::Down => (&mut self.below, &mut self.above),
        };
        if let Some(batch) = self.batch.take() {
            behind.take_back(batch, self.kept);
        }
        if self.is_fresh {
            behind.near = ahead.near;
            self.is_fresh = false;
        } else if ahead.has_kept_too_few() {
            self.kept = (self.kept.max(1) * KEPT_GROWTH).min(self.most_kept);
        }
        self.batch = ahead.kept.pop_front().or_else(|| ahead.read(&self.source, self.kept > 0));
        self.batch.as_ref().map(|batch| batch.matches)
    }
}

impl Side {
    fn new(direction: Direction, near: u128, far: u128) -> Self {
        Self { direction, kept: VecDeque::new(), near, far, stream: None, has_forgotten: false }
    }

    fn has_kept_too_few(&self) -> bool {
        self.kept.is_empty() && self.has_forgotten
    }

    /// Puts `batch` nearest. If that makes more than `most_kept`, the farthest becomes unread again.
    fn take_back(&mut self, batch: Batch, most_kept: usize) {
        self.kept.push_front(batch);
        if self.kept.len() > most_kept
            && let Some(Batch { integers, .. }) = self.kept.pop_back()
        {
            self.near = if self.direction == Direction::Up { integers.start } else { integers.end };
            self.stream = None;
            self.has_forgotten = true;
        }
    }

    /// The nearest unread matches.
    fn read(&mut self, source: &Source, should_copy: bool) -> Option<Batch> {
        self.has_forgotten = false;
        while self.near != self.far {
            let (matches, edge) = self.find(source);
            if let Some(batch) = Batch::of(matches, should_copy) {
                self.near = if self.direction == Direction::Up { batch.integers.end } else { batch.integers.start };
                return Some(batch);
            }
            self.near = edge;
            self.stream = None;
        }
        None
    }

    /// Some matches from `near` on, and an edge beyond that. They are none only if there are none before the edge.
    fn find(&mut self, source: &Source) -> (&[u64], u128) {
        let may_look_up = self.stream.is_none() && source.selection.is_all_primes();
        match self.direction {
            Direction::Up if may_look_up && self.near < SMALL_LIMIT => {
                (small_primes(self.near..self.far).chunks(BATCH_LEN).next().unwrap_or(&[]), self.far.min(SMALL_LIMIT))
            }
            Direction::Down if may_look_up && self.near <= SMALL_LIMIT => {
                (small_primes(self.far..self.near).rchunks(BATCH_LEN).next().unwrap_or(&[]), self.far)
            }
            direction => {
                let (primes, edge) = self.stream.get_or_insert_with(|| source.open(direction, self.near, self.far));
                let is_up = direction == Direction::Up;
                (if is_up { primes.next_batch(BATCH_LEN) } else { primes.next_back_batch() }, *edge)
            }
        }
    }
}

impl Source {
    /// An iterator from `near` to `far`, or only to the hint if that lies between, with the edge at which it ends.
    fn open(&self, direction: Direction, near: u128, far: u128) -> (Primes, u128) {
        let edge = match (direction, self.hint) {
            (Direction::Up, Some(hint)) if hint >= near => far.min(hint + HINT_MARGIN),
            (Direction::Down, Some(hint)) if hint < near => far.max(hint.saturating_sub(HINT_MARGIN)),
            _ => far,
        };
        let sieve = EratosthenesSieve::selecting(&self.selection, Tuning::within(self.sieve_memory));
        (Primes::new(sieve, near.min(edge) as u64..=(near.max(edge) - 1) as u64), edge)
    }
}

impl Batch {
    fn of(matches: &[u64], should_copy: bool) -> Option<Self> {
        let integers = u128::from(*matches.first()?)..u128::from(*matches.last()?) + 1;
        let copy = should_copy.then(|| matches.to_vec());
        Some(Self { integers, matches: copy.as_deref().unwrap_or(matches), copy })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Swings over so many batches, and returns how many steps needed a new iterator.
    fn restarts(width: usize, swings: usize) -> usize {
        let mut walk = Walk::new(Selection::default(), 0..1 << 64, None);
        walk.seek(1 << 32, 1 << 32, None);
        let mut restarts = 0;
        for _ in 0..swings {
            for (direction, steps) in [(Direction::Up, width + 1), (Direction::Down, width)] {
                for _ in 0..steps {
                    let ahead = if direction == Direction::Up { &walk.above } else { &walk.below };
                    restarts += usize::from(ahead.kept.is_empty() && ahead.stream.is_none());
                    assert!(walk.step(direction).unwrap().len() <= BATCH_LEN);
                }
            }
        }
        restarts
    }

    #[test]
    fn turning_soon_stops_costing_new_iterators() {
        for width in [1, 3, 20, 200] {
            assert!((1..=8).contains(&restarts(width, 100)), "{width}");
        }
    }

    #[test]
    fn a_walk_that_never_turns_copies_nothing() {
        for direction in [Direction::Up, Direction::Down] {
            let mut walk = Walk::new(Selection::default(), 0..10_000_000, None);
            let mut count = 0;
            while let Some(matches) = walk.step(direction) {
                assert!(matches.len() <= BATCH_LEN && walk.batch.as_ref().unwrap().copy.is_none());
                count += matches.len();
            }
            assert_eq!(count, 664_579);
        }
    }
}
