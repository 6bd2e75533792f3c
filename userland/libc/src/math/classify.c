// What kind of number a double is, for the built-in compiler.
#include <internal/classify.h>
#include <internal/math.h>

int __classify(double x, double least_normal) {
    if (!IS_FINITE(x)) return x != x ? FP_NAN : FP_INFINITE;
    return x == 0 ? FP_ZERO : MAGNITUDE(x) < least_normal ? FP_SUBNORMAL : FP_NORMAL;
}

int __infinity_sign(double x) { return (x == HUGE_VAL) - (x == -HUGE_VAL); }
int __float_sign_bit(float x) { return FLOAT_BITS(x) >> 31; }
int __double_sign_bit(double x) { return BITS(x) >> 63; }
int __order(double x, double y) { return x < y ? 1 : x == y ? 2 : x > y ? 3 : 0; }
