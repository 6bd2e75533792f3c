// printf's %f, %e and %g, under gcc only. A double is an integer times a power of two, so its decimal digits can be
// worked out exactly and then rounded once.
#include <internal/format.h>
#include <stdint.h>

#ifndef __PAGELAB_CC__

#define MAX_DIGITS 770

// The number is digits * 10^scale. The least significant digit comes first, and zero has none.
struct decimal {
    char digits[MAX_DIGITS];
    int count, scale;
};

static void multiply_and_add(struct decimal *number, uint32_t factor, uint32_t carry) {
    for (int i = 0; i < number->count; i++, carry /= 10) {
        carry += number->digits[i] * factor;
        number->digits[i] = carry % 10;
    }
    for (; carry > 0; carry /= 10) number->digits[number->count++] = carry % 10;
}

static void expand(struct decimal *number, uint64_t mantissa, int exponent) {
    number->count = 0;
    for (int shift = 48; shift >= 0; shift -= 16) multiply_and_add(number, 1 << 16, (mantissa >> shift) & 0xffff);
    // Halving is multiplying by five and moving the point.
    number->scale = exponent < 0 ? exponent : 0;
    for (int left = exponent < 0 ? -exponent : exponent; left > 0;) {
        uint32_t factor = 1;
        for (; left > 0 && factor < 1 << 25; left--) factor *= exponent < 0 ? 5 : 2;
        multiply_and_add(number, factor, 0);
    }
}

// The digit that counts 10^place.
static int digit_at(const struct decimal *number, int place) {
    int index = place - number->scale;
    return index >= 0 && index < number->count ? number->digits[index] : 0;
}

static int leading_place(const struct decimal *number) { return number->count ? number->scale + number->count - 1 : 0; }

// Drops the digits below 10^place. A tie goes to the even neighbour.
static void round_to(struct decimal *number, int place) {
    int dropped = place - number->scale;
    if (dropped <= 0) return;
    bool breaks_tie = digit_at(number, place) % 2;
    for (int lower = number->scale; lower < place - 1; lower++) breaks_tie |= digit_at(number, lower) != 0;
    bool up = digit_at(number, place - 1) + breaks_tie > 5;
    number->count = number->count > dropped ? number->count - dropped : 0;
    for (int i = 0; i < number->count; i++) number->digits[i] = number->digits[i + dropped];
    number->scale = place;
    multiply_and_add(number, 1, up);
}

static void emit_digits(struct sink *sink, const struct decimal *number, int from, int to) {
    for (int place = from; place >= to; place--) __emit_repeated(sink, '0' + digit_at(number, place), 1);
}

static void format_decimal(struct sink *sink, const struct conversion *how, const char *sign, struct decimal *number) {
    char style = how->letter | 0x20;
    int decimals = how->precision < 0 ? 6 : how->precision;
    if (style == 'g' && decimals > 0) decimals--;
    round_to(number, (style == 'f' ? 0 : leading_place(number)) - decimals);

    int leading = leading_place(number);
    bool scientific = style == 'e' || (style == 'g' && (leading < -4 || leading > decimals));
    int units = scientific ? leading : 0, first = leading > units ? leading : units;
    if (style == 'g' && !scientific) decimals -= leading;
    if (style == 'g' && !how->alternate)
        while (decimals > 0 && digit_at(number, units - decimals) == 0) decimals--;

    char suffix[5], *end = suffix;
    if (scientific) {
        int size = leading < 0 ? -leading : leading;
        *end++ = how->letter == style ? 'e' : 'E';
        *end++ = leading < 0 ? '-' : '+';
        if (size >= 100) *end++ = '0' + size / 100;
        *end++ = '0' + size / 10 % 10;
        *end++ = '0' + size % 10;
    }
    bool has_point = decimals > 0 || how->alternate;
    int spaces = __begin_field(sink, how, sign, first - units + 1 + has_point + decimals + (end - suffix));
    emit_digits(sink, number, first, units);
    __emit(sink, ".", has_point);
    emit_digits(sink, number, units - 1, units - decimals);
    __emit(sink, suffix, end - suffix);
    __emit_repeated(sink, ' ', spaces);
}

void __format_double(struct sink *sink, struct conversion *how, double value) {
    union {
        double value;
        uint64_t bits;
    } parts = {value};
    const char *sign = parts.bits >> 63 ? "-" : how->sign;
    int exponent = (parts.bits >> 52) & 0x7ff;
    uint64_t fraction = parts.bits & ((1ULL << 52) - 1);

    if (exponent == 0x7ff) {
        how->zeros = false;
        int spaces = __begin_field(sink, how, sign, 3);
        __emit(sink, how->letter < 'a' ? (fraction ? "NAN" : "INF") : fraction ? "nan" : "inf", 3);
        __emit_repeated(sink, ' ', spaces);
        return;
    }
    struct decimal number;
    if (exponent == 0) expand(&number, fraction, -1074);
    else expand(&number, fraction | 1ULL << 52, exponent - 1075);
    format_decimal(sink, how, sign, &number);
}

#endif
