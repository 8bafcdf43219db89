//! Probing by gathers, sixteen hits at once.
//!
//! A gather waits until every earlier store has its address. So a batch of gathers stores only to fixed places, and
//! a second loop packs the hits that are left.

use core::arch::x86_64::*;
use core::mem::MaybeUninit;

use crate::simd::probe::Mark;
use crate::simd::walks::LANES;

/// The most vectors in a batch.
const BATCH_MAX: usize = 64;

/// Up to this many words stay in the L1 cache. With more, a batch is short, so that the lines it has read do.
const NEAR_WORDS: usize = 16 << 10;
const FAR_BATCH: usize = 24;

/// Hits that have been probed, and wait for those that change a bit to be applied.
struct Batch<'a> {
    words: &'a mut [[u8; 4]],
    mark: Mark,
    /// The first `len` of each are written. A mask selects only positions that `words` has.
    positions: &'a mut [MaybeUninit<__m512i>; BATCH_MAX],
    masks: &'a mut [MaybeUninit<__mmask16>; BATCH_MAX],
    len: usize,
    limit: usize,
}

impl Batch<'_> {
    /// Lets `fill` probe hits on `words`, and applies them all.
    #[inline]
    #[target_feature(enable = "avx512f,bmi1,bmi2,popcnt")]
    fn with(words: &mut [[u8; 4]], mark: Mark, reach: u32, fill: impl FnOnce(&mut Batch<'_>)) {
        assert!(reach.div_ceil(32) as usize <= words.len());
        let limit = if reach as usize / 32 <= NEAR_WORDS { BATCH_MAX } else { FAR_BATCH };
        let (positions, masks) = (&mut [MaybeUninit::uninit(); _], &mut [MaybeUninit::uninit(); _]);
        let mut batch = Batch { words, mark, positions, masks, len: 0, limit };
        fill(&mut batch);
        batch.apply();
    }

    /// Adds the `lanes` of `positions`.
    ///
    /// # Safety
    /// Those must lie below the reach that the batch was made with.
    #[inline]
    #[target_feature(enable = "avx512f,bmi1,bmi2,popcnt")]
    unsafe fn probe(&mut self, positions: __m512i, lanes: __mmask16) {
        let (indices, one) = (_mm512_srli_epi32::<5>(positions), _mm512_set1_epi32(1));
        // SAFETY: by the contract and the assertion in `with`, each lane that is read has an index into `words`.
        let words = unsafe {
            _mm512_mask_i32gather_epi32::<4>(_mm512_setzero_si512(), lanes, indices, self.words.as_ptr().cast())
        };
        let bits = _mm512_rorv_epi32(words, positions);
        self.positions[self.len % BATCH_MAX].write(positions);
        self.masks[self.len % BATCH_MAX].write(match self.mark {
            Mark::Set => _mm512_mask_testn_epi32_mask(lanes, bits, one),
            Mark::Clear => _mm512_mask_test_epi32_mask(lanes, bits, one),
        });
        self.len += 1;
        if self.len == self.limit {
            self.apply();
        }
    }

    #[inline]
    #[target_feature(enable = "avx512f,bmi1,bmi2,popcnt")]
    fn apply(&mut self) {
        let (packed, mut len) = (self.positions.as_mut_ptr().cast::<u32>(), 0);
        for index in 0..core::mem::take(&mut self.len) {
            // SAFETY: this vector and its mask are written. Each vector adds at most its own length to `len`, so the
            // store ends within this one, and leaves the later ones alone.
            unsafe {
                let (positions, mask) = (packed.cast::<__m512i>().add(index).read(), self.masks[index].assume_init());
                _mm512_storeu_si512(packed.add(len).cast(), _mm512_mask_compress_epi32(positions, mask, positions));
                len += mask.count_ones() as usize;
            }
        }
        // SAFETY: that many are packed at the front.
        let changes = unsafe { core::slice::from_raw_parts(packed, len) };
        for &position in changes {
            debug_assert!((position as usize / 32) < self.words.len());
            // SAFETY: a mask selects only positions that `words` has.
            let word = unsafe { self.words.get_unchecked_mut(position as usize / 32) };
            *word = self.mark.apply(u32::from_le_bytes(*word), 1 << (position % 32)).to_le_bytes();
        }
    }
}

/// The lanes that a slice of `len` items fills.
#[inline]
#[target_feature(enable = "bmi2")]
fn lanes_of(len: usize) -> __mmask16 {
    _bzhi_u32(u32::MAX, len.min(LANES) as u32) as __mmask16
}

/// Marks those of `hits` that lie below `end`.
#[target_feature(enable = "avx512f,bmi1,bmi2,popcnt")]
pub(in crate::simd) fn probe_list<const SET: bool>(words: &mut [[u8; 4]], hits: &[u32], end: u32) {
    let ends = _mm512_set1_epi32(end as i32);
    Batch::with(words, if SET { Mark::Set } else { Mark::Clear }, end, |batch| {
        for hits in hits.chunks(LANES) {
            // SAFETY: the mask selects only lanes that the slice has, and only those below `end` are probed.
            unsafe {
                let positions = _mm512_mask_loadu_epi32(ends, lanes_of(hits.len()), hits.as_ptr().cast());
                batch.probe(positions, _mm512_cmplt_epu32_mask(positions, ends));
            }
        }
    });
}

/// Sets the bits below `end` of the walks from `positions` by `strides`, and moves those on by `end`. Returns how many
/// steps the walks took in all.
#[target_feature(enable = "avx512f,bmi1,bmi2,popcnt")]
pub(in crate::simd) fn probe_walks(words: &mut [[u8; 4]], positions: &mut [u32], strides: &[u32], end: u32) -> usize {
    let (ends, mut all_steps) = (_mm512_set1_epi32(end as i32), 0);
    Batch::with(words, Mark::Set, end, |batch| {
        let mut steps = strides.first().map_or(0, |&stride| end.div_ceil(stride));
        for (positions, strides) in positions.chunks_mut(LANES).zip(strides.chunks(LANES)) {
            if u64::from(steps.saturating_sub(1)) * u64::from(strides[0]) >= u64::from(end) {
                steps = end.div_ceil(strides[0]);
            }
            let len = positions.len().min(strides.len());
            // SAFETY: the mask selects only lanes that both slices have.
            let (mut position, stride) = unsafe {
                (
                    _mm512_mask_loadu_epi32(ends, lanes_of(len), positions.as_ptr().cast()),
                    _mm512_maskz_loadu_epi32(lanes_of(len), strides.as_ptr().cast()),
                )
            };
            for _ in 0..steps {
                let inside = _mm512_cmplt_epu32_mask(position, ends);
                // SAFETY: only the lanes below `end` are probed.
                unsafe { batch.probe(position, inside) };
                position = _mm512_mask_add_epi32(position, inside, position, stride);
            }
            all_steps += len * steps as usize;
            let moved = _mm512_sub_epi32(position, ends);
            // SAFETY: as for the loads.
            unsafe { _mm512_mask_storeu_epi32(positions.as_mut_ptr().cast(), lanes_of(len), moved) };
        }
    });
    all_steps
}
