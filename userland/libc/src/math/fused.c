// x * y + z, rounded once.
#include <internal/math.h>

#if __riscv_flen >= 64

#define FUSED(real, wide, instruction) \
    __asm__(instruction " %0, %1, %2, %3" : "=f"(z) : "f"(x), "f"(y), "f"(z)); \
    return z;

#else

// The product is exact in the wider type. Rounding the sum a second time goes wrong only if it seems to be a tie.
#define FUSED(real, wide, instruction)                                               \
    wide product = (wide)x * y, sum = product + z, lost = SUM_ERROR(product, z, sum); \
    real near = sum;                                                                 \
    wide other = near + 2 * (sum - near);                                            \
    bool seems_tied = IS_FINITE(near) && sum != near && (real)other == other;        \
    return seems_tied && lost != 0 && (lost > 0) == (sum > near) ? (real)other : near;

#endif

double fma(double x, double y, double z) { FUSED(double, long double, "fmadd.d") }
float fmaf(float x, float y, float z) { FUSED(float, double, "fmadd.s") }
