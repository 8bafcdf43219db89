//! Every name that a released crate took from another crate. cargo-semver-checks does not follow these.

pub mod facade {
    pub use primeroll::{
        Factorization, Factorizations, Selection, SelectionError, atkin, eratosthenes, factor, factorizations,
        incremental, is_prime, next_prime, nth_prime_bounds, prev_prime, prime_count_bounds, primes, rolling,
    };
}

pub mod atkin {
    pub use primeroll::atkin::{Advance, Primes, Segment, SegmentSieve};
}

pub mod eratosthenes {
    pub use primeroll::eratosthenes::{Advance, Factorization, Primes, Segment, SegmentSieve};
}

pub mod incremental {
    pub use primeroll::incremental::{Advance, AtkinSieve, EratosthenesSieve, Segment, SegmentSieve};
}

pub mod rolling {
    pub use primeroll::rolling::Factorization;
}
