// For the built-in compiler: the tests of floating numbers that gcc has built in.
#ifndef _INTERNAL_CLASSIFY_H
#define _INTERNAL_CLASSIFY_H

// Gives one of math.h's FP_ classes. `least_normal` is that of the type that `x` had.
int __classify(double x, double least_normal);
int __infinity_sign(double x);
int __float_sign_bit(float x), __double_sign_bit(double x);
// Gives 0 if the two are unordered, and otherwise 1, 2 or 3 as `x` is less than, equal to or greater than `y`.
int __order(double x, double y);

#define __class_of(x) __classify(x, sizeof(x) == sizeof(float) ? 0x1p-126 : 0x1p-1022)
#define __builtin_fpclassify(nan, infinite, normal, subnormal, zero, x) \
    ((int[]){nan, infinite, zero, subnormal, normal}[__class_of(x)] + 0)
#define __builtin_isnan(x) (__class_of(x) == 0)
#define __builtin_isfinite(x) (__class_of(x) > 1)
#define __builtin_isnormal(x) (__class_of(x) == 4)
#define __builtin_isinf(x) (__class_of(x) == 1)
#define __builtin_isinf_sign(x) __infinity_sign(x)
#define __builtin_signbit(x) _Generic(x, float: __float_sign_bit, default: __double_sign_bit)(x)
#define __builtin_isgreater(x, y) ((x) > (y))
#define __builtin_isgreaterequal(x, y) ((x) >= (y))
#define __builtin_isless(x, y) ((x) < (y))
#define __builtin_islessequal(x, y) ((x) <= (y))
#define __builtin_islessgreater(x, y) (__order(x, y) % 2)
#define __builtin_isunordered(x, y) (__order(x, y) == 0)

#endif
