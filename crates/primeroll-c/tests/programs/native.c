/* Every function of primeroll.h. It saves state under $SCRATCH. */

#include <primeroll.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>

#include "check.h"

#define OK(call) CHECK((call) == PRIMEROLL_OK)
#define FAILS(call, status, cause) CHECK((call) == (status) && strstr(primeroll_error_message(), cause))
#define REFUSES_NULL(call) FAILS(call, PRIMEROLL_INVALID, "null pointer")

static bool reads(primeroll_int128 value, const char *expected) {
    char text[PRIMEROLL_INT128_TEXT_SIZE];
    OK(primeroll_int128_text(value, text, sizeof text));
    return !strcmp(text, expected);
}

static void test_text(void) {
    const primeroll_int128 least = {0, INT64_MIN}, ten = {10, 0};
    char text[3];
    CHECK(!strcmp(primeroll_error_message(), ""));
    CHECK(strspn(primeroll_version(), "0123456789.") >= 5);
    CHECK(reads(least, "-170141183460469231731687303715884105728"));
    OK(primeroll_int128_text(ten, text, 3));
    FAILS(primeroll_int128_text(ten, text, 2), PRIMEROLL_OVERFLOW, "needs 3 bytes");
    REFUSES_NULL(primeroll_int128_text(ten, NULL, 3));
}

static void test_numbers(void) {
    uint64_t prime;
    primeroll_factors factors;
    CHECK(primeroll_is_prime(2) && primeroll_is_prime(LAST_PRIME));
    CHECK(!primeroll_is_prime(0) && !primeroll_is_prime(1) && !primeroll_is_prime(UINT64_MAX));
    OK(primeroll_next_prime(7, &prime));
    CHECK(prime == 11);
    OK(primeroll_prev_prime(UINT64_MAX, &prime));
    FAILS(primeroll_next_prime(LAST_PRIME, &prime), PRIMEROLL_NO_PRIME, "above 2^64");
    FAILS(primeroll_prev_prime(2, &prime), PRIMEROLL_NO_PRIME, "below 2");
    CHECK(prime == LAST_PRIME);

    OK(primeroll_factor(1, &factors));
    CHECK(factors.count == 0);
    OK(primeroll_factor(UINT64_C(614889782588491410) * 9, &factors));
    CHECK(factors.count == 15 && factors.primes[14] == 47 && factors.exponents[14] == 1);
    CHECK(factors.primes[1] == 3 && factors.exponents[1] == 3);
    FAILS(primeroll_factor(0, &factors), PRIMEROLL_INVALID, "0 has no");
}

static void test_ranges(void) {
    uint64_t count, prime, buffer[5];
    primeroll_int128 sum;
    OK(primeroll_count(0, UINT64_C(10000000000), NULL, &count));
    CHECK(count == 455052511);
    OK(primeroll_count(7, 5, NULL, &count));
    CHECK(count == 0);
    OK(primeroll_sum(2, 7, NULL, &sum));
    CHECK(sum.low == 17 && sum.high == 0);
    OK(primeroll_sum(SECOND_LAST_PRIME, UINT64_MAX, NULL, &sum));
    CHECK(reads(sum, "36893488147419103090"));

    OK(primeroll_nth(1000000, 0, NULL, &prime));
    CHECK(prime == 15485863);
    FAILS(primeroll_nth(0, 0, NULL, &prime), PRIMEROLL_INVALID, "at least 1");
    FAILS(primeroll_nth(2, SECOND_LAST_PRIME, NULL, &prime), PRIMEROLL_NO_PRIME, "above 2^64");

    OK(primeroll_fill(2, 11, NULL, buffer, 5, &count));
    CHECK(count == 5 && buffer[0] == 2 && buffer[4] == 11);
    FAILS(primeroll_fill(0, 100, NULL, buffer, 5, &count), PRIMEROLL_OVERFLOW, "room for 25");
    CHECK(count == 25);
    OK(primeroll_fill(24, 28, NULL, NULL, 0, &count));
    FAILS(primeroll_fill(0, 9, NULL, buffer, SIZE_MAX, &count), PRIMEROLL_INVALID, "cannot have");
}

static void test_functions(void) {
    const struct {
        primeroll_function function;
        int64_t at_360, sum_to_100;
    } rows[] = {
        {PRIMEROLL_MOEBIUS, 0, 1},
        {PRIMEROLL_LIOUVILLE, 1, -2},
        {PRIMEROLL_OMEGA, 3, 171},
        {PRIMEROLL_BIG_OMEGA, 6, 239},
        {PRIMEROLL_SQUARE_FREE, 0, 61},
        {PRIMEROLL_TOTIENT, 96, 3044},
        {PRIMEROLL_DIVISOR_COUNT, 24, 482},
        {PRIMEROLL_DIVISOR_SUM, 1170, 8299},
        {PRIMEROLL_SMALLEST_PRIME_FACTOR, 2, 1258},
        {PRIMEROLL_LARGEST_PRIME_FACTOR, 5, 1916},
    };
    primeroll_int128 value;
    int8_t bytes[2];
    int32_t ints[2];
    int64_t longs[2];
    uint64_t words[2];
    for (size_t i = 0; i < LENGTH(rows); i++) {
        OK(primeroll_value(rows[i].function, 360, &value));
        CHECK((int64_t)value.low == rows[i].at_360);
        OK(primeroll_fill_values(rows[i].function, 359, NULL, PRIMEROLL_INT64, longs, 2));
        CHECK(longs[1] == rows[i].at_360);
        OK(primeroll_sum_values(rows[i].function, 0, 100, NULL, &value));
        CHECK((int64_t)value.low == rows[i].sum_to_100);
    }
    OK(primeroll_sum_values(PRIMEROLL_MOEBIUS, 0, 1000000000, NULL, &value));
    CHECK(reads(value, "-222"));
    OK(primeroll_value(PRIMEROLL_DIVISOR_SUM, UINT64_MAX, &value));
    CHECK(reads(value, "31421980989189888768"));

    OK(primeroll_fill_values(PRIMEROLL_MOEBIUS, 5, NULL, PRIMEROLL_INT8, bytes, 2));
    CHECK(bytes[0] == -1 && bytes[1] == 1);
    OK(primeroll_fill_values(PRIMEROLL_TOTIENT, 0, NULL, PRIMEROLL_INT32, ints, 2));
    CHECK(ints[0] == 0 && ints[1] == 1);
    OK(primeroll_fill_values(PRIMEROLL_TOTIENT, LAST_PRIME, NULL, PRIMEROLL_UINT64, words, 1));
    CHECK(words[0] == LAST_PRIME - 1);
    FAILS(primeroll_fill_values(PRIMEROLL_TOTIENT, 131, NULL, PRIMEROLL_INT8, bytes, 1), PRIMEROLL_OVERFLOW, "130");
    FAILS(primeroll_fill_values(PRIMEROLL_OMEGA, UINT64_MAX, NULL, PRIMEROLL_INT8, bytes, 2),
          PRIMEROLL_INVALID, "2^64");
    FAILS(primeroll_fill_values(PRIMEROLL_OMEGA, 0, NULL, 99, bytes, 2), PRIMEROLL_INVALID, "no primeroll_type");
    FAILS(primeroll_fill_values(PRIMEROLL_OMEGA, 0, NULL, PRIMEROLL_INT64, (char *)longs + 1, 1),
          PRIMEROLL_INVALID, "aligned");
    FAILS(primeroll_value(-1, 1, &value), PRIMEROLL_INVALID, "no primeroll_function");
}

/* The count, a buffer and the iterator must all give `expected`. */
static void check_matches(const primeroll_options *options, uint64_t stop, const uint64_t *expected, size_t len) {
    uint64_t count, buffer[8], match;
    primeroll_iterator matches;
    OK(primeroll_count(0, stop, options, &count));
    CHECK(count == len);
    OK(primeroll_fill(0, stop, options, buffer, LENGTH(buffer), &count));
    CHECK(count == len && !memcmp(buffer, expected, len * sizeof *buffer));
    OK(primeroll_iterator_open(&matches, 0, stop, options));
    while (len) CHECK(primeroll_prev(&matches, &match) && match == expected[--len]);
    CHECK(!primeroll_prev(&matches, &match));
    OK(primeroll_iterator_close(&matches));
}

static void test_selections(void) {
    const uint64_t offsets[] = {0, 6}, twins[] = {3, 5, 11}, sexy[] = {5, 7, 11}, sevens[] = {7, 17, 37};
    const uint64_t from_zero[] = {0, 1, 4};
    const primeroll_form forms[] = {{2, 3}, {-2, 13}}, steep[] = {{INT64_MAX, 2}};
    primeroll_options *options = primeroll_options_new();
    primeroll_iterator matches;
    primeroll_int128 sum;
    uint64_t word;
    OK(primeroll_select_tuplets(options, 2));
    FAILS(primeroll_select_tuplets(options, 7), PRIMEROLL_INVALID, "not 7");
    check_matches(options, 18, twins, 3);
    OK(primeroll_select_pattern(options, offsets, 2));
    FAILS(primeroll_select_pattern(options, NULL, 0), PRIMEROLL_INVALID, "offset 0");
    check_matches(options, 17, sexy, 3);
    OK(primeroll_select_progression(options, 10, 7));
    FAILS(primeroll_select_progression(options, 0, 0), PRIMEROLL_INVALID, "modulus");
    check_matches(options, 37, sevens, 3);
    OK(primeroll_select_forms(options, forms, 2));
    check_matches(options, 4, from_zero, 3);

    FAILS(primeroll_nth(1, 0, options, &word), PRIMEROLL_INVALID, "selection");
    FAILS(primeroll_sum_values(PRIMEROLL_OMEGA, 0, 9, options, &sum), PRIMEROLL_INVALID, "every integer");
    FAILS(primeroll_fill_values(PRIMEROLL_OMEGA, 0, options, PRIMEROLL_UINT64, &word, 1),
          PRIMEROLL_INVALID, "every integer");

    OK(primeroll_select_forms(options, steep, 1));
    FAILS(primeroll_iterator_open(&matches, 0, 100, options), PRIMEROLL_INVALID, "passes 2^64");
    OK(primeroll_iterator_open(&matches, 0, UINT64_MAX, options));
    primeroll_options_free(options);
    CHECK(primeroll_next(&matches, &word) && word == 0 && !primeroll_next(&matches, &word));
    OK(primeroll_iterator_close(&matches));
}

static primeroll_options *interrupted;

static void interrupt(int number) {
    (void)number;
    primeroll_set_cancelled(interrupted, true);
}

/* Keeps how much is done, and interrupts the job once. */
static void report(uint64_t done, uint64_t total, void *context) {
    uint64_t *before = context;
    CHECK(*before <= done && done <= total);
    if (!*before && done) raise(SIGINT);
    *before = done;
}

static void test_long_jobs(void) {
    const uint64_t stop = 1000000000;
    primeroll_options *options = interrupted = primeroll_options_new();
    primeroll_iterator primes;
    uint64_t count, done = 0;
    FAILS(primeroll_set_threads(options, 0), PRIMEROLL_INVALID, "at least 1");
    OK(primeroll_set_threads(options, 2));
    OK(primeroll_set_memory_limit(options, 1));
    FAILS(primeroll_count(0, 100, options, &count), PRIMEROLL_MEMORY, "needs at least");
    FAILS(primeroll_iterator_open(&primes, 0, 100, options), PRIMEROLL_MEMORY, "needs at least");
    OK(primeroll_set_memory_limit(options, 64 << 20));
    OK(primeroll_select_tuplets(options, 2));

    CHECK(getenv("SCRATCH"));
    FAILS(primeroll_set_state(options, "", 1), PRIMEROLL_INVALID, "empty");
    FAILS(primeroll_set_state(options, "run", -1), PRIMEROLL_INVALID, "-1 seconds");
    OK(primeroll_set_state(options, getenv("SCRATCH"), 30));
    OK(primeroll_set_progress(options, report, &done));
    signal(SIGINT, interrupt);
    FAILS(primeroll_count(0, stop, options, &count), PRIMEROLL_CANCELLED, "cancelled");
    signal(SIGINT, SIG_IGN);
    OK(primeroll_set_cancelled(options, false));
    done = 0;
    OK(primeroll_count(0, stop, options, &count));
    CHECK(count == 3424506 && done > stop - 10);

    FAILS(primeroll_count(0, 100, options, &count), PRIMEROLL_STATE, getenv("SCRATCH"));
    FAILS(primeroll_fill(0, 1, options, NULL, 0, &count), PRIMEROLL_INVALID, "saved");
    FAILS(primeroll_iterator_open(&primes, 0, 100, options), PRIMEROLL_INVALID, "no state");
    OK(primeroll_select_progression(options, 1, 0));
    FAILS(primeroll_nth(1, 0, options, &count), PRIMEROLL_INVALID, "no state");
    primeroll_options_free(options);
}

static void test_iterator(void) {
    primeroll_iterator primes, moved;
    uint64_t prime, buffer[3];
    size_t count;
    OK(primeroll_iterator_open(&primes, 0, UINT64_MAX, NULL));
    CHECK(primeroll_prev(&primes, &prime) && prime == LAST_PRIME);
    CHECK(primeroll_next(&primes, &prime) && prime == LAST_PRIME);
    CHECK(!primeroll_next(&primes, &prime) && !primeroll_next(&primes, &prime));
    CHECK(primeroll_prev(&primes, &prime) && prime == LAST_PRIME);
    OK(primeroll_iterator_seek(&primes, 2));
    CHECK(primeroll_prev(&primes, &prime) && prime == 2 && !primeroll_prev(&primes, &prime));
    moved = primes;
    CHECK(primeroll_next(&moved, &prime) && prime == 2);
    OK(primeroll_iterator_read(&moved, buffer, 3, &count));
    CHECK(count == 3 && buffer[0] == 3 && buffer[2] == 7);
    CHECK(primeroll_next(&moved, &prime) && prime == 11);
    OK(primeroll_iterator_seek(&moved, SECOND_LAST_PRIME));
    OK(primeroll_iterator_read(&moved, buffer, 3, &count));
    CHECK(count == 2 && buffer[0] == SECOND_LAST_PRIME);
    OK(primeroll_iterator_close(&moved));

    CHECK(!primeroll_next(&moved, &prime) && !primeroll_prev(&moved, &prime));
    FAILS(primeroll_iterator_seek(&moved, 0), PRIMEROLL_INVALID, "closed");
    FAILS(primeroll_iterator_read(&moved, buffer, 3, &count), PRIMEROLL_INVALID, "closed");
    OK(primeroll_iterator_close(&moved));

    OK(primeroll_iterator_open(&primes, 7, 5, NULL));
    CHECK(!primeroll_next(&primes, &prime) && !primeroll_prev(&primes, &prime));
    OK(primeroll_iterator_close(&primes));
}

/* Takes seeded runs of steps through the range from `*start`, which must agree with a buffer. */
static void *walk(void *start) {
    enum { WIDTH = 2000000, ROOM = 150000 };
    uint64_t first = *(uint64_t *)start, seed = first, len, prime, at = 0;
    uint64_t *all = malloc(ROOM * sizeof *all);
    primeroll_iterator primes;
    OK(primeroll_fill(first, first + WIDTH, NULL, all, ROOM, &len));
    OK(primeroll_iterator_open(&primes, first, first + WIDTH, NULL));
    CHECK(primeroll_next(&primes, &prime) && prime == all[at++]);
    for (int run = 0; run < 200; run++) {
        for (uint64_t left = random_run(&seed, 17); left && at < len; left--) {
            CHECK(primeroll_next(&primes, &prime) && prime == all[at++]);
        }
        CHECK(at < len || !primeroll_next(&primes, &prime));
        for (uint64_t left = random_run(&seed, 17); left && at > 0; left--) {
            CHECK(primeroll_prev(&primes, &prime) && prime == all[--at]);
        }
        CHECK(at > 0 || !primeroll_prev(&primes, &prime));
    }
    OK(primeroll_iterator_close(&primes));
    free(all);
    CHECK(!strcmp(primeroll_error_message(), "")); /* The main thread's failures are its own. */
    return NULL;
}

static void test_walks_on_threads(void) {
    uint64_t starts[] = {0, UINT64_C(1000000000000)};
    pthread_t threads[LENGTH(starts)];
    for (size_t i = 0; i < LENGTH(starts); i++) CHECK(!pthread_create(&threads[i], NULL, walk, &starts[i]));
    for (size_t i = 0; i < LENGTH(starts); i++) CHECK(!pthread_join(threads[i], NULL));
}

static void test_null_pointers(void) {
    primeroll_options *options = primeroll_options_new();
    primeroll_iterator primes;
    uint64_t word;
    size_t count;
    REFUSES_NULL(primeroll_set_threads(NULL, 1));
    REFUSES_NULL(primeroll_set_memory_limit(NULL, 1));
    REFUSES_NULL(primeroll_set_state(NULL, "run", 1));
    REFUSES_NULL(primeroll_set_state(options, NULL, 1));
    REFUSES_NULL(primeroll_set_progress(NULL, report, NULL));
    REFUSES_NULL(primeroll_set_progress(options, NULL, NULL));
    REFUSES_NULL(primeroll_set_cancelled(NULL, true));
    REFUSES_NULL(primeroll_select_tuplets(NULL, 2));
    REFUSES_NULL(primeroll_select_pattern(options, NULL, 1));
    REFUSES_NULL(primeroll_select_progression(NULL, 4, 1));
    REFUSES_NULL(primeroll_select_forms(options, NULL, 1));
    primeroll_options_free(options);
    primeroll_options_free(NULL);

    REFUSES_NULL(primeroll_next_prime(2, NULL));
    REFUSES_NULL(primeroll_prev_prime(3, NULL));
    REFUSES_NULL(primeroll_factor(2, NULL));
    REFUSES_NULL(primeroll_count(0, UINT64_MAX, NULL, NULL));
    REFUSES_NULL(primeroll_sum(0, UINT64_MAX, NULL, NULL));
    REFUSES_NULL(primeroll_nth(1, 0, NULL, NULL));
    REFUSES_NULL(primeroll_fill(0, 2, NULL, NULL, 1, &word));
    REFUSES_NULL(primeroll_fill(0, 2, NULL, &word, 1, NULL));
    REFUSES_NULL(primeroll_value(PRIMEROLL_OMEGA, 1, NULL));
    REFUSES_NULL(primeroll_fill_values(PRIMEROLL_OMEGA, 0, NULL, PRIMEROLL_INT8, NULL, 1));
    REFUSES_NULL(primeroll_sum_values(PRIMEROLL_OMEGA, 0, 1, NULL, NULL));

    REFUSES_NULL(primeroll_iterator_open(NULL, 0, 9, NULL));
    REFUSES_NULL(primeroll_iterator_close(NULL));
    REFUSES_NULL(primeroll_iterator_seek(NULL, 0));
    REFUSES_NULL(primeroll_iterator_read(NULL, &word, 1, &count));
    CHECK(!primeroll_next(NULL, &word) && !primeroll_prev(NULL, &word));
    OK(primeroll_iterator_open(&primes, 0, 99, NULL));
    REFUSES_NULL(primeroll_iterator_read(&primes, NULL, 1, &count));
    REFUSES_NULL(primeroll_iterator_read(&primes, &word, 1, NULL));
    CHECK(primeroll_next(&primes, &word) && !primeroll_next(&primes, NULL) && !primeroll_next(&primes, &word));
    FAILS(primeroll_iterator_close(&primes), PRIMEROLL_INVALID, "`prime` is a null pointer");
}

int main(void) {
    test_text();
    test_numbers();
    test_ranges();
    test_functions();
    test_selections();
    test_long_jobs();
    test_iterator();
    test_walks_on_threads();
    test_null_pointers();
    return 0;
}
