// Logarithms.
#include <internal/math.h>

#define LOG2_E ((pair){0x1.71547652b82fep0, 0x1.777d0ffda0d24p-56})
#define LOG10_E ((pair){0x1.bcb7b1526e50ep-2, 0x1.95355baaafad3p-57})

// With x = 2^k * m and s = (m - 1) / (m + 1), ln x is k ln 2 + 2 (s + s^3 / 3 + s^5 / 5 + ...).
pair __log(pair x) {
    int k;
    double m = frexp(x.high, &k);
    if (m < M_SQRT1_2) m *= 2, k--;
    double bottom = m + 1, s = (m - 1) / bottom, back = s * bottom;
    double s_error = (m - 1 - back - PRODUCT_ERROR(s, bottom, back) - s * SUM_ERROR(m, 1, bottom)) / bottom;

    double square = s * s, cube = square * s, third = cube / 3, head = s + third;
    double third_error = (cube - 2 * third - third + PRODUCT_ERROR(square, s, cube) + PRODUCT_ERROR(s, s, square) * s) / 3;
    double rest = POLYNOMIAL(square, 1. / 5, 1. / 7, 1. / 9, 1. / 11, 1. / 13, 1. / 15, 1. / 17, 1. / 19, 1. / 21, 1. / 23,
                             1. / 25, 1. / 27);
    double tail = SUM_ERROR(s, third, head) + third_error + s_error / (1 - square) + cube * square * rest;

    double whole = k * LN2_HEAD, sum = whole + 2 * head;
    return __sum(sum, SUM_ERROR(whole, 2 * head, sum) + k * LN2_TAIL + x.low / x.high + 2 * tail);
}

#define HAS_LOG(x) ((x) > 0 && (x) < HUGE_VAL)
static double no_log(double x) { return x == 0 ? RANGE_ERROR(-HUGE_VAL) : x < 0 ? DOMAIN_ERROR : x; }

double log(double x) { return HAS_LOG(x) ? __log(PAIR(x)).high : no_log(x); }
double log2(double x) { return HAS_LOG(x) ? __multiply(__log(PAIR(x)), LOG2_E).high : no_log(x); }
double log10(double x) { return HAS_LOG(x) ? __multiply(__log(PAIR(x)), LOG10_E).high : no_log(x); }

double log1p(double x) {
    if (IS_TINY(x)) return x - x * x / 2;
    return HAS_LOG(1 + x) ? __log(__sum(1, x)).high : no_log(1 + x);
}
