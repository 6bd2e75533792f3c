// Arithmetic on pairs of doubles.
#include <internal/math.h>

pair __sum(double a, double b) {
    double sum = a + b;
    return (pair){sum, SUM_ERROR(a, b, sum)};
}

pair __add(pair a, pair b) {
    double x = a.high, y = b.high, sum = x + y;
    return __sum(sum, SUM_ERROR(x, y, sum) + (a.low + b.low));
}

pair __subtract(pair a, pair b) { return __add(a, (pair){-b.high, -b.low}); }

pair __multiply(pair a, pair b) {
    double x = a.high, y = b.high, product = x * y;
    return __sum(product, PRODUCT_ERROR(x, y, product) + (x * b.low + a.low * y));
}

pair __divide(pair a, pair b) {
    double y = b.high, quotient = a.high / y, product = quotient * y;
    return __sum(quotient, (a.high - product - PRODUCT_ERROR(quotient, y, product) + a.low - quotient * b.low) / y);
}

pair __root(pair x) {
    double root = sqrt(x.high), square = root * root;
    if (root == 0) return x;
    return __sum(root, (x.high - square - PRODUCT_ERROR(root, root, square) + x.low) / (2 * root));
}
