/* overwrite SEED PAGES ROUNDS: a parent writes, without first reading, to pages that it shares with its child on swap.
 * It then turns the swap area over, and only then does the child look. */
#include "lab.h"

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int count = argument(argc, argv, 2), rounds = argument(argc, argv, 3), go[2];
  Page *pages = new_pages(count, MAP_PRIVATE);
  require(pipe(go) == 0, "pipe");
  scribble_all(pages, count);

  int child = start_child();
  if (child == 0) receive_word(go[0]), _exit(sum_all(pages, count) % 100);
  for (int i = 0; i < count; i++) pages[i].word[0] = next_random();
  while (rounds-- > 0) {
    Page *others = new_pages(count, MAP_PRIVATE);
    scribble_all(others, count);
    munmap(others, count * PAGE);
  }
  send_word(go[1], 0);
  printf("the child's status: %d, the parent's sum: %u\n", wait_for(child), sum_all(pages, count));
  return 0;
}
