//! One suite for every level that this CPU can run, against the obvious loops.

use std::io::Write;
use std::vec;
use std::vec::Vec;

use proptest::collection::vec;
use proptest::prelude::*;

use super::walks::SIFT_LEN;
use super::*;
use crate::numbers::arithmetic::gcd;

fn set_bits(bytes: &[u8]) -> impl Iterator<Item = usize> {
    (0..8 * bytes.len()).filter(|bit| bytes[bit / 8] >> (bit % 8) & 1 == 1)
}

fn byte() -> impl Strategy<Value = u8> {
    prop_oneof![any::<u8>(), Just(0), Just(255)]
}

fn word() -> impl Strategy<Value = [u8; 8]> {
    prop_oneof![any::<[u8; 8]>(), Just([0; 8]), Just([255; 8])]
}

/// A level that the CPU lacks cannot be tested. This says which were, past the harness, which hides what tests print.
#[test]
fn the_levels_under_test_are_named() {
    let names = |levels: &mut dyn Iterator<Item = Level>| levels.map(Level::name).collect::<Vec<_>>().join(", ");
    let run = names(&mut Level::ALL.into_iter().filter(|level| level.is_supported()));
    let lacking = names(&mut Level::ALL.into_iter().filter(|level| !level.is_supported()));
    writeln!(std::io::stderr(), "SIMD levels tested: {run}. Not on this CPU: {lacking}.").unwrap();
    assert!(run.starts_with("portable") && run.contains(Simd::best().name()));
}

#[test]
fn a_cap_is_a_level_or_nothing() {
    assert_eq!(Simd::capped("".into()).ok(), Simd::supported().last());
    for simd in Simd::supported() {
        assert_eq!(Simd::capped(simd.name().to_uppercase()).map(Simd::level).ok(), Some(simd.level()));
        assert!(simd.has_popcount() || simd.level() == Level::Portable);
    }
    let message = std::format!("{}", Simd::capped("sse".into()).unwrap_err());
    assert!(message.contains("\"sse\"") && Level::ALL.iter().all(|level| message.contains(level.name())), "{message}");
}

#[cfg(target_arch = "x86_64")]
#[test]
fn detection_agrees_with_the_standard_library() {
    macro_rules! has {
        ($($feature:tt),*) => { $(std::is_x86_feature_detected!($feature))&&* };
    }
    let avx2 = has!("avx2", "fma", "bmi1", "bmi2", "popcnt");
    let avx512 = avx2
        && has!("avx512f", "avx512bw", "avx512dq", "avx512vl", "avx512vbmi", "avx512vbmi2", "avx512vpopcntdq", "gfni");
    assert_eq!([Level::Avx2, Level::Avx512].map(Level::is_supported), [avx2, avx512]);
}

#[test]
fn a_walk_that_has_ended_stays_ended() {
    for simd in Simd::supported() {
        let (mut hits, steepest) = (HitList::default(), i32::MAX as u32);
        let (mut positions, mut strides) = ([0, 100].repeat(8), [1, steepest].repeat(8));
        hits.gather(
            simd,
            Walks { positions: &mut positions, strides: &mut strides, acceleration: steepest - 1, end: 100 },
        );
        assert_eq!(hits.hits(), 16);
    }
}

proptest! {
    #![proptest_config(primeroll_testkit::seeded(256))]

    #[test]
    fn counting_and_decoding_find_the_set_bits(bytes in vec(byte(), 0..300), turn in 0..100_000_000_u64) {
        let expected: Vec<u64> = set_bits(&bytes).map(|bit| 30 * (turn + bit as u64 / 8) + Layout::THIRTY.residues[bit % 8]).collect();
        for simd in Simd::supported() {
            prop_assert_eq!(simd.count_ones(&bytes), expected.len() as u64);
            let (mut wide, mut narrow) = (vec![0_u64; decode_room(bytes.len())], vec![0_u32; decode_room(bytes.len())]);
            let len = simd.decode(&bytes, 30 * turn, &mut wide);
            prop_assert_eq!(&wide[..len], &expected);
            let len = simd.decode(&bytes, 30 * turn as u32, &mut narrow);
            prop_assert!(narrow[..len].iter().map(|&n| u64::from(n)).eq(expected.iter().copied()));
            wide.fill(0);
            let len = simd.decode_sparse(&bytes, &Layout::THIRTY, 30 * turn, &mut wide);
            prop_assert_eq!(&wide[..len], &expected);
        }
    }

    #[test]
    fn masking_counts_what_each_block_keeps(words in vec((word(), word()), 0..200)) {
        let (sieve, masks): (Vec<[u8; 8]>, Vec<[u8; 8]>) = words.into_iter().unzip();
        let (sieve, masks): (&[BlockGroup], &[BlockGroup]) = (sieve.as_flattened().as_chunks().0, masks.as_flattened().as_chunks().0);
        let kept: Vec<u8> = sieve.as_flattened().iter().zip(masks.as_flattened()).map(|(byte, mask)| byte & mask).collect();
        let expected: Vec<u32> = kept.chunks(64).map(|block| set_bits(block).count() as u32).collect();
        for simd in Simd::supported() {
            let (mut groups, mut counts) = (sieve.to_vec(), vec![[0; GROUP_BLOCKS]; sieve.len()]);
            prop_assert_eq!(simd.mask_and_count(&mut groups, masks.iter(), &mut counts), expected.iter().sum::<u32>());
            prop_assert_eq!(groups.as_flattened(), &kept);
            prop_assert_eq!(counts.as_flattened(), &expected);
        }
    }

    #[test]
    fn running_totals_are_the_sums_before_each_count(counts in vec(0..1_u32 << 25, 0..100)) {
        let expected: Vec<u32> = (0..counts.len()).map(|len| counts[..len].iter().sum()).collect();
        for simd in Simd::supported() {
            let mut totals = counts.clone();
            prop_assert_eq!(simd.running_totals(&mut totals), counts.iter().sum::<u32>());
            prop_assert_eq!(&totals, &expected);
        }
    }

    #[test]
    fn probing_sets_every_hit_and_moves_each_walk_past_the_end(
        mut walks in vec((prop_oneof![4 => 1..3000_u32, 1 => 1..1_u32 << 31], prop_oneof![4 => 0..5000_u32, 1 => 0..1_u32 << 31]), 0..70),
        before in any::<[u8; 512]>(),
        end in 0..=4096_u32,
    ) {
        walks.sort_unstable();
        let (strides, starts): (Vec<u32>, Vec<u32>) = walks.into_iter().unzip();
        let (mut expected, mut moved) = (before, starts.clone());
        for (position, stride) in moved.iter_mut().zip(&strides) {
            while *position < end {
                expected[*position as usize / 8] |= 1 << (*position % 8);
                *position += stride;
            }
            *position -= end;
        }
        for prober in Simd::supported().filter_map(Simd::prober) {
            let (mut bits, mut positions) = (before, starts.clone());
            prober.cross_walks(&mut bits, &mut positions, &strides, end);
            prop_assert_eq!((bits, &positions), (expected, &moved));
        }
    }

    #[test]
    fn weaving_makes_each_row_one_bit_of_the_bytes(rows in vec(vec(byte(), 0..=TILE_BYTES / 4), 0..=8), flipped: bool) {
        let is_marked = |row: &[u8], index: usize| row.get(index / 8).is_some_and(|byte| (byte >> (index % 8) & 1 == 1) != flipped);
        let byte = |index| rows.iter().enumerate().map(|(bit, row)| u8::from(is_marked(row, index)) << bit).sum::<u8>();
        let expected: Vec<u8> = (0..2 * TILE_BYTES).map(byte).collect();
        for simd in Simd::supported() {
            let mut tiles = [[0; TILE_BYTES]; 2];
            for (bit, row) in rows.iter().enumerate() {
                simd.weave(row, if flipped { 255 } else { 0 }, bit, &mut tiles);
            }
            simd.finish_weave(&mut tiles);
            prop_assert_eq!(tiles.as_flattened(), &expected);
        }
    }

    #[test]
    fn walking_flips_every_hit_once(
        walks in vec((prop_oneof![4 => 0..5000_u32, 1 => any::<u32>()], prop_oneof![4 => 1..50_u32, 1 => 1..1_u32 << 31]), 0..70),
        acceleration in 0..3_u32,
        end in 0..4096_u32,
    ) {
        let mut expected = [0_u8; 512];
        for &(mut position, mut stride) in &walks {
            while position < end {
                expected[position as usize / 8] ^= 1 << (position % 8);
                position += stride;
                stride += acceleration;
            }
        }
        for simd in Simd::supported() {
            let (mut positions, mut strides): (Vec<u32>, Vec<u32>) = walks.iter().copied().unzip();
            let (mut hits, mut bits, mut ended) = (HitList::default(), [0; 512], 0);
            while ended < walks.len() {
                ended += hits.gather(simd, Walks { positions: &mut positions[ended..], strides: &mut strides[ended..], acceleration, end });
                hits.drain_toggling(simd, &mut bits);
            }
            prop_assert_eq!(bits, expected);
        }
    }

    #[test]
    fn walks_on_the_wheel_hit_the_multiples_that_are_on_the_wheel(
        walks in vec((prop_oneof![1..300_u32, 1..=WheelWalks::PRIME_MAX], 0..48_usize, 0..3000_u32), 1..40),
        ends in [0..4000_u32, 0..4000],
    ) {
        let mut expected = [u8::MAX; 1000];
        for &(prime, spoke, position) in &walks {
            let multipliers = (1..).filter(|&multiplier| gcd(multiplier, WheelWalks::MODULUS) == 1).skip(spoke);
            let first = multipliers.clone().next().unwrap();
            let hits = multipliers.map(|multiplier| u64::from(position) + u64::from(prime) * (multiplier - first) / 2);
            hits.take_while(|&hit| hit < (ends[0] + ends[1]).into()).for_each(|hit| expected[hit as usize / 8] &= !(1 << (hit % 8)));
        }
        let walks: Vec<WheelWalks> = walks.iter().map(|&(prime, spoke, position)| WheelWalks::splat(prime, position, spoke as u32)).collect();
        let merge = |walks: &[WheelWalks]| {
            let mut group = walks[0];
            walks.iter().enumerate().for_each(|(lane, walk)| group.copy_lane(lane, walk));
            group
        };
        for simd in Simd::supported() {
            let mut groups: Vec<WheelWalks> = walks.chunks(WheelWalks::LANES).map(merge).collect();
            let (mut hits, mut bits, mut passed) = (HitList::default(), [u8::MAX; 1000], 0);
            for end in ends {
                passed += end;
                let mut ended = 0;
                while ended < groups.len() {
                    ended += hits.gather_on_wheel(simd, &mut groups[ended..], end, |position| passed.wrapping_add_signed(position));
                    hits.drain_clearing(simd, &mut bits);
                }
            }
            prop_assert_eq!(bits, expected);
        }
    }

    #[test]
    fn sifting_drops_the_multiples_and_no_others(
        first in prop_oneof![Just(0), 0..1_u32 << 22],
        len in 0..1000_u32,
        divisors in vec((1..40_u32, 0..1_u32 << 31), 0..6),
    ) {
        let tests: Vec<DivisibilityTest> = divisors.iter().map(|&(half, shift)| DivisibilityTest::new(2 * half + 1, shift)).collect();
        for simd in Simd::supported() {
            let (mut hits, mut bits) = (HitList::default(), vec![0; (first + len) as usize / 8 + 8]);
            hits.gather(simd, Walks { positions: &mut [first], strides: &mut [1], acceleration: 0, end: first + len });
            hits.sift(simd, &tests);
            let sifted = if simd.level() == Level::Portable { 0 } else { len - len % SIFT_LEN as u32 };
            let is_kept = |&bit: &u32| bit - first >= sifted || divisors.iter().all(|(half, shift)| (bit + shift) % (2 * half + 1) != 0);
            prop_assert_eq!(hits.hits(), (first..first + len).filter(is_kept).count() as u64);
            hits.drain_setting(simd, &mut bits);
            prop_assert!((first..first + len).filter(is_kept).all(|bit| bits[bit as usize / 8] >> (bit % 8) & 1 == 1));
        }
    }
}
