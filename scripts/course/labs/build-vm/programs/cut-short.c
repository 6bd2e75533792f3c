/* cut-short SEED PAGES ROUNDS: kills one child after another in the middle of its paging, and so most likely while
 * the disk is reading or writing one of its frames. */
#include <signal.h>
#include "lab.h"

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int count = argument(argc, argv, 2), rounds = argument(argc, argv, 3), ready[2];
  Page *pages = new_pages(count, MAP_PRIVATE);
  unsigned sum = 0;
  require(pipe(ready) == 0, "pipe");

  for (int round = 0; round < rounds; round++) {
    int child = start_child();
    if (child == 0) {
      scribble_all(pages, count);
      send_word(ready[1], 0);
      scribble_all(pages, count);
      sleep(1000);
    }
    receive_word(ready[0]);
    usleep(next_random() % 100000);
    require(kill(child, SIGKILL) == 0, "kill");
    /* These get the frames that the child has just left. */
    Page *fresh = new_pages(8, MAP_PRIVATE);
    scribble_all(fresh, 8);
    usleep(50000);
    sum = sum * 31 + sum_all(fresh, 8) + wait_for(child);
    require(munmap(fresh, 8 * PAGE) == 0, "munmap");
  }
  printf("sum: %u\n", sum);
  return 0;
}
