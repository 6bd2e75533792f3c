// Whole numbers and remainders. All of these are exact.
#include <internal/math.h>

// From here on, every double is whole.
#define WHOLE 0x1p52

double trunc(double x) {
    uint64_t bits = BITS(x);
    int exponent = (int)(bits >> 52 & 0x7ff) - 1023;
    if (exponent >= 52) return x;
    return FROM_BITS(bits & ~0ULL << (exponent < 0 ? 63 : 52 - exponent));
}

double floor(double x) {
    double whole = trunc(x);
    return whole > x ? whole - 1 : whole;
}

double ceil(double x) {
    double whole = trunc(x);
    return whole < x ? whole + 1 : whole;
}

double round(double x) {
    double whole = trunc(x);
    return x - whole >= 0.5 ? whole + 1 : whole - x >= 0.5 ? whole - 1 : whole;
}

// The sum has no room for a fraction, so it rounds in whichever way is in force.
double rint(double x) {
    double far = x < 0 ? -WHOLE : WHOLE;
    return MAGNITUDE(x) < WHOLE ? copysign(x + far - far, x) : x;
}

double nearbyint(double x) { return rint(x); }
long lround(double x) { return round(x); }
long long llround(double x) { return round(x); }
long lrint(double x) { return rint(x); }
long long llrint(double x) { return rint(x); }

double modf(double x, double *whole) {
    *whole = trunc(x);
    return copysign(*whole == x ? 0 : x - *whole, x);
}

// Long division. Each subtraction is of two numbers within a factor of two, which needs no rounding.
static double left_over(double rest, double divisor, unsigned *quotient) {
    double step = divisor;
    while (rest - step >= step) step *= 2;
    for (*quotient = 0;; step /= 2, *quotient *= 2) {
        if (rest >= step) rest -= step, ++*quotient;
        if (step == divisor) return rest;
    }
}

static double no_remainder(double x, double y) { return x != x || y != y ? x + y : DOMAIN_ERROR; }

double fmod(double x, double y) {
    unsigned quotient;
    if (!IS_FINITE(x) || !(fabs(y) > 0)) return no_remainder(x, y);
    return copysign(left_over(fabs(x), fabs(y), &quotient), x);
}

double remquo(double x, double y, int *low_bits) {
    unsigned quotient;
    if (!IS_FINITE(x) || !(fabs(y) > 0)) return no_remainder(x, y);
    double rest = left_over(fabs(x), fabs(y), &quotient), short_of = fabs(y) - rest;
    if (rest > short_of || (rest == short_of && quotient % 2)) rest = -short_of, quotient++;
    *low_bits = (x < 0) == (y < 0) ? quotient % 8 : -(quotient % 8);
    return signbit(x) ? -rest : rest;
}

double remainder(double x, double y) {
    int low_bits;
    return remquo(x, y, &low_bits);
}
