/* large-code [rounds]: 256 different functions, all equally hot, called through a table. */
#include "guest.h"

static u32 state[64];

#define STEP(n, k)                                     \
  x += state[(n * 7 + k) & 63] ^ (x >> (n + k) % 13);  \
  if (x & 1u << (n + k) % 29) x = x * (2 * n + 3) + k; \
  else state[(n + 5 * k) & 63] += x;
#define DEFINE(n)                                              \
  static u32 function_##n(u32 x) {                             \
    for (u32 i = x & 7; i < 8; i++) { STEP(n, 1) STEP(n, 2) }  \
    STEP(n, 3)                                                 \
    return x;                                                  \
  }
#define NAME(n) function_##n,
#define FOUR(F, n) F(n##0) F(n##1) F(n##2) F(n##3)
#define SIXTEEN(F, n) FOUR(F, n##0) FOUR(F, n##1) FOUR(F, n##2) FOUR(F, n##3)
#define SIXTY_FOUR(F, n) SIXTEEN(F, n##0) SIXTEEN(F, n##1) SIXTEEN(F, n##2) SIXTEEN(F, n##3)
#define ALL(F) SIXTY_FOUR(F, 1) SIXTY_FOUR(F, 2) SIXTY_FOUR(F, 3) SIXTY_FOUR(F, 4)

ALL(DEFINE)
static u32 (*const functions[])(u32) = {ALL(NAME)};

int main(int argc, char **argv) {
  u32 seed = 6, x = 1;
  for (u32 round = argument(argc, argv, 1, 10); round > 0; round--)
    for (u32 i = 0; i < 1000; i++) x = functions[next_random(&seed) & 255](x + i);
  report("large-code", x ^ checksum(state, 64));
  return 0;
}
