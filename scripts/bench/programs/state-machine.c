/* state-machine [rounds]: a Petri net of 128 transitions, written out as a generator would. Loads and branches, no loop. */
#include "guest.h"

static volatile int tokens[32], marks[32][4];

#define TRANSITION(n)                                                                                 \
  if (tokens[n % 29] >= 2 && tokens[n * 7 % 31] <= 2 && marks[n % 29][n & 1] == marks[n % 29][2]) {   \
    int x = marks[n % 29][0], y = marks[n % 29][1];                                                   \
    if (x <= y + n % 3) tokens[n % 29] -= 2, marks[n * 7 % 31][n & 3] = x - y, tokens[n * 7 % 31]++;  \
  }
#define FOUR(n) TRANSITION(n##0) TRANSITION(n##1) TRANSITION(n##2) TRANSITION(n##3)
#define SIXTEEN(n) FOUR(n##0) FOUR(n##1) FOUR(n##2) FOUR(n##3)
#define SIXTY_FOUR(n) SIXTEEN(n##0) SIXTEEN(n##1) SIXTEEN(n##2) SIXTEEN(n##3)

__attribute__((noinline)) static void fire(void) { SIXTY_FOUR(1) SIXTY_FOUR(2) }

int main(int argc, char **argv) {
  u32 sum = 0;
  for (u32 round = argument(argc, argv, 1, 10); round > 0; round--) {
    for (int i = 0; i < 32; i += 2) tokens[i + round % 2] = i % 5 + round % 3;
    fire();
    sum = sum * 3 + tokens[round % 32];
  }
  report("state-machine", sum);
  return 0;
}
