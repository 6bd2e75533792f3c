// Floating numbers from text, decimal or hexadecimal, rounded to the nearest.
#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <internal/decimal.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define FARTHEST_EXPONENT 10000000

// What was read is digits * 2^twos.
struct reading {
    struct decimal digits;
    int twos;
};

static int digit_value(int c) { return isdigit(c) ? c - '0' : isxdigit(c) ? tolower(c) - 'a' + 10 : 16; }

static const char *read_exponent(const char *text, char letter, int *exponent) {
    if (tolower(*text) != letter || !isdigit(text[1 + (text[1] == '+' || text[1] == '-')])) return text;
    int sign = *++text == '-' ? -1 : 1, size = 0;
    for (text += !isdigit(*text); isdigit(*text); text++)
        if (size < FARTHEST_EXPONENT) size = 10 * size + *text - '0';
    *exponent += sign * size;
    return text;
}

// Returns where the number ends, or null if there is none.
static const char *read_number(const char *text, int base, struct reading *number) {
    struct decimal *digits = &number->digits;
    int *exponent = base == 10 ? &digits->scale : &number->twos, per_digit = base == 10 ? 1 : 4;
    bool has_digits = false, has_point = false, lost = false;
    digits->count = digits->scale = number->twos = 0;
    for (int digit; (digit = digit_value(*text)) < base || (*text == '.' && !has_point); text++) {
        if (*text == '.') {
            has_point = true;
            continue;
        }
        has_digits = true;
        if (has_point) *exponent -= per_digit;
        if (digits->count < KEPT_DIGITS - 2) {
            __multiply_and_add(digits, base, digit);
        } else {
            lost |= digit != 0;
            *exponent += per_digit;
        }
    }
    digits->digits[0] |= lost;
    return has_digits ? read_exponent(text, base == 10 ? 'e' : 'p', exponent) : NULL;
}

// `precision` and `max_exponent` describe the type, as in float.h.
static long double nearest(struct reading *number, int precision, int max_exponent) {
    struct decimal *digits = &number->digits;
    if (digits->count == 0) return 0;
    int least_twos = 3 - max_exponent - precision, roughly = 3 * LEADING_PLACE(digits) + number->twos;
    if (abs(roughly) > max_exponent + KEPT_DIGITS) {
        errno = ERANGE;
        return roughly > 0 ? HUGE_VALL : 0;
    }

    // Bring the digits between 1 and 2, and then as many bits as the type keeps before the point.
    for (int place; (place = LEADING_PLACE(digits)) != 0 || __digit_at(digits, 0) > 1;) {
        int step = place == 0 ? -1 : place == -1 ? 1 : -3 * (place + (place < 0));
        __multiply_by_power_of_two(digits, step);
        number->twos -= step;
    }
    int twos = number->twos - (precision - 1);
    bool is_tiny = twos < least_twos;
    if (is_tiny) twos = least_twos;
    __multiply_by_power_of_two(digits, number->twos - twos);
    if (__round_to(digits, 0) && is_tiny) errno = ERANGE;

    long double value = 0;
    for (int place = LEADING_PLACE(digits); place >= 0; place--) value = 10 * value + __digit_at(digits, place);
    for (; twos > 0; twos--) value *= 2;
    for (; twos < 0; twos++) value *= 0.5;
    if (isinf(precision == FLT_MANT_DIG ? (float)value : precision == DBL_MANT_DIG ? (double)value : value)) errno = ERANGE;
    return value;
}

static const char *after_word(const char *text, const char *word) {
    return strncasecmp(text, word, strlen(word)) == 0 ? text + strlen(word) : NULL;
}

// A NaN may have a remark in parentheses.
static const char *after_remark(const char *text) {
    if (*text != '(') return text;
    const char *end = text + 1;
    while (isalnum(*end) || *end == '_') end++;
    return *end == ')' ? end + 1 : text;
}

static long double parse(const char *text, char **end, int precision, int max_exponent) {
    const char *start = text, *after;
    while (isspace(*start)) start++;
    bool negative = *start == '-';
    if (negative || *start == '+') start++;

    struct reading number;
    long double value = 0;
    if ((after = after_word(start, "infinity")) || (after = after_word(start, "inf"))) {
        value = INFINITY;
    } else if ((after = after_word(start, "nan"))) {
        value = NAN;
        after = after_remark(after);
    } else if ((after_word(start, "0x") && (after = read_number(start + 2, 16, &number))) ||
               (after = read_number(start, 10, &number))) {
        value = nearest(&number, precision, max_exponent);
    }
    if (end) *end = (char *)(after ? after : text);
    return negative && after ? -value : value;
}

long double strtold(const char *text, char **end) { return parse(text, end, LDBL_MANT_DIG, LDBL_MAX_EXP); }
double strtod(const char *text, char **end) { return parse(text, end, DBL_MANT_DIG, DBL_MAX_EXP); }
double atof(const char *text) { return strtod(text, NULL); }

float strtof(const char *text, char **end) {
    double value = parse(text, end, FLT_MANT_DIG, FLT_MAX_EXP);
    // Converting a NaN would lose its sign.
    return isnan(value) && signbit(value) ? -NAN : (float)value;
}
