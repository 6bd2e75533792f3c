/* heirs SEED PAGES CHILDREN READS OWN: a parent fills pages, and forks children that all stay alive. In turn each reads
 * the first READS of the pages and writes to one. Then the parent sweeps twice over OWN other pages. */
#include "lab.h"

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int count = argument(argc, argv, 2), children = argument(argc, argv, 3), reads = argument(argc, argv, 4);
  int own_count = argument(argc, argv, 5), sums[2], end[2];
  require(pipe(sums) == 0 && pipe(end) == 0, "pipe");
  Page *pages = new_pages(count, MAP_PRIVATE), *own = new_pages(own_count, MAP_PRIVATE);
  unsigned sum = 0;
  scribble_all(pages, count);

  for (int child = 0; child < children; child++) {
    if (start_child() == 0) {
      close(end[1]);
      if (reads > 0) scribble(&pages[child % reads]);
      send_word(sums[1], sum_all(pages, reads));
      _exit(read(end[0], &sum, 1) + sum_all(pages, reads) % 100);
    }
    sum = sum * 31 + receive_word(sums[0]);
  }
  scribble_all(own, own_count);
  sum += sum_all(own, own_count);

  close(end[1]);
  for (int status; wait(&status) > 0;) sum += status;
  printf("sums: %u and %u\n", sum, sum_all(pages, reads));
  return 0;
}
