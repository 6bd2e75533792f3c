/* matrix-product [rounds]: products of two matrices of doubles, and of two of floats. */
#include "guest.h"

enum { SIDE = 100 };

#define DEFINE(type)                                                                \
  static u32 multiply_##type(u32 *seed) {                                           \
    static type a[SIDE][SIDE], b[SIDE][SIDE], product[SIDE][SIDE];                  \
    for (int i = 0; i < SIDE; i++)                                                  \
      for (int j = 0; j < SIDE; j++) {                                              \
        a[i][j] = (type)next_random(seed) / 3000000019u;                            \
        b[i][j] = (type)next_random(seed) / 2000000011u - 1;                        \
      }                                                                             \
    for (int i = 0; i < SIDE; i++)                                                  \
      for (int j = 0; j < SIDE; j++) {                                              \
        type sum = 0;                                                               \
        for (int k = 0; k < SIDE; k++) sum += a[i][k] * b[k][j];                    \
        product[i][j] = sum;                                                        \
      }                                                                             \
    __asm__ volatile("" : : "r"(product) : "memory");                               \
    return checksum((u32 *)product, sizeof product / 4);                            \
  }

DEFINE(double)
DEFINE(float)

int main(int argc, char **argv) {
  u32 seed = 7, sum = 0;
  for (u32 round = argument(argc, argv, 1, 10); round > 0; round--)
    sum = sum * 31 + multiply_double(&seed) + multiply_float(&seed);
  report("matrix-product", sum);
  return 0;
}
