/* rivals SEED PAGES PASSES: two processes each sweep over pages of their own, and neither stops until both have made
 * PASSES passes. */
#include "lab.h"

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  unsigned count = argument(argc, argv, 2), passes = argument(argc, argv, 3);
  Page *made = new_pages(1, MAP_SHARED), *own = new_pages(count, MAP_PRIVATE);
  int child = start_child(), self = child == 0;

  while (made->word[0] < passes || made->word[1] < passes) {
    scribble_all(own, count);
    made->word[self]++;
  }
  printf("done\n");
  return child == 0 ? 0 : wait_for(child);
}
