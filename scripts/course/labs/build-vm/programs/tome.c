/* tome SEED READ OWN PASSES: a large program. Each pass reads the first READ of its 64 pages of constants, changes its
 * initialised data and OWN pages of other memory, and sleeps. */
#include "lab.h"

#define ONE(n) [n] = {n + 1}
#define FOUR(n) ONE(n), ONE(n + 1), ONE(n + 2), ONE(n + 3)
#define SIXTEEN(n) FOUR(n), FOUR(n + 4), FOUR(n + 8), FOUR(n + 12)

static const unsigned constants[64][WORDS] = {SIXTEEN(0), SIXTEEN(16), SIXTEEN(32), SIXTEEN(48)};
static unsigned data[2][WORDS] = {ONE(0), ONE(1)};

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int count = argument(argc, argv, 2), own_count = argument(argc, argv, 3);
  Page *own = new_pages(own_count, MAP_PRIVATE);
  unsigned sum = 0;

  for (int pass = argument(argc, argv, 4); pass > 0; pass--) {
    for (int i = 0; i < count; i++) sum = sum * 31 + constants[i][0];
    sum += data[pass % 2][0] += next_random();
    scribble_all(own, own_count);
    usleep(1000000);
  }
  printf("sums: %u and %u\n", sum, sum_all(own, own_count));
  return 0;
}
