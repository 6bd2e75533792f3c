// The versions for float and long double, which are worked out as doubles.
#include <float.h>
#include <internal/math.h>

static float narrowed(double x) {
    float near = x;
    return near != x && (near == 0 || isinf(near)) ? RANGE_ERROR(near) : near;
}

#define ONE(name)                                         \
    float name##f(float x) { return narrowed(name(x)); } \
    long double name##l(long double x) { return name(x); }
#define TWO(name, second_f, second_l)                                   \
    float name##f(float x, second_f y) { return narrowed(name(x, y)); } \
    long double name##l(long double x, second_l y) { return name(x, y); }
#define REALS(name) TWO(name, float, long double)
#define WHOLE(type, name)                     \
    type name##f(float x) { return name(x); } \
    type name##l(long double x) { return name(x); }

ONE(sqrt) ONE(cbrt) ONE(exp) ONE(exp2) ONE(expm1) ONE(log) ONE(log2) ONE(log10) ONE(log1p) ONE(logb) ONE(fabs)
ONE(sin) ONE(cos) ONE(tan) ONE(asin) ONE(acos) ONE(atan) ONE(sinh) ONE(cosh) ONE(tanh) ONE(asinh) ONE(acosh) ONE(atanh)
ONE(erf) ONE(erfc) ONE(tgamma) ONE(lgamma) ONE(floor) ONE(ceil) ONE(trunc) ONE(round) ONE(rint) ONE(nearbyint)
REALS(pow) REALS(hypot) REALS(atan2) REALS(fmod) REALS(remainder) REALS(fmin) REALS(fmax) REALS(fdim)
TWO(frexp, int *, int *) TWO(ldexp, int, int) TWO(scalbn, int, int) TWO(scalbln, long, long)
WHOLE(long, lround) WHOLE(long, lrint) WHOLE(long long, llround) WHOLE(long long, llrint) WHOLE(int, ilogb)

#define OTHERS(real, suffix)                                                             \
    real nan##suffix(const char *remark) { return nan(remark); }                         \
    real remquo##suffix(real x, real y, int *low_bits) { return remquo(x, y, low_bits); } \
    real copysign##suffix(real x, real y) { return !signbit(x) == !signbit(y) ? x : -x; } \
    real modf##suffix(real x, real *whole) {                                             \
        *whole = trunc(x);                                                               \
        return modf(x, &(double){0});                                                    \
    }

OTHERS(float, f)
OTHERS(long double, l)

long double fmal(long double x, long double y, long double z) { return fma(x, y, z); }
long double nextafterl(long double x, long double toward) { return nextafter(x, toward); }

float nextafterf(float x, float toward) {
    if (x != x || toward != toward) return x + toward;
    if (x == toward) return toward;
    if (x == 0) return copysignf(FLT_TRUE_MIN, toward);
    float next = RECAST(uint32_t, float, FLOAT_BITS(x) + ((x < toward) == (x > 0) ? 1 : -1));
    return isnormal(next) ? next : RANGE_ERROR(next);
}
