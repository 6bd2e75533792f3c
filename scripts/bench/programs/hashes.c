/* hashes [rounds]: a hash in the style of SHA-256 with all 64 steps written out. Thousands of instructions, no branch. */
#include "guest.h"

#define ROTATE(x, by) ((x) >> (by) | (x) << (32 - (by)))
#define MIX(x, a, b, c) (ROTATE(x, a) ^ ROTATE(x, b) ^ ROTATE(x, c))
#define W(i) words[(i) & 15]
#define STEP(a, b, c, d, e, f, g, h, i)                                                    \
  if (i >= 16) W(i) += MIX(W(i + 14), 17, 19, 10) + W(i + 9) + MIX(W(i + 1), 7, 18, 3);    \
  h += MIX(e, 6, 11, 25) + (g ^ (e & (f ^ g))) + constants[i] + W(i);                      \
  d += h, h += MIX(a, 2, 13, 22) + ((a & b) ^ (c & (a ^ b)));
#define EIGHT(i)                                                                           \
  STEP(a, b, c, d, e, f, g, h, i) STEP(h, a, b, c, d, e, f, g, i + 1)                      \
  STEP(g, h, a, b, c, d, e, f, i + 2) STEP(f, g, h, a, b, c, d, e, i + 3)                  \
  STEP(e, f, g, h, a, b, c, d, i + 4) STEP(d, e, f, g, h, a, b, c, i + 5)                  \
  STEP(c, d, e, f, g, h, a, b, i + 6) STEP(b, c, d, e, f, g, h, a, i + 7)

static u32 constants[64], state[8], words[16];

__attribute__((noipa)) static void absorb(u32 *state, u32 *words, const u32 *constants) {
  u32 a = state[0], b = state[1], c = state[2], d = state[3], e = state[4], f = state[5], g = state[6], h = state[7];
  EIGHT(0) EIGHT(8) EIGHT(16) EIGHT(24) EIGHT(32) EIGHT(40) EIGHT(48) EIGHT(56)
  state[0] += a, state[1] += b, state[2] += c, state[3] += d, state[4] += e, state[5] += f, state[6] += g, state[7] += h;
}

int main(int argc, char **argv) {
  u32 seed = 2;
  for (int i = 0; i < 64; i++) constants[i] = next_random(&seed);
  for (u32 round = argument(argc, argv, 1, 10); round > 0; round--) {
    for (int i = 0; i < 16; i++) words[i] = round + i;
    absorb(state, words, constants);
  }
  report("hashes", checksum(state, 8));
  return 0;
}
