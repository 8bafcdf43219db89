/* Every function of libprimesieve's C interface. It must pass unchanged with that library and with ours, and print
 * primesieve.txt. What differs is tested where PRIMEROLL_PRIMESIEVE_H is defined. */

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <primesieve.h>
#include <primesieve/iterator.h>
#include <string.h>

#include "check.h"

#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

/* `condition` must hold, and leave errno as it was, or at EDOM. */
#define QUIETLY(condition) CHECK((errno = ERANGE, (condition) && errno == ERANGE))
#define FAILING(condition) CHECK((errno = 0, (condition) && errno == EDOM))

static void test_settings(void) {
    const int cores = primesieve_get_num_threads();
    CHECK(!strcmp(primesieve_version(), "12.15") && !strcmp(PRIMESIEVE_VERSION, "12.15"));
    CHECK(PRIMESIEVE_VERSION_MAJOR == 12 && PRIMESIEVE_VERSION_MINOR == 15);
    CHECK(primesieve_get_max_stop() == UINT64_MAX && PRIMESIEVE_ERROR == UINT64_MAX);
    primesieve_set_num_threads(-1);
    CHECK(primesieve_get_num_threads() == 1);
    primesieve_set_num_threads(INT_MAX);
    CHECK(primesieve_get_num_threads() == cores);

    CHECK(primesieve_get_sieve_size() >= 16 && primesieve_get_sieve_size() <= 8192);
    primesieve_set_sieve_size(0);
    CHECK(primesieve_get_sieve_size() == 16);
    primesieve_set_sieve_size(INT_MAX);
    CHECK(primesieve_get_sieve_size() == 8192);
    primesieve_set_sieve_size(100);
    CHECK(primesieve_get_sieve_size() == 100);
}

static void test_counts(void) {
    uint64_t (*const counts[])(uint64_t, uint64_t) = {
        primesieve_count_primes,      primesieve_count_twins,       primesieve_count_triplets,
        primesieve_count_quadruplets, primesieve_count_quintuplets, primesieve_count_sextuplets,
    };
    const uint64_t to_1e7[] = {664579, 58980, 17220, 899, 321, 18};
    uint64_t seed = 1;
    for (size_t kind = 0; kind < LENGTH(counts); kind++) {
        uint64_t digest = 0;
        CHECK(counts[kind](0, 10000000) == to_1e7[kind]);
        QUIETLY(counts[kind](100, 0) == 0);
        for (int round = 0; round < 60; round++) {
            uint64_t start = random_run(&seed, 12), width = random_run(&seed, 12);
            digest = digest * 31 + counts[kind](start, start + width);
        }
        printf("counts of %d: %" PRIu64 "\n", (int)kind + 1, digest);
    }
    QUIETLY(primesieve_count_primes(SECOND_LAST_PRIME, UINT64_MAX) == 2);
}

static void test_printing(void) {
    void (*const prints[])(uint64_t, uint64_t) = {
        primesieve_print_primes,      primesieve_print_twins,       primesieve_print_triplets,
        primesieve_print_quadruplets, primesieve_print_quintuplets, primesieve_print_sextuplets,
    };
    for (size_t kind = 0; kind < LENGTH(prints); kind++) {
        printf("lists of %d: ", (int)kind + 1);
        prints[kind](0, 23);
        prints[kind](23, 0);
    }
}

static void test_nth(void) {
    uint64_t seed = 2, digest = 0;
    QUIETLY(primesieve_nth_prime(25, 0) == 97 && primesieve_nth_prime(1, 5) == 7);
    QUIETLY(primesieve_nth_prime(0, 0) == 2 && primesieve_nth_prime(0, 5) == 7);
    QUIETLY(primesieve_nth_prime(-1, 3) == 2 && primesieve_nth_prime(-2, 5) == 2);
    CHECK(primesieve_nth_prime(-664579, 10000000) == 2);
    CHECK(primesieve_nth_prime(-1, UINT64_C(1693182318747503)) == UINT64_C(1693182318746371)); /* a record gap */
    FAILING(primesieve_nth_prime(-664580, 10000000) == PRIMESIEVE_ERROR);
    FAILING(primesieve_nth_prime(-1, 2) == PRIMESIEVE_ERROR);
    FAILING(primesieve_nth_prime(-1, 0) == PRIMESIEVE_ERROR);
    FAILING(primesieve_nth_prime(INT64_MIN, UINT64_MAX) == PRIMESIEVE_ERROR);
    FAILING(primesieve_nth_prime(INT64_MAX, 0) == PRIMESIEVE_ERROR);
    FAILING(primesieve_nth_prime(1, UINT64_MAX) == PRIMESIEVE_ERROR);
    for (int round = 0; round < 20; round++) {
        uint64_t start = 10000000 + random_run(&seed, 32);
        int64_t n = (int64_t)random_run(&seed, 17);
        digest = digest * 31 + primesieve_nth_prime(round % 2 ? n : -n, start);
    }
    printf("nth primes: %" PRIu64 "\n", digest);
}

/* An array of `type` holds the primes up to `max`, and no more. */
#define CHECK_TYPE(code, type, max)                                                                               \
    do {                                                                                                          \
        const uint64_t top = (uint64_t)(max) > UINT32_MAX ? UINT64_C(5000000000) : (uint64_t)(max);               \
        size_t size;                                                                                              \
        type *range = (type *)primesieve_generate_primes(top - 999, top, &size, code);                            \
        type *first = (type *)primesieve_generate_n_primes(size, top - 999, code);                                \
        CHECK(size == primesieve_count_primes(top - 999, top) && !memcmp(range, first, size * sizeof(type)));     \
        CHECK((uint64_t)range[size - 1] == primesieve_nth_prime(-1, top + 1));                                    \
        primesieve_free(range);                                                                                   \
        primesieve_free(first);                                                                                   \
        if (top == (uint64_t)(max)) FAILING(!primesieve_generate_n_primes(size + 1, top - 999, code));            \
        if ((uint64_t)(max) < UINT64_MAX) {                                                                       \
            FAILING(!primesieve_generate_primes((uint64_t)(max), (uint64_t)(max) + 1, &size, code) && size == 0); \
        }                                                                                                         \
    } while (0)

static void test_types(void) {
    CHECK_TYPE(SHORT_PRIMES, short, SHRT_MAX);
    CHECK_TYPE(USHORT_PRIMES, unsigned short, USHRT_MAX);
    CHECK_TYPE(INT_PRIMES, int, INT_MAX);
    CHECK_TYPE(UINT_PRIMES, unsigned, UINT_MAX);
    CHECK_TYPE(LONG_PRIMES, long, LONG_MAX);
    CHECK_TYPE(ULONG_PRIMES, unsigned long, ULONG_MAX);
    CHECK_TYPE(LONGLONG_PRIMES, long long, LLONG_MAX);
    CHECK_TYPE(ULONGLONG_PRIMES, unsigned long long, ULLONG_MAX);
    CHECK_TYPE(INT16_PRIMES, int16_t, INT16_MAX);
    CHECK_TYPE(UINT16_PRIMES, uint16_t, UINT16_MAX);
    CHECK_TYPE(INT32_PRIMES, int32_t, INT32_MAX);
    CHECK_TYPE(UINT32_PRIMES, uint32_t, UINT32_MAX);
    CHECK_TYPE(INT64_PRIMES, int64_t, INT64_MAX);
    CHECK_TYPE(UINT64_PRIMES, uint64_t, UINT64_MAX);
}

static void test_arrays(void) {
    size_t size = 1;
    void *array;
    QUIETLY(!primesieve_generate_primes(50000, 40000, &size, SHORT_PRIMES) && size == 0);
    QUIETLY(!primesieve_generate_primes(LAST_PRIME + 1, UINT64_MAX, &size, INT_PRIMES) && size == 0);
    QUIETLY((array = primesieve_generate_primes(24, 28, &size, INT_PRIMES)) && size == 0);
    primesieve_free(array);
    QUIETLY((array = primesieve_generate_primes(0, 20000000, NULL, INT_PRIMES)) && ((int *)array)[999999] == 15485863);
    primesieve_free(array);
    QUIETLY((array = primesieve_generate_primes(3, 20000000, &size, INT64_PRIMES)) && size == 1270606);
    CHECK(((int64_t *)array)[0] == 3 && ((int64_t *)array)[size - 1] == 19999999);
    primesieve_free(array);
    QUIETLY((array = primesieve_generate_primes(LAST_PRIME, UINT64_MAX, &size, UINT64_PRIMES)) && size == 1);
    CHECK(*(uint64_t *)array == LAST_PRIME);
    primesieve_free(array);
    primesieve_free(NULL);
    QUIETLY(!primesieve_generate_n_primes(0, 0, INT_PRIMES));
    FAILING(!primesieve_generate_primes(0, 9, &size, 14) && size == 0);
    FAILING(!primesieve_generate_primes(0, UINT64_MAX, &size, UINT64_PRIMES));
    FAILING(!primesieve_generate_n_primes(0, 0, -1));
    FAILING(!primesieve_generate_n_primes(UINT64_MAX, 0, UINT64_PRIMES));
    FAILING(!primesieve_generate_n_primes(2, LAST_PRIME, UINT64_PRIMES));
}

/* Every series of six steps, after each kind of jump to each small number. */
static void test_low_walks(void) {
    uint64_t digest = 0;
    primesieve_iterator primes;
    primesieve_init(&primes);
    for (uint64_t start = 0; start < 8; start++) {
        for (unsigned plan = 0; plan < 128; plan++) {
            (plan & 64 ? primesieve_skipto : primesieve_jump_to)(&primes, start, plan % 7);
            for (int step = 0; step < 6; step++) {
                digest = digest * 31 + (plan >> step & 1 ? primesieve_next_prime : primesieve_prev_prime)(&primes);
            }
        }
    }
    printf("low walks: %" PRIu64 "\n", digest);
    CHECK(!primes.is_error);
    primesieve_clear(&primes);
    QUIETLY(primesieve_next_prime(&primes) == 2 && primesieve_next_prime(&primes) == 3);
    primesieve_free_iterator(&primes);
    QUIETLY(primesieve_prev_prime(&primes) == 0 && primesieve_next_prime(&primes) == 2);
    primesieve_free_iterator(&primes);
    primesieve_free_iterator(&primes);
}

/* Seeded runs of steps from the middle of an array, with hints that are right and wrong. */
static void test_walk(uint64_t start, uint64_t seed) {
    size_t size, at = 0;
    uint64_t *all = (uint64_t *)primesieve_generate_primes(start, start + 2000000, &size, UINT64_PRIMES);
    primesieve_iterator primes;
    primesieve_init(&primes);
    for (int run = 0; run < 60; run++) {
        if (run % 20 == 0) {
            at = (size_t)random_below(&seed, size);
            primesieve_jump_to(&primes, all[at], all[random_below(&seed, size)]);
            CHECK((run ? primesieve_next_prime(&primes) : primesieve_prev_prime(&primes)) == all[at]);
        }
        for (uint64_t left = random_run(&seed, 17); left && at + 1 < size; left--) {
            QUIETLY(primesieve_next_prime(&primes) == all[++at]);
        }
        for (uint64_t left = random_run(&seed, 17); left && at > 0; left--) {
            QUIETLY(primesieve_prev_prime(&primes) == all[--at]);
        }
    }
    primesieve_free_iterator(&primes);
    primesieve_free(all);
}

/* Programs that use vectors read the iterator's array themselves. */
static void test_batches(void) {
    uint64_t sum = 0;
    primesieve_iterator primes;
    primesieve_init(&primes);
    do {
        primesieve_generate_next_primes(&primes);
        CHECK(primes.i == 0 && primes.size > 0);
        for (size_t i = 0; i < primes.size && primes.primes[i] < 2000000; i++) sum += primes.primes[i];
    } while (primes.primes[primes.size - 1] < 2000000);
    CHECK(sum == UINT64_C(142913828922));
    primesieve_jump_to(&primes, 2000000, 0);
    CHECK(primes.start == 2000000 && primes.stop_hint == 0);
    do {
        primesieve_generate_prev_primes(&primes);
        CHECK(primes.i == primes.size && primes.size > 0);
        for (size_t i = 0; i < primes.size; i++) sum -= primes.primes[i];
    } while (primes.primes[0] > 2);
    CHECK(sum == 0);
    primesieve_free_iterator(&primes);
}

static void test_top(void) {
    primesieve_iterator primes;
    primesieve_init(&primes);
    primesieve_jump_to(&primes, UINT64_MAX, UINT64_MAX);
    QUIETLY(primesieve_prev_prime(&primes) == LAST_PRIME && primesieve_prev_prime(&primes) == SECOND_LAST_PRIME);
    QUIETLY(primesieve_next_prime(&primes) == LAST_PRIME && !primes.is_error);
    FAILING(primesieve_next_prime(&primes) == PRIMESIEVE_ERROR && primes.is_error == 1);
    FAILING(primesieve_next_prime(&primes) == PRIMESIEVE_ERROR);
#ifdef PRIMEROLL_PRIMESIEVE_H
    QUIETLY(primesieve_prev_prime(&primes) == LAST_PRIME);
    FAILING(primesieve_next_prime(NULL) == PRIMESIEVE_ERROR);
    FAILING(primesieve_prev_prime(NULL) == PRIMESIEVE_ERROR);
    FAILING((primesieve_init(NULL), 1));
    FAILING((primesieve_jump_to(NULL, 0, 0), 1));
    FAILING((primesieve_free_iterator(NULL), 1));
#else
    QUIETLY(primesieve_prev_prime(&primes) == 0);
#endif
    primesieve_jump_to(&primes, 7, UINT64_MAX);
    QUIETLY(primesieve_next_prime(&primes) == 7 && primes.is_error == 1);
    primesieve_free_iterator(&primes);
    CHECK(!primes.is_error);
    primesieve_skipto(&primes, UINT64_MAX, UINT64_MAX);
    FAILING(primesieve_next_prime(&primes) == PRIMESIEVE_ERROR);
    primesieve_free_iterator(&primes);
}

int main(void) {
    test_settings();
    test_counts();
    test_printing();
    test_nth();
    test_types();
    test_arrays();
    test_low_walks();
    test_walk(0, 3);
    test_walk(UINT64_C(1000000000000), 4);
    test_batches();
    test_top();
    return 0;
}
