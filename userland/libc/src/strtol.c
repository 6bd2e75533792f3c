// Integers from text.
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>

#define MAX_BASE 36

static int digit_value(int c) { return isdigit(c) ? c - '0' : isalpha(c) ? tolower(c) - 'a' + 10 : MAX_BASE; }

// `largest` is the result type's. A number beyond the type's range gives the nearest end of it.
static uint64_t parse(const char *text, char **end, int base, uint64_t largest, bool is_signed) {
    if (end) *end = (char *)text;
    if (base < 0 || base == 1 || base > MAX_BASE) {
        errno = EINVAL;
        return 0;
    }
    while (isspace(*text)) text++;
    bool negative = *text == '-';
    if (negative || *text == '+') text++;
    if ((base == 0 || base == 16) && text[0] == '0' && tolower(text[1]) == 'x' && isxdigit(text[2])) {
        text += 2;
        base = 16;
    }
    if (base == 0) base = *text == '0' ? 8 : 10;
    if (is_signed && negative) largest++;

    uint64_t value = 0;
    bool too_large = false;
    for (int digit; (digit = digit_value(*text)) < base; text++) {
        // The first test spares small numbers a 64-bit division.
        if (value > INT_MAX / MAX_BASE - 1 && value > (largest - digit) / base) too_large = true;
        else value = value * base + digit;
        if (end) *end = (char *)text + 1;
    }
    if (!too_large) return negative ? -value : value;
    errno = ERANGE;
    return largest;
}

long strtol(const char *text, char **end, int base) { return parse(text, end, base, LONG_MAX, true); }
long long strtoll(const char *text, char **end, int base) { return parse(text, end, base, LLONG_MAX, true); }
unsigned long strtoul(const char *text, char **end, int base) { return parse(text, end, base, ULONG_MAX, false); }
unsigned long long strtoull(const char *text, char **end, int base) {
    return parse(text, end, base, ULLONG_MAX, false);
}
intmax_t strtoimax(const char *text, char **end, int base) { return strtoll(text, end, base); }
uintmax_t strtoumax(const char *text, char **end, int base) { return strtoull(text, end, base); }

int atoi(const char *text) { return strtol(text, NULL, 10); }
long atol(const char *text) { return strtol(text, NULL, 10); }
long long atoll(const char *text) { return strtoll(text, NULL, 10); }
