/* straddle SEED CHILDREN PAGES: many processes at once store words that lie across two pages, which they have shared
 * since the fork. Each such store needs both pages, and its code, in memory together. */
#include "lab.h"

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int children = argument(argc, argv, 2), count = argument(argc, argv, 3), status;
  Page *pages = new_pages(count, MAP_PRIVATE);
  unsigned total = 0;
  scribble_all(pages, count);

  for (int child = 0; child < children; child++) {
    if (start_child() != 0) continue;
    for (int i = 1; i < count; i += 2) *(volatile unsigned *)((char *)&pages[i] - 2) = child + i;
    _exit(sum_all(pages, count) % 100);
  }
  while (wait(&status) > 0) total += status;
  printf("the children's statuses: %u\n", total);
  return 0;
}
