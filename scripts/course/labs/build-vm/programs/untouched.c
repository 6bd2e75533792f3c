/* untouched SEED: asks for far more memory than there is, in .bss and on the heap, and uses a little of it. */
#include "lab.h"

enum { COUNT = 4096, VISITS = 4 };
static Page bss[COUNT];

/* The same few pages on each call. */
static unsigned visit(Page *pages) {
  unsigned sum = 0;
  for (int i = 0; i < VISITS; i++) {
    Page *page = &pages[i * (COUNT / VISITS) + 7];
    sum = add_page(sum, page);
    scribble(page);
  }
  return sum;
}

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  Page *heap = sbrk(COUNT * PAGE);
  require(heap != (void *)-1, "sbrk");
  printf("when new: %u and %u\n", visit(bss), visit(heap));

  /* The kernel is the first to touch these, and each buffer lies across two pages. */
  int ends[2];
  require(pipe(ends) == 0 && write(ends[1], (char *)&heap[100] - 4, 8) == 8, "writing from new pages");
  send_word(ends[1], next_random());
  require(read(ends[0], (char *)&heap[200] - 4, 12) == 12, "reading into new pages");
  printf("through a pipe: %u and %u\n", heap[200].word[0], heap[200].word[1]);

  int child = start_child();
  if (child == 0) _exit((visit(heap) + add_page(0, &bss[COUNT - 1])) % 100);
  printf("a child's status: %d\n", wait_for(child));

  require(sbrk(-COUNT / 2 * PAGE) != (void *)-1 && sbrk(COUNT / 2 * PAGE) != (void *)-1, "sbrk");
  require(madvise(heap, COUNT / VISITS * PAGE, MADV_DONTNEED) == 0, "madvise");
  printf("after giving most of the heap back: %u and %u\n", visit(bss), visit(heap));
  return 0;
}
