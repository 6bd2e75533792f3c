// Exponentials.
#include <internal/math.h>

// e^x is 2^*twos times one more than the result. Taking multiples of ln 2 from x leaves at most 0.35 for the series.
static pair reduced(double x, double low, int *twos) {
    if (MAGNITUDE(x) > EXP_LIMIT) x = x < 0 ? -EXP_LIMIT : EXP_LIMIT, low = 0;
    int k = *twos = NEAREST_INT(x * M_LOG2E);
    double a = x - k * LN2_HEAD, b = low - k * LN2_TAIL, r = a + b;
    double square = r * r, head = r + square / 2;
    double errors = SUM_ERROR(r, square / 2, head) + PRODUCT_ERROR(r, r, square) / 2 + SUM_ERROR(a, b, r) * (1 + head);
    double rest = POLYNOMIAL(r, 1. / 6, 1. / 24, 1. / 120, 1. / 720, 1. / 5040, 1. / 40320, 1. / 362880, 1. / 3628800,
                             1. / 39916800, 1. / 479001600, 1. / 6227020800, 1. / 87178291200);
    return __sum(head, errors + r * square * rest);
}

pair __exp(pair x, int *twos) { return __add(PAIR(1), reduced(x.high, x.low, twos)); }

pair __expm1(double x) {
    int twos;
    pair part = reduced(x, 0, &twos);
    if (twos == 0) return part;
    double power = scalbn(1, twos);
    return __add(__sum(power, -1), (pair){part.high * power, part.low * power});
}

static double rounded_exp(pair x) {
    int twos;
    double fraction = __exp(x, &twos).high;
    return scalbn(fraction, twos);
}

double exp(double x) { return IS_FINITE(x) ? rounded_exp(PAIR(x)) : x < 0 ? 0 : x; }
double exp2(double x) { return MAGNITUDE(x) < EXP_LIMIT ? rounded_exp(__multiply(PAIR(x), LN2)) : exp(x); }

double expm1(double x) {
    if (x < -50) return -1;
    return MAGNITUDE(x) < 0x1p-60 ? x : x < 500 ? __expm1(x).high : exp(x);
}
