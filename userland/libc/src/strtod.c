// Decimal fractions from text, under gcc only. The sums are done in 113 bits, far more than a double keeps.
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#ifndef __PAGELAB_CC__

#define MAX_EXPONENT 9999

static long double scale(long double value, long exponent) {
    long double power = 1, square = 10;
    for (long rest = labs(exponent); rest > 0; rest /= 2, square *= square)
        if (rest % 2) power *= square;
    return value == 0 ? 0 : exponent < 0 ? value / power : value * power;
}

// Leaves `*text` alone if no number stands there.
static long double read_decimal(const char **text) {
    const char *at = *text;
    long double value = 0;
    long exponent = 0;
    int digits = 0;
    for (; isdigit(*at); digits++) value = value * 10 + (*at++ - '0');
    if (*at == '.')
        for (at++; isdigit(*at); digits++, exponent--) value = value * 10 + (*at++ - '0');
    if (digits == 0) return 0;
    if (tolower(*at) == 'e' && isdigit(at[1 + (at[1] == '+' || at[1] == '-')])) {
        char *end;
        long given = strtol(at + 1, &end, 10);
        exponent += given > MAX_EXPONENT ? MAX_EXPONENT : given < -MAX_EXPONENT ? -MAX_EXPONENT : given;
        at = end;
    }
    *text = at;
    return scale(value, exponent);
}

static int skip_word(const char **text, const char *word) {
    if (strncasecmp(*text, word, strlen(word)) != 0) return 0;
    *text += strlen(word);
    return 1;
}

long double strtold(const char *text, char **end) {
    const char *at = text;
    while (isspace(*at)) at++;
    int negative = *at == '-';
    if (negative || *at == '+') at++;
    const char *start = at;
    long double value = skip_word(&at, "infinity") || skip_word(&at, "inf") ? __builtin_infl()
                        : skip_word(&at, "nan")                             ? __builtin_nanl("")
                                                                            : read_decimal(&at);
    if (end) *end = (char *)(at == start ? text : at);
    return negative && at != start ? -value : value;
}

double strtod(const char *text, char **end) {
    long double exact = strtold(text, end);
    double rounded = exact;
    if (rounded != exact && (rounded == 0 || __builtin_isinf(rounded))) errno = ERANGE;
    return rounded;
}

float strtof(const char *text, char **end) { return strtold(text, end); }
double atof(const char *text) { return strtod(text, NULL); }

#endif
