/* Times the plainest loop of primeroll.h. Its one work is `sum`, modulo 2^64. */

#include <primeroll.h>
#include <string.h>

#include "timing.h"

static uint64_t sum(uint64_t start, uint64_t stop) {
    uint64_t total = 0;
    primeroll_iterator primes;
    primeroll_iterator_open(&primes, start, stop, NULL);
    for (uint64_t prime; primeroll_next(&primes, &prime);) total += prime;
    primeroll_iterator_close(&primes);
    return total;
}

int main(int count, char **arguments) {
    if (count != 4 || strcmp(arguments[1], "sum")) return 2;
    return time_work(sum, arguments[2], arguments[3]);
}
