/* Drives libprimesieve as src/main.rs drives primeroll: primesieve WORK ENGINE START STOP. ENGINE is unused.
 * `primesieve version` prints the version of the library that was loaded. */

#include <inttypes.h>
#include <primesieve.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static uint64_t nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

/* Both sums tell the iterator where they stop, as primeroll's range does. */
static uint64_t sum_up(uint64_t start, uint64_t stop) {
    primesieve_iterator primes;
    uint64_t sum = 0;
    primesieve_init(&primes);
    primesieve_jump_to(&primes, start, stop);
    for (uint64_t prime; (prime = primesieve_next_prime(&primes)) <= stop;) sum += prime;
    primesieve_free_iterator(&primes);
    return sum;
}

static uint64_t sum_down(uint64_t start, uint64_t stop) {
    primesieve_iterator primes;
    uint64_t sum = 0;
    primesieve_init(&primes);
    primesieve_jump_to(&primes, stop, start);
    for (uint64_t prime; (prime = primesieve_prev_prime(&primes)) >= start && prime > 0;) sum += prime;
    primesieve_free_iterator(&primes);
    return sum;
}

static int time_first(uint64_t start, uint64_t stop) {
    uint64_t began = nanoseconds();
    primesieve_iterator primes;
    primesieve_init(&primes);
    primesieve_jump_to(&primes, start, stop);
    uint64_t first = primesieve_next_prime(&primes);
    printf("%" PRIu64 " %.12f\n", first, (nanoseconds() - began) / 1e9);
    return 0;
}

static int time_calls(uint64_t start, size_t calls) {
    uint32_t *times = malloc((calls + 1) * sizeof *times);
    if (!times) return 1;
    memset(times, 1, (calls + 1) * sizeof *times);
    uint64_t last = 0, before = nanoseconds();
    primesieve_iterator primes;
    primesieve_init(&primes);
    primesieve_jump_to(&primes, start, UINT64_MAX);
    for (size_t call = 0; call <= calls; call++) {
        last = primesieve_next_prime(&primes);
        uint64_t now = nanoseconds();
        times[call] = now - before > UINT32_MAX ? UINT32_MAX : now - before;
        before = now;
    }
    return fwrite(times, sizeof *times, calls + 1, stdout) != calls + 1 || fwrite(&last, sizeof last, 1, stdout) != 1;
}

int main(int count, char **arguments) {
    if (count == 2 && !strcmp(arguments[1], "version")) return puts(primesieve_version()) < 0;
    if (count != 5) return 2;
    const char *name = arguments[1];
    uint64_t start = strtoull(arguments[3], NULL, 10), stop = strtoull(arguments[4], NULL, 10);
    if (!strcmp(name, "first")) return time_first(start, stop);
    if (!strcmp(name, "calls")) return time_calls(start, stop);

    primesieve_set_num_threads(1);
    uint64_t (*work)(uint64_t, uint64_t);
    if (!strcmp(name, "sum")) work = sum_up;
    else if (!strcmp(name, "sum-down")) work = sum_down;
    else if (!strcmp(name, "count")) work = primesieve_count_primes;
    else return 2;

    uint64_t began = nanoseconds();
    uint64_t answer = work(start, stop);
    uint64_t runs = 1;
    for (; nanoseconds() - began < 30000000; runs++)
        if (work(start, stop) != answer) return 1;
    printf("%" PRIu64 " %.12f\n", answer, (nanoseconds() - began) / 1e9 / runs);
    return 0;
}
