// The sign, exponent and fraction of a double.
#include <internal/math.h>
#include <limits.h>

#define SIGN (1ULL << 63)
#define EXPONENT (0x7ffULL << 52)
#define BIAS 1023
#define POWER_OF_TWO(exponent) FROM_BITS((uint64_t)((exponent) + BIAS) << 52)

double fabs(double x) { return FROM_BITS(BITS(x) & ~SIGN); }
double copysign(double x, double y) { return FROM_BITS((BITS(x) & ~SIGN) | (BITS(y) & SIGN)); }
double nan(const char *remark) { return (void)remark, NAN; }

double frexp(double x, int *exponent) {
    *exponent = 0;
    if (x == 0 || !IS_FINITE(x)) return x;
    int raised = MAGNITUDE(x) < 0x1p-1022 ? 64 : 0;
    uint64_t bits = BITS(raised ? x * 0x1p64 : x);
    *exponent = (int)((bits & EXPONENT) >> 52) - (BIAS - 1) - raised;
    return FROM_BITS((bits & ~EXPONENT) | (uint64_t)(BIAS - 1) << 52);
}

double scalbn(double x, int twos) {
    if (x == 0 || !IS_FINITE(x)) return x;
    if (twos < -1022 || twos > 1023) {
        // Most of the way is gone exactly, so that only the last step rounds.
        int exponent;
        x = frexp(x, &exponent);
        long long total = (long long)exponent + twos;
        twos = total < 0 ? -500 : 500;
        x *= POWER_OF_TWO((total < -1500 ? -1500 : total > 1500 ? 1500 : total) - twos);
    }
    x *= POWER_OF_TWO(twos);
    return x == 0 || !IS_FINITE(x) ? RANGE_ERROR(x) : x;
}

double ldexp(double x, int twos) { return scalbn(x, twos); }
double scalbln(double x, long twos) { return scalbn(x, twos); }

int ilogb(double x) {
    int exponent;
    if (x == 0 || !IS_FINITE(x)) return errno = EDOM, x == 0 ? FP_ILOGB0 : INT_MAX;
    frexp(x, &exponent);
    return exponent - 1;
}

double logb(double x) { return x == 0 ? -HUGE_VAL : IS_FINITE(x) ? ilogb(x) : x * x; }

double nextafter(double x, double toward) {
    if (x != x || toward != toward) return x + toward;
    if (x == toward) return toward;
    if (x == 0) return copysign(0x1p-1074, toward);
    double next = FROM_BITS(BITS(x) + ((x < toward) == (x > 0) ? 1 : -1));
    return isnormal(next) ? next : RANGE_ERROR(next);
}

double fmin(double x, double y) { return y < x || x != x ? y : x; }
double fmax(double x, double y) { return y > x || x != x ? y : x; }
double fdim(double x, double y) { return x <= y ? 0 : x - y; }
