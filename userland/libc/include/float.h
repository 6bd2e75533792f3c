// The ranges of the floating types, which are IEEE 754's. A long double is a double, except under gcc.
#ifndef _FLOAT_H
#define _FLOAT_H

#define FLT_RADIX 2
#define FLT_ROUNDS 1
#define FLT_EVAL_METHOD 0

#define FLT_MANT_DIG 24
#define FLT_DIG 6
#define FLT_DECIMAL_DIG 9
#define FLT_MIN_EXP (-125)
#define FLT_MAX_EXP 128
#define FLT_MIN_10_EXP (-37)
#define FLT_MAX_10_EXP 38
#define FLT_HAS_SUBNORM 1
#define FLT_EPSILON 0x1p-23F
#define FLT_TRUE_MIN 0x1p-149F
#define FLT_MIN 0x1p-126F
#define FLT_MAX 0x1.fffffep127F

#define DBL_MANT_DIG 53
#define DBL_DIG 15
#define DBL_DECIMAL_DIG 17
#define DBL_MIN_EXP (-1021)
#define DBL_MAX_EXP 1024
#define DBL_MIN_10_EXP (-307)
#define DBL_MAX_10_EXP 308
#define DBL_HAS_SUBNORM 1
#define DBL_EPSILON 0x1p-52
#define DBL_TRUE_MIN 0x1p-1074
#define DBL_MIN 0x1p-1022
#define DBL_MAX 0x1.fffffffffffffp1023

#if __SIZEOF_LONG_DOUBLE__ == 8
#define __LONG_DOUBLE(property) DBL##property
#define __LONG_DOUBLE_VALUE(property) ((long double)DBL##property)
#else
#define __LONG_DOUBLE(property) __LDBL##property##__
#define __LONG_DOUBLE_VALUE(property) __LDBL##property##__
#define __LDBL_TRUE_MIN__ __LDBL_DENORM_MIN__
#endif

#define LDBL_MANT_DIG __LONG_DOUBLE(_MANT_DIG)
#define LDBL_DIG __LONG_DOUBLE(_DIG)
#define LDBL_DECIMAL_DIG __LONG_DOUBLE(_DECIMAL_DIG)
#define LDBL_MIN_EXP __LONG_DOUBLE(_MIN_EXP)
#define LDBL_MAX_EXP __LONG_DOUBLE(_MAX_EXP)
#define LDBL_MIN_10_EXP __LONG_DOUBLE(_MIN_10_EXP)
#define LDBL_MAX_10_EXP __LONG_DOUBLE(_MAX_10_EXP)
#define LDBL_HAS_SUBNORM 1
#define LDBL_EPSILON __LONG_DOUBLE_VALUE(_EPSILON)
#define LDBL_TRUE_MIN __LONG_DOUBLE_VALUE(_TRUE_MIN)
#define LDBL_MIN __LONG_DOUBLE_VALUE(_MIN)
#define LDBL_MAX __LONG_DOUBLE_VALUE(_MAX)
#define DECIMAL_DIG LDBL_DECIMAL_DIG

#endif
