/* large-data [rounds]: heat spreading through a grid of 16 MiB, swept by rows. */
#include "guest.h"

enum { ROWS = 2048, COLUMNS = 1024 };
static u32 grids[2][ROWS][COLUMNS];

static void spread(u32 (*to)[COLUMNS], u32 (*from)[COLUMNS]) {
  for (u32 y = 1; y < ROWS - 1; y++)
    for (u32 x = 1; x < COLUMNS - 1; x++)
      to[y][x] = (from[y - 1][x] + from[y + 1][x] + from[y][x - 1] + from[y][x + 1] + 4 * from[y][x]) / 8;
}

int main(int argc, char **argv) {
  u32 seed = 7, sum = 0;
  for (u32 y = 0; y < ROWS; y++)
    for (u32 x = 0; x < COLUMNS; x++) grids[0][y][x] = next_random(&seed) >> 8;
  for (u32 round = 0, rounds = argument(argc, argv, 1, 2); round < rounds; round++) {
    spread(grids[1 - round % 2], grids[round % 2]);
    sum += checksum(grids[1 - round % 2][0], ROWS * COLUMNS);
  }
  report("large-data", sum);
  return 0;
}
