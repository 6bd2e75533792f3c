/* family SEED PAGES CHILDREN WRITES: a parent and its children, all alive at once, each write to pages that they share
 * since the fork. Nobody may see another's writes. */
#include "lab.h"

enum { MOST_CHILDREN = 8 };

static void write_some(Page *pages, int count, int writes) {
  while (writes-- > 0) scribble(&pages[next_random() % count]);
}

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int count = argument(argc, argv, 2), children = argument(argc, argv, 3), writes = argument(argc, argv, 4);
  int pids[MOST_CHILDREN], go[2], sums[2];
  require(children <= MOST_CHILDREN && pipe(go) == 0 && pipe(sums) == 0, "pipe");
  Page *pages = new_pages(count, MAP_PRIVATE);
  char *heap = sbrk(PAGE);
  scribble_all(pages, count);

  for (int child = 0; child < children; child++) {
    if ((pids[child] = start_child()) == 0) {
      receive_word(go[0]);
      require(sbrk(PAGE) == heap + PAGE, "growing a heap of the child's own");
      heap[PAGE] = 1;
      write_some(pages, count, writes);
      send_word(sums[1], sum_all(pages, count));
      _exit(0);
    }
    /* Straight after the fork, while the TLB may still say that these pages can be written. */
    write_some(pages, count, writes);
  }

  unsigned total = 0;
  close(sums[1]);
  for (int child = 0; child < children; child++) send_word(go[1], 0);
  for (int child = 0; child < children; child++) total += receive_word(sums[0]);
  for (int child = 0; child < children; child++) require(wait_for(pids[child]) == 0, "a child");
  printf("the children's sums: %u\nthe parent's sum: %u\n", total, sum_all(pages, count));
  return 0;
}
