/* deep SEED PAGES: grows the stack a page at a time, in one leap, in a system call, and up to its limit and past it. */
#include "lab.h"

#define LOWEST ((Page *)0x7f800000)

static unsigned descend(int depth) {
  Page page;
  page.word[0] = page.word[WORDS - 1] = next_random();
  return add_page(depth > 0 ? descend(depth - 1) : 0, &page);
}

static unsigned leap(void) {
  Page pages[512];
  scribble(&pages[0]);
  return add_page(0, &pages[0]);
}

static int status_after_touching(Page *page, Page *obstacle) {
  int child = start_child();
  if (child != 0) return wait_for(child);
  if (obstacle) mmap(obstacle, PAGE, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
  scribble(page);
  _exit(0);
}

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  printf("at the limit: status %d\n", status_after_touching(LOWEST, 0));
  printf("past the limit: status %d\n", status_after_touching(LOWEST - 1, 0));
  printf("below a mapping that is in the way: status %d\n", status_after_touching(LOWEST, LOWEST + 8));
  printf("step by step: %u\n", descend(argument(argc, argv, 2)));
  printf("in one leap: %u\n", leap());

  int ends[2];
  require(pipe(ends) == 0, "pipe");
  send_word(ends[1], next_random());
  require(read(ends[0], LOWEST + 512, 4) == 4, "reading into stack that is not there yet");
  printf("in a system call: %u\n", add_page(0, LOWEST + 512));
  return 0;
}
