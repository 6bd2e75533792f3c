// Counting and turning bits, for gcc's built-in functions. gcc brings its own.
#include <stdint.h>

#ifdef __PAGELAB_CC__

int __popcountdi2(uint64_t bits) {
    int count = 0;
    for (; bits; bits &= bits - 1) count++;
    return count;
}

int __clzdi2(uint64_t bits) {
    int count = 64;
    for (; bits; bits >>= 1) count--;
    return count;
}

int __ctzdi2(uint64_t bits) { return __popcountdi2(~bits & (bits - 1)); }
int __ffsdi2(uint64_t bits) { return bits ? __ctzdi2(bits) + 1 : 0; }
int __paritydi2(uint64_t bits) { return __popcountdi2(bits) % 2; }

int __popcountsi2(uint32_t bits) { return __popcountdi2(bits); }
int __clzsi2(uint32_t bits) { return __clzdi2(bits) - 32; }
int __ctzsi2(uint32_t bits) { return __ctzdi2(bits | 1ULL << 32); }
int __ffssi2(uint32_t bits) { return __ffsdi2(bits); }
int __paritysi2(uint32_t bits) { return __paritydi2(bits); }

uint32_t __bswapsi2(uint32_t bits) { return bits << 24 | (bits & 0xff00) << 8 | (bits >> 8 & 0xff00) | bits >> 24; }
uint64_t __bswapdi2(uint64_t bits) { return (uint64_t)__bswapsi2(bits) << 32 | __bswapsi2(bits >> 32); }

#endif
