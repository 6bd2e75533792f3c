// printf's %f, %e, %g and %a. A double is an integer times a power of two, so its digits can be worked out exactly.
#include <internal/decimal.h>
#include <internal/format.h>

#define FRACTION_DIGITS 13 // in hexadecimal
#define SUFFIX_SIZE 6

static char in_case(const struct conversion *how, char letter) { return letter >= 'a' && how->letter < 'a' ? letter - 32 : letter; }

// Writes the likes of e+07, backwards from `end`, and returns where it starts.
static char *spell_exponent(char *end, char letter, int exponent, int least_digits) {
    for (int rest = exponent < 0 ? -exponent : exponent; rest > 0 || least_digits > 0; rest /= 10, least_digits--)
        *--end = '0' + rest % 10;
    *--end = exponent < 0 ? '-' : '+';
    *--end = letter;
    return end;
}

static void emit_digits(struct sink *sink, const struct decimal *number, int from, int to) {
    for (int place = from; place >= to; place--) __emit_repeated(sink, '0' + __digit_at(number, place), 1);
}

static void format_decimal(struct sink *sink, const struct conversion *how, uint64_t mantissa, int exponent) {
    struct decimal number;
    number.count = number.scale = 0;
    for (int shift = 48; shift >= 0; shift -= 16) __multiply_and_add(&number, 1 << 16, (mantissa >> shift) & 0xffff);
    if (mantissa) __multiply_by_power_of_two(&number, exponent - 52);

    char style = how->letter | 0x20;
    int decimals = how->precision < 0 ? 6 : how->precision;
    if (style == 'g' && decimals > 0) decimals--;
    __round_to(&number, (style == 'f' ? 0 : LEADING_PLACE(&number)) - decimals);

    int leading = LEADING_PLACE(&number);
    bool scientific = style == 'e' || (style == 'g' && (leading < -4 || leading > decimals));
    int units = scientific ? leading : 0, first = leading > units ? leading : units;
    if (style == 'g' && !scientific) decimals -= leading;
    if (style == 'g' && !how->alternate)
        while (decimals > 0 && __digit_at(&number, units - decimals) == 0) decimals--;

    char room[SUFFIX_SIZE], *end = room + SUFFIX_SIZE;
    char *suffix = scientific ? spell_exponent(end, in_case(how, 'e'), leading, 2) : end;
    bool has_point = decimals > 0 || how->alternate;
    int spaces = __begin_field(sink, how, how->sign, first - units + 1 + has_point + decimals + (end - suffix));
    emit_digits(sink, &number, first, units);
    __emit(sink, ".", has_point);
    emit_digits(sink, &number, units - 1, units - decimals);
    __emit(sink, suffix, end - suffix);
    __emit_repeated(sink, ' ', spaces);
}

static void format_hexadecimal(struct sink *sink, const struct conversion *how, uint64_t mantissa, int exponent) {
    if (mantissa == 0) exponent = 0;
    int decimals = how->precision;
    if (decimals < 0) {
        for (uint64_t rest = mantissa << 12; rest; rest <<= 4) decimals++;
        decimals++;
    } else if (decimals < FRACTION_DIGITS) {
        int dropped = 4 * (FRACTION_DIGITS - decimals);
        mantissa += (1ULL << (dropped - 1)) - 1 + (mantissa >> dropped & 1);
    }
    char prefix[] = {*how->sign, '0', in_case(how, 'x'), '\0'}, room[SUFFIX_SIZE], *end = room + SUFFIX_SIZE;
    char *suffix = spell_exponent(end, in_case(how, 'p'), exponent, 1);
    bool has_point = decimals > 0 || how->alternate;
    int spaces = __begin_field(sink, how, prefix + !*prefix, 1 + has_point + decimals + (end - suffix));
    for (int place = 0; place <= decimals; place++, mantissa <<= 4) {
        __emit_repeated(sink, in_case(how, "0123456789abcdef"[mantissa >> 52 & 15]), 1);
        __emit(sink, ".", place == 0 && has_point);
    }
    __emit(sink, suffix, end - suffix);
    __emit_repeated(sink, ' ', spaces);
}

static uint64_t next_bits(const struct conversion *how, va_list *arguments) {
#if __SIZEOF_LONG_DOUBLE__ > 8
    if (how->bytes == 8) return ((union { double value; uint64_t bits; }){va_arg(*arguments, long double)}).bits;
#endif
    // An unnamed double is passed just as a 64-bit integer is.
    return va_arg(*arguments, uint64_t);
}

void __format_double(struct sink *sink, struct conversion *how, va_list *arguments) {
    uint64_t bits = next_bits(how, arguments), fraction = bits << 12 >> 12;
    int exponent = bits >> 52 & 0x7ff;
    if (bits >> 63) how->sign = "-";
    if (exponent == 0x7ff) {
        how->zeros = false;
        int spaces = __begin_field(sink, how, how->sign, 3);
        __emit(sink, how->letter < 'a' ? (fraction ? "NAN" : "INF") : fraction ? "nan" : "inf", 3);
        __emit_repeated(sink, ' ', spaces);
        return;
    }
    uint64_t mantissa = exponent ? fraction | 1ULL << 52 : fraction;
    ((how->letter | 0x20) == 'a' ? format_hexadecimal : format_decimal)(sink, how, mantissa, exponent ? exponent - 1023 : -1022);
}
