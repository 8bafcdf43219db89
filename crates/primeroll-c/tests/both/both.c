/* One program with both libraries, which take the same seeded walks at heights up to 2^52. */

#include <string.h>

#include "check.h"

enum { STEPS = 100000 };

void ours(uint64_t start, uint64_t hint, uint64_t *steps, size_t count);
void theirs(uint64_t start, uint64_t hint, uint64_t *steps, size_t count);

int main(void) {
    static uint64_t our_steps[STEPS], their_steps[STEPS];
    for (uint64_t bits = 0; bits <= 52; bits++) {
        uint64_t seed = bits, is_up = bits % 2, left = 0;
        const uint64_t start = (UINT64_C(1) << bits) - 1, hint = start / 2 + random_run(&seed, 32);
        for (size_t i = 0; i < STEPS; i++, left--) {
            if (!left) {
                left = 1 + random_run(&seed, 14);
                is_up = !is_up;
            }
            our_steps[i] = their_steps[i] = is_up;
        }
        ours(start, hint, our_steps, STEPS);
        theirs(start, hint, their_steps, STEPS);
        CHECK(!memcmp(our_steps, their_steps, sizeof our_steps));
    }
    return 0;
}
