//! The kernels alone, at every SIMD level: `cargo bench -p primeroll-benches`.

#![expect(missing_docs, reason = "criterion's macro makes a public function")]

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use primeroll::eratosthenes::{EratosthenesSieve, Segment, SegmentSieve, Tuning};
use primeroll_core::internal::{HitList, Simd, TILE_BYTES, Walks, decode_room};

const START: u64 = 10_000_000_020;
const BYTES: usize = 32 << 10;

fn segment() -> Segment {
    Segment::new(START..START + 30 * BYTES as u64).expect("the range is short")
}

fn label(simd: Simd) -> String {
    format!("{}{}", simd.name(), if simd.gathers() { " with gathers" } else { "" })
}

fn bit_vectors(criterion: &mut Criterion) {
    let mut sieved = segment();
    EratosthenesSieve::default().sieve(&mut sieved);
    let (bytes, mut primes, mut woven) =
        (sieved.bytes(), vec![0_u64; decode_room(BYTES)], [[0; TILE_BYTES]; BYTES / TILE_BYTES]);
    for simd in Simd::supported() {
        let mut group = criterion.benchmark_group(label(simd));
        group.throughput(Throughput::Bytes(BYTES as u64));
        group.bench_function("count", |bench| bench.iter(|| simd.count_ones(black_box(bytes))));
        group.bench_function("decode", |bench| bench.iter(|| simd.decode(black_box(bytes), START, &mut primes)));
        group.bench_function("weave", |bench| {
            bench.iter(|| {
                for bit in 0..8 {
                    simd.weave(black_box(bytes), 0, bit, &mut woven);
                }
                simd.finish_weave(&mut woven);
            })
        });
        let (mut sieve, mut segment) = (EratosthenesSieve::tuned(Tuning { simd, ..Tuning::default() }), segment());
        group.bench_function("sieve", |bench| bench.iter(|| sieve.sieve(&mut segment)));
    }
}

fn buckets(criterion: &mut Criterion) {
    let strides: Vec<u32> = primeroll::primes(200_000..).take(512).map(|prime| prime as u32).collect();
    let (mut bucket, mut bits) = (HitList::default(), vec![0; BYTES]);
    for simd in Simd::supported() {
        criterion.benchmark_group(label(simd)).bench_function("gather and drain", |bench| {
            bench.iter(|| {
                let (mut positions, mut strides): (Vec<u32>, _) =
                    (strides.iter().map(|p| p * 7919 % 200_000).collect(), strides.clone());
                bucket.gather(
                    simd,
                    Walks { positions: &mut positions, strides: &mut strides, acceleration: 0, end: 8 * BYTES as u32 },
                );
                bucket.drain_setting(simd, &mut bits)
            });
        });
    }
}

fn single_numbers(criterion: &mut Criterion) {
    criterion.bench_function("is_prime", |bench| bench.iter(|| primeroll::is_prime(black_box(u64::MAX - 58))));
    criterion
        .bench_function("factor", |bench| bench.iter(|| primeroll::factor(black_box(4_294_967_279 * 4_294_967_291))));
}

criterion_group!(kernels, bit_vectors, buckets, single_numbers);
criterion_main!(kernels);
