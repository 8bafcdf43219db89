//! Smooth numbers that are built from their primes, in `u64` or `u128`.
//!
//! Each is an entry of a sorted table, which holds all products of the first few primes, times a product of the other
//! primes. A search goes through the latter, and finds for each the run of the table that brings it into the range.
//! It drops a product that has no multiple there. A count only adds up the lengths of the runs.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::ops::{Add, ControlFlow, Div, Mul, RangeInclusive, Sub};

use primeroll_eratosthenes::primes;

use super::density::{Density, Group, groups};
use crate::cost::{PRODUCT_NS, SORTING_NS, TABLE_ENTRY_NS, counted_share, prime_count};

/// The most bytes of the table, and of a batch.
const PART_MAX_BYTES: u64 = 8 << 20;

/// The most primes in the table.
const TABLE_MAX_PRIMES: usize = 12;

/// Integers below this have their place in the table listed, as most searches end among them.
const RANKED_LEN: usize = 1 << 12;

/// How many products are visited between two calls to the caller, which takes some milliseconds.
const PRODUCTS_PER_POLL: u32 = 1 << 18;

/// The integers that can be enumerated: `u64` and `u128`.
pub trait Width:
    Copy
    + Ord
    + Debug
    + From<u64>
    + Into<u128>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
    /// `n`, or the largest value if that is less.
    fn saturate(n: u128) -> Self;
}

impl Width for u64 {
    fn saturate(n: u128) -> Self {
        n.try_into().unwrap_or(Self::MAX)
    }
}

impl Width for u128 {
    fn saturate(n: u128) -> Self {
        n
    }
}

/// The integers above `below` and up to `last`, of which there is at least one.
#[derive(Clone, Copy)]
struct Window<W> {
    below: W,
    last: W,
}

impl<W: Width> Window<W> {
    /// The positive integers of `range`, if it has any.
    fn of(range: RangeInclusive<W>) -> Option<Self> {
        let (below, last) = (W::from(1).max(*range.start()) - W::from(1), *range.end());
        (!range.is_empty() && below < last).then_some(Self { below, last })
    }

    fn len(self) -> u128 {
        (self.last - self.below).into()
    }
}

/// Every product of the first few primes up to a height, ascending.
#[derive(Clone, Debug, Default)]
struct Table<W> {
    prime_count: usize,
    height: u128,
    products: Vec<W>,
    /// How many products are at most each small integer.
    ranks: Vec<u16>,
}

impl<W: Width> Table<W> {
    /// Takes as many of `primes` as fit in `max_len` entries.
    fn new(primes: &[u32], height: W, max_len: usize) -> Self {
        let (mut products, mut prime_count) = (vec![W::from(1)], 0);
        for prime in primes.iter().map(|&prime| W::from(prime.into())) {
            let quotients = core::iter::successors(Some(height), |&n| (n >= prime).then(|| n / prime));
            let len = quotients.map(|n| products.partition_point(|&product| product <= n)).sum();
            if len > max_len {
                break;
            }
            products = Self::with_powers(&products, prime, height / prime, len);
            prime_count += 1;
        }
        let mut ranks = Vec::with_capacity(RANKED_LEN);
        for (rank, &product) in products.iter().take(RANKED_LEN).enumerate() {
            ranks.resize(product.into().min(RANKED_LEN as u128) as usize, rank as u16);
        }
        ranks.resize(RANKED_LEN, products.len() as u16);
        Self { prime_count, height: height.into(), products, ranks }
    }

    /// Merges `old` with `prime` times each entry of the result up to `cofactor_max`, which makes `len` entries.
    fn with_powers(old: &[W], prime: W, cofactor_max: W, len: usize) -> Vec<W> {
        let (mut new, mut rest) = (Vec::with_capacity(len), old.iter().copied().peekable());
        new.extend(rest.next());
        let mut index = 0;
        while let Some(multiple) = new.get(index).filter(|&&n| n <= cofactor_max).map(|&n| n * prime) {
            new.extend(core::iter::from_fn(|| rest.next_if(|&n| n < multiple)));
            new.push(multiple);
            index += 1;
        }
        new.extend(rest);
        new
    }

    /// How many products are at most `n`.
    #[inline]
    fn rank(&self, n: W) -> usize {
        if n.into() < RANKED_LEN as u128 {
            return self.ranks[n.into() as usize].into();
        }
        self.products.partition_point(|&product| product <= n)
    }

    #[inline]
    fn within(&self, window: Window<W>) -> &[W] {
        &self.products[self.rank(window.below)..self.rank(window.last)]
    }
}

/// Why a search stopped early.
enum Stop {
    Cancelled,
    BatchIsFull,
}

/// One search through the products of the primes that are not in the table.
struct Search<'a, W> {
    table: &'a Table<W>,
    go_on: &'a mut dyn FnMut() -> bool,
    products: u32,
}

impl<W: Width> Search<'_, W> {
    /// Takes `prime` out of `window`, and returns the cofactors of its multiples, if it has any.
    #[inline]
    fn cofactors(&mut self, window: Window<W>, prime: W) -> Result<Option<Window<W>>, Stop> {
        self.products = (self.products + 1) % PRODUCTS_PER_POLL;
        if self.products == 0 && !(self.go_on)() {
            return Err(Stop::Cancelled);
        }
        let last = window.last / prime;
        let below = if window.below < prime { W::from(0) } else { window.below / prime };
        Ok((below < last).then_some(Window { below, last }))
    }

    /// How many integers of `window` are a table entry times a product of `primes`.
    fn count(&mut self, window: Window<W>, primes: &[u32]) -> Result<u128, Stop> {
        let mut count = self.table.within(window).len() as u128;
        for (index, prime) in primes.iter().map(|&prime| W::from(prime.into())).enumerate() {
            if prime > window.last {
                break;
            }
            count += match self.cofactors(window, prime)? {
                None => 0,
                // No integer up to a prime has a larger prime factor.
                Some(cofactors) if cofactors.last <= prime => cofactors.len(),
                Some(cofactors) => self.count(cofactors, &primes[..=index])?,
            };
        }
        Ok(count)
    }

    /// Adds to `batch`, up to `max_len` in all, `factor` times each integer that [`count`](Self::count) counts.
    fn list(
        &mut self,
        window: Window<W>,
        primes: &[u32],
        factor: W,
        batch: &mut Vec<W>,
        max_len: usize,
    ) -> Result<(), Stop> {
        let run = self.table.within(window);
        if batch.len() + run.len() > max_len {
            return Err(Stop::BatchIsFull);
        }
        batch.extend(run.iter().map(|&entry| entry * factor));
        for (index, prime) in primes.iter().map(|&prime| W::from(prime.into())).enumerate() {
            if prime > window.last {
                break;
            }
            if let Some(cofactors) = self.cofactors(window, prime)? {
                self.list(cofactors, &primes[..=index], factor * prime, batch, max_len)?;
            }
        }
        Ok(())
    }
}

/// How to enumerate a window.
struct Plan {
    table_primes: usize,
    nanoseconds: f64,
}

/// Lists and counts the smooth numbers of a range of `u64` or `u128`, in a time that follows how few they are.
#[derive(Clone, Debug)]
pub struct SparseSmooth<W> {
    bound: u64,
    groups: Vec<Group>,
    /// The most entries of the table, and of a batch.
    max_len: usize,
    /// The primes up to the bound, found at first need.
    primes: Vec<u32>,
    table: Option<Table<W>>,
}

impl<W: Width> SparseSmooth<W> {
    /// The largest bound that can be enumerated. Beyond it smooth numbers are not sparse, or too many to search.
    pub const MAX_BOUND: u64 = 1 << 20;

    /// An enumeration that holds at most `memory_limit` bytes, or `None` above [`MAX_BOUND`](Self::MAX_BOUND).
    pub fn new(bound: u64, memory_limit: Option<u64>) -> Option<Self> {
        let part_bytes = memory_limit.map_or(PART_MAX_BYTES, |limit| (limit / 4).clamp(1 << 10, PART_MAX_BYTES));
        let max_len = part_bytes as usize / size_of::<W>();
        (bound <= Self::MAX_BOUND).then(|| Self {
            bound,
            groups: groups(bound),
            max_len,
            primes: Vec::new(),
            table: None,
        })
    }

    /// About the most bytes that it holds for integers up to `height`.
    pub fn memory(&self, height: W) -> u64 {
        let len = (2.0 * Density::new(&self.groups, height.into() as f64).count).min(self.max_len as f64);
        (1 << 20) + 2 * len as u64 * size_of::<W>() as u64
    }

    /// Frees the table and the primes.
    pub(super) fn release(&mut self) {
        (self.primes, self.table) = (Vec::new(), None);
    }

    /// About how many smooth numbers `range` holds.
    pub fn estimate(&self, range: RangeInclusive<W>) -> f64 {
        Window::of(range).map_or(0.0, |window| self.estimate_in(window))
    }

    fn estimate_in(&self, window: Window<W>) -> f64 {
        Density::new(&self.groups, window.last.into() as f64).count_in(window.len() as f64)
    }

    /// About how many integers near `height` hold the smooth numbers of one batch.
    pub fn batch_width(&self, height: W) -> W {
        let density = Density::new(&self.groups, height.into() as f64);
        let share = self.max_len as f64 / 2.0 / (density.count * density.exponent);
        W::saturate(((share * height.into() as f64) as u128).max(1))
    }

    /// The cheapest way to search `window` in `parts` equal parts, if a whole search visits `share` of the products.
    fn plan(&self, window: Window<W>, parts: f64, share: f64) -> Plan {
        let (height, len) = (window.last.into() as f64, window.len() as f64 / parts);
        let mut best = Plan { table_primes: 0, nanoseconds: f64::INFINITY };
        for table_primes in self.groups.len().min(1)..=self.groups.len().min(TABLE_MAX_PRIMES) {
            let (tabled, searched) = self.groups.split_at(table_primes);
            let entries = Density::new(tabled, height).count;
            if best.nanoseconds.is_finite()
                && (entries > self.max_len as f64 || entries * TABLE_ENTRY_NS > best.nanoseconds)
            {
                break;
            }
            // Every product up to a part's length has a multiple in it. Larger ones are tried, and mostly dropped.
            let (all, kept) = (Density::new(searched, height), Density::new(searched, len));
            let tried = kept.count * (1.0 + searched.len() as f64) + prime_count(self.bound as f64);
            let search = parts * (share * all.count).min(tried) * PRODUCT_NS * (size_of::<W>() / 8) as f64;
            let nanoseconds = entries * TABLE_ENTRY_NS + search;
            if nanoseconds < best.nanoseconds {
                best = Plan { table_primes, nanoseconds };
            }
        }
        best
    }

    fn plan_count(&self, window: Window<W>) -> Plan {
        self.plan(window, 1.0, counted_share(self.bound))
    }

    fn plan_list(&self, window: Window<W>) -> Plan {
        let count = self.estimate_in(window);
        let plan = self.plan(window, (2.0 * count / self.max_len as f64).max(1.0), 1.0);
        Plan { nanoseconds: plan.nanoseconds + count * SORTING_NS, ..plan }
    }

    /// About how long [`run`](Self::run) takes.
    pub fn nanoseconds(&self, range: RangeInclusive<W>) -> f64 {
        Window::of(range).map_or(0.0, |window| self.plan_list(window).nanoseconds)
    }

    /// About how long [`count`](Self::count) takes.
    pub fn count_nanoseconds(&self, range: RangeInclusive<W>) -> f64 {
        Window::of(range).map_or(0.0, |window| self.plan_count(window).nanoseconds)
    }

    /// A table for `plan` that reaches `height`, and the primes that are not in it.
    fn prepare(&mut self, plan: &Plan, height: W) -> (&Table<W>, &[u32]) {
        if self.primes.is_empty() {
            self.primes = primes(..=self.bound).map(|prime| prime as u32).collect();
        }
        self.table.take_if(|table| table.height < height.into() || table.prime_count < plan.table_primes);
        // The table reaches a little further, for the ranges that follow.
        let reach = W::saturate(height.into().saturating_add(height.into() / 4));
        let table =
            self.table.get_or_insert_with(|| Table::new(&self.primes[..plan.table_primes], reach, self.max_len));
        (table, &self.primes[table.prime_count..])
    }

    /// How many smooth numbers `range` holds. `go_on` is asked every few milliseconds.
    pub fn count<B>(
        &mut self,
        range: RangeInclusive<W>,
        mut go_on: impl FnMut() -> ControlFlow<B>,
    ) -> ControlFlow<B, u128> {
        let Some(window) = Window::of(range) else { return ControlFlow::Continue(0) };
        let (table, primes) = self.prepare(&self.plan_count(window), window.last);
        let mut flow = ControlFlow::Continue(());
        let go_on = &mut || {
            flow = go_on();
            flow.is_continue()
        };
        let count = Search { table, go_on, products: 0 }.count(window, primes);
        // A count only stops early when it is cancelled.
        flow.map_continue(|()| count.unwrap_or(0))
    }

    /// Visits the smooth numbers of `range` in ascending batches. During a long search the batches are empty.
    pub fn run<B>(
        &mut self,
        range: RangeInclusive<W>,
        mut visit: impl FnMut(&[W]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let Some(mut rest) = Window::of(range) else { return ControlFlow::Continue(()) };
        let (max_len, expected) = (self.max_len, self.estimate_in(rest));
        let mut batch = Vec::with_capacity((2.0 * expected).min(max_len as f64) as usize);
        let mut width: u128 = self.batch_width(rest.below + W::from(1)).into();
        if expected < max_len as f64 / 2.0 {
            width = rest.len();
        }
        let (table, primes) = self.prepare(&self.plan_list(rest), rest.last);
        while rest.below < rest.last {
            let window = Window { last: rest.below + W::saturate(width.min(rest.len())), ..rest };
            let mut flow = ControlFlow::Continue(());
            let go_on = &mut || {
                flow = visit(&[]);
                flow.is_continue()
            };
            batch.clear();
            match (Search { table, go_on, products: 0 }).list(window, primes, W::from(1), &mut batch, max_len) {
                Err(Stop::Cancelled) => return flow,
                Err(Stop::BatchIsFull) => {
                    width = window.len().div_ceil(4);
                    visit(&[])?;
                }
                Ok(()) => {
                    batch.sort_unstable();
                    visit(&batch)?;
                    rest.below = window.last;
                    if batch.len() < max_len / 3 {
                        width = width.saturating_mul(2);
                    }
                }
            }
        }
        ControlFlow::Continue(())
    }
}
