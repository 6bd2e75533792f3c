// math-accuracy TRIALS: writes the results of math.h on random numbers. Built on the host with -DJUDGE, it reads them,
// and prints each function's largest error in ulps, against the host's long double.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

// A number of either sign: between 2^low and 2^high, any double at all, or near 1 or a multiple of π/2.
static double any(int low, int high) {
    double fraction = 1 + drand48(), sign = lrand48() % 2 ? 1 : -1;
    fraction += drand48() * 0x1p-48;
    int kind = lrand48() % 8, exponent = lrand48();
    if (kind == 0) return sign * ldexp(fraction, exponent % 2097 - 1074);
    if (kind == 1) return 1 + sign * ldexp(fraction, -(exponent % 52));
    if (kind == 2) return sign * (exponent % 1000000) * M_PI_2;
    return sign * ldexp(fraction, low + exponent % (high - low));
}

#ifdef JUDGE
static double worst;
static void judge(long double exact) {
    double given, near = exact;
    if (fread(&given, sizeof given, 1, stdin) != 1) exit(1);
    double ulp = ldexp(1, fmax(logb(near) - 52, -1074));
    double error = given == near && isinf(near) ? 0 : isnan(given) && isnan(near) ? 0 : fabsl(given - exact) / ulp;
    worst = isnan(error) ? INFINITY : fmax(worst, error);
}
#define TRY(name, ...) judge(name##l(__VA_ARGS__))
#define FINISH(name) printf("%s %.3f\n", #name, worst), worst = 0
#else
#define TRY(name, ...) fwrite(&(double){name(__VA_ARGS__)}, sizeof(double), 1, stdout)
#define FINISH(name)
#endif

#define CHECK(name, low, high, ...)                    \
    for (int trial = 0; trial < trials; trial++) {     \
        double x = any(low, high), y = any(low, high); \
        TRY(name, __VA_ARGS__);                        \
    }                                                  \
    FINISH(name);
#define ONE(name, low, high) CHECK(name, low, high, x)

int main(int argc, char **argv) {
    int trials = atoi(argv[1]);
    srand48(1);
    ONE(sqrt, -9, 9) ONE(cbrt, -9, 9) ONE(exp, -9, 10) ONE(exp2, -9, 11) ONE(expm1, -30, 10)
    ONE(log, -3, 3) ONE(log2, -3, 3) ONE(log10, -3, 3) ONE(log1p, -35, 3)
    ONE(sin, -9, 25) ONE(cos, -9, 25) ONE(tan, -9, 25) ONE(asin, -9, 0) ONE(acos, -9, 0) ONE(atan, -9, 9)
    ONE(sinh, -9, 10) ONE(cosh, -9, 10) ONE(tanh, -9, 5) ONE(asinh, -30, 35) ONE(acosh, 0, 35) ONE(atanh, -30, 0)
    ONE(erf, -4, 3) ONE(erfc, -3, 5) ONE(tgamma, -4, 8) ONE(floor, -2, 54) ONE(round, -2, 54) ONE(rint, -2, 54)
    CHECK(lgamma, -4, 8, fabs(x)) CHECK(pow, -3, 9, fabs(x), y) CHECK(pow, -2, 2, fabs(x), y * 500)
    CHECK(atan2, -4, 4, x, y) CHECK(hypot, -4, 4, x, y) CHECK(fmod, -9, 9, x, y) CHECK(remainder, -9, 9, x, y)
    CHECK(fma, -3, 3, x, y, -x * y)
}
