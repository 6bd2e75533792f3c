/* pinned SEED LOCKED PAGES: locks some pages in memory and leaves them idle, while it walks over others. */
#include "lab.h"

enum { MOST_LOCKED = 64 };

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int locked_count = argument(argc, argv, 2), count = argument(argc, argv, 3);
  Page *locked = new_pages(locked_count, MAP_PRIVATE), *pages = new_pages(count, MAP_PRIVATE);
  require(locked_count <= MOST_LOCKED && mlock(locked, locked_count * PAGE) == 0, "mlock");
  scribble_all(locked, locked_count);
  for (int pass = 0; pass < 2; pass++) scribble_all(pages, count);
  unsigned char is_resident[MOST_LOCKED];
  require(mincore(locked, locked_count * PAGE, is_resident) == 0, "mincore");
  for (int i = 0; i < locked_count; i++) require(is_resident[i] & 1, "keeping a locked page in memory");
  printf("sums: %u and %u\n", sum_all(locked, locked_count), sum_all(pages, count));
  return 0;
}
