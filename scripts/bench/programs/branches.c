/* branches [rounds]: an interpreter of random bytecode, and Collatz sequences. */
#include "guest.h"

enum { LENGTH = 2000 };
static u8 code[LENGTH];

static u32 interpret(u32 a) {
  u32 b = 1, cells[8] = {1, 2, 3, 4, 5, 6, 7, 8};
  for (u32 pc = 0; pc < LENGTH; pc++) {
    u32 operand = code[pc] >> 4;
    switch (code[pc] & 15) {
      case 0: a += operand; break;
      case 1: a -= b; break;
      case 2: a ^= a >> (operand + 1); break;
      case 3: b = a * 5 + 1; break;
      case 4: if (a & 1) pc += operand & 3; break;
      case 5: if (a < b) pc++; break;
      case 6: cells[operand & 7] = a; break;
      case 7: a += cells[operand & 7]; break;
      case 8: a = a << 7 | a >> 25; break;
      case 9: if ((int)a < 0) a = -a; break;
      case 10: b ^= cells[a & 7]; break;
      case 11: a = a > b ? a - b : b - a + 1; break;
      default: b += pc;
    }
  }
  return a ^ b;
}

static u32 collatz(u32 n) {
  u32 steps = 0;
  for (; n > 1; steps++) n = n & 1 ? 3 * n + 1 : n / 2;
  return steps;
}

int main(int argc, char **argv) {
  u32 seed = 2, sum = 0;
  for (u32 i = 0; i < LENGTH; i++) code[i] = next_random(&seed);
  for (u32 round = argument(argc, argv, 1, 10); round > 0; round--) {
    for (u32 i = 0; i < 20; i++) sum = interpret(sum + i);
    for (u32 i = 0; i < 200; i++) sum += collatz(next_random(&seed) % 100000);
  }
  report("branches", sum);
  return 0;
}
