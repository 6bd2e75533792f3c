// The hyperbolic functions and their inverses.
#include <internal/math.h>

// Beyond this, e^-x is lost beside e^x.
#define FAR 25
// And beyond this, 1 beside x * x.
#define VAST 0x1p32

static double half_exp(double x) {
    int twos;
    double fraction = __exp(PAIR(x), &twos).high;
    return scalbn(fraction, twos - 1);
}

double sinh(double x) {
    if (!IS_FINITE(x) || IS_TINY(x)) return x;
    if (fabs(x) > FAR) return copysign(half_exp(fabs(x)), x);
    pair gain = __expm1(fabs(x));
    return copysign(__add(gain, __divide(gain, __add(gain, PAIR(1)))).high / 2, x);
}

double cosh(double x) {
    if (!IS_FINITE(x)) return x * x;
    if (fabs(x) > FAR) return half_exp(fabs(x));
    pair power = __add(__expm1(fabs(x)), PAIR(1));
    return __add(power, __divide(PAIR(1), power)).high / 2;
}

double tanh(double x) {
    if (x != x || IS_TINY(x)) return x;
    pair gain = __expm1(2 * fmin(fabs(x), FAR));
    return copysign(__divide(gain, __add(gain, PAIR(2))).high, x);
}

// ln(x + sqrt(x * x + one)), where `one` is 1 or -1.
static double area(double x, double one) {
    if (x > VAST) return __add(__log(PAIR(x)), LN2).high;
    return __log(__add(PAIR(x), __root(__add(__multiply(PAIR(x), PAIR(x)), PAIR(one))))).high;
}

double asinh(double x) { return !IS_FINITE(x) || IS_TINY(x) ? x : copysign(area(fabs(x), 1), x); }
double acosh(double x) { return x < 1 ? DOMAIN_ERROR : IS_FINITE(x) ? area(x, -1) : x; }

double atanh(double x) {
    if (x != x || IS_TINY(x)) return x;
    if (fabs(x) >= 1) return fabs(x) > 1 ? DOMAIN_ERROR : RANGE_ERROR(x * HUGE_VAL);
    return __log(__divide(__sum(1, x), __sum(1, -x))).high / 2;
}
