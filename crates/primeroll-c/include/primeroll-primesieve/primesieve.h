/* libprimesieve's C interface, on primeroll: a C program for that library recompiles against this header unchanged.
 *
 * Each function here is inline, and calls one whose name starts with primeroll_. So the library exports none of
 * libprimesieve's names, and one program can hold both.
 *
 * Ranges include both ends. A call that fails prints the cause to standard error, sets errno to EDOM, and returns
 * PRIMESIEVE_ERROR or a null pointer. Any other call leaves errno alone. All may be called from any thread.
 */

#ifndef PRIMEROLL_PRIMESIEVE_H
#define PRIMEROLL_PRIMESIEVE_H

#include "primesieve/iterator.h"

/* The release of libprimesieve whose interface this is. */
#define PRIMESIEVE_VERSION_MAJOR 12
#define PRIMESIEVE_VERSION_MINOR 15
#define PRIMESIEVE_VERSION "12.15"

#define PRIMESIEVE_ERROR UINT64_MAX

#ifdef __cplusplus
extern "C" {
#endif

/* The C type of an array's elements. */
enum {
    SHORT_PRIMES, USHORT_PRIMES, INT_PRIMES, UINT_PRIMES,
    LONG_PRIMES, ULONG_PRIMES, LONGLONG_PRIMES, ULONGLONG_PRIMES,
    INT16_PRIMES, UINT16_PRIMES, INT32_PRIMES, UINT32_PRIMES, INT64_PRIMES, UINT64_PRIMES
};

/* What the library exports for the functions below. `members` is 1 for primes, and up to 6 for tuplets. */
void *primeroll_primesieve_array(uint64_t start, uint64_t stop, size_t *size, int type);
void *primeroll_primesieve_first(uint64_t n, uint64_t start, int type);
void primeroll_primesieve_free(void *array);
uint64_t primeroll_primesieve_nth(int64_t n, uint64_t start);
uint64_t primeroll_primesieve_count(uint64_t start, uint64_t stop, uint32_t members);
void primeroll_primesieve_print(uint64_t start, uint64_t stop, uint32_t members);
int primeroll_primesieve_threads(void);
void primeroll_primesieve_set_threads(int threads);
int primeroll_primesieve_sieve_size(void);
void primeroll_primesieve_set_sieve_size(int kibibytes);

/* An array of the primes in the range, which the caller frees with primesieve_free. Its length goes to `size`, unless
 * that is null, and is 0 after a failure. `type` must be able to hold `stop`. An empty array may be null. */
static inline void *primesieve_generate_primes(uint64_t start, uint64_t stop, size_t *size, int type) {
    return primeroll_primesieve_array(start, stop, size, type);
}

/* An array of the first `n` primes from `start` up, which the caller frees with primesieve_free. For 0 it is null. */
static inline void *primesieve_generate_n_primes(uint64_t n, uint64_t start, int type) {
    return primeroll_primesieve_first(n, start, type);
}

/* Frees an array. Null is allowed. */
static inline void primesieve_free(void *array) { primeroll_primesieve_free(array); }

/* The `n`th prime above `start`, or for a negative `n`, below it. 0 is taken as 1. */
static inline uint64_t primesieve_nth_prime(int64_t n, uint64_t start) { return primeroll_primesieve_nth(n, start); }

/* How many primes, or whole tuplets, the range holds. */
static inline uint64_t primesieve_count_primes(uint64_t start, uint64_t stop) {
    return primeroll_primesieve_count(start, stop, 1);
}
static inline uint64_t primesieve_count_twins(uint64_t start, uint64_t stop) {
    return primeroll_primesieve_count(start, stop, 2);
}
static inline uint64_t primesieve_count_triplets(uint64_t start, uint64_t stop) {
    return primeroll_primesieve_count(start, stop, 3);
}
static inline uint64_t primesieve_count_quadruplets(uint64_t start, uint64_t stop) {
    return primeroll_primesieve_count(start, stop, 4);
}
static inline uint64_t primesieve_count_quintuplets(uint64_t start, uint64_t stop) {
    return primeroll_primesieve_count(start, stop, 5);
}
static inline uint64_t primesieve_count_sextuplets(uint64_t start, uint64_t stop) {
    return primeroll_primesieve_count(start, stop, 6);
}

/* Each flushes the C streams, and then writes a line to standard output for each prime, or tuplet, as "(3, 5)". */
static inline void primesieve_print_primes(uint64_t start, uint64_t stop) {
    primeroll_primesieve_print(start, stop, 1);
}
static inline void primesieve_print_twins(uint64_t start, uint64_t stop) {
    primeroll_primesieve_print(start, stop, 2);
}
static inline void primesieve_print_triplets(uint64_t start, uint64_t stop) {
    primeroll_primesieve_print(start, stop, 3);
}
static inline void primesieve_print_quadruplets(uint64_t start, uint64_t stop) {
    primeroll_primesieve_print(start, stop, 4);
}
static inline void primesieve_print_quintuplets(uint64_t start, uint64_t stop) {
    primeroll_primesieve_print(start, stop, 5);
}
static inline void primesieve_print_sextuplets(uint64_t start, uint64_t stop) {
    primeroll_primesieve_print(start, stop, 6);
}

/* The most threads that a count, an nth prime, printing or a large array takes, in the whole process. It starts as
 * the number of cores, and is kept from 1 to that. */
static inline int primesieve_get_num_threads(void) { return primeroll_primesieve_threads(); }
static inline void primesieve_set_num_threads(int threads) { primeroll_primesieve_set_threads(threads); }

/* This size is kept from 16 to 8192, and has no effect: the sieves fit themselves to the caches. */
static inline int primesieve_get_sieve_size(void) { return primeroll_primesieve_sieve_size(); }
static inline void primesieve_set_sieve_size(int kibibytes) { primeroll_primesieve_set_sieve_size(kibibytes); }

static inline uint64_t primesieve_get_max_stop(void) { return UINT64_MAX; }

static inline const char *primesieve_version(void) { return PRIMESIEVE_VERSION; }

#ifdef __cplusplus
}
#endif

#endif
