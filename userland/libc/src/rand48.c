// The generator that POSIX specifies, so these give the same numbers as on Linux.
#include <stdint.h>
#include <stdlib.h>

// Its 48 bits are the upper ones.
static uint64_t state;

static uint64_t next(void) { return state = state * 0x5deece66d + (0xb << 16); }

void srand48(long seed) { state = (uint64_t)seed << 32 | 0x330e << 16; }
long lrand48(void) { return next() >> 33; }
long mrand48(void) { return next() >> 32; }
double drand48(void) { return next() * 0x1p-64; }
