/* The iterator of libprimesieve's C interface, on primeroll. primesieve.h tells how errors are reported.
 *
 * An iterator rests on the prime that it gave last, and may turn round at any point. It serves one thread at a time,
 * and owns memory from its first use until primesieve_free_iterator.
 */

#ifndef PRIMEROLL_PRIMESIEVE_ITERATOR_H
#define PRIMEROLL_PRIMESIEVE_ITERATOR_H

#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define PRIMEROLL_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#else
#define PRIMEROLL_UNLIKELY(condition) (condition)
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* A program may read the fields. It may not write to the array. */
typedef struct {
    size_t i;           /* where in `primes` it rests */
    size_t size;        /* the length of `primes` */
    uint64_t start;     /* the last jump's target */
    uint64_t stop_hint; /* the last jump's hint */
    uint64_t *primes;   /* consecutive primes, ascending, which last until the library is next called for it */
    void *memory;       /* the library's */
    int is_error;       /* 1 from its first failure until it is freed, and otherwise 0 */
} primesieve_iterator;

/* What the library exports for the functions below. */
void primeroll_primesieve_init(primesieve_iterator *iterator);
void primeroll_primesieve_release(primesieve_iterator *iterator);
void primeroll_primesieve_jump(primesieve_iterator *iterator, uint64_t start, uint64_t stop_hint, int skips_start);
void primeroll_primesieve_load(primesieve_iterator *iterator, int direction);

/* Sets up an iterator at 0. */
static inline void primesieve_init(primesieve_iterator *iterator) { primeroll_primesieve_init(iterator); }

/* Frees its memory, and leaves it as primesieve_init does. */
static inline void primesieve_free_iterator(primesieve_iterator *iterator) { primeroll_primesieve_release(iterator); }

/* The next step gives the least prime from `start` up, or the greatest from `start` down. `stop_hint` says about where
 * the steps will end. It changes only their cost. */
static inline void primesieve_jump_to(primesieve_iterator *iterator, uint64_t start, uint64_t stop_hint) {
    primeroll_primesieve_jump(iterator, start, stop_hint, 0);
}

/* Jumps as primesieve_jump_to does, but the next step never gives `start` itself. */
static inline void primesieve_skipto(primesieve_iterator *iterator, uint64_t start, uint64_t stop_hint) {
    primeroll_primesieve_jump(iterator, start, stop_hint, 1);
}

/* Jumps to 0, which frees nearly all its memory. */
static inline void primesieve_clear(primesieve_iterator *iterator) { primesieve_jump_to(iterator, 0, UINT64_MAX); }

/* Replaces `primes` by at least one of the primes above them, and sets `i` to 0. */
static inline void primesieve_generate_next_primes(primesieve_iterator *iterator) {
    primeroll_primesieve_load(iterator, 1);
}

/* Replaces `primes` by at least one of the primes below them, and sets `i` to `size`. */
static inline void primesieve_generate_prev_primes(primesieve_iterator *iterator) {
    primeroll_primesieve_load(iterator, -1);
}

/* One step up. Past the last prime below 2^64 it fails, and gives PRIMESIEVE_ERROR. */
static inline uint64_t primesieve_next_prime(primesieve_iterator *iterator) {
    if (PRIMEROLL_UNLIKELY(!iterator || ++iterator->i >= iterator->size)) {
        primeroll_primesieve_load(iterator, 1);
        if (!iterator) return UINT64_MAX;
    }
    return iterator->primes[iterator->i];
}

/* One step down. Below 2 it gives 0, which is no failure. */
static inline uint64_t primesieve_prev_prime(primesieve_iterator *iterator) {
    if (PRIMEROLL_UNLIKELY(!iterator || !iterator->i)) {
        primeroll_primesieve_load(iterator, -1);
        if (!iterator) return UINT64_MAX;
    }
    return iterator->primes[--iterator->i];
}

#ifdef __cplusplus
}
#endif

#endif
