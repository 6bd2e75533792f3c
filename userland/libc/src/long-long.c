// The 64-bit operations that RV32 has no instruction for. Compilers call them by these names, so nothing here may
// divide or shift a 64-bit number.
#include <stdint.h>

typedef union {
    uint64_t whole;
    struct {
        uint32_t low, high;
    } half;
} wide;

uint64_t __ashldi3(uint64_t value, int count) {
    wide x = {value};
    if (count >= 32) {
        x.half.high = x.half.low << (count - 32);
        x.half.low = 0;
    } else if (count > 0) {
        x.half.high = x.half.high << count | x.half.low >> (32 - count);
        x.half.low <<= count;
    }
    return x.whole;
}

uint64_t __lshrdi3(uint64_t value, int count) {
    wide x = {value};
    if (count >= 32) {
        x.half.low = x.half.high >> (count - 32);
        x.half.high = 0;
    } else if (count > 0) {
        x.half.low = x.half.low >> count | x.half.high << (32 - count);
        x.half.high >>= count;
    }
    return x.whole;
}

int64_t __ashrdi3(int64_t value, int count) { return value < 0 ? ~__lshrdi3(~value, count) : __lshrdi3(value, count); }

uint64_t __udivdi3(uint64_t dividend, uint64_t divisor) {
    wide top = {dividend}, bottom = {divisor};
    if (top.half.high == 0 && bottom.half.high == 0) return top.half.low / bottom.half.low;

    // A divisor of 16 bits allows short division, with digits of 16 bits.
    if (divisor <= 0xffff) {
        uint32_t small = bottom.half.low;
        uint32_t middle = top.half.high % small << 16 | top.half.low >> 16;
        uint32_t last = middle % small << 16 | (top.half.low & 0xffff);
        top.half.high /= small;
        top.half.low = middle / small << 16 | last / small;
        return top.whole;
    }

    // Long division: the dividend's bits move, one at a time, into the remainder.
    uint64_t quotient = 0, remainder = 0;
    for (int bit = 0; bit < 64; bit++) {
        remainder += remainder + ((int64_t)dividend < 0);
        dividend += dividend;
        quotient += quotient;
        if (remainder >= divisor) {
            remainder -= divisor;
            quotient++;
        }
    }
    return quotient;
}

static uint64_t magnitude(int64_t value) { return value < 0 ? -(uint64_t)value : (uint64_t)value; }

int64_t __divdi3(int64_t dividend, int64_t divisor) {
    uint64_t quotient = __udivdi3(magnitude(dividend), magnitude(divisor));
    return (dividend < 0) != (divisor < 0) ? -quotient : quotient;
}

uint64_t __umoddi3(uint64_t dividend, uint64_t divisor) { return dividend - __udivdi3(dividend, divisor) * divisor; }
int64_t __moddi3(int64_t dividend, int64_t divisor) { return dividend - (uint64_t)__divdi3(dividend, divisor) * divisor; }
