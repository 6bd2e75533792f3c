// Conversions between 64-bit integers and floating point, which RV32 has no instruction for. gcc brings its own.
#include <stdint.h>

#ifdef __PAGELAB_CC__

// Both halves convert exactly, so only the sum is rounded.
double __floatdidf(int64_t value) { return (int32_t)(value >> 32) * 0x1p32 + (uint32_t)value; }
double __floatundidf(uint64_t value) { return (uint32_t)(value >> 32) * 0x1p32 + (uint32_t)value; }

// Rounding to a double and then to a float could go wrong, so bits that a double may not hold are gathered into one.
static uint64_t shortened(uint64_t value) { return value & 0x7ff ? (value & ~0x7ffULL) | 0x800 : value; }

float __floatdisf(int64_t value) { return __floatdidf(value >> 53 == value >> 63 ? value : (int64_t)shortened(value)); }
float __floatundisf(uint64_t value) { return __floatundidf(value >> 53 ? shortened(value) : value); }

// As with the instructions, what is out of range gives the nearest end of it, and a NaN the upper one.
uint64_t __fixunsdfdi(double value) {
    if (!(value < 0x1p64)) return UINT64_MAX;
    uint32_t high = value * 0x1p-32;
    return (uint64_t)high << 32 | (uint32_t)(value - high * 0x1p32);
}

int64_t __fixdfdi(double value) {
    if (!(value < 0x1p63)) return INT64_MAX;
    return value <= -0x1p63 ? INT64_MIN : value < 0 ? -__fixunsdfdi(-value) : __fixunsdfdi(value);
}

uint64_t __fixunssfdi(float value) { return __fixunsdfdi(value); }
int64_t __fixsfdi(float value) { return __fixdfdi(value); }

#endif
