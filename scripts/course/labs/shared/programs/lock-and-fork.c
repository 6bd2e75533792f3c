/* lock-and-fork SEED PAGES: a child inherits no locks, and mlock takes copies that are not written to afterwards.
 * Run it with fewer than twice PAGES frames. */
#include "lab.h"

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int count = argument(argc, argv, 2), go[2];
  Page *first = new_pages(count, MAP_PRIVATE), *second = new_pages(count, MAP_PRIVATE);
  scribble_all(second, count);
  require(pipe(go) == 0 && mlock(first, count * PAGE) == 0, "mlock");
  scribble_all(first, count);

  int child = start_child();
  if (child == 0) {
    receive_word(go[0]);
    _exit((sum_all(first, count) + sum_all(second, count)) % 100);
  }
  require(munlock(first, count * PAGE) == 0, "munlock");
  sum_all(second, count);
  require(mlock(second, count * PAGE) == 0, "mlock, while a child that should hold no lock lives,");
  require(munlock(second, count * PAGE) == 0, "munlock");
  for (int pass = 0; pass < 2; pass++) printf("sums: %u and %u\n", sum_all(first, count), sum_all(second, count));
  send_word(go[1], 0);
  printf("the child's status: %d\n", wait_for(child));
  return 0;
}
