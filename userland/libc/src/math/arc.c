// The angles that have a given sine, cosine or tangent.
#include <internal/math.h>

// The angles whose tangents are 0, 1/4, 1/2, 3/4 and 1.
static const pair KNOWN[] = {{0, 0},
                             {0x1.f5b75f92c80ddp-3, 0x1.8ab6e3cf7afbdp-57},
                             {0x1.dac670561bb4fp-2, 0x1.a2b7f222f65e2p-56},
                             {0x1.4978fa3269ee1p-1, 0x1.2419a87f2a458p-56},
                             {0x1.921fb54442d18p-1, 0x1.1a62633145c07p-55}};

// For a tangent from 0 to 1: the nearest known angle, and a series for the rest.
static pair arctangent(pair tangent) {
    int index = 4 * tangent.high + 0.5;
    pair known = PAIR(index / 4.);
    pair t = index ? __divide(__subtract(tangent, known), __add(PAIR(1), __multiply(tangent, known))) : tangent;
    double square = t.high * t.high;
    double rest = POLYNOMIAL(square, -1. / 3, 1. / 5, -1. / 7, 1. / 9, -1. / 11, 1. / 13, -1. / 15, 1. / 17, -1. / 19);
    return __add(KNOWN[index], __sum(t.high, t.low + t.high * square * rest));
}

// The direction of a point, or of its mirror image on the left. Neither coordinate is negative.
static double direction(pair y, pair x, bool is_left) {
    pair angle = y.high > x.high ? __subtract(HALF_PI, arctangent(__divide(x, y))) : arctangent(__divide(y, x));
    return (is_left ? __subtract(__add(HALF_PI, HALF_PI), angle) : angle).high;
}

double atan2(double y, double x) {
    if (x != x || y != y) return x + y;
    double up = fabs(y), across = fabs(x), larger = fmax(up, across);
    if (larger == HUGE_VAL || larger == 0) up = up == HUGE_VAL, across = across == larger, larger = 1;
    if (!signbit(x) && up < across * 0x1p-60) return copysign(up / across, y);
    double scale = larger > 0x1p300 ? 0x1p-700 : larger < 0x1p-300 ? 0x1p700 : 1;
    return copysign(direction(PAIR(up * scale), PAIR(across * scale), signbit(x)), y);
}

double atan(double x) { return atan2(x, 1); }

// The other side of a right triangle whose longest is 1.
static pair other_side(double x) { return __root(__multiply(__sum(1, -x), __sum(1, x))); }

double asin(double x) {
    if (x != x || IS_TINY(x)) return x;
    return fabs(x) > 1 ? DOMAIN_ERROR : copysign(direction(PAIR(fabs(x)), other_side(x), false), x);
}

double acos(double x) {
    if (x != x) return x;
    return fabs(x) > 1 ? DOMAIN_ERROR : direction(other_side(x), PAIR(fabs(x)), x < 0);
}
