/* What the test programs share. Each checks its own results, and ends with status 1 at the first that is wrong. */

#ifndef CHECK_H
#define CHECK_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define CHECK(condition)                                                    \
    do {                                                                    \
        if (!(condition)) {                                                 \
            fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition); \
            exit(1);                                                        \
        }                                                                   \
    } while (0)

#define LENGTH(array) (sizeof(array) / sizeof *(array))

/* The greatest prime below 2^64, and the one before it. */
#define LAST_PRIME (UINT64_MAX - 58)
#define SECOND_LAST_PRIME (UINT64_MAX - 82)

/* The next of a seeded series, from 0 to below `limit`, which is at most 2^32. */
static inline uint64_t random_below(uint64_t *seed, uint64_t limit) {
    *seed = *seed * UINT64_C(6364136223846793005) + 1;
    return (*seed >> 32) % limit;
}

/* A length for a run of steps, below 2^bits. Short ones are as common as long ones. */
static inline uint64_t random_run(uint64_t *seed, uint64_t bits) {
    uint64_t limit = UINT64_C(2) << random_below(seed, bits);
    return random_below(seed, limit);
}

#endif
