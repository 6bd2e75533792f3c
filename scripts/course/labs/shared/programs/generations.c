/* generations SEED PAGES CHILDREN WRITES: one child after another reads the parent's pages, and writes a few. */
#include "lab.h"

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int count = argument(argc, argv, 2), children = argument(argc, argv, 3), writes = argument(argc, argv, 4);
  Page *pages = new_pages(count, MAP_PRIVATE);
  unsigned statuses = 0;

  for (int child = 0; child < children; child++) {
    /* The last child has gone, so none of these writes needs a copy. */
    scribble_all(pages, count);
    int pid = start_child();
    if (pid == 0) {
      scribble_all(pages, writes);
      _exit(sum_all(pages, count) % 100);
    }
    statuses = statuses * 101 + wait_for(pid);
  }
  printf("the children's statuses: %u\nthe parent's sum: %u\n", statuses, sum_all(pages, count));
  return 0;
}
