// Arithmetic on long decimal numbers.
#include <internal/decimal.h>

int __digit_at(const struct decimal *number, int place) {
    int index = place - number->scale;
    return index >= 0 && index < number->count ? number->digits[index] : 0;
}

// Says if any was not zero.
static bool drop_digits(struct decimal *number, int dropped) {
    bool lost = false;
    for (int i = 0; i < number->count; i++) {
        if (i < dropped) lost |= number->digits[i] != 0;
        else number->digits[i - dropped] = number->digits[i];
    }
    number->count = number->count > dropped ? number->count - dropped : 0;
    number->scale += dropped;
    return lost;
}

void __multiply_and_add(struct decimal *number, uint32_t factor, uint32_t carry) {
    for (int i = 0; i < number->count; i++, carry /= 10) {
        carry += number->digits[i] * factor;
        number->digits[i] = carry % 10;
    }
    for (; carry > 0; carry /= 10) number->digits[number->count++] = carry % 10;
    // An odd last digit records that something was lost.
    if (number->count > KEPT_DIGITS && drop_digits(number, number->count - KEPT_DIGITS)) number->digits[0] |= 1;
}

// Halving is multiplying by five and moving the point.
void __multiply_by_power_of_two(struct decimal *number, int exponent) {
    if (exponent < 0) number->scale += exponent;
    for (int left = exponent < 0 ? -exponent : exponent; left > 0;) {
        uint32_t factor = 1;
        for (; left > 0 && factor < 1 << 25; left--) factor *= exponent < 0 ? 5 : 2;
        __multiply_and_add(number, factor, 0);
    }
}

bool __round_to(struct decimal *number, int place) {
    if (place <= number->scale) return false;
    bool is_odd = __digit_at(number, place) % 2;
    int next = __digit_at(number, place - 1);
    bool has_more = drop_digits(number, place - 1 - number->scale);
    drop_digits(number, 1);
    __multiply_and_add(number, 1, next + (is_odd || has_more) > 5);
    return next != 0 || has_more;
}
