//! Jobs under a limit on address space.

use primeroll::{Engine, Error, PrimeTable, Sieve};

use crate::{in_child, status};

/// Lets the process map only `bytes` more than it has, as `ulimit -v` would.
fn leave_address_space(bytes: u64) {
    let limit = (status("VmSize:") * 1024 + bytes) as libc::rlim_t;
    // SAFETY: the pointer is to a live `rlimit`, which the call only reads.
    assert_eq!(unsafe { libc::setrlimit(libc::RLIMIT_AS, &libc::rlimit { rlim_cur: limit, rlim_max: limit }) }, 0);
}

#[test]
fn a_table_fits_its_sieve_into_the_address_space_or_is_refused() {
    in_child(&[], || {
        let start = 10_u64.pow(17);
        let range = start..start + 300_000_000;
        let expected = Sieve::new().threads(1).count(range.clone()).unwrap();
        leave_address_space(40 << 20);
        assert_eq!(PrimeTable::new(range).unwrap().count(..), Some(expected));
        assert!(matches!(PrimeTable::new(..4_000_000_000), Err(Error::Memory { available: 1.., .. })));
    });
}

#[test]
fn with_next_to_no_memory_a_job_is_refused_but_the_free_functions_answer() {
    in_child(&[], || {
        leave_address_space(1000 << 10);
        assert!(matches!(Sieve::new().count(..100_000_000), Err(Error::Memory { .. })));
        assert!(matches!(Sieve::new().engine(Engine::Rolling).count(..100), Err(Error::Memory { .. })));
        assert_eq!(primeroll::count(..100_000_000), 5_761_455);
        assert_eq!(primeroll::nth_prime(5_761_455), Some(99_999_989));
    });
}
