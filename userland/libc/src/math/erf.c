// The error function and its complement.
#include <internal/math.h>

#define TWO_OVER_ROOT_PI ((pair){0x1.20dd750429b6dp0, 0x1.1ae3a914fed80p-56})
// Below this the series serves, and above it the continued fraction.
#define TURNING_POINT 2.5

// 2/√π (x - x^3 / 3 + x^5 / (2! 5) - x^7 / (3! 7) + ...)
static pair by_series(double x) {
    pair term = PAIR(x), sum = term, step = __multiply(term, PAIR(-x));
    for (int n = 1; fabs(term.high) > fabs(x) * 0x1p-72; n++) {
        term = __divide(__multiply(term, step), PAIR(n));
        sum = __add(sum, __divide(term, PAIR(2 * n + 1)));
    }
    return __multiply(sum, TWO_OVER_ROOT_PI);
}

// The complement: e^(-x^2) / √π / (x + (1/2) / (x + (2/2) / (x + (3/2) / ...)))
static double by_fraction(double x) {
    double below = x;
    for (int n = 70; n > 1; n--) below = x + n / 2. / below;
    int twos;
    pair top = __multiply(__exp(__multiply(PAIR(x), PAIR(-x)), &twos), TWO_OVER_ROOT_PI);
    return scalbn(__divide(top, __sum(x, 0.5 / below)).high, twos - 1);
}

double erf(double x) {
    if (x != x || fabs(x) < 0x1p-900) return x * M_2_SQRTPI;
    return fabs(x) < TURNING_POINT ? by_series(x).high : copysign(1 - by_fraction(fmin(fabs(x), 7)), x);
}

double erfc(double x) {
    if (!IS_FINITE(x)) return x != x ? x : x < 0 ? 2 : 0;
    if (fabs(x) < TURNING_POINT) return __subtract(PAIR(1), by_series(x)).high;
    return x < 0 ? 2 - by_fraction(fmin(-x, 7)) : by_fraction(fmin(x, 30));
}
