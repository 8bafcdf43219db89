//! What the other primeroll crates share, and users should not call. They pin this crate's exact version.

pub use crate::estimate::Estimate;
pub use crate::factoring::complete::complete_factorization;
pub use crate::factoring::factors::PrimePowers;
pub use crate::factoring::partial::PartialFactorization;
pub use crate::modular::euclid::{gcd_with_odd, invert, jacobi};
pub use crate::modular::montgomery::{Montgomery, add_mod, power_of_two_mod};
pub use crate::modular::word::full_product;
pub use crate::numbers::arithmetic::{Divisor, FIFTEENTH, ROUNDER, floor_sqrt, gcd, inverse_mod_word};
pub use crate::numbers::bounds::{PRIME_COUNT_U64, most_primes, span_count_bounds};
pub use crate::numbers::float;
pub use crate::numbers::quotient::{Dividend, MAX_DIVISOR, MAX_QUOTIENT};
pub use crate::numbers::span::{Span, size_hint, take};
pub use crate::numbers::trial::{TRIAL_DEPTH, TRIAL_PRIMES, TrialTable, TrialWord, trial_prime_count, trial_primes};
pub use crate::numbers::wheel::{Layout, MASK_OF_RESIDUE, SMALL_PRIME_MAX, SMALL_PRIMES};
pub use crate::primality::lucas::{is_lucas_probable_prime, least_discriminant};
pub use crate::primality::strong::{is_strong, is_strong_to_base_two};
pub use crate::primality::{SMALL_BASES, are_prime};
pub use crate::segments::buffer::{Buffer, GROWTH_FACTOR, NEW_PAGE_WORK, PAGE_BYTES};
pub use crate::segments::double_buffer::DoubleBuffer;
pub use crate::segments::skip::skip_by_counting;
pub use crate::segments::store::{Cursor, PrimeStore, READ_BYTES, READ_ROOM, stock_depth};
pub use crate::segments::stream::{Demand, Direction, Stream};
pub use crate::simd::{
    BlockGroup, CacheLine, Caches, DivisibilityTest, GROUP_BLOCKS, HitList, Prober, Simd, TILE_BYTES, Walks,
    WheelWalks, decode_room, has_fast_byte_writes, opaque, prefetch, prefetch_bytes, rarely,
};
pub use crate::splitting::curves::{CurveRing, Curves, Point};
pub use crate::splitting::ecm::{first_stage, second_stage};
pub use crate::splitting::rho::{FIRST_LAP, rho};
pub use crate::splitting::schedule::Schedule;
pub use crate::splitting::suyama::suyama_starts;
pub use crate::stop::Stop;
