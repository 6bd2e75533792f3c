// Floating point, in the language and in the library. It prints the same on any system with IEEE 754 and glibc.
#include <errno.h>
#include <float.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Works an expression out as a constant and again at run time, where V hides each operand from the compiler.
#define BOTH(format, expression) printf(format " " format "\n", expression(SAME), expression(HIDDEN))
#define SAME(x) (x)
#define HIDDEN(x) (*(volatile __typeof__(x) *)&(__typeof__(x)){x})

static void constants(void) {
    static const double doubles[] = {0.1, 1e23, 5e-324, 2.2250738585072011e-308, 0x1.fffffffffffff8p0, .5, 5., 0x.8p1,
                                     9007199254740993.0, 1.00000000000000011102230246251565404236316680908203126, 010.5, -0.0};
    static const float floats[] = {0.1f, 1.00000005960464477539062500001f, 16777217, 0x1p-150f * 1, 1e-45f, 1.0 / 3};
    for (size_t i = 0; i < sizeof doubles / sizeof *doubles; i++) printf("%a\n", doubles[i]);
    for (size_t i = 0; i < sizeof floats / sizeof *floats; i++) printf("%a\n", floats[i]);
    printf("%zu %zu %zu %d\n", sizeof 1.f, sizeof(1.f + 1LL), sizeof(1.f + 1.), _Generic(1.L + 1., long double: 1, default: 0));
    printf("%a %a %a %a\n", DBL_MAX, DBL_EPSILON, FLT_MIN, FLT_MAX);
}

static void arithmetic(void) {
#define SUM(V) V(0.1) + V(0.2) * V(3) - V(1.f) / V(3)
#define SINGLE(V) V(16777216.f) + V(1) + V(1)
#define ZERO(V) -V(0.0)
#define ORDER(V) (V(NAN) < 1) + 2 * (V(NAN) >= 1) + 4 * (V(NAN) != NAN) + 8 * !V(NAN) + 16 * !V(-0.0) + 32 * (V(2.) > 1.5f)
#define TRUTH(V) (V(0.25) && V(1e-300)) + 2 * (V(-0.0) || 0) + 4 * (_Bool)V(0.5f) + (V(0.5) ? 8 : 0) + ((int)V(0.5) ? 16 : 0)
#define NARROW(V) (signed char)V(-100.9) + (unsigned char)V(200.9) + (short)V(-30000.5f) + (unsigned short)V(65535.9)
#define UNSIGNED(V) (unsigned)V(4e9) + (unsigned)V(-0.5)
#define FROM_UNSIGNED(V) V(4000000001u) + 0.5 + (float)V(0xffffffffu) + V((unsigned char)200) + V((signed char)-3)
#define WIDE(V) (long long)V(-123456789012345.9) + (long long)V(-0x1p63) / 2 + (long long)V(3e10f)
#define WIDE_UNSIGNED(V) (unsigned long long)V(1.8e19) + (unsigned long long)V(4294967295.5)
#define FROM_WIDE(V) (double)V(-9007199254740993LL) + (double)V(18446744073709549569ULL)
#define ROUNDED_ONCE(V) (float)V(0x4000004000000001LL) * 1. - (float)V(-0x4000004000000001LL) + (float)V(0x8000008000000001ULL)
    BOTH("%a", SUM), BOTH("%a", SINGLE), BOTH("%g", ZERO), BOTH("%d", ORDER), BOTH("%d", TRUTH), BOTH("%d", NARROW);
    BOTH("%u", UNSIGNED), BOTH("%f", FROM_UNSIGNED), BOTH("%lld", WIDE), BOTH("%llu", WIDE_UNSIGNED);
    BOTH("%a", FROM_WIDE), BOTH("%a", ROUNDED_ONCE);

    int whole = 7;
    float part = 0.5f;
    struct { unsigned bits : 4; } field = {3.9};
    whole *= 1.5, whole -= part, field.bits += 2.5, part++, part /= 4;
    printf("%d %g %d %g\n", whole, part, field.bits, whole > 5 ? 1 : 2.5);
    for (double left = 1; left; left -= 0.25) whole++;
    printf("%d\n", whole);
}

struct mixed { char tag; double value; float small; };
struct two { float x, y; };
struct one { double x; };

static struct two many(int a, double b, float c, double d, struct one e, double f, float g, struct mixed h, double i) {
    return (struct two){a + b + c + d, e.x * f - g + h.value / h.small + i};
}

static double total(int count, ...) {
    va_list list;
    va_start(list, count);
    double sum = 0;
    while (count--) sum += va_arg(list, int), sum *= va_arg(list, double);
    sum += va_arg(list, long double);
    va_end(list);
    return sum;
}

static double twice(double x) { return 2 * x; }

// More values than there are registers, all of which outlive calls.
static double crowded(double x) {
#define EIGHT(F, p) F(p##0) F(p##1) F(p##2) F(p##3) F(p##4) F(p##5) F(p##6) F(p##7)
#define ALL(F) EIGHT(F, a) EIGHT(F, b) EIGHT(F, c) EIGHT(F, d)
#define DECLARE(name) double name = x += 1.25;
#define STIR(name) name = name * 0.5 + x, x = name - 1;
#define ADD(name) +name
    volatile char far[5000];
    ALL(DECLARE)
    for (int round = 0; round < 2; round++) {
        for (far[4999] = 0; far[4999] < 2; far[4999]++) { ALL(STIR) }
        x = twice(x);
    }
    return ALL(ADD);
}

static void calls(void) {
    struct two result = many(1, 2.5, 3.25, 4, (struct one){5}, 6.5, 7, (struct mixed){'x', 9, 2}, 0.125);
    printf("%g %g %zu\n", result.x, result.y, sizeof(struct mixed));
    printf("%g %a\n", total(4, 1, 2.5f, 3, 0.5, 5, 2., 7, 1.5, 0.25L), crowded(1));
    static jmp_buf back;
    double kept = twice(0.75);
    if (!setjmp(back)) longjmp(back, twice(8));
    printf("%g\n", kept);
}

static void printing(void) {
    static const char *formats[] = {"%f", "%.0f", "%#.0f", "%+012.3f", "%-12.1e|", "%E", "% g", "%#g", "%.0g", "%.17G", "%a", "%.1a", "%#.0A", "%+020.14a"};
    static const double values[] = {0, 0.5, 2.5, -1.005, 9.9999996, 1e-5, 123456.5, 1e22, 0x1.8p-1070, 0x1.f8p0, -INFINITY, NAN};
    for (size_t i = 0; i < sizeof values / sizeof *values; i++) {
        for (size_t j = 0; j < sizeof formats / sizeof *formats; j++) printf(formats[j], values[i]), putchar(' ');
        putchar('\n');
    }
    printf("%f %.60f %*.*Lf %lf %f\n", DBL_MAX, 0.1, 8, 2, 1.5L, 2., -NAN);
}

static void reading(void) {
    static const char *texts[] = {" +1.5e3x", "-.5", "1e", "1e+", ".", "0x", "0x1.8p1", "0X.1P-1070", "1e400", "-1e-400", "4e-324",
                                  "2.4703282292062327e-324", "2.4703282292062328e-324", "1.7976931348623158e308",
                                  "1.7976931348623159e308", "9007199254740993", "1.00000005960464477539062500001", "1e39",
                                  "infinit", "-INFINITY", "NaN(a1)b", "nan(", "0e99999999999", "1e-99999999999", "00.001e3"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        char *end;
        errno = 0;
        double value = strtod(texts[i], &end);
        printf("%a [%s] %d", value, end, errno == ERANGE);
        errno = 0;
        value = strtof(texts[i], NULL);
        printf(" %a %d\n", value, errno == ERANGE);
    }
    // Exactly halfway between the two least doubles, and then a little more, far beyond the digits that are kept.
    static char text[1400];
    sprintf(text, "%.1100f", 5 * DBL_TRUE_MIN);
    for (int i = 2, rest = 0; text[i]; i++) rest = 10 * rest + text[i] - '0', text[i] = '0' + rest / 2, rest %= 2;
    printf("%a", atof(text));
    strcat(text, "00000000000000000000000000000000000000000000000001");
    printf(" %a\n", atof(text));

    float f;
    double d, e;
    long double l;
    int count = sscanf("1.25 -0x1p-2,inf 12345e1 x", "%f%lg,%Le %3lf%*f %f", &f, &d, &l, &e, &f);
    printf("%d %g %g %Lg %g\n", count, f, d, l, e);
    sprintf(text, "%f", 1e300);
    printf("%d", sscanf(text, "%lf", &d));
    printf(" %g\n", d);
    srand48(1);
    printf("%a", drand48());
    printf(" %ld\n", lrand48());
}

// A NaN's sign is the processor's choice.
static void show(double value) {
    printf(isnan(value) ? " nan" : " %.13g", value);
    printf("%s", errno == EDOM ? "(domain)" : errno == ERANGE && !(fabs(value) > 0 && isfinite(value)) ? "(range)" : "");
    errno = 0;
}

static void functions(void) {
#define NAMED(name) {#name, name}
    static const struct { const char *name; double (*function)(double); } unary[] = {
        NAMED(sqrt), NAMED(cbrt), NAMED(exp), NAMED(exp2), NAMED(expm1), NAMED(log), NAMED(log2), NAMED(log10), NAMED(log1p),
        NAMED(sin), NAMED(cos), NAMED(tan), NAMED(asin), NAMED(acos), NAMED(atan), NAMED(sinh), NAMED(cosh), NAMED(tanh),
        NAMED(asinh), NAMED(acosh), NAMED(atanh), NAMED(erf), NAMED(erfc), NAMED(tgamma), NAMED(lgamma), NAMED(floor),
        NAMED(ceil), NAMED(trunc), NAMED(round), NAMED(rint), NAMED(fabs), NAMED(logb)};
    static const struct { const char *name; double (*function)(double, double); } binary[] = {
        NAMED(pow), NAMED(atan2), NAMED(hypot), NAMED(fmod), NAMED(remainder), NAMED(fdim)};
    static const double values[] = {0, -0.0, 1, -1, -2.5, 3, 1e300, INFINITY, -INFINITY, NAN, -0.5, 1e-310, -1e300};
    errno = 0;
    for (size_t i = 0; i < sizeof unary / sizeof *unary; i++, putchar('\n')) {
        printf("%s", unary[i].name);
        for (size_t j = 0; j < sizeof values / sizeof *values; j++) show(unary[i].function(values[j]));
    }
    for (size_t i = 0; i < sizeof binary / sizeof *binary; i++) {
        for (int j = 0; j < 10; j++, putchar('\n')) {
            printf("%s %g:", binary[i].name, values[j]);
            for (int k = 0; k < 10; k++) show(binary[i].function(values[j], values[k]));
        }
    }
    int exponent, low_bits;
    double whole, parts[] = {frexp(1e-310, &exponent), modf(-3.75, &whole), remquo(29, -3, &low_bits)};
    printf("%a %d %g %g %g %d\n", parts[0], exponent, parts[1], whole, parts[2], low_bits % 8);
    printf("%a %a %a %a\n", ldexp(1.5, -1074), ldexp(0x1p-1074, 2000), nextafter(1, 0), nextafterf(-1, -2));
    printf("%a %a %g %g\n", fma(0x1.0000001p0, 0x1.0000002p0, 0x1p-200), fmaf(0x1.001p0f, 0x1.001p0f, 0x1p-100f), fmin(NAN, 2), fmax(1, 2));
    printf("%ld %lld %ld %d %a %a\n", lround(-2.5), llround(1e15 + 0.5), lrint(2.5), ilogb(1000), sqrtf(2), (double)powl(2, 10));
    printf("%d %d %d %d %d %d\n", !!isnan(HIDDEN(NAN)), isinf(HIDDEN(-INFINITY)), fpclassify(HIDDEN(1e-40f)) == FP_SUBNORMAL,
           !!isnormal(HIDDEN(1e-40)), !!signbit(HIDDEN(-0.f)), isunordered(1., HIDDEN(NAN)));
    printf("%.17g %.17g %.17g\n", pow(10, 15), log10(1000), exp2(-30));
}

int main(void) {
    constants();
    arithmetic();
    calls();
    printing();
    reading();
    functions();
}
