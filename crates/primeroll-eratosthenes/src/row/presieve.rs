//! The smallest primes, up to 311. They hit every cache line, so copying their pattern beats crossing off.
//!
//! In any row, the multiples of a prime are every `p`th bit, so one pattern of `p` bytes serves every wheel and
//! class. Only the place to start differs. Two or three primes share a pattern where their product is small.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use once_cell::race::OnceBox;
use primeroll_core::internal::{SMALL_PRIMES, Simd};

use super::progression::Progression;
use crate::numbers::{inverse_mod, remainder};

/// The bytes that are taken from a pattern at once.
pub(super) const CHUNK_BYTES: usize = 512;

/// The longest period that primes share. Longer ones are fewer to merge, but take more of the caches.
const PERIOD_MAX: usize = 20_000;

/// The multiples of some primes, as bits. It runs one chunk past its period, so that no read has to wrap.
#[derive(Debug)]
struct Pattern {
    period: usize,
    bytes: Vec<u8>,
}

impl Pattern {
    fn new(primes: &[usize]) -> Self {
        let period = primes.iter().product();
        let mut bytes = vec![0_u8; period + CHUNK_BYTES];
        for &prime in primes {
            for bit in (0..8 * bytes.len()).step_by(prime) {
                bytes[bit / 8] |= 1 << (bit % 8);
            }
        }
        Self { period, bytes }
    }
}

/// Primes that share a pattern, and their own patterns for a wheel that has taken one of them in.
struct Group {
    together: Pattern,
    apart: Vec<(usize, OnceBox<Pattern>)>,
}

fn groups() -> &'static [Group] {
    static GROUPS: OnceBox<Vec<Group>> = OnceBox::new();
    GROUPS.get_or_init(|| Box::new(build_groups()))
}

fn build_groups() -> Vec<Group> {
    let primes: Vec<usize> = SMALL_PRIMES[1..].iter().map(|&prime| prime as usize).collect();
    // Most wheels take in some of the first five, so those keep to themselves.
    let (wheel, mut rest) = primes.split_at(5);
    let mut groups = vec![wheel[..2].to_vec(), wheel[2..].to_vec()];
    while let [smaller @ .., largest] = rest {
        let partners = usize::from(smaller.first().is_some_and(|smallest| smallest * largest <= PERIOD_MAX));
        groups.push([&smaller[..partners], &[*largest]].concat());
        rest = &smaller[partners..];
    }
    let group = |primes: &Vec<usize>| Group {
        together: Pattern::new(primes),
        apart: primes.iter().map(|&prime| (prime, OnceBox::new())).collect(),
    };
    groups.iter().map(group).collect()
}

#[derive(Clone, Copy)]
struct Reader {
    bytes: &'static [u8],
    period: usize,
    /// The byte for the next chunk. Below the period.
    position: usize,
    /// A chunk's length, modulo the period.
    stride: usize,
    /// The inverse of eight times the modulus: it turns an integer into its position.
    scale: u64,
}

/// Reads every pattern that a wheel needs, in step with a row.
#[derive(Clone, Default)]
pub(super) struct Presieve {
    modulus: u128,
    readers: Vec<Reader>,
}

impl core::fmt::Debug for Presieve {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "[{} patterns]", self.readers.len())
    }
}

impl Presieve {
    /// The work that one chunk counts as. It can be a step of its own, as the patterns have often left the cache.
    pub(super) const CHUNK_WORK: u64 = 1024;

    /// Lines up with a row of these integers.
    pub(super) fn start(&mut self, row: Progression) {
        let modulus = row.stride;
        if self.modulus != modulus {
            self.modulus = modulus;
            self.readers.clear();
            for group in groups() {
                if !self.add(&group.together) {
                    for (prime, pattern) in
                        group.apart.iter().filter(|(prime, _)| remainder(modulus, *prime as u64) != 0)
                    {
                        self.add(pattern.get_or_init(|| Box::new(Pattern::new(&[*prime]))));
                    }
                }
            }
        }
        for reader in &mut self.readers {
            let period = reader.period as u64;
            reader.position = (row.phase(period) * reader.scale % period) as usize;
        }
    }

    /// Adds a reader for `pattern`, unless one of its primes divides the modulus.
    fn add(&mut self, pattern: &'static Pattern) -> bool {
        let period = pattern.period;
        let scale = inverse_mod((8 * remainder(self.modulus, period as u64)).into(), period as u32);
        self.readers.extend(scale.map(|scale| Reader {
            bytes: &pattern.bytes,
            period,
            position: 0,
            stride: CHUNK_BYTES % period,
            scale: scale.into(),
        }));
        scale.is_some()
    }

    /// Writes the row's next chunks, or adds to what they hold if `keep` is set.
    pub(super) fn fill(&mut self, simd: Simd, chunks: &mut [[u8; CHUNK_BYTES]], keep: bool) {
        if simd.vector_bytes() < 32 {
            self.fill_by::<{ CHUNK_BYTES / 32 }>(simd, chunks, keep);
        } else {
            self.fill_by::<{ CHUNK_BYTES / 8 }>(simd, chunks, keep);
        }
    }

    /// Writes the row's next chunks, with `WORDS` words held in registers while every pattern is merged in.
    fn fill_by<const WORDS: usize>(&mut self, simd: Simd, chunks: &mut [[u8; CHUNK_BYTES]], keep: bool) {
        let readers = &mut self.readers[..];
        simd.run(
            #[inline(always)]
            move || {
                for chunk in chunks {
                    for (index, part) in chunk.as_chunks_mut::<8>().0.as_chunks_mut::<WORDS>().0.iter_mut().enumerate()
                    {
                        let mut merged = if keep { part.map(u64::from_ne_bytes) } else { [0; WORDS] };
                        for reader in &*readers {
                            let bytes = &reader.bytes[reader.position + 8 * WORDS * index..][..8 * WORDS];
                            for (merged, word) in merged.iter_mut().zip(bytes.as_chunks().0) {
                                *merged |= u64::from_ne_bytes(*word);
                            }
                        }
                        part.copy_from_slice(bytemuck::cast_slice(&merged));
                    }
                    for reader in &mut *readers {
                        let next = reader.position + reader.stride;
                        reader.position = next.min(next.wrapping_sub(reader.period));
                    }
                }
            },
        );
    }
}
