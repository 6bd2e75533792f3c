/* pinned SEED LOCKED PAGES: locks some pages in memory and leaves them idle, while it walks over others. */
#include "lab.h"

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int locked_count = argument(argc, argv, 2), count = argument(argc, argv, 3);
  Page *locked = new_pages(locked_count, MAP_PRIVATE), *pages = new_pages(count, MAP_PRIVATE);
  require(mlock(locked, locked_count * PAGE) == 0, "mlock");
  scribble_all(locked, locked_count);
  for (int pass = 0; pass < 2; pass++) scribble_all(pages, count);
  printf("sums: %u and %u\n", sum_all(locked, locked_count), sum_all(pages, count));
  return 0;
}
