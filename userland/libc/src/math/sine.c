// Sine, cosine and tangent.
#include <internal/math.h>

#define WINDOW 6 // words, enough for the double that lies nearest to a multiple of π/2

// The bits of 2/π, after two words for what stands before the point.
static const uint32_t TWO_OVER_PI[] = {
    0,          0,          0xa2f9836e, 0x4e441529, 0xfc2757d1, 0xf534ddc0, 0xdb629599, 0x3c439041,
    0xfe5163ab, 0xdebbc561, 0xb7246e3a, 0x424dd2e0, 0x06492eea, 0x09d1921c, 0xfe1deb1c, 0xb129a73e,
    0xe88235f5, 0x2ebb4484, 0xe99c7026, 0xb45f7e41, 0x3991d639, 0x835339f4, 0x9c845f8b, 0xbdf9283b,
    0x1ff897ff, 0xde05980f, 0xef2f118b, 0x5a0a6d1f, 0x6d367ecf, 0x27cb09b7, 0x4f463f66, 0x9e5fea2d,
    0x7527bac7, 0xebe5f17b, 0x3d0739f7, 0x8a5292ea, 0x6bfb5fb1, 0x1f8d5d08, 0x56033046, 0xfc7b6bab};

// Multiplies x by just those bits of 2/π that matter: higher ones only add whole turns.
static pair reduce_large(double x, unsigned *quarters) {
    int exponent;
    uint64_t mantissa = frexp(x, &exponent) * 0x1p53;
    int first_bit = 64 + (exponent - 53) - 2;
    uint32_t product[WINDOW] = {0};
    for (int half = 0; half < 2; half++, mantissa >>= 32) {
        uint64_t carry = 0;
        for (int i = WINDOW - 1; i >= half; i--, carry >>= 32) {
            const uint32_t *words = &TWO_OVER_PI[first_bit / 32 + i];
            uint32_t bits = ((uint64_t)words[0] << 32 | words[1]) >> (32 - first_bit % 32);
            carry += (uint64_t)bits * (uint32_t)mantissa + product[i - half];
            product[i - half] = carry;
        }
    }
    *quarters = (product[0] + (1 << 29)) >> 30;
    double unit = 0x1p-30;
    pair fraction = PAIR((int32_t)(product[0] - (*quarters << 30)) * unit);
    for (int i = 1; i < WINDOW; i++) fraction = __add(fraction, PAIR(product[i] * (unit *= 0x1p-32)));
    return __multiply(fraction, HALF_PI);
}

// What is left of a positive x after the nearest number of quarter turns.
static pair reduce(double x, unsigned *quarters) {
    if (x >= 0x1p20) return reduce_large(x, quarters);
    // π/2 in parts, of which the first three are short enough to multiply exactly.
    int k = *quarters = x * M_2_PI + 0.5;
    double a = x - k * 0x1.921fb544p0, b = k * -0x1.0b4611a6p-34, c = k * -0x1.3198a2ep-69, near = a + b, nearer = near + c;
    return __sum(nearer, SUM_ERROR(a, b, near) + SUM_ERROR(near, c, nearer) - k * 0x1.b839a252049c1p-104);
}

pair __sine(pair angle, unsigned quarters) {
    double r = angle.high, square = r * r, square_error = PRODUCT_ERROR(r, r, square), head, tail;
    if (quarters % 2) {
        double rest = POLYNOMIAL(square, 1. / 24, -1. / 720, 1. / 40320, -1. / 3628800, 1. / 479001600, -1. / 87178291200,
                                 1. / 20922789888000, -1. / 6402373705728000);
        head = 1 - square / 2;
        tail = 1 - head - square / 2 - square_error / 2 - angle.low * r * (1 - square / 6) + square * square * rest;
    } else {
        double rest = POLYNOMIAL(square, 1. / 120, -1. / 5040, 1. / 362880, -1. / 39916800, 1. / 6227020800,
                                 -1. / 1307674368000, 1. / 355687428096000, -1. / 121645100408832000);
        double cube = square * r, sixth = cube / 6;
        double sixth_error = (cube - 4 * sixth - 2 * sixth + PRODUCT_ERROR(square, r, cube) + square_error * r) / 6;
        head = r - sixth;
        tail = r - head - sixth - sixth_error + angle.low * (1 - square / 2) + cube * square * rest;
    }
    return quarters & 2 ? __sum(-head, -tail) : __sum(head, tail);
}

static double no_angle(double x) { return x != x ? x : DOMAIN_ERROR; }

static double turned_sine(double x, unsigned more_quarters) {
    if (!IS_FINITE(x)) return no_angle(x);
    unsigned quarters;
    pair angle = reduce(MAGNITUDE(x), &quarters);
    return __sine(angle, quarters + more_quarters).high;
}

double sin(double x) { return IS_TINY(x) ? x : turned_sine(x, x < 0 ? 2 : 0); }
double cos(double x) { return turned_sine(x, 1); }

double tan(double x) {
    if (!IS_FINITE(x)) return no_angle(x);
    if (IS_TINY(x)) return x;
    unsigned quarters;
    pair angle = reduce(MAGNITUDE(x), &quarters);
    return __divide(__sine(angle, quarters + (x < 0 ? 2 : 0)), __sine(angle, quarters + 1)).high;
}
