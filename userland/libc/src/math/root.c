// Square and cube roots.
#include <internal/math.h>

static double exact_root(double x) {
#if __riscv_flen >= 64
    __asm__("fsqrt.d %0, %1" : "=f"(x) : "f"(x));
    return x;
#else
    // As on paper: two bits come down for each bit of the root, and one more bit decides the rounding.
    if (x == 0 || !IS_FINITE(x)) return x;
    int exponent;
    double fraction = frexp(x, &exponent);
    uint64_t bits = fraction * (exponent & 1 ? 0x1p63 : 0x1p64), root = 0, rest = 0;
    for (int count = 0; count < 54; count++, bits <<= 2) {
        rest = rest << 2 | bits >> 62;
        root <<= 1;
        if (rest > 2 * root) rest -= 2 * root++ + 1;
    }
    return scalbn((root + 1) >> 1, ((exponent + 1) >> 1) - 53);
#endif
}

double sqrt(double x) { return x < 0 ? DOMAIN_ERROR : exact_root(x); }

double cbrt(double x) {
    if (x == 0 || !IS_FINITE(x)) return x;
    int exponent;
    double fraction = frexp(fabs(x), &exponent), root = 1;
    for (; exponent % 3; exponent--) fraction *= 2;
    // Newton's method, with the last step in pairs.
    for (int step = 0; step < 6; step++) root -= (root - fraction / (root * root)) / 3;
    pair cube = __multiply(__multiply(PAIR(root), PAIR(root)), PAIR(root));
    root -= (cube.high - fraction + cube.low) / (3 * root * root);
    return copysign(scalbn(root, exponent / 3), x);
}

double hypot(double x, double y) {
    if (isinf(x) || isinf(y)) return HUGE_VAL;
    double larger = fmax(fabs(x), fabs(y)), scale = larger > 0x1p300 ? 0x1p-700 : larger < 0x1p-300 ? 0x1p700 : 1;
    pair a = PAIR(x * scale), b = PAIR(y * scale);
    double length = __root(__add(__multiply(a, a), __multiply(b, b))).high / scale;
    return length == HUGE_VAL ? RANGE_ERROR(length) : length;
}
