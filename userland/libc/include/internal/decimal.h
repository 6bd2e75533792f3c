// Inside the library: decimal numbers long enough to hold any double exactly. Printing and reading a double through
// one takes integer instructions only, and rounds once.
#ifndef _INTERNAL_DECIMAL_H
#define _INTERNAL_DECIMAL_H

#include <stdbool.h>
#include <stdint.h>

// A number halfway between two doubles has at most 768 digits, so those beyond this many can only break a tie.
#define KEPT_DIGITS 780

// The number is digits * 10^scale. The least significant digit comes first, and zero has none.
struct decimal {
    int count, scale;
    char digits[KEPT_DIGITS + 12];
};

// `factor` is below 2^28.
void __multiply_and_add(struct decimal *number, uint32_t factor, uint32_t carry);
void __multiply_by_power_of_two(struct decimal *number, int exponent);
// Drops the digits below 10^place, and says if any was not zero. A tie goes to the even neighbour.
bool __round_to(struct decimal *number, int place);
// The digit that counts 10^place.
int __digit_at(const struct decimal *number, int place);

#define LEADING_PLACE(number) ((number)->count ? (number)->scale + (number)->count - 1 : 0)

#endif
