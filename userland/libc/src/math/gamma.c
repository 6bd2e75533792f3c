// The gamma function, and the logarithm of its size.
#include <internal/math.h>

#define LN_PI ((pair){0x1.250d048e7a1bdp0, 0x1.7abf2ad8d5088p-57})
#define LN_ROOT_TWO_PI ((pair){0x1.d67f1c864beb5p-1, -0x1.65b5a1b7ff5dfp-55})
#define SLOPE_AT_TWO ((pair){0x1.b0ee6072093cep-2, 0x1.6cb90701fbfabp-58}) // 1 less Euler's constant
#define NEGLIGIBLE 0x1p-70

// ln Γ(2 + z), which is too near zero for any other way. The coefficients are ±(ζ(k) - 1) / k.
static pair near_two(double z) {
    double rest = POLYNOMIAL(z, 0.3224670334241132, -0.0673523010531981, 0.020580808427784546, -0.007385551028673986,
                             0.0028905103307415234, -0.001192753911703261, 0.0005096695247430425, -0.00022315475845357939,
                             9.945751278180853e-05, -4.492623673813314e-05, 2.050721277567069e-05, -9.439488275268397e-06,
                             4.374866789907488e-06, -2.039215753801366e-06);
    return __multiply(__add(SLOPE_AT_TWO, PAIR(z * rest)), PAIR(z));
}

// Stirling's series, once Γ(x + 1) = x Γ(x) has made x large enough.
static pair of_positive(double x) {
    if (fabs(x - 2) < 0.125) return near_two(x - 2);
    if (fabs(x - 1) < 0.125) return __subtract(near_two(x - 1), __log(PAIR(x)));
    pair z = PAIR(x), product = PAIR(1);
    for (; z.high < 12; z = __add(z, PAIR(1))) product = __multiply(product, z);
    double inverse = 1 / z.high, square = inverse * inverse;
    double rest = POLYNOMIAL(square, 1. / 12, -1. / 360, 1. / 1260, -1. / 1680, 1. / 1188, -691. / 360360, 1. / 156,
                             -3617. / 122400);
    pair most = __subtract(__multiply(__subtract(z, PAIR(0.5)), __log(z)), z);
    return __subtract(__add(most, __add(LN_ROOT_TWO_PI, PAIR(inverse * rest))), __log(product));
}

// For a negative x, Γ(x) Γ(-x) is π / (-x sin πx).
static pair log_of_size(double x) {
    if (x > 0) return of_positive(x);
    double halves = round(2 * x);
    pair sine = __sine(__multiply(PAIR(2 * x - halves), HALF_PI), (long long)halves);
    pair bottom = __multiply(sine, PAIR(sine.high < 0 ? x : -x));
    return __subtract(__subtract(LN_PI, __log(bottom)), of_positive(-x));
}

double lgamma(double x) {
    if (!IS_FINITE(x)) return x * x;
    if (x <= 0 && trunc(x) == x) return RANGE_ERROR(HUGE_VAL);
    if (fabs(x) < NEGLIGIBLE) return -log(fabs(x));
    if (x < 1 / NEGLIGIBLE) return log_of_size(x).high;
    return scalbn(__multiply(PAIR(x * 0x1p-64), __subtract(__log(PAIR(x)), PAIR(1))).high, 64);
}

double tgamma(double x) {
    if (x < 0 && trunc(x) == x) return DOMAIN_ERROR;
    if (!IS_FINITE(x)) return x;
    if (fabs(x) < NEGLIGIBLE) return isinf(1 / x) ? RANGE_ERROR(1 / x) : 1 / x;
    int twos;
    double fraction = __exp(log_of_size(fmin(x, EXP_LIMIT)), &twos).high;
    return scalbn(x < 0 && (long long)x % 2 == 0 ? -fraction : fraction, twos);
}
