/* What the timed programs share. Each takes WORK START STOP, and prints its answer and the seconds. */

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static int time_work(uint64_t (*work)(uint64_t, uint64_t), const char *start, const char *stop) {
    double began = seconds();
    uint64_t answer = work(strtoull(start, NULL, 10), strtoull(stop, NULL, 10));
    return printf("%" PRIu64 " %.9f\n", answer, seconds() - began) < 0;
}
