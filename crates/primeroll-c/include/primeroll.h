/* primeroll: primes, factors and arithmetic functions below 2^64. For C99 and later, and for C++.
 *
 * Ranges     include both ends. One whose start is above its stop is empty.
 * Errors     are returned as a primeroll_status, and primeroll_error_message tells the cause. A call that fails
 *            leaves its result as it was, unless it says otherwise.
 * Pointers   must not be null, or the call fails. The exceptions are `options` that are only read, where null asks for
 *            the defaults, an array of length 0, and where a function says so.
 * Ownership  stays with the caller. The library copies what it needs from its arguments, but for a progress context.
 * Threads    may call any function at the same time. They may share options that no thread is changing. An iterator
 *            serves one thread at a time. The threads that a call starts end before it returns.
 * Memory     is planned before a job starts, which fails if there is too little. If an allocation is refused after
 *            that, or in an iterator, the process aborts.
 */

#ifndef PRIMEROLL_H
#define PRIMEROLL_H

#include <stdbool.h>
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

/* ---- Errors ---- */

/* Later versions may add failures. */
typedef int primeroll_status;
enum {
    PRIMEROLL_OK = 0,
    PRIMEROLL_INVALID = 1,   /* a null pointer, a bad argument, or an option that the call cannot use */
    PRIMEROLL_NO_PRIME = 2,  /* the prime would lie below 2 or above 2^64 */
    PRIMEROLL_OVERFLOW = 3,  /* the result does not fit its type or its buffer */
    PRIMEROLL_MEMORY = 4,    /* the work does not fit the memory limit, or the machine */
    PRIMEROLL_CANCELLED = 5, /* see primeroll_set_cancelled */
    PRIMEROLL_STATE = 6,     /* saved state cannot be read or written, is in use, or is that of another job */
    PRIMEROLL_INTERNAL = 7   /* the library or the hardware is faulty */
};

/* Why the last call that failed on this thread did so, or "". The text is the library's, and lasts until this thread
 * ends or has another failure. */
const char *primeroll_error_message(void);

/* The version of the library in use, such as "1.2.3". The text is static. */
const char *primeroll_version(void);

/* ---- Integers of 128 bits ---- */

/* The value is high * 2^64 + low. So one that fits uint64_t or int64_t is `low`, cast to that type. */
typedef struct primeroll_int128 {
    uint64_t low;
    int64_t high;
} primeroll_int128;

/* Enough for any value, with its sign and the final zero. */
enum { PRIMEROLL_INT128_TEXT_SIZE = 41 };

/* Writes `value` in decimal to `text`, which holds `size` bytes. */
primeroll_status primeroll_int128_text(primeroll_int128 value, char *text, size_t size);

/* ---- Options ---- */

/* By default a call takes all primes, the fastest method, all cores, and up to half of the free memory. It refuses an
 * option that it cannot use. A setter that fails changes nothing. */
typedef struct primeroll_options primeroll_options;

/* The defaults. The caller frees them with primeroll_options_free. */
primeroll_options *primeroll_options_new(void);

/* Frees options that no call is using. Null is allowed. */
void primeroll_options_free(primeroll_options *options);

/* The most threads to use, from 1. */
primeroll_status primeroll_set_threads(primeroll_options *options, size_t threads);

/* The most memory to use, apart from the caller's buffers. */
primeroll_status primeroll_set_memory_limit(primeroll_options *options, uint64_t bytes);

/* Has a count or a sum save its work in `directory` about every so many `seconds`, and when it is cancelled. The same
 * call then goes on from there, and so does the same job of the command. A directory holds one job. */
primeroll_status primeroll_set_state(primeroll_options *options, const char *directory, double seconds);

/* It is called on any of a job's threads, but never on two of them at once. It must return: no longjmp or exception. */
typedef void (*primeroll_progress)(uint64_t done, uint64_t total, void *context);

/* Has `report` called as work is finished. `context` may be null. It is only passed on, and must outlast the jobs. */
primeroll_status primeroll_set_progress(primeroll_options *options, primeroll_progress report, void *context);

/* While this is set, each job with these options stops with PRIMEROLL_CANCELLED, as a rule within a second. It may be
 * called while they run: from another thread, a progress function or a signal handler. */
primeroll_status primeroll_set_cancelled(const primeroll_options *options, bool is_cancelled);

/* A selection takes the place of the primes in a count, a sum, a buffer or an iterator, and of any earlier selection.
 * A match stands there as its smallest member, and belongs to a range when all its members do. */

/* Twins for a `size` of 2, up to sextuplets for 6. */
primeroll_status primeroll_select_tuplets(primeroll_options *options, uint32_t size);

/* Each n for which n + offset is prime for all `count` offsets, which ascend from 0. */
primeroll_status primeroll_select_pattern(primeroll_options *options, const uint64_t *offsets, size_t count);

/* The primes that are congruent to `residue` modulo `modulus`. */
primeroll_status primeroll_select_progression(primeroll_options *options, uint64_t modulus, uint64_t residue);

typedef struct primeroll_form {
    int64_t a;
    int64_t b;
} primeroll_form;

/* Each n for which a * n + b is prime for all `count` forms. Here a match stands as n, and belongs to a range when n
 * does. */
primeroll_status primeroll_select_forms(primeroll_options *options, const primeroll_form *forms, size_t count);

/* ---- Single numbers ---- */

bool primeroll_is_prime(uint64_t n);

/* The least prime above `n`. For more than a few in a row, an iterator is faster. */
primeroll_status primeroll_next_prime(uint64_t n, uint64_t *prime);

/* The greatest prime below `n`. */
primeroll_status primeroll_prev_prime(uint64_t n, uint64_t *prime);

/* The first `count` primes ascend, and each has its exponent. No uint64_t has more than 15. */
typedef struct primeroll_factors {
    uint64_t primes[15];
    uint32_t exponents[15];
    uint32_t count;
} primeroll_factors;

/* The prime factors of `n`, which must not be 0. */
primeroll_status primeroll_factor(uint64_t n, primeroll_factors *factors);

/* ---- Ranges ---- */

/* How many primes the range holds. A wide range is counted without sieving it. */
primeroll_status primeroll_count(uint64_t start, uint64_t stop, const primeroll_options *options, uint64_t *count);

/* The sum of the primes in the range. */
primeroll_status primeroll_sum(uint64_t start, uint64_t stop, const primeroll_options *options, primeroll_int128 *sum);

/* The `n`th prime above `after`, for an `n` from 1. It takes no selection and no state. */
primeroll_status primeroll_nth(uint64_t n, uint64_t after, const primeroll_options *options, uint64_t *prime);

/* Writes the primes of the range to `buffer`, on all threads, and their number to `count`. It takes no state.
 * If they are more than `capacity`, it fails with PRIMEROLL_OVERFLOW, and still sets `count`. After any failure the
 * buffer's contents are unspecified. */
primeroll_status primeroll_fill(uint64_t start, uint64_t stop, const primeroll_options *options, uint64_t *buffer,
                                size_t capacity, uint64_t *count);

/* ---- Arithmetic functions ---- */

/* Each is 0 at 0. They take no selection. */
typedef int primeroll_function;
enum {
    PRIMEROLL_MOEBIUS = 0,
    PRIMEROLL_LIOUVILLE = 1,
    PRIMEROLL_OMEGA = 2,       /* the number of distinct prime factors */
    PRIMEROLL_BIG_OMEGA = 3,   /* the number of prime factors, with repeats */
    PRIMEROLL_SQUARE_FREE = 4, /* 1 or 0 */
    PRIMEROLL_TOTIENT = 5,
    PRIMEROLL_DIVISOR_COUNT = 6,
    PRIMEROLL_DIVISOR_SUM = 7,
    PRIMEROLL_SMALLEST_PRIME_FACTOR = 8, /* 1 at 1 */
    PRIMEROLL_LARGEST_PRIME_FACTOR = 9   /* 1 at 1 */
};

/* The type of a buffer's elements. */
typedef int primeroll_type;
enum { PRIMEROLL_INT8 = 0, PRIMEROLL_INT32 = 1, PRIMEROLL_INT64 = 2, PRIMEROLL_UINT64 = 3 };

/* The value of `function` at `n`, by factoring that. */
primeroll_status primeroll_value(primeroll_function function, uint64_t n, primeroll_int128 *value);

/* Fills `buffer`, which has `count` elements of `type`, with the values at `start` and the integers after it. It sieves
 * on all threads, and takes no state. After a failure the buffer's contents are unspecified. */
primeroll_status primeroll_fill_values(primeroll_function function, uint64_t start, const primeroll_options *options,
                                       primeroll_type type, void *buffer, size_t count);

/* The sum of `function` over the range. That of PRIMEROLL_MOEBIUS from 0 is Mertens's function. */
primeroll_status primeroll_sum_values(primeroll_function function, uint64_t start, uint64_t stop,
                                      const primeroll_options *options, primeroll_int128 *sum);

/* ---- The iterator ----
 *
 *     primeroll_iterator primes;
 *     primeroll_iterator_open(&primes, 0, 100, NULL);
 *     for (uint64_t prime; primeroll_next(&primes, &prime);) printf("%" PRIu64 "\n", prime);
 *     primeroll_iterator_close(&primes);
 *
 * It stands between two primes, and each step gives the one that it passes. It may turn round at any point, so a step
 * back gives the same prime again. The first step goes up from the range's start, or down from its stop.
 */

/* The fields are for the inline functions alone. The struct may be moved, but then only the new copy is used. */
typedef struct primeroll_iterator {
    const uint64_t *cursor; /* from `begin` to `end`, which enclose some primes in ascending order */
    const uint64_t *end;
    const uint64_t *begin;
    void *state;
} primeroll_iterator;

/* Sets up `iterator`, which the caller must later close. If this fails it is left closed. Nothing is sieved yet, and
 * the cost follows what is taken, so a `stop` of UINT64_MAX serves for no end.
 *
 * It works on the caller's thread, and takes no state, progress or cancelling: the caller's loop has those in hand. The
 * options may be freed at once. Linear forms must stay below 2^64, and a range with no end stops where they pass it. */
primeroll_status primeroll_iterator_open(primeroll_iterator *iterator, uint64_t start, uint64_t stop,
                                         const primeroll_options *options);

/* Frees its memory, and returns the failure that ended its steps, if there was one. It may be closed again. */
primeroll_status primeroll_iterator_close(primeroll_iterator *iterator);

/* Moves it, so that the next step gives the range's least prime from `n` up, or its greatest from `n` down. */
primeroll_status primeroll_iterator_seek(primeroll_iterator *iterator, uint64_t n);

/* Takes up to `capacity` steps upwards, into `buffer`. `count` is less only at the range's end. This is the call for
 * languages that cannot use inline functions. */
primeroll_status primeroll_iterator_read(primeroll_iterator *iterator, uint64_t *buffer, size_t capacity,
                                         size_t *count);

/* For the inline functions alone. It fetches the primes after `end` for a `direction` of 1, or those before `begin` for
 * -1, and returns whether there are any. Another direction reports that the step was given a null pointer. */
bool primeroll_iterator_load(primeroll_iterator *iterator, int direction);

/* One step up. It is false at the range's end, and after a failure, which primeroll_iterator_close returns. */
static inline bool primeroll_next(primeroll_iterator *iterator, uint64_t *prime) {
    if (PRIMEROLL_UNLIKELY(!iterator || !prime)) {
        primeroll_iterator_load(iterator, 0);
        return false;
    }
    if (PRIMEROLL_UNLIKELY(iterator->cursor == iterator->end) && !primeroll_iterator_load(iterator, 1)) return false;
    *prime = *iterator->cursor++;
    return true;
}

/* One step down. It is false at the range's start, and after a failure, which primeroll_iterator_close returns. */
static inline bool primeroll_prev(primeroll_iterator *iterator, uint64_t *prime) {
    if (PRIMEROLL_UNLIKELY(!iterator || !prime)) {
        primeroll_iterator_load(iterator, 0);
        return false;
    }
    if (PRIMEROLL_UNLIKELY(iterator->cursor == iterator->begin) && !primeroll_iterator_load(iterator, -1)) return false;
    *prime = *--iterator->cursor;
    return true;
}

#ifdef __cplusplus
}
#endif

#endif
