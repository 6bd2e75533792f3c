/* kinship SEED PAGES: three generations share pages. They write to them in roundabout ways, and the middle one goes
 * first. Nobody may see another's writes. */
#include "lab.h"

static Page *pages;
static int count, ends[2];

static void meddle(int first) {
  /* The kernel does this write. */
  send_word(ends[1], next_random());
  require(read(ends[0], &pages[first], 4) == 4, "read");
  /* The right to write comes back, though the page is still shared. */
  require(mprotect(&pages[first + 1], PAGE, PROT_READ) == 0, "mprotect");
  add_page(0, &pages[first + 1]);
  require(mprotect(&pages[first + 1], PAGE, PROT_READ | PROT_WRITE) == 0, "mprotect");
  scribble(&pages[first + 1]);
  require(madvise(&pages[first + 2], PAGE, MADV_DONTNEED) == 0, "madvise");
}

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int go[2], sums[2];
  require(pipe(ends) == 0 && pipe(go) == 0 && pipe(sums) == 0, "pipe");
  pages = new_pages(count = argument(argc, argv, 2), MAP_PRIVATE);
  scribble_all(pages, count);

  int child = start_child();
  if (child == 0) {
    if (start_child() == 0) {
      receive_word(go[0]);
      meddle(3);
      send_word(sums[1], sum_all(pages, count));
      _exit(0);
    }
    meddle(0);
    _exit(sum_all(pages, count) % 100);
  }
  close(sums[1]);
  printf("the child's status: %d\n", wait_for(child));
  meddle(6);
  send_word(go[1], 0);
  printf("the grandchild's sum: %u\n", receive_word(sums[0]));
  printf("the parent's sum: %u\n", sum_all(pages, count));
  return 0;
}
