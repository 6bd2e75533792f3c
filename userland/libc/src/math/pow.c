// Powers.
#include <internal/math.h>

static double of_magnitude(double x, double y) {
    if (x == 1) return 1;
    if (x == 0 || x == HUGE_VAL || !IS_FINITE(y)) {
        if ((x < 1) != (y < 0)) return 0;
        return x == 0 && IS_FINITE(y) ? RANGE_ERROR(HUGE_VAL) : HUGE_VAL;
    }
    int twos;
    pair logarithm = __log(PAIR(x));
    double roughly = y * logarithm.high;
    double fraction = __exp(MAGNITUDE(roughly) < EXP_LIMIT ? __multiply(logarithm, PAIR(y)) : PAIR(roughly), &twos).high;
    return scalbn(fraction, twos);
}

double pow(double x, double y) {
    if (y == 0 || x == 1) return 1;
    if (x != x || y != y) return x + y;
    if (x > 0) return y == 2 && x < 0x1p500 && x > 0x1p-500 ? x * x : of_magnitude(x, y);
    bool is_whole = trunc(y) == y, is_odd = is_whole && trunc(y / 2) != y / 2;
    if (!is_whole && x != 0 && IS_FINITE(x)) return DOMAIN_ERROR;
    double size = of_magnitude(fabs(x), y);
    return is_odd ? copysign(size, x) : size;
}
