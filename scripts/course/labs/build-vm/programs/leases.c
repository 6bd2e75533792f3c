/* leases SEED PAGES ROUNDS: makes shared memory and a huge file again and again, and gives them up piece by piece. */
#include "files.h"

enum { MOST_OF_THE_DISK = 150000 };

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int count = argument(argc, argv, 2), half = count / 2;

  for (int round = argument(argc, argv, 3); round > 0; round--) {
    Page *shared = new_pages(count, MAP_SHARED);
    scribble_all(shared, count);
    require(munmap(shared, half * PAGE) == 0, "munmap");
    printf("sum: %u\n", sum_all(shared + half, half));
    require(munmap(shared + half, half * PAGE) == 0, "munmap");
  }
  for (int round = 0; round < 2; round++) {
    require(close(new_file(MOST_OF_THE_DISK)) == 0 && unlink("data") == 0, "unlink");
  }
  return 0;
}
