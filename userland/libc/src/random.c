// Pseudo-random numbers: a counter, scrambled. The same seed gives the same numbers on every run.
#include <stdlib.h>

static unsigned shared_state = 1;

int rand_r(unsigned *state) {
    unsigned bits = *state += 0x9e3779b9;
    bits = (bits ^ bits >> 16) * 0x7feb352d;
    bits = (bits ^ bits >> 15) * 0x846ca68b;
    return (bits ^ bits >> 16) & RAND_MAX;
}

int rand(void) { return rand_r(&shared_state); }
void srand(unsigned seed) { shared_state = seed; }
long random(void) { return rand(); }
void srandom(unsigned seed) { srand(seed); }
