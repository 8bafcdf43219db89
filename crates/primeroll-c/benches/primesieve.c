/* Times work through libprimesieve's interface. It is built unchanged against that library and against ours. */

#include <primesieve.h>
#include <string.h>

#include "timing.h"

/* Sums are modulo 2^64. */
static uint64_t sum(uint64_t start, uint64_t stop) {
    uint64_t total = 0;
    primesieve_iterator primes;
    primesieve_init(&primes);
    primesieve_jump_to(&primes, start, stop);
    for (uint64_t prime; (prime = primesieve_next_prime(&primes)) <= stop;) total += prime;
    primesieve_free_iterator(&primes);
    return total;
}

/* Five steps up and three down, with the sum of all that they give. */
static uint64_t turn(uint64_t start, uint64_t stop) {
    uint64_t total = 0;
    primesieve_iterator primes;
    primesieve_init(&primes);
    primesieve_jump_to(&primes, start, stop);
    for (uint64_t prime = 0; prime <= stop;) {
        for (int step = 0; step < 5; step++) total += primesieve_next_prime(&primes);
        for (int step = 0; step < 3; step++) total += prime = primesieve_prev_prime(&primes);
    }
    primesieve_free_iterator(&primes);
    return total;
}

/* The array's length, plus every 4096th prime. */
static uint64_t array(uint64_t start, uint64_t stop) {
    size_t size;
    uint64_t *primes = primesieve_generate_primes(start, stop, &size, UINT64_PRIMES);
    uint64_t total = size;
    for (size_t i = 0; i < size; i += 4096) total += primes[i];
    primesieve_free(primes);
    return total;
}

int main(int count, char **arguments) {
    if (count != 4) return 2;
    const char *name = arguments[1];
    uint64_t (*work)(uint64_t, uint64_t);
    if (!strcmp(name, "sum")) work = sum;
    else if (!strcmp(name, "turn")) work = turn;
    else if (!strcmp(name, "array")) work = array;
    else if (!strcmp(name, "count")) work = primesieve_count_primes;
    else return 2;
    return time_work(work, arguments[2], arguments[3]);
}
