// Inside the library: what the mathematical functions share. Each sums a plain series to several bits more than a
// double holds, by keeping the rounding errors of its largest terms, and rounds once at the end.
#ifndef _INTERNAL_MATH_H
#define _INTERNAL_MATH_H

#include <errno.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#define RECAST(from, to, x) ((union { from given; to wanted; }){x}.wanted)
#define BITS(x) RECAST(double, uint64_t, x)
#define FROM_BITS(bits) RECAST(uint64_t, double, bits)
#define FLOAT_BITS(x) RECAST(float, uint32_t, x)

#define MAGNITUDE(x) ((x) < 0 ? -(x) : (x))
#define IS_FINITE(x) (MAGNITUDE(x) < HUGE_VAL)
#define NEAREST_INT(x) ((int)((x) + ((x) < 0 ? -0.5 : 0.5)))
// Below this, x * x is lost beside 1.
#define IS_TINY(x) (MAGNITUDE(x) < 0x1p-28)

#define DOMAIN_ERROR (errno = EDOM, (double)NAN)
#define RANGE_ERROR(result) (errno = ERANGE, (result))

// Exactly what was lost in working out `sum` or `product`. Halves of 26 bits multiply without rounding.
#define SUM_ERROR(a, b, sum) (((a) - ((sum) - ((sum) - (a)))) + ((b) - ((sum) - (a))))
#define UPPER(x) ((x) * (0x1p27 + 1) - ((x) * (0x1p27 + 1) - (x)))
#define LOWER(x) ((x) - UPPER(x))
#define PRODUCT_ERROR(a, b, product) \
    (UPPER(a) * UPPER(b) - (product) + UPPER(a) * LOWER(b) + LOWER(a) * UPPER(b) + LOWER(a) * LOWER(b))

// The coefficients start with the constant one.
#define POLYNOMIAL(x, ...)                                                                   \
    ({                                                                                       \
        static const double terms[] = {__VA_ARGS__};                                         \
        double total = 0;                                                                    \
        for (int i = sizeof terms / sizeof *terms; i-- > 0;) total = total * (x) + terms[i]; \
        total;                                                                               \
    })

// A number of about 106 bits: the nearest double, and what that leaves.
typedef struct {
    double high, low;
} pair;

#define PAIR(x) ((pair){x, 0})
#define HALF_PI ((pair){0x1.921fb54442d18p0, 0x1.1a62633145c07p-54})
#define LN2 ((pair){0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56})
// The same in two parts, of which the first is short enough to multiply by any exponent exactly.
#define LN2_HEAD 0x1.62e42feep-1
#define LN2_TAIL 0x1.a39ef35793c76p-33

// Their operands must be below 2^995.
pair __sum(double a, double b);
pair __add(pair a, pair b), __subtract(pair a, pair b), __multiply(pair a, pair b), __divide(pair a, pair b);
pair __root(pair x);

// e^x is the result times 2^*twos. Beyond ±EXP_LIMIT, where any double's range has long ended, x counts as that.
#define EXP_LIMIT 1500
pair __exp(pair x, int *twos);
// e^x - 1, for x below 600.
pair __expm1(double x);
// For a positive, finite x.
pair __log(pair x);
// The sine of `angle`, which is within an eighth of a turn from zero, plus some quarter turns.
pair __sine(pair angle, unsigned quarters);

#endif
