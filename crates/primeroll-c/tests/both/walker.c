/* Compiled twice for both.c: against libprimesieve's header and against ours. WALKER names the function. */

#include <primesieve.h>

/* Jumps to `start`, and takes `count` steps: upwards where `steps` holds 1. Each gives way to its prime. */
void WALKER(uint64_t start, uint64_t hint, uint64_t *steps, size_t count) {
    primesieve_iterator primes;
    primesieve_init(&primes);
    primesieve_jump_to(&primes, start, hint);
    for (size_t i = 0; i < count; i++) {
        steps[i] = steps[i] ? primesieve_next_prime(&primes) : primesieve_prev_prime(&primes);
    }
    primesieve_free_iterator(&primes);
}
